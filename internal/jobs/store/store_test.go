package store

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/splitroute/splitroute/internal/jobs/natstest"
)

var quiet = slog.New(slog.DiscardHandler)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func want(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func serve(t *testing.T, options server.Options) string { return natstest.Start(t, options).URL() }

// replica is a store with what its follower has seen.
type replica struct {
	Store
	mu      sync.Mutex
	entries map[string]Entry
}

func follow(t *testing.T, s Store) *replica {
	t.Cleanup(s.Close)
	r := &replica{Store: s, entries: map[string]Entry{}}
	want(t, s.Follow(t.Context(), func(entry Entry) {
		r.mu.Lock()
		defer r.mu.Unlock()
		if r.entries[entry.Key] = entry; len(entry.Value) == 0 {
			delete(r.entries, entry.Key)
		}
	}), nil)
	return r
}

func (r *replica) get(key string) Entry {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.entries[key]
}

func eachStore(t *testing.T, test func(*testing.T, *replica)) {
	t.Run("memory", func(t *testing.T) { test(t, follow(t, NewMemory())) })
	t.Run("embedded", func(t *testing.T) { test(t, follow(t, must(Embed(t.Context(), t.TempDir(), 0, quiet)))) })
	t.Run("external", func(t *testing.T) {
		test(t, follow(t, must(Connect(t.Context(), Cluster{URL: serve(t, server.Options{MaxPayload: 64 << 10})}, 0, quiet))))
	})
}

func TestSwap(t *testing.T) {
	eachStore(t, func(t *testing.T, s *replica) {
		ctx := t.Context()
		want(t, s.Swap(ctx, "k", 0, []byte("one")), nil)
		want(t, s.Swap(ctx, "k", 0, []byte("other")), ErrConflict)
		first := s.get("k")
		want(t, s.Swap(ctx, "k", first.Revision, []byte("two")), nil)
		want(t, s.Swap(ctx, "k", first.Revision, nil), ErrConflict)
		second := s.get("k")
		want(t, s.Swap(ctx, "k", second.Revision, nil), nil)
		deleted := s.get("k")
		want(t, s.Swap(ctx, "k", second.Revision, []byte("late")), ErrConflict)
		want(t, s.Swap(ctx, "k", 0, []byte("three")), nil)
		if got := fmt.Sprintf("%s,%s,%s,%s", first.Value, second.Value, deleted.Value, s.get("k").Value); got != "one,two,,three" {
			t.Errorf("the follower saw %s", got)
		}
		want(t, s.Health(ctx), nil)
	})
}

func TestConcurrentSwapsLoseNothing(t *testing.T) {
	eachStore(t, func(t *testing.T, s *replica) {
		var writers sync.WaitGroup
		for range 4 {
			writers.Go(func() {
				for added := 0; added < 10; {
					old := s.get("k")
					if s.Swap(t.Context(), "k", old.Revision, append(slices.Clip(old.Value), 'x')) == nil {
						added++
					} else if err := s.Sync(t.Context()); err != nil {
						t.Error(err)
						return
					}
				}
			})
		}
		writers.Wait()
		if got := len(s.get("k").Value); got != 40 {
			t.Errorf("%d additions, want 40", got)
		}
	})
}

func TestBlobs(t *testing.T) {
	eachStore(t, func(t *testing.T, s *replica) {
		ctx := t.Context()
		kept := must(s.WriteBlob(ctx, "kept", []byte("x")))
		for _, size := range []int{0, 1, 2*maxChunk + 1} {
			data := make([]byte, size)
			_, _ = rand.NewChaCha8([32]byte{}).Read(data)
			blob := must(s.WriteBlob(ctx, "g", data))
			if !bytes.Equal(must(s.ReadBlob(ctx, "g", blob)), data) {
				t.Errorf("%d bytes came back changed", size)
			}
			_, err := s.ReadBlob(ctx, "other", blob)
			want(t, err, ErrNotFound)
			want(t, errors.Join(s.DropBlob(ctx, "g", blob), s.DropBlob(ctx, "g", blob)), nil)
			_, err = s.ReadBlob(ctx, "g", blob)
			want(t, err, ErrNotFound)
		}
		must(s.WriteBlob(ctx, "stray", []byte("y")))
		want(t, s.DropGroup(ctx, "stray"), nil)
		if groups := must(s.Groups(ctx)); !slices.Equal(groups, []string{"kept"}) || len(must(s.ReadBlob(ctx, "kept", kept))) != 1 {
			t.Errorf("groups are %v", groups)
		}
	})
}

func TestOffers(t *testing.T) {
	eachStore(t, func(t *testing.T, s *replica) {
		_, err := s.Find(t.Context(), "service")
		want(t, err, ErrNotFound)
		want(t, s.Offer("service", []byte("here")), nil)
		if got := must(s.Find(t.Context(), "service")); string(got) != "here" {
			t.Errorf("found %q", got)
		}
	})
}
