//go:build faults && linux

package faults

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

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

// stock is what an old release was given: jobs that have ended, run and wait.
type stock struct {
	// ended holds each such job as the old release gave it back.
	ended    map[*pb.CreateJobRequest]*pb.GetJobResponse
	running  string
	searched time.Duration
	queued   []string
}

func whole(t *testing.T, c *client.Client, id string) *pb.GetJobResponse {
	return must(c.GetJob(t.Context(), &pb.GetJobRequest{Id: id, IncludePlan: true, IncludeRequest: true, IncludeHistory: true, IncludeSplit: true}))
}

// newStock needs a server whose workers have one core in all.
func newStock(t *testing.T, r release, server *process) *stock {
	timed, long := scattered(30, time.Minute, 100), scattered(200, time.Hour, 0)
	timed.Instance.Depots[0].ServiceTime, timed.Instance.Customers[0].ServiceTime = 5, 7
	timed.Instance.VehicleTypes = []*pb.VehicleType{{Id: "van", Capacity: 100}, {Id: "hired", Capacity: 100, OpenRoute: true, Count: new(int32(2))}}
	requests := []*pb.CreateJobRequest{timed}
	if r.hasDays {
		requests, long = append(requests, exampleDay(time.Minute, 50), threeTrips(time.Minute, 100), labelled(time.Minute, 10)), exampleDay(time.Hour, 0)
	}
	c, s := server.dial(), &stock{ended: map[*pb.CreateJobRequest]*pb.GetJobResponse{}}
	for i, request := range requests {
		request = proto.CloneOf(request)
		request.RequestId = strconv.Itoa(i)
		wantPlan(t, server, request)
		s.ended[request] = whole(t, c, must(c.CreateJob(t.Context(), request)).GetId())
	}
	s.running = must(c.CreateJob(t.Context(), long)).GetId()
	s.searched = awaitAttempt(t, c, s.running, 1, 0)
	for _, request := range requests {
		s.queued = append(s.queued, must(c.CreateJob(t.Context(), request)).GetId())
	}
	return s
}

// wantKept checks the stock through today's server, once the running job is in its second attempt.
func (s *stock) wantKept(t *testing.T, c *client.Client) {
	t.Helper()
	for request, stored := range s.ended {
		// The plan gains what today's release states, and keeps all that it had.
		want, plan := proto.CloneOf(stored), stored.GetResult().GetSolution()
		want.GetResult().Solution = must(c.Check(t.Context(), &pb.CheckRequest{Instance: stored.GetInstance(), Solution: plan})).GetSolution()
		if got := whole(t, c, stored.GetJob().GetId()); !proto.Equal(got, want) || got.GetResult().GetSolution().GetCost() != plan.GetCost() {
			t.Errorf("a job was stored as\n%v\nand opened as\n%v\nwant\n%v", stored, got, want)
		}
		if again := must(c.CreateJob(t.Context(), request)); again.GetId() != stored.GetJob().GetId() {
			t.Errorf("the request id made a second job: %v", again)
		}
	}
	awaitAttempt(t, c, s.running, 2, s.searched)
	if job := must(c.CancelJob(t.Context(), s.running)); job.GetEngine() != pb.Engine_ENGINE_NATIVE {
		t.Errorf("got %v", job)
	}
	wantWhole(t, c, append(s.queued, s.running))
}

func TestADataFolderOfEachReleaseOpensWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release, old string) {
		data := "--data=" + t.TempDir()
		server := program(t, old, "serve", "--cores=1", data)
		stock := newStock(t, r, server)
		server.kill()
		stock.wantKept(t, splitroute(t, "serve", "--cores=1", data).dial())
	})
}

func TestAClusterUpgradedInOrderLosesNothing(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release, old string) {
		nats := startNATS(t)
		first, second := program(t, old, "serve", "--cores=0", nats), program(t, old, "serve", "--cores=0", nats)
		worker := program(t, old, "worker", "--cores=1", nats)
		stock := newStock(t, r, first)

		worker.terminate()
		splitroute(t, "worker", "--cores=1", nats)
		oldClient := second.dial()
		stock.searched = awaitAttempt(t, oldClient, stock.running, 2, stock.searched)

		first.terminate()
		c := splitroute(t, "serve", "--cores=0", nats).dial()
		for _, through := range []*client.Client{c, oldClient} {
			stock.queued = append(stock.queued, must(through.CreateJob(t.Context(), scattered(10, time.Minute, 10))).GetId())
		}
		second.awaitHealth(true)
		second.terminate()
		stock.wantKept(t, c)
	})
}

