package server

import (
	"context"
	"io"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/wire"
)

const (
	// uncountedBytes is the size up to which a request never waits.
	uncountedBytes = 256 << 10
	// budgetPatience is how long a larger one waits for others to finish.
	budgetPatience = 5 * time.Second
)

var errBusy = wire.Exhausted("the server is busy with other large requests; try again", 2*time.Second)

// budget bounds the bytes of the requests in hand.
//
// A request may grow while all the others together are under the limit. So the total
// is at most the limit and one request, a request of any size gets its turn, and the
// one that grew last can always go on.
type budget struct {
	limit    int64
	patience time.Duration
	refused  prometheus.Counter

	mu    sync.Mutex
	used  int64
	freed chan struct{} // closed and replaced when used falls
}

func newBudget(limit int64, registry prometheus.Registerer) *budget {
	b := &budget{limit: limit, patience: budgetPatience, freed: make(chan struct{})}
	b.refused = promauto.With(registry).NewCounter(prometheus.CounterOpts{
		Name: "splitroute_busy_calls_total", Help: "Large requests that were told to retry.",
	})
	promauto.With(registry).NewGaugeFunc(prometheus.GaugeOpts{
		Name: "splitroute_bytes_in_flight", Help: "Bytes of the large requests in hand.",
	}, func() float64 { return float64(b.inFlight()) })
	return b
}

func (b *budget) inFlight() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.used
}

// share is one request's part of a budget, whose mutex guards it.
type share struct {
	budget        *budget
	size, counted int64
	// patient is for callers within the process, who hold the request anyway.
	patient bool
}

func (b *budget) newShare() *share { return &share{budget: b} }

// add makes room for more bytes, or returns a status error.
func (s *share) add(ctx context.Context, bytes int64) error {
	var impatient <-chan time.Time
	for {
		freed := s.tryAdd(bytes)
		if freed == nil {
			return nil
		}
		if impatient == nil && !s.patient {
			impatient = time.After(s.budget.patience)
		}
		select {
		case <-freed:
		case <-impatient:
			s.budget.refused.Inc()
			return errBusy
		case <-ctx.Done():
			return status.FromContextError(ctx.Err()).Err()
		}
	}
}

// tryAdd returns nil, or else a channel that is closed when it may succeed.
func (s *share) tryAdd(bytes int64) <-chan struct{} {
	b := s.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	if size := s.size + bytes; size > uncountedBytes && bytes > 0 {
		others := b.used - s.counted
		if others >= b.limit {
			return b.freed
		}
		b.used, s.counted = others+size, size
	}
	s.size += bytes
	return nil
}

// release may be called more than once.
func (s *share) release() {
	b := s.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	if s.counted > 0 {
		b.used -= s.counted
		close(b.freed)
		b.freed = make(chan struct{})
	}
	s.size, s.counted = 0, 0
}

// metered returns a reader that adds what it reads, for data of unknown length.
func (s *share) metered(ctx context.Context, from io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		n, err := from.Read(p)
		if refusal := s.add(ctx, int64(n)); refusal != nil {
			return 0, refusal
		}
		return n, err
	})
}
