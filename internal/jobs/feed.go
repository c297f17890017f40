package jobs

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

// restPerWatcher keeps the cost of sending plans to a crowd at about that of
// sending them to a few: the more watch, the more plans each of them skips.
const restPerWatcher = 4 * time.Millisecond

// feed is what the watchers of one job in this process share, so that a large
// update is read, encoded and held once however many they are.
type feed struct {
	watchers atomic.Int64
	isVoid   atomic.Bool // see [entry.void]
	// over ends with the job, whose result waits for no rest.
	over  context.Context
	hurry context.CancelFunc

	reading                  *semaphore.Weighted // guards the rest
	split, incumbent, result encodedEvent        // the last asked for of each kind
	planBlob                 store.Blob
	saved                    *plan
}

type encodedEvent struct {
	event uint64
	data  []byte
}

// join adds a watcher to a job's feed.
func (t *table) join(id string) (_ *feed, leave func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	e := t.entry(id)
	if e == nil {
		e = &entry{} // it has just gone, as the watcher will find
	}
	if e.feed == nil {
		e.feed = &feed{reading: semaphore.NewWeighted(1), saved: &plan{}}
		e.feed.over, e.feed.hurry = context.WithCancel(context.Background())
	}
	e.feed.watchers.Add(1)
	return e.feed, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		if e.feed.watchers.Add(-1) == 0 {
			e.feed = nil
		}
	}
}

// rest is how long a watcher leaves between plans.
func (f *feed) rest() time.Duration { return time.Duration(f.watchers.Load()-1) * restPerWatcher }

// update returns the encoded update for an event of r that needs a blob: its split
// report, its best plan or its result.
func (f *feed) update(ctx context.Context, q *Queue, r *record, event uint64) ([]byte, error) {
	if err := f.reading.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer f.reading.Release(1)
	for _, known := range []encodedEvent{f.split, f.incumbent, f.result} {
		if known.event == event {
			return known.data, nil
		}
	}
	if event != r.SplitAt && !slices.Equal(f.planBlob, r.Plan) {
		saved, err := q.readPlan(ctx, r)
		if err != nil {
			return nil, err
		}
		f.planBlob, f.saved = r.Plan, saved
	}

	update, kind := &pb.Update{JobId: r.ID, Sequence: event * stride}, &f.result
	switch event {
	case r.SplitAt:
		report := &pb.SplitReport{}
		if err := q.readBlob(ctx, r.ID, r.Split, report); err != nil {
			return nil, err
		}
		update.Event, kind = &pb.Update_Split{Split: report}, &f.split
	case r.CostAt:
		update.Event, kind = &pb.Update_Incumbent{Incumbent: f.saved.best}, &f.incumbent
	default:
		update.Event = &pb.Update_Result{Result: f.saved.result(r)}
	}
	data, err := proto.Marshal(update)
	if err == nil {
		*kind = encodedEvent{event, data}
	}
	return data, err
}
