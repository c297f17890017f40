//go:build faults && linux

package faults

import (
	"maps"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// ledger checks each listing of the jobs against those before it.
type ledger map[string]*pb.Job

func (l ledger) audit(t *testing.T, c *client.Client) error {
	listed := ledger{}
	for job, err := range c.ListJobs(t.Context()) {
		if err != nil {
			return err
		}
		listed[job.GetId()] = job
	}
	for id, before := range l {
		switch now, saved := listed[id], before.GetProgress().BestCost; {
		case now == nil:
			t.Errorf("job %s is lost", id)
		case before.GetEndTime() != nil && !proto.Equal(now, before):
			t.Errorf("a job ended as %v, and again as %v", before, now)
		case saved != nil && (now.GetProgress().BestCost == nil || now.GetProgress().GetBestCost() > *saved):
			t.Errorf("a job went from %v to %v", before, now)
		}
	}
	maps.Copy(l, listed)
	return nil
}

func TestKillsUnderLoad(t *testing.T) {
	rounds := size(50, 4)
	server := splitroute(t, "serve", "--data", t.TempDir(), "--cores", "3")
	c := server.dial()
	var acknowledged sync.Map // the result by job id
	var over atomic.Bool
	var callers sync.WaitGroup
	defer callers.Wait()
	defer over.Store(true)
	const cutShort = 400 * time.Millisecond // long enough for that
	small, day := scattered(10, time.Minute, 50), exampleDay(cutShort, 0)
	var days sync.Map // the plan by job id
	for _, request := range []*pb.CreateJobRequest{scattered(200, cutShort, 0), day, exampleDay(time.Minute, 50), small, small, small} {
		callers.Go(func() {
			for !over.Load() {
				job, err := c.CreateJob(t.Context(), request)
				if err != nil {
					t.Error(err)
					return
				}
				w := watch(t, c, job.GetId())
				// A job that happens to be running at three kills fails, by design.
				if <-w.done; w.result == nil || w.err != nil && status.Code(w.err) != codes.Aborted {
					t.Errorf("job %s ended with %v, %v", job.GetId(), w.result, w.err)
				}
				acknowledged.Store(job.GetId(), w.result)
				if plan := w.result.GetSolution(); plan != nil && request.GetInstance().GetClockTimes() {
					days.Store(job.GetId(), plan)
				}
			}
		})
	}

	jobs, random := ledger{}, rand.New(rand.NewPCG(1, 2))
	for range rounds {
		// Some kills come while the server is still recovering from the last.
		if life := time.Duration(random.IntN(900)) * time.Millisecond; life < 150*time.Millisecond {
			time.Sleep(life)
		} else {
			time.Sleep(life / 2)
			_ = jobs.audit(t, c) // the server may not be up yet
			time.Sleep(life / 2)
		}
		server.kill()
		server.start()
	}
	over.Store(true)
	callers.Wait()
	server.awaitHealth(true)
	eventually(t, "the jobs are listed", func() bool { return jobs.audit(t, c) == nil })

	var count, resumed, failed int
	ends := map[string]int{}
	for line := range strings.Lines(server.log()) {
		if _, rest, ok := strings.Cut(strings.Replace(line, "job failed", "job ended", 1), `"job ended" job=`); ok {
			ends[strings.Fields(rest)[0]]++
		}
	}
	for id, result := range acknowledged.Range {
		job := jobs[id.(string)]
		if job.GetEndTime() == nil || ends[job.GetId()] > 1 || job.GetProgress().GetBestCost() != result.(*pb.Result).GetSolution().GetCost() {
			t.Errorf("job %s ended %d times, as %v", id, ends[job.GetId()], job)
		}
		if count++; job.GetState() == pb.JobState_JOB_STATE_FAILED {
			failed++
		} else if job.GetAttempts() > 1 {
			resumed++
		}
	}
	if count != len(jobs) || len(ends) == 0 {
		t.Errorf("%d jobs were acknowledged, %d exist, and %d logged their end", count, len(jobs), len(ends))
	}
	var dayCount, daysResumed int
	for id, plan := range days.Range {
		if verdict := must(c.Check(t.Context(), &pb.CheckRequest{Instance: day.GetInstance(), Solution: plan.(*pb.Solution)})); verdict.GetSolution() == nil {
			t.Errorf("the plan of the day %s is refused: %v", id, verdict)
		}
		if dayCount++; jobs[id.(string)].GetAttempts() > 1 {
			daysResumed++
		}
	}
	figure(t, resumed > 0, "%d kills, %d jobs: %d resumed, %d failed on their third kill", rounds, count, resumed, failed)
	figure(t, daysResumed > 0, "%d of them were days, and %d of those were cut short", dayCount, daysResumed)
}

func TestSIGTERMHandsJobsBack(t *testing.T) {
	server := splitroute(t, "serve", "--data", t.TempDir())
	c := server.dial()
	id := must(c.CreateJob(t.Context(), scattered(1000, time.Hour, 0))).GetId()
	w := watch(t, c, id)
	const restarts = 3 // as many as would fail the job, were they crashes
	var longest time.Duration
	for range restarts {
		w.stallAfter(t, func() {
			began := time.Now()
			server.signal(syscall.SIGTERM)
			if err := server.cmd.Wait(); err != nil {
				t.Errorf("the server ended with %v", err)
			}
			longest = max(longest, time.Since(began))
			server.start()
		})
	}
	must(c.CancelJob(t.Context(), id))
	if <-w.done; w.err != nil || w.result.GetSolution() == nil || strings.Contains(server.log(), "lost its worker") {
		t.Errorf("the job ended with %v, %v", w.result.GetStopReason(), w.err)
	}
	figure(t, longest < 5*time.Second, "the slowest of %d exits took %v", restarts, longest.Round(time.Millisecond))
}

func TestALargeMatrixSurvivesAKill(t *testing.T) {
	locations := size(4000, 800)
	request := withMatrix(locations, size[int64](20_000, 2000))
	server := splitroute(t, "serve", "--data", t.TempDir())
	c, began := server.dial(), time.Now()
	id := must(c.CreateJob(t.Context(), request)).GetId()
	submitted, peak := time.Since(began), server.peakMegabytes()
	server.kill()
	server.start()
	began = time.Now()
	result := must(c.AwaitJob(t.Context(), id))
	solved, peak := time.Since(began), max(peak, server.peakMegabytes())
	if verdict := must(c.Check(t.Context(), &pb.CheckRequest{Instance: request.GetInstance(), Solution: result.GetSolution()})); verdict.GetSolution() == nil {
		t.Errorf("the plan is refused: %v", verdict)
	}
	t.Logf("%d locations: acknowledged in %v; after the kill, solved in %v at attempt %d; at most %d MB",
		locations, submitted.Round(time.Millisecond), solved.Round(time.Millisecond),
		must(c.GetJob(t.Context(), &pb.GetJobRequest{Id: id})).GetJob().GetAttempts(), peak)
}
