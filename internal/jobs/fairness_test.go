package jobs

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func TestCallersTakeTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		server := start(t, s, Config{})
		var ids []string
		for name := range strings.FieldsSeq("a1 a2 a3 a4 b1 b2 c1") {
			ids = append(ids, server.submit(submission(name[:1], time.Second, named(name))))
			time.Sleep(time.Millisecond)
		}
		start(t, s, Config{Cores: 1})
		time.Sleep(time.Minute)
		slices.SortFunc(ids, func(a, b string) int {
			return server.job(a).GetStartTime().AsTime().Compare(server.job(b).GetStartTime().AsTime())
		})
		var order []string
		for _, id := range ids {
			order = append(order, server.job(id).GetName())
		}
		if got, want := strings.Join(order, " "), "a1 b1 c1 a2 b2 a3 a4"; got != want {
			t.Errorf("jobs ran in the order %s, want %s", got, want)
		}
	})
}

func TestThreadsAreBudgetedAndAWideJobIsNotPassedOver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 4})
		began, threads := time.Now(), []int32{2, 1, 64, 1, 3, 1}
		var ids []string
		for _, count := range threads {
			ids = append(ids, n.submit(submission("", time.Second, withThreads(count))))
			time.Sleep(time.Millisecond)
		}
		time.Sleep(time.Minute)
		for i, want := range []time.Duration{0, 0, 1, 2, 2, 3} {
			if got := n.job(ids[i]).GetStartTime().AsTime().Sub(began) / time.Second; got != want {
				t.Errorf("job %d started in second %d, want %d", i, got, want)
			}
		}
	})
}

func TestAJobGoesOnlyToAWorkerWithItsEngine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		n := start(t, s, Config{Cores: 1})
		lkh := n.submit(submission("", time.Second, func(r *pb.SolveRequest) { r.Options.Engine = pb.Engine_ENGINE_LKH }))
		time.Sleep(time.Millisecond)
		n.finish(n.submit(submission("", time.Second)), time.Second, 1)
		n.wantState(lkh, queued)
		if info, err := n.FindEngine(t.Context(), pb.Engine_ENGINE_LKH); info != nil || err != nil {
			t.Errorf("found %v, %v", info, err)
		}
		start(t, s, Config{Cores: 1, Engine: only(pb.Engine_ENGINE_LKH)})
		n.finish(lkh, time.Second, 1)
		if info, err := n.FindEngine(t.Context(), pb.Engine_ENGINE_LKH); info.GetVersion() != "3" {
			t.Errorf("found %v, %v", info, err)
		}
	})
}

func TestAFullQueueRefusesTheCallerWhoFilledIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{MaxQueued: 6})
		repeatable := submission("a", time.Second)
		repeatable.RequestID = "again"
		id := n.submit(repeatable)
		for i, want := range []int{5, 3, 2, 1, 0} {
			for accepted := 0; ; accepted++ {
				_, err := n.Create(t.Context(), submission(string(rune('a'+i)), time.Second))
				if err == nil && accepted < want {
					continue
				}
				wantCode(t, err, codes.ResourceExhausted)
				if retry := status.Convert(err).Details()[0].(*errdetails.RetryInfo); accepted != want || retry.GetRetryDelay().AsDuration() <= 0 {
					t.Errorf("caller %d had %d jobs accepted, want %d; then %v", i, accepted, want, retry)
				}
				break
			}
		}
		if n.submit(repeatable) != id {
			t.Error("a repeated request did not get its job")
		}
	})
}
