package client

import (
	"context"
	"errors"
	"sync"
	"time"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// cancelTimeout bounds the wait for a job to stop. Should that fail, the server
// ends the job once nobody has watched it for a while.
const cancelTimeout = 3 * time.Second

// tether stops the job of a solve whose caller leaves. Ending the call is not enough:
// through a proxy it looks like a lost connection, for which the server waits, and
// leaving a resumed stream stops nothing.
type tether struct {
	client *Client
	call   context.Context
	hangUp context.CancelFunc

	mu  sync.Mutex
	job string // empty until it is known, and once it has ended
}

// newTether also returns the context for the solve's calls.
func (c *Client) newTether(ctx context.Context) (context.Context, *tether) {
	t := &tether{client: c}
	t.call, t.hangUp = context.WithCancel(ctx)
	c.solves.Store(t, nil)
	return t.call, t
}

func (t *tether) note(update *pb.Update) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if update.GetResult() != nil {
		t.job = ""
	} else if update != nil {
		t.job = update.GetJobId()
	}
}

func (t *tether) release() {
	defer t.client.solves.Delete(t)
	t.hangUp()
	t.mu.Lock()
	defer t.mu.Unlock()
	// The server minds a deadline itself.
	if t.job != "" && !errors.Is(t.call.Err(), context.DeadlineExceeded) {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(t.call), cancelTimeout)
		defer cancel()
		_, _ = t.client.CancelJob(ctx, t.job)
	}
	t.job = ""
}
