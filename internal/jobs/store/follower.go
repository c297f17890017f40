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
type follower struct {
	conn   *nats.Conn
	stream jetstream.Stream
	gap    chan struct{}
	cancel context.CancelFunc
	done   sync.WaitGroup

	mu      sync.Mutex
	apply   func(Entry)
	cursor  uint64            // every change up to this revision is applied
	skipped uint64            // where it last skipped since it reached the end; 0 if nowhere
	known   map[string]uint64 // the revision of each record that exists
	current time.Time         // when the follower last reached the stream's end
}

func newFollower(conn *nats.Conn, stream jetstream.Stream) *follower {
	return &follower{conn: conn, stream: stream, gap: make(chan struct{}, 1), cancel: func() {}, known: map[string]uint64{}}
}

func (f *follower) start(ctx context.Context, apply func(Entry)) error {
	f.apply = apply
	f.preload(ctx)
	if _, err := f.conn.Subscribe(changePrefix+"*", f.announced); err != nil {
		return err
	}
	if err := f.catchUp(ctx); err != nil {
		return err
	}
	ctx, f.cancel = context.WithCancel(context.Background())
	f.done.Go(func() { f.poll(ctx) })
	return nil
}

func (f *follower) stop() {
	f.cancel()
	f.done.Wait()
}

func (f *follower) poll(ctx context.Context) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		case <-f.gap:
		}
		_ = f.catchUp(ctx) // Health reports an outage
	}
}

// preload reads the stream in batches, which is many times quicker than catchUp.
// It gives up at the first trouble and leaves the rest to catchUp.
func (f *follower) preload(ctx context.Context) {
	const batchSize = 1000
	if f.stream.CachedInfo().State.Msgs < batchSize {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	consumer, err := f.stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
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
			f.offer(0, entryOf(message.Subject(), meta.Sequence.Stream, message.Data()))
		}
		if count == before {
			return
		}
	}
}

func (f *follower) announced(message *nats.Msg) {
	revision, err := strconv.ParseUint(message.Header.Get(jetstream.SequenceHeader), 10, 64)
	if err != nil || f.offer(revision-1, entryOf(message.Subject, revision, message.Data)) {
		return
	}
	select {
	case f.gap <- struct{}{}:
	default:
	}
}

// await returns once a change that this process wrote has been applied.
func (f *follower) await(ctx context.Context, written Entry) error {
	f.offer(written.Revision-1, written)
	return f.readTo(ctx, written.Revision)
}

// catchUp reads as far as the stream went at the time of the call.
func (f *follower) catchUp(ctx context.Context) error {
	var info *jetstream.StreamInfo
	err := retry(ctx, func(ctx context.Context) (err error) {
		info, err = f.stream.Info(ctx)
		if err == nil && info.Cluster != nil && info.Cluster.Leader == "" {
			return errors.New("the stream of records has no leader")
		}
		return err
	})
	if err == nil {
		err = f.readTo(ctx, info.State.LastSeq)
	}
	if err != nil {
		return err
	}
	return f.findMissedDeletions(ctx)
}

// readTo reads the stream as far as a revision. Where that skips a value that has
// been replaced it reads on to the end, so as to get the replacement.
func (f *follower) readTo(ctx context.Context, revision uint64) error {
	for {
		after, skipped := f.position()
		if after >= revision && skipped == 0 {
			return nil
		}
		var next *jetstream.RawStreamMsg
		err := retry(ctx, func(ctx context.Context) (err error) {
			next, err = f.stream.GetMsg(ctx, after+1, jetstream.WithGetMsgSubject(recordPrefix+"*"))
			return err
		})
		if errors.Is(err, ErrNotFound) {
			f.mu.Lock()
			defer f.mu.Unlock()
			if f.skipped == skipped {
				f.skipped = 0
			}
			return nil
		}
		if err != nil {
			return err
		}
		f.offer(after, entryOf(next.Subject, next.Sequence, next.Data))
	}
}

// findMissedDeletions drops the records whose tombstones came and went while the
// process was suspended or cut off.
func (f *follower) findMissedDeletions(ctx context.Context) error {
	now := time.Now().Round(0) // the wall clock, which goes on during a suspension
	f.mu.Lock()
	absent, cursor := !f.current.IsZero() && now.Sub(f.current) > tombstoneLife/2, f.cursor
	if !absent {
		f.current = now
	}
	f.mu.Unlock()
	if !absent {
		return nil
	}
	info, err := f.stream.Info(ctx, jetstream.WithSubjectFilter(recordPrefix+"*"))
	if err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	for key, revision := range f.known {
		if revision <= cursor && info.State.Subjects[recordPrefix+key] == 0 {
			delete(f.known, key)
			f.apply(Entry{Key: key, Revision: f.cursor})
		}
	}
	f.current = now
	return nil
}

// offer applies entry, the first change there is after the given revision, unless
// that would skip or repeat a change. It reports whether the follower has got as
// far as entry.
func (f *follower) offer(after uint64, entry Entry) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if after <= f.cursor && f.cursor < entry.Revision {
		if entry.Revision > f.cursor+1 {
			f.skipped = entry.Revision
		}
		f.cursor = entry.Revision
		f.known[entry.Key] = entry.Revision
		if len(entry.Value) == 0 {
			delete(f.known, entry.Key)
		}
		f.apply(entry)
	}
	return f.cursor >= entry.Revision
}

func (f *follower) position() (cursor, skipped uint64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.cursor, f.skipped
}

func entryOf(subject string, revision uint64, value []byte) Entry {
	return Entry{Key: subject[strings.LastIndexByte(subject, '.')+1:], Revision: revision, Value: value}
}
