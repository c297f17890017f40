package store

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// jetStream is a [Store] in two streams. A record is the one message on its
// subject, and its revision is that message's number.
type jetStream struct {
	conn     *nats.Conn
	api      jetstream.JetStream
	records  jetstream.Stream
	blobs    jetstream.Stream
	follower *follower
	space    *space
	// writable vetoes a write that the disk could not take.
	writable func(subject string, size int) error
	// refused is set while NATS may be full though space sees room, as when other
	// streams have filled it.
	refused atomic.Bool

	// open ends the goroutines of background.
	open       context.Context
	shut       context.CancelFunc
	background sync.WaitGroup
}

// openJetStream finds or creates the streams. It closes conn if it fails.
func openJetStream(ctx context.Context, conn *nats.Conn, replicas int, maxBytes int64) (*jetStream, error) {
	s := &jetStream{conn: conn, writable: func(string, int) error { return nil }}
	err := checkVersion(conn)
	if err == nil {
		s.api, err = jetstream.New(conn)
	}
	if err == nil {
		s.records, s.blobs, err = openStreams(ctx, s.api, replicas)
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	s.follower = newFollower(conn, s.records)
	s.space = &space{records: s.records, blobs: s.blobs, maxBytes: maxBytes}
	s.open, s.shut = context.WithCancel(context.Background())
	return s, nil
}

func (s *jetStream) Follow(ctx context.Context, apply func(Entry)) error {
	if err := s.follower.start(ctx, apply); err != nil {
		return err
	}
	s.background.Go(func() { s.follower.poll(s.open) })
	return nil
}

func (s *jetStream) Sync(ctx context.Context) error { return s.follower.catchUp(ctx) }

func (s *jetStream) Epoch() uint64 { return s.follower.epoch() }

func (s *jetStream) Read(ctx context.Context, key string) ([]byte, error) {
	last, err := s.last(ctx, key)
	return last.Value, err
}

// last returns a key's record or tombstone, or the zero entry if it has neither.
func (s *jetStream) last(ctx context.Context, key string) (Entry, error) {
	last, err := ask(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return s.records.GetLastMsgForSubject(ctx, recordPrefix+key)
	})
	if errors.Is(err, ErrNotFound) {
		return Entry{}, nil
	} else if err != nil {
		return Entry{}, err
	}
	return entryOf(last.Subject, last.Sequence, last.Data), nil
}

func (s *jetStream) Swap(ctx context.Context, key string, revision uint64, value []byte) error {
	if err := s.writable(recordPrefix+key, len(value)); err != nil {
		return err
	}
	before := s.follower.position().cursor
	written, err := s.swap(ctx, key, revision, value)
	if errors.Is(err, ErrFull) && len(value) == 0 {
		return s.erase(ctx, key, revision)
	}
	if errors.Is(err, ErrConflict) {
		last, lookup := s.last(ctx, key)
		if lookup != nil {
			return lookup
		}
		if revision == 0 && len(last.Value) == 0 {
			// A key that was deleted a moment ago is absent, but its subject is not empty.
			written, err = s.swap(ctx, key, last.Revision, value)
		} else {
			s.follower.refuted(key, revision, last.Revision)
		}
	}
	if err != nil {
		return err
	}
	return s.follower.await(ctx, before, Entry{Key: key, Revision: written, Value: value})
}

func (s *jetStream) swap(ctx context.Context, key string, revision uint64, value []byte) (uint64, error) {
	options := []jetstream.PublishOpt{jetstream.WithExpectLastSequencePerSubject(revision)}
	if len(value) == 0 {
		options = append(options, jetstream.WithMsgTTL(tombstoneLife))
	}
	return s.publish(ctx, recordPrefix+key, value, options...)
}

// erase deletes a record where there is no room for its tombstone. The stream then
// has no trace of the change, so every follower is told to reload.
func (s *jetStream) erase(ctx context.Context, key string, revision uint64) error {
	last, err := s.last(ctx, key)
	if err != nil {
		return err
	}
	if last.Revision != revision {
		s.follower.refuted(key, revision, last.Revision)
		return ErrConflict
	}
	deleted, err := deleteMessage(ctx, s.records, revision)
	if err != nil {
		return err
	}
	_ = s.conn.Publish(erasureSubject, nil) // whoever misses it finds out on touching the record
	s.follower.doubt()
	if !deleted {
		return ErrConflict
	}
	return s.Sync(ctx)
}

// deleteMessage reports false if it was refused. nats.go does not say why, but the
// usual cause is that the message has gone already.
func deleteMessage(ctx context.Context, stream jetstream.Stream, number uint64) (deleted bool, _ error) {
	return ask(ctx, func(ctx context.Context) (bool, error) {
		err := stream.DeleteMsg(ctx, number)
		if errors.Is(err, jetstream.ErrMsgDeleteUnsuccessful) {
			return false, nil
		}
		return err == nil, err
	})
}

func (s *jetStream) publish(ctx context.Context, subject string, data []byte, options ...jetstream.PublishOpt) (uint64, error) {
	ack, err := ask(ctx, func(ctx context.Context) (*jetstream.PubAck, error) {
		return s.api.Publish(ctx, subject, data, options...)
	})
	if errors.Is(err, ErrFull) {
		s.refused.Store(true)
	}
	if err != nil {
		return 0, err
	}
	return ack.Sequence, nil
}

func (s *jetStream) Offer(service string, description []byte) error {
	_, err := s.conn.QueueSubscribe(offerPrefix+service, "any", func(question *nats.Msg) {
		_ = question.Respond(description) // whoever hears nothing asks again
	})
	if err != nil {
		return err
	}
	return s.conn.Flush()
}

func (s *jetStream) Find(ctx context.Context, service string) ([]byte, error) {
	answer, err := ask(ctx, func(ctx context.Context) (*nats.Msg, error) {
		answer, err := s.conn.RequestWithContext(ctx, offerPrefix+service, nil)
		if errors.Is(err, nats.ErrNoResponders) {
			return nil, ErrNotFound
		}
		return answer, err
	})
	if err != nil {
		return nil, err
	}
	return answer.Data, nil
}

func (s *jetStream) Room(ctx context.Context, size int64) error { return s.space.roomForJob(ctx, size) }

func (s *jetStream) RoomToWork(ctx context.Context) error {
	if err := s.space.roomToWork(ctx); err != nil || !s.refused.Load() {
		return err
	}
	// Only a write shows that NATS takes them again.
	const group, recordSize = "trial", 1024
	blob, err := s.WriteBlob(ctx, group, make([]byte, recordSize))
	if err != nil {
		return err
	}
	s.refused.Store(false)
	return s.DropBlob(ctx, group, blob)
}

func (s *jetStream) Health(ctx context.Context) error {
	if err := s.Sync(ctx); err != nil {
		return err
	}
	return s.RoomToWork(ctx)
}

func (s *jetStream) Exclusive() bool { return false }

func (s *jetStream) Close() {
	s.shut()
	s.background.Wait()
	s.conn.Close()
}
