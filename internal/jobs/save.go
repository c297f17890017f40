package jobs

import (
	"context"
	"errors"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

const (
	renewInterval = 750 * time.Millisecond

	// firstSaveDelay lets a very short job save its first plan with its result.
	firstSaveDelay = 10 * time.Millisecond
	// After a save comes a pause of restFactor times its length, within these
	// bounds, so that large plans do not slow the search.
	restFactor      = 25
	minSaveInterval = 25 * time.Millisecond
	maxSaveInterval = 900 * time.Millisecond

	// roomPatience is how long a search that is over waits for room for its last plan.
	roomPatience = 5 * time.Second
)

var errNoRoomForPlan = status.Error(codes.ResourceExhausted, "the job store is full, and had no room for the job's plan")

// storedParts are the blobs that an attempt has written or inherited.
type storedParts struct {
	plan                *plan
	planBlob, splitBlob store.Blob
	// superseded are earlier plans, which the record may still point to.
	superseded []store.Blob
}

// renewLease runs apart from saving, which can be slow without the worker being dead.
func (a *attempt) renewLease(ctx context.Context) {
	for sleep(ctx, renewInterval) {
		if err := a.amend(ctx, func(*record) {}); errors.Is(err, errLeaseLost) || errors.Is(err, errNoJob) {
			return
		}
	}
}

// savePlans saves what the search finds until ctx ends.
func (a *attempt) savePlans(ctx context.Context) {
	for first := true; ; first = false {
		select {
		case <-ctx.Done():
			return
		case <-a.news:
		}
		if first && !sleep(ctx, firstSaveDelay) {
			return
		}
		began := time.Now()
		if err := a.persist(ctx, a.claimed.ID, func() error { return a.save(func(*record) {}) }); err != nil {
			return
		}
		took := time.Since(began)
		if !sleep(ctx, max(minSaveInterval, min(restFactor*took, maxSaveInterval-took))) {
			return
		}
	}
}

// saveLast saves until it succeeds, with the change that ends the attempt. In a full
// store it settles for the plan that was saved before.
func (a *attempt) saveLast(inHaste bool, end func(*record)) error {
	began := time.Now()
	return a.persist(a.saving, a.claimed.ID, func() error {
		err := a.save(end)
		if !errors.Is(err, store.ErrFull) || !inHaste && time.Since(began) < roomPatience {
			return err
		}
		a.mu.Lock()
		latest := a.plan
		a.mu.Unlock()
		return a.amend(a.saving, func(r *record) {
			r.Unsaved = latest != a.stored.plan || !slices.Equal(r.Plan, a.stored.planBlob)
			end(r)
			r.Unsaved = r.Unsaved && r.hasEnded()
		})
	})
}

// save stores the split report and the best plan, and then points the record at
// them in one write with a further change.
func (a *attempt) save(change func(*record)) error {
	ctx, id := a.saving, a.claimed.ID
	a.storing.Lock()
	defer a.storing.Unlock()
	a.mu.Lock()
	split, latest := a.split, a.plan
	a.mu.Unlock()

	if split != nil && a.stored.splitBlob == nil {
		data, err := proto.Marshal(split)
		if err == nil {
			a.stored.splitBlob, err = a.writeBlob(ctx, id, data)
		}
		if err != nil {
			return err
		}
	}
	if latest != a.stored.plan {
		data, err := latest.encode()
		if err != nil {
			return err
		}
		blob, err := a.writeBlob(ctx, id, data)
		if err != nil {
			return err
		}
		a.stored.superseded = append(a.stored.superseded, a.stored.planBlob)
		a.stored.plan, a.stored.planBlob = latest, blob
	}

	err := a.amend(ctx, func(r *record) {
		if r.Split == nil && a.stored.splitBlob != nil {
			r.Split, r.SplitAt = a.stored.splitBlob, r.nextEvent()
		}
		if latest != nil && !slices.Equal(r.Plan, a.stored.planBlob) {
			r.Plan = a.stored.planBlob
			if best := latest.best.GetSolution(); best != nil && (r.Cost == nil || best.GetCost() < *r.Cost) {
				r.Cost, r.Routes, r.CostAt = new(best.GetCost()), int32(len(best.GetRoutes())), r.nextEvent()
			}
		}
		change(r)
	})
	switch {
	case err == nil:
		a.dropBlobs(ctx, id, a.stored.superseded...)
		a.stored.superseded = nil
	case errors.Is(err, store.ErrFull):
		a.takeBack(ctx)
	case errors.Is(err, errNoJob) && a.store.Epoch() == a.epoch: // or else a restore may bring it back
		a.dropBlobs(ctx, id, append(a.stored.superseded, a.stored.splitBlob, a.stored.planBlob)...)
	}
	return err
}

// takeBack drops the plans that the record could not be pointed to, since they may have
// taken the room for that.
func (a *attempt) takeBack(ctx context.Context) {
	if a.sync(ctx) != nil {
		return
	}
	r, _ := a.table.get(a.claimed.ID)
	if r == nil || slices.Equal(r.Plan, a.stored.planBlob) {
		return
	}
	unused := slices.DeleteFunc(append(a.stored.superseded, a.stored.planBlob), func(blob store.Blob) bool { return slices.Equal(blob, r.Plan) })
	a.dropBlobs(ctx, r.ID, unused...)
	a.stored = storedParts{planBlob: r.Plan, splitBlob: a.stored.splitBlob}
}

// amend renews the lease and changes the record, unless the lease is lost.
func (a *attempt) amend(ctx context.Context, change func(*record)) error {
	_, err := a.update(ctx, a.claimed.ID, func(r *record) error {
		if r.Lease != a.claimed.Lease || a.isVoid.Load() {
			return errLeaseLost
		}
		a.mu.Lock()
		r.Elapsed, r.Iterations, r.Fetch = a.elapsed, a.iterations, a.fetch
		a.mu.Unlock()
		r.Renewals++
		change(r)
		return nil
	})
	return err
}
