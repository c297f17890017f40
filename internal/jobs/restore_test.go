package jobs

import (
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"google.golang.org/grpc/codes"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/natstest"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

var streams = []string{"SPLITROUTE_RECORDS", "SPLITROUTE_BLOBS"}

func TestAReplacedStoreLosesNothingMore(t *testing.T) {
	for name, test := range map[string]struct {
		replace  func(t *testing.T, nats *natstest.Node, backup string)
		restores bool
	}{
		"restored": {func(_ *testing.T, nats *natstest.Node, backup string) { nats.Restore(backup) }, true},
		"wiped":    {func(t *testing.T, nats *natstest.Node, _ string) { nats.Restore(t.TempDir()) }, false},
		"deleted": {func(t *testing.T, nats *natstest.Node, _ string) {
			for _, name := range streams {
				wantCode(t, nats.API().DeleteStream(t.Context(), name), codes.OK)
			}
		}, false},
		"purged": {func(t *testing.T, nats *natstest.Node, _ string) {
			for _, name := range streams {
				wantCode(t, must(nats.API().Stream(t.Context(), name)).Purge(t.Context()), codes.OK)
			}
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx, nats := t.Context(), natstest.Start(t, server.Options{})
			taker, worker := connect(t, nats, Config{}), connect(t, nats, Config{Cores: 2})
			old := taker.submit(submission("", 0))
			taker.finish(old, 0, 1)
			backup := nats.Backup()
			lost := taker.submit(submission("", time.Hour))
			eventually(t, func() bool { return taker.job(lost).GetProgress().GetBestCost() > 0 })

			test.replace(t, nats, backup)
			connect(t, nats, Config{}) // which makes missing streams without the wait
			var accepted []string
			for range 5 {
				accepted = append(accepted, taker.submit(submission("", 0)))
				taker.finish(accepted[len(accepted)-1], 0, 1)
			}
			if test.restores {
				accepted = append(accepted, old)
			}
			// The job that is gone lets go of its thread, and takes no other's blobs along.
			eventually(t, func() bool { return worker.job(lost) == nil && worker.worker.busy.Load() == 0 })
			for _, n := range []*node{taker, worker} {
				s := &sweeper{Queue: n.Queue}
				wantCode(t, errors.Join(s.sweep(), s.sweep(), s.sweep()), codes.OK)
			}
			if listed := must(taker.List(ctx, "", &pb.ListJobsRequest{})).GetJobs(); len(listed) != len(accepted) {
				t.Errorf("%d jobs are listed, want %d", len(listed), len(accepted))
			}
			for _, id := range accepted {
				if got, err := taker.Get(ctx, "", &pb.GetJobRequest{Id: id, IncludePlan: true, IncludeRequest: true, IncludeSplit: true}); got.GetResult().GetSolution() == nil {
					t.Errorf("got %v, %v", got, err)
				}
			}
		})
	}
}

func TestAJobThatARestorePutsBackGoesOnFromThere(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, s := t.Context(), store.NewMemory()
		n := start(t, s, Config{Cores: 1})
		id := n.submit(submission("", time.Minute))
		time.Sleep(1100 * time.Millisecond)
		backup, _ := n.table.get(id)
		restored := *backup
		restored.Plan = must(s.WriteBlob(ctx, id, must(s.ReadBlob(ctx, id, backup.Plan))))
		time.AfterFunc(20*time.Second, func() {
			_, revision := n.table.get(id)
			wantCode(t, n.write(ctx, &restored, revision), codes.OK)
		})
		_, err := n.watch("", id)
		wantCode(t, err, codes.Aborted)
		if took := n.finish(id, time.Minute, 2); took < 59*time.Second {
			t.Errorf("it took only %v more", took)
		}
	})
}

func TestAJobIsNotAcceptedWithItsRequestInAnotherStore(t *testing.T) {
	s := store.NewMemory()
	n := start(t, s, Config{})
	n.link.unacked = func() bool {
		for _, group := range must(s.Groups(t.Context())) {
			wantCode(t, s.DropGroup(t.Context(), group), codes.OK)
		}
		n.link.epoch.Add(1)
		return false
	}
	_, err := n.Create(t.Context(), submission("", 0))
	if wantCode(t, err, codes.Unavailable); len(n.table.entries) > 0 {
		t.Error("the job is still there")
	}
}

func TestASweepTrustsNoViewThatMayBeStale(t *testing.T) {
	ctx, s := t.Context(), store.NewMemory()
	n := start(t, s, Config{})
	unseen := n.submit(submission("", 0))
	n.table.apply(store.Entry{Key: keyOf(unseen)})
	must(s.WriteBlob(ctx, "stray", nil))
	sweeping := &sweeper{Queue: n.Queue}
	for _, round := range []struct {
		epoch  uint64
		groups int
	}{{0, 2}, {1, 2}, {1, 1}} {
		n.link.epoch.Store(round.epoch)
		wantCode(t, sweeping.sweep(), codes.OK)
		if groups := must(s.Groups(ctx)); len(groups) != round.groups || !slices.Contains(groups, unseen) {
			t.Fatalf("%+v: the groups are %v", round, groups)
		}
	}
}
