//go:build faults && linux

package faults

import (
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func TestAJobOutlivesEveryPartOfItsCluster(t *testing.T) {
	nats := startCluster(t)
	taker, teller := nats.start(t, "serve", "--cores", "0"), nats.start(t, "serve", "--cores", "0")
	first := nats.start(t, "worker")
	id := must(taker.dial().CreateJob(t.Context(), scattered(200, time.Hour, 0))).GetId()
	taker.kill()
	c := teller.dial()
	w := watch(t, c, id)
	eventually(t, "the job runs", func() bool { return w.searched() > 0 })
	suffer := func(what string, fault func()) {
		stall := w.stallAfter(t, fault)
		figure(t, stall <= 15*time.Second, "%s: the job stood still for %v", what, stall)
	}

	second := nats.start(t, "worker")
	suffer("its worker killed", first.kill)

	first.start()
	first.awaitHealth(true)
	suffer("its worker frozen", func() { second.signal(syscall.SIGSTOP) })
	second.signal(syscall.SIGCONT)
	eventually(t, "the thawed worker lets go", func() bool { return strings.Contains(second.log(), "passed to another worker") })

	for _, stream := range size([]string{"RECORDS", "BLOBS", "RECORDS"}, []string{"RECORDS"}) {
		node := nats.leader(t, "SPLITROUTE_"+stream)
		suffer("the NATS leader of "+stream+" killed", node.kill)
		// With two nodes left, new jobs are taken too.
		wantPlan(t, teller, scattered(10, time.Minute, 10))
		node.start()
	}

	if job := must(c.CancelJob(t.Context(), id)); job.GetState() != pb.JobState_JOB_STATE_CANCELLED || job.GetAttempts() != 3 {
		t.Errorf("want a job with one attempt for each worker and none for the nodes, got %v", job)
	}
	if <-w.done; w.err != nil || w.result.GetSolution() == nil {
		t.Errorf("the watcher got %v, %v", w.result.GetStopReason(), w.err)
	}

	nats.nodes[0].kill()
	nats.nodes[1].kill()
	nats.nodes[2].kill()
	teller.awaitHealth(false)
	if strings.Contains(teller.log()+first.log(), "secret") {
		t.Error("the password is in a log")
	}
}

func wantPlan(t *testing.T, server *process, request *pb.CreateJobRequest) *pb.Result {
	t.Helper()
	c := server.dial()
	job, err := c.CreateJob(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	result, err := c.AwaitJob(t.Context(), job.GetId())
	if err != nil || result.GetSolution() == nil {
		t.Fatalf("got %v, %v", result, err)
	}
	return result
}

func TestAJobFindsTheWorkerWithItsEngine(t *testing.T) {
	program := os.Getenv("SPLITROUTE_LKH")
	if program == "" {
		t.Skip("set SPLITROUTE_LKH to an LKH-3 program")
	}
	nats := startCluster(t)
	server, request := nats.start(t, "serve"), scattered(10, time.Minute, 2)
	request.Options.Engine = pb.Engine_ENGINE_LKH
	if _, err := server.dial().CreateJob(t.Context(), request); status.Code(err) != codes.FailedPrecondition {
		t.Errorf("with no such worker: %v", err)
	}
	nats.start(t, "worker", "--lkh", program)
	if result := wantPlan(t, server, request); result.GetOrigin().GetEngine() != pb.Engine_ENGINE_LKH || strings.Contains(server.log(), "job started") {
		t.Errorf("the plan came from %v", result.GetOrigin())
	}
}
