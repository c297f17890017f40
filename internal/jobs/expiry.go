package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

const (
	expiryInterval = time.Second
	// resultGrace is how long an ended job is safe from Config.MaxEnded, so that its
	// watchers get the result.
	resultGrace = 5 * time.Second
	// sweepInterval is longer than any creation of a job takes.
	sweepInterval = 10 * time.Minute
)

// expire removes the jobs whose time is up, and the blobs that crashes leave behind.
func (q *Queue) expire() {
	var strays map[string]bool
	for swept := time.Now(); sleep(q.open, expiryInterval); {
		for _, id := range q.table.expired(q.config.MaxEnded) {
			if q.open.Err() != nil || q.remove(q.open, id) != nil {
				break
			}
		}
		if time.Since(swept) >= sweepInterval {
			var err error
			strays, err = q.sweep(strays)
			if err = errors.Join(err, q.dropGhosts(q.open)); err != nil && q.open.Err() == nil {
				q.log.Warn("could not sweep the store", "error", err)
			}
			swept = time.Now()
		}
	}
}

// expired returns the ids of the jobs to remove now.
func (t *table) expired(maxEnded int) []string {
	t.mu.Lock()
	defer t.mu.Unlock()
	var ids []string
	now := time.Now()
	for _, a := range t.accounts {
		for i, r := range a.ended {
			if a.isSurplus(i, maxEnded, now) || !now.Before(r.expiry()) {
				ids = append(ids, r.ID)
			}
		}
	}
	return ids
}

// isSurplus reports whether the i-th of a caller's ended jobs is one too many.
func (a *account) isSurplus(i, maxEnded int, now time.Time) bool {
	return maxEnded > 0 && i < len(a.ended)-maxEnded && now.Sub(a.ended[i].Ended) >= resultGrace
}

// makeWay removes one of a caller's surplus jobs for a new one. Many callers at
// once can create jobs faster than expire removes them.
func (q *Queue) makeWay(ctx context.Context, caller string) {
	if id := q.table.takeSurplus(caller, q.config.MaxEnded); id != "" {
		_ = q.remove(ctx, id) // expire tries again
	}
}

// takeSurplus returns the id of a surplus job that it has not returned before, or "".
func (t *table) takeSurplus(caller string, maxEnded int) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	a, now := t.accounts[caller], time.Now()
	for i := 0; a != nil && a.isSurplus(i, maxEnded, now); i++ {
		if e := t.entry(a.ended[i].ID); !e.makingWay {
			e.makingWay = true
			return e.ID
		}
	}
	return ""
}

// dropGhosts removes the jobs whose blobs have gone. JetStream forgets in a crash
// that a record's old values were replaced, so a job that was deleted long before
// can come back.
func (q *Queue) dropGhosts(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, sweepInterval)
	defer cancel()
	suspects := q.table.requests()
	if len(suspects) == 0 {
		return nil
	}
	groups, err := q.store.Groups(ctx)
	if err != nil {
		return err
	}
	for _, id := range groups {
		delete(suspects, id)
	}
	for id, request := range suspects {
		// A long list of groups comes in pages, and may miss some.
		if _, err = q.store.ReadBlob(ctx, id, request[:1]); errors.Is(err, store.ErrNotFound) {
			err = q.remove(ctx, id)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// requests returns the blob of every job's request, by id.
func (t *table) requests() map[string]store.Blob {
	t.mu.Lock()
	defer t.mu.Unlock()
	requests := make(map[string]store.Blob, len(t.entries))
	for _, e := range t.entries {
		requests[e.ID] = e.Request
	}
	return requests
}

// sweep returns the groups of blobs that have no job. It drops those that had none
// at the sweep before; the others may belong to jobs that are being created.
func (q *Queue) sweep(before map[string]bool) (map[string]bool, error) {
	ctx, cancel := context.WithTimeout(q.open, sweepInterval)
	defer cancel()
	groups, err := q.store.Groups(ctx)
	if err == nil {
		err = q.sync(ctx)
	}
	if err != nil {
		return nil, err
	}
	strays := map[string]bool{}
	for _, id := range groups {
		if r, _ := q.table.get(id); r != nil {
			continue
		}
		if !before[id] {
			strays[id] = true
		} else if err := q.store.DropGroup(ctx, id); err != nil {
			return nil, err
		}
	}
	return strays, nil
}
