package jobs

import (
	"context"
	"errors"
	"slices"
	"time"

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
)

// storedParts are the blobs that an attempt has written or inherited.
type storedParts struct {
	plan                *plan
	planBlob, splitBlob store.Blob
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
		a.stored.plan, a.stored.planBlob = latest, blob
	}

	var replaced store.Blob
	err := a.amend(ctx, func(r *record) {
		if r.Split == nil && a.stored.splitBlob != nil {
			r.Split, r.SplitAt = a.stored.splitBlob, r.nextEvent()
		}
		if latest != nil && !slices.Equal(r.Plan, a.stored.planBlob) {
			replaced, r.Plan = r.Plan, a.stored.planBlob
			if best := latest.best.GetSolution(); best != nil && (r.Cost == nil || best.GetCost() < *r.Cost) {
				r.Cost, r.Routes, r.CostAt = new(best.GetCost()), int32(len(best.GetRoutes())), r.nextEvent()
			}
		}
		change(r)
	})
	switch {
	case err == nil:
		a.dropBlobs(ctx, id, replaced)
	case errors.Is(err, errNoJob):
		a.dropBlobs(ctx, id, a.stored.splitBlob, a.stored.planBlob)
	}
	return err
}

// amend renews the lease and changes the record, unless the lease is lost.
func (a *attempt) amend(ctx context.Context, change func(*record)) error {
	_, err := a.update(ctx, a.claimed.ID, func(r *record) error {
		if r.Lease != a.claimed.Lease {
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
