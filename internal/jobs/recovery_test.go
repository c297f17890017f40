package jobs

import (
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

// finish watches a job of the given length to its end, which must be the same
// whatever happened on the way, and returns how long that took.
func (n *node) finish(id string, limit time.Duration, attempts int32) time.Duration {
	n.t.Helper()
	began := time.Now()
	seen, err := n.watch("", id)
	job := n.wantState(id, done)
	if err != nil || seen.cost != 1000-limit.Seconds() || seen.splits != 1 || job.GetAttempts() != attempts {
		n.t.Errorf("watched %+v, %v, of %v; want %d attempts", seen, err, job, attempts)
	}
	return time.Since(began)
}

func TestAJobGoesOnWithTheTimeItHadLeft(t *testing.T) {
	for name, test := range map[string]struct {
		stop func(*node)
		lost time.Duration
	}{
		"crash":     {(*node).crash, leaseTime + 2*patrolInterval},
		"hand back": {(*node).close, 0},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				s := store.NewMemory()
				first := start(t, s, Config{Cores: 1})
				id := first.submit(submission("", time.Minute))
				synctest.Wait()
				second := start(t, s, Config{Cores: 1})
				time.AfterFunc(30*time.Second, func() { test.stop(first) })
				if took := second.finish(id, time.Minute, 2); took > time.Minute+test.lost {
					t.Errorf("it took %v", took)
				}
			})
		})
	}
}

func TestAWorkerGivenUpForDeadCannotWrite(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		frozen := start(t, s, Config{Cores: 2})
		// The first ends while its worker is cut off, and the second is still running.
		short, long := frozen.submit(submission("", 14*time.Second)), frozen.submit(submission("", time.Minute))
		time.Sleep(time.Second)
		successor := start(t, s, Config{Cores: 2})
		frozen.link.cut(true)
		time.Sleep(15 * time.Second)
		frozen.link.cut(false)
		time.Sleep(time.Second)
		successor.wantState(short, running)
		if cost := successor.job(long).GetProgress().GetBestCost(); cost < 988 || frozen.worker.busy.Load() > 0 {
			t.Errorf("the cost is %v and the old worker has %d threads busy", cost, frozen.worker.busy.Load())
		}
		successor.finish(short, 14*time.Second, 2)
		successor.finish(long, time.Minute, 2)
	})
}

func TestAnOutageOfTheStoreMovesNoJob(t *testing.T) {
	for name, outage := range map[string]func(*link, bool){"unreachable": (*link).cut, "full": (*link).fill} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				s := store.NewMemory()
				worker, server := start(t, s, Config{Cores: 2}), start(t, s, Config{})
				short, long := server.submit(submission("", 5*time.Second)), server.submit(submission("", time.Minute))
				time.Sleep(time.Second)
				outage(worker.link, true)
				outage(server.link, true)
				time.Sleep(28 * time.Second)
				_, err := server.Create(t.Context(), submission("", time.Second))
				wantCode(t, err, map[string]codes.Code{"unreachable": codes.Unavailable, "full": codes.ResourceExhausted}[name])
				outage(server.link, false)
				time.Sleep(2 * time.Second)
				outage(worker.link, false)
				server.finish(short, 5*time.Second, 1)
				server.finish(long, time.Minute, 1)
			})
		})
	}
}

func TestThreeLostWorkersFailAJobButNotItsNeighbour(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		server := start(t, s, Config{})
		poison := server.submit(submission("", time.Minute))
		time.Sleep(time.Millisecond)
		neighbour := server.submit(submission("", time.Minute))
		for _, stop := range []func(*node){(*node).close, (*node).crash, (*node).close, (*node).crash, (*node).crash} {
			worker := start(t, s, Config{Cores: 2})
			time.Sleep(time.Second)
			server.wantState(poison, running)
			stop(worker)
			time.Sleep(leaseTime + 2*patrolInterval)
		}
		seen, err := server.watch("", poison)
		if wantCode(t, err, codes.Aborted); !strings.Contains(err.Error(), "3 times") || seen.result.GetSolution() == nil {
			t.Errorf("it ended with %v and %v", seen.result, err)
		}
		start(t, s, Config{Cores: 2}).finish(neighbour, time.Minute, 5)
	})
}

func TestCancelEndsAJobWhoseWorkerIsDead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		server, worker := start(t, s, Config{}), start(t, s, Config{Cores: 1})
		id := server.submit(submission("", time.Minute))
		time.Sleep(1100 * time.Millisecond)
		worker.crash()
		job, err := server.Cancel(t.Context(), "", id)
		if err != nil || job.GetState() != cancelled || job.GetProgress().GetBestCost() != 999 {
			t.Error(job, err)
		}
	})
}

func TestTheOnlyProcessRecoversAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		first := start(t, s, Config{Cores: 1})
		id := first.submit(submission("", time.Minute))
		time.Sleep(time.Second)
		first.crash()
		q, err := Open(t.Context(), s, Config{Logger: quiet})
		if err != nil {
			t.Fatal(err)
		}
		defer q.Close(t.Context())
		(&node{Queue: q, t: t}).wantState(id, queued)
	})
}

func TestAWriteThatSeemsToFailHappensOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1})
		var writes atomic.Int64
		n.link.unacked = func() bool { return writes.Add(1)%3 != 0 }
		for range 6 {
			n.finish(n.submit(submission("", time.Second)), time.Second, 1)
		}
		if len(n.table.entries) != 6 {
			t.Errorf("%d jobs, want 6", len(n.table.entries))
		}
	})
}

func TestRandomFaultsLoseNoJobAndRaiseNoCost(t *testing.T) {
	for seed := range uint64(5) {
		synctest.Test(t, func(t *testing.T) {
			random, s := rand.New(rand.NewPCG(seed, 0)), store.NewMemory()
			server := start(t, s, Config{})
			workers := []*node{start(t, s, Config{Cores: 2}), start(t, s, Config{Cores: 2})}
			var watching sync.WaitGroup
			for range 15 {
				limit := time.Duration(random.IntN(10)) * time.Second
				id := server.submit(submission("", limit))
				watching.Go(func() {
					seen, err := server.watch("", id)
					if struck := server.job(id).GetAttempts() >= maxStrikes; seen.result == nil || err != nil && !struck || err == nil && seen.cost != 1000-limit.Seconds() {
						t.Errorf("seed %d: %+v, %v", seed, seen, err)
					}
				})
				time.Sleep(time.Duration(random.Int64N(int64(4 * time.Second))))
				i := random.IntN(len(workers))
				victim := workers[i]
				if fault := random.IntN(3); fault == 0 {
					victim.link.cut(true)
					time.Sleep(time.Duration(random.Int64N(int64(2 * leaseTime))))
					victim.link.cut(false)
				} else {
					[]func(){victim.crash, victim.close}[fault-1]()
					workers[i] = start(t, s, Config{Cores: 2})
				}
			}
			watching.Wait()
		})
	}
}
