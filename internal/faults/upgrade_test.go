//go:build faults && linux

package faults

import (
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

const firstRelease = "8f97e82"

// buildRelease builds the first release from the git history, beside today's binary.
var buildRelease = sync.OnceValues(func() ([]byte, error) {
	build := exec.Command("sh", "-ec", `mkdir "$1.src"; git archive "$2" | tar -xC "$1.src"; cd "$1.src"; go build -o "$1" ./cmd/splitroute`,
		"sh", binary+"-"+firstRelease, firstRelease)
	build.Dir = filepath.Join("..", "..")
	return build.CombinedOutput()
})

// released returns the program of the first release.
func released(t *testing.T) string {
	if err := exec.Command("git", "cat-file", "-e", firstRelease+"^{commit}").Run(); err != nil {
		t.Skipf("the release %s is not in the git history: %v", firstRelease, err)
	}
	if output, err := buildRelease(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return binary + "-" + firstRelease
}

func getJob(t *testing.T, c *client.Client, id string) *pb.Job {
	return must(c.GetJob(t.Context(), &pb.GetJobRequest{Id: id})).GetJob()
}

func awaitAttempt(t *testing.T, c *client.Client, id string, attempt int32, searched time.Duration) time.Duration {
	t.Helper()
	var job *pb.Job
	eventually(t, "the job is under way", func() bool {
		job = getJob(t, c, id)
		return job.GetEndTime() != nil || job.GetAttempts() == attempt && job.GetProgress().BestCost != nil && job.GetProgress().GetElapsed().AsDuration() > searched
	})
	if job.GetEndTime() != nil {
		t.Fatalf("the job has ended: %v", job)
	}
	return job.GetProgress().GetElapsed().AsDuration()
}

func (p *process) terminate() {
	p.signal(syscall.SIGTERM)
	_ = p.cmd.Wait()
}

func TestAnOldWorkerLeavesNewJobsToANewOne(t *testing.T) {
	old, nats := released(t), startNATS(t)
	server := splitroute(t, "serve", "--cores=0", nats)
	oldServer, oldWorker := program(t, old, "serve", "--cores=1", nats), program(t, old, "worker", "--cores=1", nats)
	c := server.dial()

	// The first release would drop the vehicle of an initial plan without a word.
	numbered := scattered(10, time.Minute, 10)
	numbered.Initial = &pb.Solution{Routes: []*pb.Route{{Vehicle: 2, Visits: []*pb.Visit{{CustomerId: "0", Quantity: 1}}}}}
	var waiting []string
	for _, request := range []*pb.CreateJobRequest{threeTrips(time.Minute, 100), labelled(time.Minute, 10), numbered} {
		waiting = append(waiting, must(c.CreateJob(t.Context(), request)).GetId())
	}
	// Jobs start in order, so these have passed the others.
	wantPlan(t, server, scattered(10, time.Minute, 10))
	wantPlan(t, oldServer, scattered(10, time.Minute, 10))
	for _, id := range waiting {
		if job := getJob(t, c, id); job.GetState() != pb.JobState_JOB_STATE_QUEUED || job.GetAttempts() != 0 {
			t.Errorf("an old process touched %v", job)
		}
	}
	if _, err := oldServer.dial().CreateJob(t.Context(), threeTrips(time.Minute, 100)); status.Code(err) != codes.InvalidArgument {
		t.Errorf("the old server answered a new request with %v", err)
	}

	splitroute(t, "worker", nats)
	for i, id := range waiting {
		result, err := oldServer.dial().AwaitJob(t.Context(), id)
		if plan := result.GetSolution(); err != nil || plan == nil || i == 0 && (plan.GetCost() != 130 || plan.GetRoutes()[2].GetVehicle() != 1) {
			t.Errorf("job %d, read through the old server: %v, %v", i, result, err)
		}
	}
	oldServer.awaitHealth(true)
	oldWorker.awaitHealth(true)
}

func TestANewJobOutlastsAnOldProcessRewritingIt(t *testing.T) {
	old, nats := released(t), startNATS(t)
	oldServer, server := program(t, old, "serve", "--cores=0", nats), splitroute(t, "serve", "--cores=1", nats)
	id := must(server.dial().CreateJob(t.Context(), labelled(time.Hour, 0))).GetId()
	c := oldServer.dial()
	searched := awaitAttempt(t, c, id, 1, 0)

	oldWorker := program(t, old, "worker", nats)
	server.kill()
	eventually(t, "an old process revokes the lease", func() bool { return getJob(t, c, id).GetState() != pb.JobState_JOB_STATE_RUNNING })
	wantPlan(t, oldServer, scattered(10, time.Minute, 10))
	if strings.Count(oldWorker.log(), "job started") != 1 {
		t.Errorf("the old worker took the new job: %v", getJob(t, c, id))
	}

	splitroute(t, "worker", nats)
	awaitAttempt(t, c, id, 2, searched)
	if job := must(c.CancelJob(t.Context(), id)); job.GetState() != pb.JobState_JOB_STATE_CANCELLED {
		t.Errorf("cancelled through the old server: %v", job)
	}
}

func TestADataFolderGoesToTheNewReleaseAndBack(t *testing.T) {
	old, data := released(t), "--data="+t.TempDir()
	server := program(t, old, "serve", "--cores=1", data)
	c := server.dial()
	repeatable := scattered(30, time.Minute, 100)
	repeatable.RequestId = "monday"
	wantPlan(t, server, repeatable)
	whole := &pb.GetJobRequest{Id: must(c.CreateJob(t.Context(), repeatable)).GetId(), IncludePlan: true, IncludeRequest: true, IncludeHistory: true}
	stored := must(c.GetJob(t.Context(), whole))
	long := must(c.CreateJob(t.Context(), scattered(200, time.Hour, 0))).GetId()
	searched := awaitAttempt(t, c, long, 1, 0)
	server.kill()

	server = splitroute(t, "serve", "--cores=1", data)
	c = server.dial()
	if got := must(c.GetJob(t.Context(), whole)); !proto.Equal(got, stored) {
		t.Errorf("the job was stored as %v, and opened as %v", stored, got)
	}
	if again := must(c.CreateJob(t.Context(), repeatable)); again.GetId() != whole.GetId() {
		t.Errorf("the request id made a second job: %v", again)
	}
	searched = awaitAttempt(t, c, long, 2, searched)
	server.terminate()

	// The old release goes on from a plan that the new one saved.
	awaitAttempt(t, program(t, old, "serve", "--cores=1", data).dial(), long, 3, searched+time.Second)
}

func TestAnOldClientIsRightOrRefusesAPlanWithTrips(t *testing.T) {
	old, server, dir := released(t), splitroute(t, "serve", "--data", t.TempDir()), t.TempDir()
	run := func(program, command string) string {
		cmd := exec.Command(program, strings.Fields(command+" --server "+server.address)...)
		cmd.Dir, cmd.Env = dir, []string{}
		output, _ := cmd.CombinedOutput()
		return string(output)
	}
	in := threeTrips(0, 0).GetInstance()
	writeFile(filepath.Join(dir, "day.json"), must(protojson.Marshal(in)))
	in.VehicleTypes[0].MaxTrips = nil // as far as the first release can say it
	writeFile(filepath.Join(dir, "one-trip.json"), must(protojson.Marshal(in)))
	for _, format := range []string{"json", "csv", "sol"} {
		writeFile(filepath.Join(dir, "plan."+format), []byte(run(binary, "solve day.json --iterations 100 --quiet --output "+format)))
	}
	id := strings.TrimSpace(run(binary, "job submit day.json --iterations 100"))

	for command, want := range map[string]string{
		"check day.json plan.csv":                                            `unknown field "maxTrips"`,
		"check one-trip.json plan.json":                                      "plan.json, line",
		"check one-trip.json plan.sol":                                       "is not a route",
		"check one-trip.json plan.csv":                                       "but the fleet has 1",
		"check one-trip.json plan.csv --vehicles 3":                          "valid. Cost 330",
		"solve one-trip.json --initial plan.json":                            "unknown field",
		"solve one-trip.json --initial plan.csv --vehicles 3 --iterations 9": "Cost 330",
		"job watch " + id:                                                    "Cost 130",
	} {
		if got := run(old, command); !strings.Contains(got, want) {
			t.Errorf("%s: want %q in:\n%s", command, want, got)
		}
	}
}

func TestAStoreThatTheOldReleaseFilledRecovers(t *testing.T) {
	old, nats := released(t), startNATS(t, "max_file_store: 100000")
	oldServer := program(t, old, "serve", "--cores=0", nats)
	ids := fill(t, oldServer, scattered(50, time.Minute, 10))
	oldServer.kill()

	server := newProcess(t, oldServer.address, nil, binary, "serve", "--cores=1", nats, "--listen", oldServer.address)
	server.awaitHealth(false)
	c := server.dial()
	for _, id := range ids[5:] {
		must(0, c.DeleteJob(t.Context(), id))
	}
	server.awaitHealth(true)
	wantWhole(t, c, append(ids[:5], must(c.CreateJob(t.Context(), exampleDay(time.Minute, 50))).GetId()))
}
