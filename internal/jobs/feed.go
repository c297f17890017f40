package jobs

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

// restPerWatcher keeps the cost of sending plans to a crowd at about that of
// sending them to a few: the more watch, the more plans each of them skips.
const restPerWatcher = 4 * time.Millisecond

// feed is what the watchers of one job in this process share, so that a blob is
// read and held once however many they are.
type feed struct {
	watchers atomic.Int64
	// over ends with the job, whose result waits for no rest.
	over  context.Context
	hurry context.CancelFunc

	reading  *semaphore.Weighted // guards the rest
	report   *pb.SplitReport
	planBlob store.Blob
	saved    *plan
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

func (f *feed) split(ctx context.Context, q *Queue, r *record) (*pb.SplitReport, error) {
	if err := f.reading.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer f.reading.Release(1)
	if f.report == nil {
		report := &pb.SplitReport{}
		if err := q.readBlob(ctx, r.ID, r.Split, report); err != nil {
			return nil, err
		}
		f.report = report
	}
	return f.report, nil
}

func (f *feed) plan(ctx context.Context, q *Queue, r *record) (*plan, error) {
	if err := f.reading.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer f.reading.Release(1)
	if !slices.Equal(f.planBlob, r.Plan) {
		saved, err := q.readPlan(ctx, r)
		if err != nil {
			return nil, err
		}
		f.planBlob, f.saved = r.Plan, saved
	}
	return f.saved, nil
}
