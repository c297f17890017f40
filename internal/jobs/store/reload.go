package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

var errDoubted = errors.New("the records are being read anew")

// version tells one value of a record from another. The revision alone would not,
// as a restored stream gives out revisions a second time.
type version struct {
	revision uint64
	checksum uint32
}

func versionOf(entry Entry) version { return version{entry.Revision, crc32.ChecksumIEEE(entry.Value)} }

// origin changes whenever the stream may have been replaced. One that NATS was
// restarted on a copy of keeps its time of creation.
type origin struct {
	created    int64
	reconnects uint64
}

func (f *follower) originOf(info *jetstream.StreamInfo) origin {
	return origin{info.Created.UnixNano(), f.conn.Stats().Reconnects}
}

// wallClock is a time whose differences include any suspension of the machine.
func wallClock() time.Time { return time.Now().Round(0) }

// trusts reports whether a stream continues what the follower has read, and doubts it
// if not. The follower stood at before when it asked for info.
func (f *follower) trusts(before position, info *jetstream.StreamInfo) bool {
	from := f.originOf(info)
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.reloaded != before.reloaded || f.doubts > f.resolved {
		return false
	}
	replaced := from != f.origin || info.State.LastSeq < before.cursor
	purged := info.State.LastSeq == f.cursor && info.State.Msgs < uint64(len(f.known))
	missedTombstones := wallClock().Sub(f.current) > tombstoneLife/2
	if replaced || purged || missedTombstones {
		f.doubts++
		f.wakeUp()
	}
	return f.doubts == f.resolved
}

// doubt makes the follower reload.
func (f *follower) doubt() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.doubts++
	f.wakeUp()
}

// refuted doubts the follower if reading on cannot tell it why a revision of a key was
// refused. The key's revision in the stream is actual, or 0 if it has none.
func (f *follower) refuted(key string, refused, actual uint64) {
	f.mu.Lock()
	stuck := f.known[key].revision == refused && actual != refused && actual <= f.cursor
	f.mu.Unlock()
	if stuck {
		f.doubt()
	}
}

func (f *follower) epoch() uint64 {
	reconnects := f.conn.Stats().Reconnects
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.doubts + reconnects
}

// pendingReload returns nil, or else a channel that the next reload closes.
func (f *follower) pendingReload() <-chan struct{} {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.doubts > f.resolved {
		return f.reloaded
	}
	return nil
}

func awaitReload(ctx context.Context, reloaded <-chan struct{}) error {
	select {
	case <-reloaded:
		return nil
	case <-ctx.Done():
		return fmt.Errorf("%w: %w", errDoubted, ctx.Err())
	}
}

// reload reads the whole stream, and applies what differs. Most doubts come to
// nothing, so writes go on until only the stream's last changes are left to read.
func (f *follower) reload(ctx context.Context) error {
	for {
		f.mu.Lock()
		doubts := f.doubts
		f.mu.Unlock()
		before, err := describe(ctx, f.stream)
		if err != nil {
			return err
		}
		s := &snapshot{origin: f.originOf(before), entries: map[string]Entry{}}
		s.readBatches(ctx, f.stream, before.State.Msgs)
		if err := s.readTo(ctx, f.stream, before.State.LastSeq); err != nil {
			return err
		}
		f.mu.Lock()
		f.paused = true
		f.mu.Unlock()
		if err := s.readTo(ctx, f.stream, streamEnd); err != nil {
			return err
		}
		after, err := describe(ctx, f.stream)
		if err != nil {
			return err
		}
		if f.originOf(after) == s.origin {
			f.adopt(s, doubts)
			return nil
		}
	}
}

func (f *follower) adopt(s *snapshot, resolved uint64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for key := range f.known {
		if _, exists := s.entries[key]; !exists {
			f.apply(Entry{Key: key, Revision: s.cursor})
		}
	}
	known := make(map[string]version, len(s.entries))
	for _, entry := range slices.SortedFunc(maps.Values(s.entries), func(a, b Entry) int { return cmp.Compare(a.Revision, b.Revision) }) {
		if known[entry.Key] = versionOf(entry); known[entry.Key] != f.known[entry.Key] {
			f.apply(entry)
		}
	}
	f.known, f.cursor, f.skipped, f.current = known, s.cursor, 0, wallClock()
	f.origin, f.resolved, f.paused = s.origin, resolved, false
	close(f.reloaded)
	f.reloaded = make(chan struct{})
}

// streamEnd is a revision that no stream reaches.
const streamEnd = ^uint64(0)

// snapshot is the records that exist at a revision.
type snapshot struct {
	origin  origin
	cursor  uint64
	entries map[string]Entry
}

func (s *snapshot) add(entry Entry) {
	s.cursor, s.entries[entry.Key] = entry.Revision, entry
	if len(entry.Value) == 0 {
		delete(s.entries, entry.Key)
	}
}

func (s *snapshot) readTo(ctx context.Context, records jetstream.Stream, revision uint64) error {
	for s.cursor < revision {
		next, err := readAfter(ctx, records, s.cursor)
		if errors.Is(err, ErrNotFound) {
			break
		} else if err != nil {
			return err
		}
		s.add(next)
	}
	return nil
}

// readBatches is many times quicker than readTo, to which it leaves the rest at the
// first trouble.
func (s *snapshot) readBatches(ctx context.Context, records jetstream.Stream, messages uint64) {
	const batchSize = 1000
	if messages < batchSize {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	consumer, err := records.CreateConsumer(ctx, jetstream.ConsumerConfig{
		AckPolicy: jetstream.AckNonePolicy, MemoryStorage: true, Replicas: 1, InactiveThreshold: 5 * time.Second,
	})
	if err != nil {
		return
	}
	for count := uint64(0); count%batchSize == 0; {
		batch, err := consumer.FetchNoWait(batchSize)
		if err != nil {
			return
		}
		before := count
		for message := range batch.Messages() {
			count++
			meta, err := message.Metadata()
			if err != nil || meta.Sequence.Consumer != count {
				return
			}
			s.add(entryOf(message.Subject(), meta.Sequence.Stream, message.Data()))
		}
		if count == before {
			return
		}
	}
}
