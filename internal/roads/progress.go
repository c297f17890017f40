package roads

import (
	"sync"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// tally reports the progress of several goroutines.
type tally struct {
	kind   pb.FetchKind
	report func(*pb.Fetch)

	mu          sync.Mutex
	done, total int64
}

func newTally(kind pb.FetchKind, total int, report func(*pb.Fetch)) *tally {
	t := &tally{kind: kind, report: report, total: int64(total)}
	t.add(0)
	return t
}

// expect raises the total.
func (t *tally) expect(count int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.total += int64(count)
}

func (t *tally) add(count int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.done += int64(count)
	t.report(&pb.Fetch{Kind: t.kind, Done: t.done, Total: t.total})
}
