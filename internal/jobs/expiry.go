package jobs

import (
	"context"
	"time"
)

const (
	expiryInterval = time.Second
	// resultGrace is how long an ended job is safe from Config.MaxEnded, so that its
	// watchers get the result.
	resultGrace = 5 * time.Second
)

// expire removes the jobs whose time is up.
func (q *Queue) expire() {
	for sleep(q.open, expiryInterval) {
		for _, id := range q.table.expired(q.config.MaxEnded) {
			if q.open.Err() != nil || q.remove(q.open, id) != nil {
				break
			}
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
