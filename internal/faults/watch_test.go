//go:build faults && linux

package faults

import (
	"math"
	"sync"
	"testing"
	"time"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// watcher follows a job with one call to the client, and checks what it is told.
type watcher struct {
	done chan struct{}
	// result and err are set once done is closed.
	result *pb.Result
	err    error

	mu      sync.Mutex
	elapsed time.Duration
	// advanced is when the search time last rose, and stall its longest wait to rise.
	advanced time.Time
	stall    time.Duration
}

func watch(t *testing.T, c *client.Client, id string) *watcher {
	w := &watcher{done: make(chan struct{}), advanced: time.Now()}
	t.Cleanup(func() { <-w.done })
	go func() {
		defer close(w.done)
		sequence, cost := uint64(0), math.Inf(1)
		for update, err := range c.WatchJob(t.Context(), &pb.WatchJobRequest{Id: id}) {
			if w.err = err; err != nil {
				return
			}
			if update.GetSequence() <= sequence || w.result != nil {
				t.Errorf("job %s: sequence %d follows %d and the result %v", id, update.GetSequence(), sequence, w.result.GetStopReason())
			}
			sequence, w.result = update.GetSequence(), update.GetResult()
			if better := update.GetIncumbent().GetSolution(); better != nil {
				if better.GetCost() >= cost {
					t.Errorf("job %s: the cost went from %v to %v", id, cost, better.GetCost())
				}
				cost = better.GetCost()
			}
			if final := w.result.GetSolution(); final != nil && final.GetCost() != cost {
				t.Errorf("job %s: the result costs %v, after a plan of %v", id, final.GetCost(), cost)
			}
			w.note(update.GetProgress().GetElapsed().AsDuration())
		}
	}()
	return w
}

func (w *watcher) note(elapsed time.Duration) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if elapsed > w.elapsed {
		w.stall = max(w.stall, time.Since(w.advanced))
		w.elapsed, w.advanced = elapsed, time.Now()
	}
}

func (w *watcher) searched() time.Duration {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.elapsed
}

// stallAfter causes a fault, waits until the job is well under way again, and
// returns for how long the watcher saw it stand still.
func (w *watcher) stallAfter(t *testing.T, fault func()) time.Duration {
	t.Helper()
	w.mu.Lock()
	w.stall = 0
	w.mu.Unlock()
	fault()
	time.Sleep(time.Second) // for what was on its way
	before := w.searched()
	eventually(t, "the job goes on", func() bool { return w.searched() > before })
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.stall.Round(100 * time.Millisecond)
}
