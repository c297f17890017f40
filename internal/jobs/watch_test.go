package jobs

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func TestWatchTellsTheWholeStory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1})
		n.submit(submission("", 5*time.Second))
		synctest.Wait()
		id := n.submit(submission("", 2*time.Second))
		live, err := n.watch("", id)
		if err != nil || !slices.Equal(live.states, []pb.JobState{queued, running, done}) || live.splits != 1 || live.plans != 11 {
			t.Errorf("live: %+v, %v", live, err)
		}
		if live.silence > time.Second {
			t.Errorf("the stream was silent for %v", live.silence)
		}
		late, err := n.watch("", id)
		if err != nil || !slices.Equal(late.states, []pb.JobState{done}) || late.splits != 1 || late.plans != 1 || late.cost != 998 {
			t.Errorf("late: %+v, %v", late, err)
		}
		wantCode(t, n.Watch(t.Context(), "", id, late.sequence, late.take), codes.OK)
		wantCode(t, n.Watch(t.Context(), "", id, late.sequence+stride, late.take), codes.InvalidArgument)
	})
}

func TestWatchResumesAfterEveryUpdateOnAnyServer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		nodes := []*node{start(t, s, Config{Cores: 1}), start(t, s, Config{})}
		id := nodes[1].submit(submission("", 3*time.Second))
		seen, broken := &transcript{t: t}, errors.New("broken")
		for i := 0; seen.result == nil; i++ {
			_ = nodes[i%2].Watch(t.Context(), "", id, seen.sequence, func(update []byte) error {
				return errors.Join(seen.take(update), broken)
			})
		}
		if seen.splits != 1 || seen.plans != 16 {
			t.Errorf("%+v", seen)
		}
	})
}

func TestSlowWatchersSkipAndHoldNobodyUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1})
		id, began := n.submit(submission("", 4*time.Second)), time.Now()
		var watching sync.WaitGroup
		for i := range 200 {
			watching.Go(func() {
				seen, delay := &transcript{t: t}, time.Duration(i%2)*time.Minute
				err := n.Watch(t.Context(), "", id, 0, func(update []byte) error {
					time.Sleep(delay)
					return seen.take(update)
				})
				if err != nil || seen.result == nil || seen.cost != 996 || seen.plans > 10 {
					t.Errorf("watcher %d: %+v, %v", i, seen, err)
				}
				if delay == 0 && time.Since(began) != 4*time.Second {
					t.Errorf("watcher %d got the result after %v", i, time.Since(began))
				}
			})
		}
		watching.Wait()
	})
}

func TestAFailedJobKeepsItsPlanAndEndsWithItsError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1})
		for name, code := range map[string]codes.Code{"fail": codes.FailedPrecondition, "panic": codes.Internal} {
			id := n.submit(submission("", time.Second, named(name)))
			seen, err := n.watch("", id)
			wantCode(t, err, code)
			if job := n.wantState(id, failed); seen.result.GetSolution().GetCost() != 1000 || job.GetError().GetCode() != int32(code) {
				t.Errorf("%s: %v with %v", name, job, seen.result)
			}
		}
	})
}

func TestSolveEndsWithItsCaller(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1})
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Second) // long enough to need attendance
		defer cancel()
		var id string
		err := n.solve(ctx, submission("", time.Hour), time.Time{}, func(update []byte) error {
			id = decode(update).GetJobId()
			return nil
		})
		wantCode(t, err, codes.DeadlineExceeded)
		synctest.Wait()
		if job := n.wantState(id, cancelled); job.GetProgress().GetElapsed().AsDuration() < 99*time.Second {
			t.Errorf("it ended early: %v", job)
		}
	})
}

func TestSolveMeetsItsDeadlineRunningOrWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for threads, plans := range []int{0, 6} {
			n := start(t, store.NewMemory(), Config{Cores: threads})
			seen, deadline := &transcript{t: t}, time.Now().Add(1100*time.Millisecond)
			err := n.solve(t.Context(), submission("", time.Hour), deadline, seen.take)
			if err != nil || !time.Now().Equal(deadline) || seen.plans != plans || seen.result.GetStopReason() != pb.StopReason_STOP_REASON_DEADLINE {
				t.Errorf("%d threads: %+v, %v", threads, seen, err)
			}
		}
	})
}

func TestSolveOutlivesItsServerOnlyWhileWatched(t *testing.T) {
	for _, stop := range []func(*node){(*node).crash, (*node).close} {
		synctest.Test(t, func(t *testing.T) {
			s := store.NewMemory()
			server, worker := start(t, s, Config{}), start(t, s, Config{Cores: 2})
			var ids [2]string
			var calls sync.WaitGroup
			for i := range ids {
				calls.Go(func() {
					err := server.solve(t.Context(), submission("", 2*time.Minute), time.Time{}, func(update []byte) error {
						ids[i] = decode(update).GetJobId()
						return nil
					})
					wantCode(t, err, codes.Unavailable)
				})
			}
			time.Sleep(5 * time.Second)
			stop(server)
			calls.Wait()
			if seen, err := worker.watch("", ids[0]); err != nil || seen.cost != 880 {
				t.Errorf("the watched job: %+v, %v", seen, err)
			}
			if job := worker.wantState(ids[1], cancelled); job.GetProgress().GetElapsed().AsDuration() > unattendedTime+2*time.Second {
				t.Errorf("the forsaken job ran on: %v", job)
			}
		})
	}
}

func TestADroppedSolveWaitsForItsCaller(t *testing.T) {
	for away, want := range map[time.Duration]pb.JobState{unattendedTime - time.Second: done, unattendedTime + 2*time.Second: cancelled} {
		synctest.Test(t, func(t *testing.T) {
			s := store.NewMemory()
			first, second := start(t, s, Config{Cores: 1}), start(t, s, Config{})
			job, err := first.StartSolve(t.Context(), submission("", 3*time.Minute), time.Time{})
			wantCode(t, err, codes.OK)
			ctx, drop := context.WithCancel(t.Context())
			time.AfterFunc(4*attendInterval-time.Second, drop) // when its attendance is oldest
			seen := &transcript{t: t}
			wantCode(t, job.Attend(ctx, seen.take, func(context.Context) bool { return true }), codes.Canceled)
			time.Sleep(away)
			wantCode(t, second.Watch(t.Context(), "", job.id, seen.sequence, seen.take), codes.OK)
			second.wantState(job.id, want)
		})
	}
}
