package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

// sweepInterval is longer than any creation of a job takes.
const sweepInterval = 10 * time.Minute

// sweeper removes what crashes leave behind: blobs without a job, and jobs without blobs.
type sweeper struct {
	*Queue
	// strays are the groups of blobs that had no job at the last sweep, which was in epoch.
	strays map[string]bool
	epoch  uint64
}

func (s *sweeper) run() {
	for sleep(s.open, sweepInterval) {
		if err := s.sweep(); err != nil && s.open.Err() == nil {
			s.log.Warn("could not sweep the store", "error", err)
		}
	}
}

// sweep drops the groups that had no job at the sweep before; the others may belong to
// jobs that are being created. It drops nothing from a store that may have been
// replaced since, as a restore may not be complete.
func (s *sweeper) sweep() error {
	ctx, cancel := context.WithTimeout(s.open, sweepInterval)
	defer cancel()
	before, epoch := s.strays, s.epoch
	s.strays = map[string]bool{}
	groups, err := s.store.Groups(ctx)
	if err == nil {
		err = s.sync(ctx)
	}
	if err != nil {
		return err
	}
	s.epoch = s.store.Epoch()
	for _, id := range groups {
		if r, _ := s.table.get(id); r != nil {
			continue
		}
		if !before[id] || s.store.Epoch() != epoch {
			s.strays[id] = true
		} else if err := s.dropStray(ctx, id); err != nil {
			return err
		}
	}
	if s.store.Epoch() != epoch {
		return nil
	}
	return s.dropGhosts(ctx)
}

// dropStray lets the store itself say that a job is gone, as the table is only a copy.
func (s *sweeper) dropStray(ctx context.Context, id string) error {
	data, err := s.store.Read(ctx, keyOf(id))
	if err != nil {
		return err
	}
	if len(data) > 0 {
		if r, err := decodeRecord(data); err != nil || r.ID == id {
			return err
		}
	}
	return s.store.DropGroup(ctx, id)
}

// dropGhosts removes the jobs whose blobs have gone. JetStream forgets in a crash
// that a record's old values were replaced, so a job that was deleted long before
// can come back.
func (q *Queue) dropGhosts(ctx context.Context) error {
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
