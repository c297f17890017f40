package jobs

import (
	"context"
	"errors"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/wire"
)

const (
	// stride is the distance between the sequence numbers of a record's events. A
	// watcher numbers its opening state and its progress in the gaps, so those need
	// no write.
	stride = 1_000_000

	// Progress is sent when the record has news of it, but within these intervals.
	// The start and end of a fetch are sent at once.
	minProgressInterval = 500 * time.Millisecond
	maxProgressInterval = 900 * time.Millisecond
)

// Send passes on an encoded [pb.Update], whose bytes it must not change: other
// watchers are given the same ones.
type Send func(update []byte) error

// Watch sends a job's updates after the given sequence number, up to its result,
// and returns the job's error if it failed. Only the calling goroutine calls send,
// and no other waits for it: a slow watcher skips to the newest plan.
func (q *Queue) Watch(ctx context.Context, caller, id string, after uint64, send Send) error {
	// The table is recent enough if it knows all that the watcher does.
	if r, _ := q.table.get(id); r == nil || r.Caller != caller || after/stride > r.Events {
		r, err := q.find(ctx, caller, id)
		if err != nil {
			return public(ctx, err)
		}
		if after/stride > r.Events {
			return wire.Invalid("after_sequence", "is beyond the job's last update")
		}
	}
	feed, leave := q.table.join(id)
	defer leave()
	if r, _ := q.table.get(id); r != nil && r.Attendance > 0 {
		_ = q.raiseAttendance() // for a caller who is back just in time; patrol tries again
	}
	w := &watcher{Queue: q, feed: feed, id: id, cursor: after, deliver: send, progressAt: time.Now()}
	return public(ctx, w.follow(ctx))
}

// watcher is the state of one stream.
type watcher struct {
	*Queue
	feed    *feed
	id      string
	deliver Send

	cursor     uint64      // all up to this sequence number is sent or skipped
	state      pb.JobState // as last sent
	progressAt time.Time
	elapsed    time.Duration // as last sent
	fetch      fetch         // as last sent
}

func (w *watcher) follow(ctx context.Context) error {
	quiet := time.NewTimer(maxProgressInterval)
	defer quiet.Stop()
	var rested <-chan time.Time // not nil during a rest, when only progress is sent
	for {
		r, changed := w.table.observe(w.id)
		if r == nil {
			return errNoJob
		} else if w.feed.isVoid.Load() {
			return errRestored
		}
		if rested == nil || r.hasEnded() {
			newPlan := r.CostAt*stride > w.cursor
			if err := w.sendEvents(ctx, r); errors.Is(err, store.ErrNotFound) {
				if _, err := w.successor(ctx, r); err != nil {
					return err
				}
				continue
			} else if err != nil {
				return err
			}
			if rest := w.feed.rest(); newPlan && rest > 0 {
				rested = time.After(rest)
			}
		}
		if r.hasEnded() {
			return r.status().Err()
		}
		if err := w.sendProgress(r); err != nil {
			return err
		}

		quiet.Reset(maxProgressInterval - time.Since(w.progressAt))
		if rested != nil {
			changed = nil
		}
		select {
		case <-changed:
		case <-rested:
			rested = nil
		case <-quiet.C:
		case <-w.feed.over.Done():
		case <-ctx.Done():
			return ctx.Err()
		case <-w.open.Done():
			return errStopping
		}
	}
}

// sendEvents sends what r holds beyond the cursor, in the order it happened.
func (w *watcher) sendEvents(ctx context.Context, r *record) error {
	if w.cursor == 0 {
		if err := w.sendState(1, r.State); err != nil {
			return err
		}
	}
	events := []uint64{r.StateAt, r.SplitAt, r.CostAt, r.Events}
	slices.Sort(events)
	for _, event := range events {
		if event*stride <= w.cursor {
			continue
		}
		if err := w.sendEvent(ctx, r, event); err != nil {
			return err
		}
	}
	return nil
}

func (w *watcher) sendEvent(ctx context.Context, r *record, event uint64) error {
	if event == r.StateAt {
		return w.sendState(event*stride, r.State)
	}
	update, err := w.feed.update(ctx, w.Queue, r, event)
	if err != nil {
		return err
	}
	w.cursor = event * stride
	return w.deliver(update)
}

func (w *watcher) sendState(sequence uint64, state pb.JobState) error {
	if state == w.state {
		w.cursor = sequence
		return nil
	}
	w.state = state
	return w.send(sequence, &pb.Update{Event: &pb.Update_State{State: state}})
}

func (w *watcher) sendProgress(r *record) error {
	since := time.Since(w.progressAt)
	hasNews := r.Elapsed != w.elapsed || r.Fetch != w.fetch
	due := since >= maxProgressInterval || since >= minProgressInterval && hasNews
	if !due && r.Fetch.Kind == w.fetch.Kind {
		return nil
	}
	w.progressAt, w.elapsed, w.fetch = time.Now(), r.Elapsed, r.Fetch
	if (w.cursor+1)%stride == 0 {
		return nil // the gap is used up, after days without an event
	}
	return w.send(w.cursor+1, &pb.Update{Event: &pb.Update_Progress{Progress: r.progress()}})
}

func (w *watcher) send(sequence uint64, update *pb.Update) error {
	update.JobId, update.Sequence, w.cursor = w.id, sequence, sequence
	data, err := proto.Marshal(update)
	if err != nil {
		return err
	}
	return w.deliver(data)
}
