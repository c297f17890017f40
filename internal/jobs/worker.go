package jobs

import (
	"context"
	"crypto/rand"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

const (
	// retryPause is how long a worker waits after the store has let it down.
	retryPause = 250 * time.Millisecond
	// readyLife is how long a prepared task is kept for a job that has not started.
	readyLife = time.Second
)

var errTaken = errors.New("the job no longer waits")

// worker starts jobs for as long as it has threads to spare.
type worker struct {
	*Queue
	busy       atomic.Int64 // threads
	hasSuspect atomic.Bool
	ready      sync.Map // a Task by job id
}

func (w *worker) dispatch() {
	for w.open.Err() == nil {
		// A job that does not fit yet is not passed over, or it might never fit.
		r := w.table.next(w.suits)
		if r == nil || w.busy.Load()+w.share(r) > int64(w.config.Cores) || w.table.err() != nil {
			select {
			case <-w.table.runnable:
			case <-w.open.Done():
			}
			continue
		}
		if w.awaitsRoom() {
			sleep(w.open, retryPause)
		} else if err := w.claim(r.ID); err != nil && !errors.Is(err, errTaken) && !errors.Is(err, errNoJob) {
			w.log.Warn("could not start a job", "job", r.ID, "error", err)
			sleep(w.open, 4*retryPause)
		}
	}
}

// awaitsRoom reports whether a job is better left in the queue until others have expired.
func (w *worker) awaitsRoom() bool {
	ctx, cancel := context.WithTimeout(w.open, patience)
	defer cancel()
	return errors.Is(w.store.RoomToWork(ctx), store.ErrFull) && w.table.hasStarted() || w.open.Err() != nil
}

// suits reports whether this worker may run a job. It runs one suspect at a time,
// so that a job that kills workers cannot take its neighbours down with it a last
// time.
func (w *worker) suits(r *record) bool {
	if r.isSuspect() && w.hasSuspect.Load() {
		return false
	}
	return w.hasProfile(r.Profile) && w.config.Engine(r.Engine).GetAvailable()
}

// share is the part of the budget that a job takes. One that wants more than all
// of it runs alone, since its plan depends on its number of threads.
func (w *worker) share(r *record) int64 { return int64(min(r.Threads, w.config.Cores)) }

func (w *worker) claim(id string) error {
	lease := rand.Text()
	r, err := w.update(w.saving, id, func(r *record) error {
		if r.Lease == lease {
			return errUnchanged
		}
		if r.State != queued || !w.suits(r) {
			return errTaken
		}
		r.enter(running)
		r.Lease = lease
		r.Attempts++
		r.Renewals++
		if r.Started.IsZero() {
			r.Started = time.Now().UTC()
		}
		return nil
	})
	if err != nil {
		return err
	}
	w.busy.Add(w.share(r))
	if r.isSuspect() {
		w.hasSuspect.Store(true)
	}
	a := newAttempt(w, r)
	w.background.Go(a.run)
	return nil
}

// vacate gives back what claim took.
func (w *worker) vacate(r *record) {
	w.busy.Add(-w.share(r))
	if r.isSuspect() {
		w.hasSuspect.Store(false)
	}
	w.table.runnable.raise()
}

func (w *worker) keepReady(id string, task Task) {
	if w.config.Cores > 0 {
		w.ready.Store(id, task)
		time.AfterFunc(readyLife, func() { w.ready.Delete(id) })
	}
}

// persist repeats an operation on the store until it succeeds, fails for a reason
// that will not pass, or ctx ends.
func (w *worker) persist(ctx context.Context, id string, operation func() error) error {
	for warned := false; ; warned = true {
		err := operation()
		if errors.Is(err, store.ErrNotFound) {
			return errLostData
		}
		if _, definite := status.FromError(err); definite || ctx.Err() != nil {
			return err
		}
		if !warned {
			w.log.Warn("the store is in trouble; retrying", "job", id, "error", err)
		}
		sleep(ctx, retryPause)
	}
}