// While servers are replaced, an old one that runs jobs may get those of a new one.
func TestAJobPassesFromANewServerToAnOldOneAndBack(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release, old string) {
		nats, request := startNATS(t), scattered(200, time.Hour, 0)
		if r.hasDays {
			request = exampleDay(time.Hour, 0)
		}
		server := splitroute(t, "serve", "--cores=1", nats)
		id := must(server.dial().CreateJob(t.Context(), request)).GetId()
		searched := awaitAttempt(t, server.dial(), id, 1, 0)
		oldServer := program(t, old, "serve", "--cores=1", nats)
		server.terminate()
		searched = awaitAttempt(t, oldServer.dial(), id, 2, searched+time.Second)

		c := splitroute(t, "serve", "--cores=1", nats).dial()
		oldServer.terminate()
		awaitAttempt(t, c, id, 3, searched)
		must(c.CancelJob(t.Context(), id))
		wantWhole(t, c, []string{id})
	})
}

func TestAnOldJobStillWaitsForItsProfile(t *testing.T) {
	old, nats := releases[1].program(t), startNATS(t)
	silent := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, call *http.Request) { <-call.Context().Done() }))
	t.Cleanup(silent.Close)
	profile := "--osrm=van=" + silent.URL
	oldServer := program(t, old, "serve", "--cores=1", profile, nats)
	id := must(oldServer.dial().CreateJob(t.Context(), inTown(3, time.Minute))).GetId()
	eventually(t, "the job has started", func() bool { return strings.Contains(oldServer.log(), "job started") })
	oldServer.terminate()

	// Jobs start in order, so this one has passed the other.
	server := splitroute(t, "serve", "--cores=1", nats)
	wantPlan(t, server, scattered(10, time.Minute, 10))
	c := server.dial()
	if job := getJob(t, c, id); job.GetState() != pb.JobState_JOB_STATE_QUEUED || job.GetAttempts() != 1 {
		t.Errorf("without the profile: %v", job)
	}
	splitroute(t, "worker", profile, nats)
	eventually(t, "the worker with the profile fetches", func() bool { return getJob(t, c, id).GetProgress().GetFetch() != nil })
}

func TestSavedPlansAndBenchFoldersOfEachReleaseOpen(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release, old string) {
		dir := t.TempDir()
		must(0, os.CopyFS(dir, os.DirFS("../../examples")))
		run := func(program, command string) string {
			cmd := exec.Command(program, strings.Fields(command)...)
			cmd.Dir, cmd.Env = dir, []string{"HOME=" + dir}
			output, err := cmd.Output()
			if failure, ok := errors.AsType[*exec.ExitError](err); ok {
				t.Fatalf("%s %s: %v\n%s", program, command, err, failure.Stderr)
			}
			return string(must(output, err))
		}
		instances, formats := []string{"flour.json"}, []string{"json", "csv", "sol"}
		if r.hasDays {
			instances, formats = append(instances, "day.json"), append(formats, "xlsx")
		}
		cost := regexp.MustCompile(`valid\. Cost [\d.]+`)
		for _, instance := range instances {
			for _, format := range formats {
				writeFile(filepath.Join(dir, "plan."+format), []byte(run(old, "solve "+instance+" --iterations 50 --quiet --output "+format)))
				check := "check " + instance + " plan." + format
				if got, want := cost.FindString(run(binary, check)), cost.FindString(run(old, check)); got != want || got == "" {
					t.Errorf("%s: got %q, want %q", check, got, want)
				}
			}
		}

		writeFile(filepath.Join(dir, "manifest.csv"), []byte("suite,name,file\nflour,all,flour.json\n"))
		const bench = "bench manifest.csv --seeds 2 --iterations 50"
		run(old, bench)
		runs := filepath.Join(dir, "bench-results", "runs.csv")
		want := string(must(os.ReadFile(runs)))
		must(0, os.Remove(runs))
		if run(binary, bench+" --report-only"); string(must(os.ReadFile(runs))) != want {
			t.Errorf("the runs were\n%sand are\n%s", want, must(os.ReadFile(runs)))
		}
	})
}

func TestAStoreThatTheOldReleaseFilledRecovers(t *testing.T) {
	old, nats := releases[0].program(t), startNATS(t, "max_file_store: 100000")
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
