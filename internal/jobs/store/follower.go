package store

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// tombstoneLife is how long the mark of a deleted record stays in the stream.
	tombstoneLife = time.Hour
	// pollInterval bounds how long the loss of the newest change goes unnoticed.
	pollInterval = 500 * time.Millisecond
)

// follower replays the record stream in order.
//
// The stream announces each change on a plain subject, which is quick but may
// lose messages. A gap in the revisions shows a loss, and the follower then reads
// on from the stream's leader. A consumer would do both, but it lives on one node
// and takes many seconds to replace when that node dies.
//
// Reading on is right only while the stream is the one that was read so far. At any
// doubt of that the follower reloads it.
type follower struct {
	conn   *nats.Conn
	stream jetstream.Stream
	wake   chan struct{}

	mu      sync.Mutex
	apply   func(Entry)
	cursor  uint64             // every change up to this revision is applied
	skipped uint64             // where it last skipped since it reached the end; 0 if nowhere
	known   map[string]version // of each record that exists
	current time.Time          // when the follower last reached the stream's end

	origin           origin        // of the last reload
	doubts, resolved uint64        // how many have arisen, and how many before the last reload began
	paused           bool          // a reload is about to end, and nothing else is applied
	reloaded         chan struct{} // closed and replaced by each reload
}

func newFollower(conn *nats.Conn, stream jetstream.Stream) *follower {
	return &follower{conn: conn, stream: stream, wake: make(chan struct{}, 1), reloaded: make(chan struct{})}
}

func (f *follower) start(ctx context.Context, apply func(Entry)) error {
	f.apply, f.paused = apply, true
	if _, err := f.conn.Subscribe(changePrefix+"*", f.announced); err != nil {
		return err
	}
	if _, err := f.conn.Subscribe(erasureSubject, func(*nats.Msg) { f.doubt() }); err != nil {
		return err
	}
	return f.reload(ctx)
}

// poll follows the stream until ctx ends. Health reports its failures.
func (f *follower) poll(ctx context.Context) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		case <-f.wake:
		}
		if f.pendingReload() != nil {
			_ = f.reload(ctx)
			continue
		}
		// A doubt that arises meanwhile must not wait for long.
		round, cancel := context.WithTimeout(ctx, requestTimeout)
		_ = f.readOn(round)
		cancel()
	}
}

func (f *follower) wakeUp() {
	select {
	case f.wake <- struct{}{}:
	default:
	}
}

func (f *follower) announced(message *nats.Msg) {
	revision, err := strconv.ParseUint(message.Header.Get(jetstream.SequenceHeader), 10, 64)
	if err == nil && !f.offer(revision-1, entryOf(message.Subject, revision, message.Data)) {
		f.wakeUp()
	}
}

// await returns once a change has been applied that this process wrote when the
// follower had got as far as before.
func (f *follower) await(ctx context.Context, before uint64, written Entry) error {
	if written.Revision <= before {
		f.doubt()
		return f.catchUp(ctx)
	}
	f.offer(written.Revision-1, written)
	return f.readTo(ctx, written.Revision)
}

// catchUp reads as far as the stream went at the time of the call.
func (f *follower) catchUp(ctx context.Context) error {
	for {
		if reloaded := f.pendingReload(); reloaded != nil {
			if err := awaitReload(ctx, reloaded); err != nil {
				return err
			}
		} else if err := f.readOn(ctx); !errors.Is(err, errDoubted) {
			return err
		}
	}
}

// readOn reads to the stream's end, or returns [errDoubted].
func (f *follower) readOn(ctx context.Context) error {
	before := f.position()
	info, err := describe(ctx, f.stream)
	if err != nil {
		return err
	}
	if !f.trusts(before, info) {
		return errDoubted
	}
	if err := f.readTo(ctx, info.State.LastSeq); err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.current = wallClock()
	return nil
}

// readTo reads the stream as far as a revision. Where that skips a value that has
// been replaced it reads on to the end, so as to get the replacement.
func (f *follower) readTo(ctx context.Context, revision uint64) error {
	for {
		at := f.position()
		if at.paused {
			if err := awaitReload(ctx, at.reloaded); err != nil {
				return err
			}
			continue
		}
		if at.cursor >= revision && at.skipped == 0 {
			return nil
		}
		next, err := readAfter(ctx, f.stream, at.cursor)
		if errors.Is(err, ErrNotFound) {
			f.mu.Lock()
			defer f.mu.Unlock()
			if f.skipped == at.skipped {
				f.skipped = 0
			}
			return nil
		}
		if err != nil {
			return err
		}
		f.offer(at.cursor, next)
	}
}

// offer applies entry, the first change there is after the given revision, unless
// that would skip or repeat a change. It reports whether the follower has got as
// far as entry.
func (f *follower) offer(after uint64, entry Entry) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if after <= f.cursor && f.cursor < entry.Revision && !f.paused {
		if entry.Revision > f.cursor+1 {
			f.skipped = entry.Revision
		}
		f.cursor = entry.Revision
		f.known[entry.Key] = versionOf(entry)
		if len(entry.Value) == 0 {
			delete(f.known, entry.Key)
		}
		f.apply(entry)
	}
	return f.cursor >= entry.Revision
}

// position is where a follower stood at one time.
type position struct {
	cursor, skipped uint64
	paused          bool
	reloaded        chan struct{}
}

func (f *follower) position() position {
	f.mu.Lock()
	defer f.mu.Unlock()
	return position{f.cursor, f.skipped, f.paused, f.reloaded}
}

// readAfter returns the first change there is after a revision, or [ErrNotFound].
func readAfter(ctx context.Context, records jetstream.Stream, revision uint64) (Entry, error) {
	next, err := ask(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return records.GetMsg(ctx, revision+1, jetstream.WithGetMsgSubject(recordPrefix+"*"))
	})
	if err != nil {
		return Entry{}, err
	}
	return entryOf(next.Subject, next.Sequence, next.Data), nil
}

func entryOf(subject string, revision uint64, value []byte) Entry {
	return Entry{Key: subject[strings.LastIndexByte(subject, '.')+1:], Revision: revision, Value: value}
}
