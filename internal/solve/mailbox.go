package solve

import (
	"sync/atomic"
	"time"

	"github.com/splitroute/splitroute/vrp"
)

// find is a plan that an engine reported, and when.
type find struct {
	vrp.Incumbent
	elapsed    time.Duration
	iterations int64
}

// mailbox hands the engine's newest plan to the goroutine that checks it. A
// plan that nobody took in time is dropped, so the engine never waits.
type mailbox struct {
	newest atomic.Pointer[find]
	// rung holds a token once a plan has been put.
	rung chan struct{}
}

func (m *mailbox) put(f *find) {
	m.newest.Store(f)
	select {
	case m.rung <- struct{}{}:
	default:
	}
}
