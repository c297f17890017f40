//go:build faults && linux

package faults

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// bare returns a connection that, unlike the client, never repeats a call.
func (p *process) bare() *grpc.ClientConn {
	conn := must(grpc.NewClient(p.address, grpc.WithTransportCredentials(insecure.NewCredentials())))
	p.t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// fill creates jobs until the store is full, and returns them.
func fill(t *testing.T, server *process, request *pb.CreateJobRequest) (ids []string) {
	t.Helper()
	for jobs := pb.NewJobServiceClient(server.bare()); ; {
		created, err := jobs.CreateJob(t.Context(), request)
		if status.Code(err) == codes.ResourceExhausted && strings.Contains(err.Error(), "store is full") && len(ids) > 0 {
			return ids
		} else if err != nil {
			t.Fatal(err)
		}
		ids = append(ids, created.GetJob().GetId())
	}
}

// wantWhole checks that jobs end with plans that fit their stored requests.
func wantWhole(t *testing.T, c *client.Client, ids []string) {
	t.Helper()
	for _, id := range ids {
		if _, err := c.AwaitJob(t.Context(), id); err != nil {
			t.Fatalf("job %s: %v", id, err)
		}
		job := must(c.GetJob(t.Context(), &pb.GetJobRequest{Id: id, IncludePlan: true, IncludeRequest: true}))
		if verdict, err := c.Check(t.Context(), &pb.CheckRequest{Instance: job.GetInstance(), Solution: job.GetResult().GetSolution()}); verdict.GetSolution() == nil {
			t.Errorf("job %s: %v, %v", id, verdict, err)
		}
	}
}

func TestAFullClusterRecovers(t *testing.T) {
	mostlyWaits(t)
	nats := startCluster(t, size("max_file_store: 2000000", "max_file_store: 300000"))
	server, hasty := nats.start(t, "serve", "--cores=0"), nats.start(t, "serve", "--cores=0", "--retention=1s")
	c, request := server.dial(), scattered(100, time.Minute, 10)
	long := must(c.CreateJob(t.Context(), exampleDay(time.Hour, 0))).GetId()
	ids := fill(t, server, request)
	eventually(t, "health says that it is full", func() bool { _, text := server.get("/healthz"); return strings.Contains(text, "full") })

	// The plans take more than the store has left, so jobs wait until others are deleted.
	worker := nats.start(t, "worker", "--cores=2")
	server.awaitHealth(false)
	must(c.CancelJob(t.Context(), long))
	for _, id := range append([]string{long}, ids...) {
		wantWhole(t, c, []string{id})
		must(0, c.DeleteJob(t.Context(), id))
	}
	server.awaitHealth(true)

	worker.terminate()
	expiring := fill(t, hasty, request)
	worker.start()
	eventually(t, "the jobs have run and expired", func() bool { return hasty.metric("splitroute_jobs_stored") == 0 })
	wantPlan(t, server, request)
	t.Logf("filled by %d jobs, which all ended whole and were deleted; then by %d, which expired; no server was restarted", len(ids), len(expiring))
}

// buildSweeper builds the program with seconds between its sweeps instead of minutes.
func buildSweeper(t *testing.T) string {
	source, dir := must(filepath.Abs("../jobs/sweep.go")), t.TempDir()
	changed, overlay, program := filepath.Join(dir, "sweep.go"), filepath.Join(dir, "overlay.json"), filepath.Join(dir, "splitroute")
	writeFile(changed, bytes.Replace(must(os.ReadFile(source)), []byte("sweepInterval = 10 * time.Minute"), []byte("sweepInterval = 5 * time.Second"), 1))
	writeFile(overlay, must(json.Marshal(map[string]any{"Replace": map[string]string{source: changed}})))
	if output, err := exec.Command("go", "build", "-overlay", overlay, "-o", program, "../../cmd/splitroute").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return program
}

// awaitSweep returns once a blob without a job has been swept away.
func (c *cluster) awaitSweep(t *testing.T) {
	number := must(c.api.Publish(t.Context(), "splitroute.blob.stray", nil)).Sequence
	stream := must(c.api.Stream(t.Context(), blobs))
	eventually(t, "a stray blob is swept away", func() bool {
		_, err := stream.GetMsg(t.Context(), number)
		return errors.Is(err, jetstream.ErrMsgNotFound)
	})
}

func TestAClusterIsRestoredAndEmptiedUnderItsServers(t *testing.T) {
	mostlyWaits(t)
	path := binary
	if !testing.Short() {
		path = buildSweeper(t)
	}
	nats := startCluster(t)
	start := func(args ...string) *process { return program(t, path, append(args, nats.flags...)...) }
	taker, teller := start("serve", "--cores=0").dial(), start("serve", "--cores=0").dial()
	start("worker", "--cores=2")
	create := func() (ids []string) {
		for range size(10, 2) {
			for _, request := range []*pb.CreateJobRequest{scattered(30, time.Minute, 50), exampleDay(time.Minute, 50)} {
				ids = append(ids, must(taker.CreateJob(t.Context(), request)).GetId())
			}
		}
		return ids
	}
	// suffer checks that the store has the jobs that were kept, and those created after the fault.
	suffer := func(what string, kept []string, fault func()) {
		fault()
		began := time.Now()
		kept = append(kept, must(taker.CreateJob(t.Context(), scattered(10, time.Minute, 10))).GetId())
		refused := time.Since(began)
		kept = append(kept, create()...)
		wantWhole(t, teller, kept)
		if !testing.Short() {
			nats.awaitSweep(t)
		}
		wantWhole(t, taker, kept)
		if listed := (ledger{}); listed.audit(t, teller) != nil || len(listed) != len(kept) {
			t.Errorf("%s: %d jobs are listed, want %d", what, len(listed), len(kept))
		}
		t.Logf("%s: a job was accepted after %v; all %d are whole", what, refused.Round(100*time.Millisecond), len(kept))
	}

	old := create()
	wantWhole(t, teller, old)
	savedRecords, savedBlobs := nats.backUp(t, records), nats.backUp(t, blobs)
	create()
	awaitAttempt(t, teller, must(taker.CreateJob(t.Context(), scattered(200, time.Hour, 0))).GetId(), 1, 0)
	suffer("restored", old, func() {
		nats.empty(t)
		nats.restore(t, savedBlobs)
		nats.restore(t, savedRecords)
	})
	suffer("emptied", nil, func() { nats.empty(t) })
}
