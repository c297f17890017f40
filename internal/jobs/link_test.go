package jobs

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

var errCut = errors.New("the link is cut")

// link is one process's connection to a shared store.
type link struct {
	store.Store
	mu      sync.Mutex
	isCut   bool
	apply   func(store.Entry)
	missed  []store.Entry
	full    bool
	unacked func() bool // whether to write a record and yet report a conflict, as a retry does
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

func (l *link) fill(full bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.full = full
}

func (l *link) fault(writing bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.isCut {
		return errCut
	} else if l.full && writing {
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
	err := l.fault(true)
	if err == nil {
		err = l.Store.Swap(ctx, key, revision, value)
	}
	if err == nil && l.unacked != nil && l.unacked() {
		return store.ErrConflict
	}
	return err
}

func (l *link) WriteBlob(ctx context.Context, group string, data []byte) (store.Blob, error) {
	if err := l.fault(true); err != nil {
		return nil, err
	}
	return l.Store.WriteBlob(ctx, group, data)
}

func (l *link) Sync(ctx context.Context) error { return cmp.Or(l.fault(false), l.Store.Sync(ctx)) }
func (l *link) Exclusive() bool                { return false }
