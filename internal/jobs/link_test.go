package jobs

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

var errCut = errors.New("the link is cut")

// refusal is a set of things for which the store has no room.
type refusal int

const (
	recordWrites refusal = 1 << iota
	blobWrites
	work
)

// link is one process's connection to a shared store.
type link struct {
	store.Store
	mu      sync.Mutex
	isCut   bool
	apply   func(store.Entry)
	missed  []store.Entry
	refused refusal
	epoch   atomic.Uint64
	blobs   atomic.Int64 // written and not dropped
	unacked func() bool  // whether to write a record and yet report a conflict, as a retry does
}

func (l *link) cut(isCut bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.isCut = isCut; !isCut {
		for _, entry := range l.missed {
			l.apply(entry)
		}
		l.missed = nil
	}
}

func (l *link) refuse(what refusal) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.refused = what
}

func (l *link) fill(full bool) {
	if full {
		l.refuse(recordWrites | blobWrites)
	} else {
		l.refuse(0)
	}
}

func (l *link) fault(needs refusal) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.isCut {
		return errCut
	} else if l.refused&needs != 0 {
		return store.ErrFull
	}
	return nil
}

func (l *link) Follow(ctx context.Context, apply func(store.Entry)) error {
	l.apply = apply
	return l.Store.Follow(ctx, func(entry store.Entry) {
		l.mu.Lock()
		defer l.mu.Unlock()
		if l.isCut {
			l.missed = append(l.missed, entry)
		} else {
			apply(entry)
		}
	})
}

func (l *link) Swap(ctx context.Context, key string, revision uint64, value []byte) error {
	err := l.fault(recordWrites)
	if err == nil {
		err = l.Store.Swap(ctx, key, revision, value)
	}
	if err == nil && l.unacked != nil && l.unacked() {
		return store.ErrConflict
	}
	return err
}

func (l *link) WriteBlob(ctx context.Context, group string, data []byte) (store.Blob, error) {
	if err := l.fault(blobWrites); err != nil {
		return nil, err
	}
	l.blobs.Add(1)
	return l.Store.WriteBlob(ctx, group, data)
}

func (l *link) DropBlob(ctx context.Context, group string, blob store.Blob) error {
	l.blobs.Add(-int64(len(blob)))
	return l.Store.DropBlob(ctx, group, blob)
}

func (l *link) RoomToWork(ctx context.Context) error {
	return cmp.Or(l.fault(work), l.Store.RoomToWork(ctx))
}

func (l *link) Epoch() uint64 { return l.epoch.Load() + l.Store.Epoch() }

func (l *link) Sync(ctx context.Context) error { return cmp.Or(l.fault(0), l.Store.Sync(ctx)) }
func (l *link) Exclusive() bool                { return false }
