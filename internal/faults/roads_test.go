//go:build faults && linux

package faults

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roadtest"
)

func inTown(stops int, limit time.Duration) *pb.CreateJobRequest {
	in := roadtest.Instance("van", roadtest.Spread(stops)...)
	in.VehicleTypes[0].Capacity, in.Roads.Shapes = 10, true
	return &pb.CreateJobRequest{Instance: in, Options: &pb.SolveOptions{TimeLimit: durationpb.New(limit)}}
}

// tripwire relays calls to a road service, and freezes it in the middle of a fetch.
type tripwire struct {
	address   string
	callsLeft atomic.Int32
	tripped   chan struct{}
}

func newTripwire(t *testing.T, service *roadtest.Service) *tripwire {
	w, relay := &tripwire{tripped: make(chan struct{}, 1)}, httputil.NewSingleHostReverseProxy(must(url.Parse(service.URL)))
	relay.ErrorHandler = func(http.ResponseWriter, *http.Request, error) { panic(http.ErrAbortHandler) }
	front := httptest.NewServer(http.HandlerFunc(func(answer http.ResponseWriter, call *http.Request) {
		if w.callsLeft.Add(-1) == 0 {
			service.Signal(syscall.SIGSTOP)
			w.tripped <- struct{}{}
		}
		relay.ServeHTTP(answer, call)
	}))
	t.Cleanup(front.Close)
	w.address = front.Listener.Addr().String()
	return w
}

// halfFetched submits a job of 25 blocks, and returns once the service is frozen.
func (w *tripwire) halfFetched(t *testing.T, c *client.Client) string {
	w.callsLeft.Store(12)
	id := must(c.CreateJob(t.Context(), inTown(10, 100*time.Millisecond))).GetId()
	eventually(t, "the fetch is under way", func() bool { return len(w.tripped) > 0 })
	<-w.tripped
	return id
}

func TestARoadServiceFailsDuringAFetch(t *testing.T) {
	for _, kind := range roadtest.Kinds {
		service := roadtest.Start(t, kind, 0)
		wire, timeout := newTripwire(t, service), time.Second
		server := splitroute(t, "serve", "--data", t.TempDir(), fmt.Sprintf("--%s=van=http://ann:s3cret@%s,block=2,timeout=%v", kind, wire.address, timeout))
		c := server.dial()
		outcome := func(what string, fault func(), wantError string) {
			id, began := wire.halfFetched(t, c), time.Now()
			fault()
			result, err := c.AwaitJob(t.Context(), id)
			t.Logf("%s %s: after %.1f s, %v", kind, what, time.Since(began).Seconds(), err)
			finished := err == nil && result.GetSolution().GetRoutes()[0].GetReturnPolyline() != ""
			if finished != (wantError == "") || !finished && (status.Code(err) != codes.FailedPrecondition || !strings.Contains(err.Error(), wantError)) {
				t.Errorf("%s %s: got %v, %v", kind, what, result, err)
			}
		}
		outcome("restarted", service.Restart, "")
		outcome("frozen for longer than its timeout", func() { time.Sleep(timeout + time.Second/2); service.Signal(syscall.SIGCONT) }, "")
		if !testing.Short() { // giving up takes half a minute or more
			outcome("killed", service.Kill, "closed the connection")
			service.Restart()
			outcome("frozen for good", func() {}, "did not answer")
			service.Restart()
		}
		if job := must(c.CancelJob(t.Context(), wire.halfFetched(t, c))); job.GetState() != pb.JobState_JOB_STATE_CANCELLED {
			t.Errorf("%s: cancelling gave %v", kind, job)
		}
		if service.Kill(); strings.Contains(server.log(), "s3cret") {
			t.Errorf("%s: the password is in the log", kind)
		}
	}
}

func TestAJobOnRoadsOutlivesItsServerAndItsService(t *testing.T) {
	for _, kind := range roadtest.Kinds {
		service := roadtest.Start(t, kind, 0)
		server := splitroute(t, "serve", "--data", t.TempDir(), "--"+kind, "van="+service.URL)
		c := server.dial()
		whole := &pb.GetJobRequest{Id: must(c.CreateJob(t.Context(), inTown(20, time.Hour))).GetId(), IncludeRequest: true, IncludePlan: true}
		searched := awaitAttempt(t, c, whole.GetId(), 1, 0)
		fetched := must(c.GetJob(t.Context(), whole)).GetInstance()
		server.kill()
		service.Kill()

		server.start()
		server.awaitHealth(true)
		c = server.dial()
		awaitAttempt(t, c, whole.GetId(), 2, searched)
		must(c.CancelJob(t.Context(), whole.GetId()))
		job := must(c.GetJob(t.Context(), whole))
		if notes := strings.Join(job.GetResult().GetNotes(), " "); !proto.Equal(job.GetInstance(), fetched) || !strings.Contains(notes, "no road shapes") {
			t.Errorf("%s: the matrices have changed, or the notes are %q", kind, notes)
		}
		fetched.Roads = nil
		if verdict := must(c.Check(t.Context(), &pb.CheckRequest{Instance: fetched, Solution: job.GetResult().GetSolution()})); verdict.GetSolution() == nil {
			t.Errorf("%s: %v", kind, verdict)
		}
	}
}

func TestAJobFindsTheWorkerWithItsRoads(t *testing.T) {
	profile, nats := "--osrm=van="+roadtest.Start(t, "osrm", 0).URL, startNATS(t)
	server, plain := splitroute(t, "serve", "--cores=0", profile, nats), splitroute(t, "worker", nats)
	request := inTown(10, 100*time.Millisecond)
	if _, err := server.dial().CreateJob(t.Context(), request); status.Code(err) != codes.FailedPrecondition {
		t.Errorf("with no such worker: %v", err)
	}
	splitroute(t, "worker", profile, nats)
	if wantPlan(t, server, request); strings.Contains(plain.log(), "job started") {
		t.Error("the job went to a worker without its profile")
	}
}
