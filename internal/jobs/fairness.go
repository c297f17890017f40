package jobs

import (
	"cmp"
	"slices"
)

// admit takes a place in the queue for a job that is about to be stored, and
// returns a function to call once it is or is not.
//
// The queue holds limit jobs. So that one caller cannot keep it shut, another who
// has less than an equal share is still let in, up to twice the limit in all.
func (t *table) admit(caller string, limit int) (settle func(), ok bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	own := t.account(caller)
	if t.waiting >= limit {
		callers := 1
		for _, other := range t.accounts {
			if other != own && other.waiting() > 0 {
				callers++
			}
		}
		if t.waiting >= 2*limit || own.waiting() >= max(1, limit/callers) {
			t.closeIfEmpty(caller)
			return nil, false
		}
	}
	own.creating++
	t.waiting++
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		own.creating--
		t.waiting--
		t.closeIfEmpty(caller)
	}, true
}

func (a *account) waiting() int { return len(a.queued) + a.creating }

// next returns the job whose turn it is among those that suit a worker, or nil:
// the oldest job of the caller who has the fewest threads and, among such callers,
// has gone longest without starting a job.
func (t *table) next(suits func(*record) bool) *record {
	t.mu.Lock()
	defer t.mu.Unlock()
	var first *record
	var owner *account
	for _, a := range t.accounts {
		i := slices.IndexFunc(a.queued, func(r *record) bool { return suits(r) && !t.entry(r.ID).isLeft })
		if i < 0 {
			continue
		}
		if first == nil || cmp.Or(
			cmp.Compare(a.threads, owner.threads),
			cmp.Compare(a.served, owner.served),
			byCreation(a.queued[i], first),
		) < 0 {
			first, owner = a.queued[i], a
		}
	}
	return first
}
