package jobs

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/grpc/codes"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/natstest"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func weighing(bytes int) func(*pb.SolveRequest) { return named(strings.Repeat("x", bytes)) }

// fill creates jobs until one is refused, and returns the others.
func (n *node) fill() (ids []string) {
	n.t.Helper()
	for range 1000 {
		job, err := n.Create(n.t.Context(), submission("", 0, weighing(2000)))
		if err != nil {
			wantCode(n.t, err, codes.ResourceExhausted)
			return ids
		}
		ids = append(ids, job.GetId())
	}
	n.t.Fatal("the store does not fill")
	return nil
}

func TestAStoreAtItsLimitEndsItsJobsAndMakesRoom(t *testing.T) {
	const limit = 100_000
	for name, setUp := range map[string]func(*testing.T) *natstest.Node{
		"server": func(t *testing.T) *natstest.Node { return natstest.Start(t, server.Options{JetStreamMaxStore: limit}) },
		"account": func(t *testing.T) *natstest.Node {
			nats := natstest.Start(t, server.Options{})
			nats.LimitAccount(limit)
			return nats
		},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, n := t.Context(), connect(t, setUp(t), Config{Cores: 1})
			long := n.submit(submission("", time.Hour))
			ids := n.fill()
			if len(ids) < 15 || !n.IsFull(ctx) || n.Health(ctx) != nil {
				t.Fatalf("after %d jobs: full %v, health %v", len(ids), n.IsFull(ctx), n.Health(ctx))
			}
			_, err := n.Cancel(ctx, "", long)
			wantCode(t, err, codes.OK)
			for _, id := range ids {
				n.finish(id, 0, 1)
				wantCode(t, n.Delete(ctx, "", id), codes.OK)
			}
			n.finish(n.submit(submission("", 0, weighing(2000))), 0, 1)
		})
	}
}

func TestAStoreThatTakesNoWriteStillDeletesAndExpires(t *testing.T) {
	for _, how := range []string{"deleted", "expired"} {
		t.Run(how, func(t *testing.T) {
			ctx, nats := t.Context(), natstest.Start(t, server.Options{JetStreamMaxStore: 100_000})
			n, other := connect(t, nats, Config{Cores: 1}), connect(t, nats, Config{})
			var ids []string
			for range 6 {
				ids = append(ids, n.submit(submission("", 0, weighing(5000))))
				n.finish(ids[len(ids)-1], 0, 1)
			}
			// Another stream goes beyond the limit, by more than two of the jobs take.
			api := nats.API()
			must(api.CreateStream(ctx, jetstream.StreamConfig{Name: "other"}))
			must(api.Publish(ctx, "other", make([]byte, 80_000)))
			if len(n.fill()) > 0 || !errors.Is(n.Health(ctx), store.ErrFull) {
				t.Fatalf("its health is %v", n.Health(ctx))
			}

			if how == "expired" {
				if restarted := connect(t, nats, Config{MaxEnded: 1}); restarted.Health(ctx) == nil {
					t.Error("a new process is healthy")
				}
			} else {
				for _, id := range ids[:5] {
					wantCode(t, n.Delete(ctx, "", id), codes.OK)
				}
			}
			eventually(t, func() bool { return other.job(ids[0]) == nil && n.job(ids[4]) == nil && n.Health(ctx) == nil })
			other.finish(other.submit(submission("", 0)), 0, 1)
			other.wantState(ids[5], done)
		})
	}
}

func TestAJobEndsWithoutRoomForItsPlan(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 3})
		short, long := n.submit(submission("", 3*time.Second)), n.submit(submission("", time.Hour))
		time.Sleep(1100 * time.Millisecond)
		n.link.refuse(work) // or the next job might save its plan in time
		planless := n.submit(submission("", 0))
		synctest.Wait()
		n.link.refuse(blobWrites)
		time.Sleep(time.Second)
		if job := must(n.Cancel(t.Context(), "", long)); job.GetProgress().GetBestCost() != 999 {
			t.Errorf("cancelled as %v", job)
		}
		seen, err := n.watch("", short)
		if notes := seen.result.GetNotes(); err != nil || seen.cost != 999 || len(notes) != 1 || !strings.Contains(notes[0], "store was full") {
			t.Errorf("it ended with %v, %v", seen.result, err)
		}
		_, err = n.watch("", planless)
		wantCode(t, err, codes.ResourceExhausted)
	})
}

func TestAJobWaitsInTheQueueWhileOthersWillMakeRoom(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1, Retention: time.Minute})
		n.link.refuse(work)
		first := n.submit(submission("", time.Second))
		time.Sleep(time.Millisecond)
		second := n.submit(submission("", time.Second))
		n.finish(first, time.Second, 1)
		time.Sleep(time.Minute / 2)
		n.wantState(second, queued)
		n.finish(second, time.Second, 1)
	})
}

func TestAPlanThatTheRecordCannotPointToIsNotKept(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1})
		id := n.submit(submission("", 10*time.Second))
		time.Sleep(time.Second)
		n.link.refuse(recordWrites)
		time.Sleep(5*time.Second + time.Millisecond)
		if _, err := n.Create(t.Context(), submission("", 0)); err == nil || n.link.blobs.Load() != 3 {
			t.Errorf("%d blobs, want a request, a split report and a plan: %v", n.link.blobs.Load(), err)
		}
		n.link.refuse(0)
		n.finish(id, 10*time.Second, 1)
	})
}
