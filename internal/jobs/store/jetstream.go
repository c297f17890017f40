package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The names under which data is stored are part of the format.
const (
	recordStream = "SPLITROUTE_RECORDS"
	blobStream   = "SPLITROUTE_BLOBS"
	recordPrefix = "splitroute.record."
	blobPrefix   = "splitroute.blob."
	changePrefix = "splitroute.change."
	offerPrefix  = "splitroute.offer."
)

const (
	// requestTimeout is how long to wait for NATS before asking again.
	requestTimeout = 2 * time.Second
	retryPause     = 100 * time.Millisecond
	// openTimeout allows for a cluster that is starting too.
	openTimeout = 30 * time.Second
)

// Codes of the JetStream API that nats.go does not name.
const (
	codeAccountFull  jetstream.ErrorCode = 10002
	codeServerFull   jetstream.ErrorCode = 10023
	codeBadStream    jetstream.ErrorCode = 10052
	codeNotClustered jetstream.ErrorCode = 10074
	codeStreamFull   jetstream.ErrorCode = 10077
)

// jetStream is a [Store] in two streams. A record is the one message on its
// subject, and its revision is that message's number.
type jetStream struct {
	conn     *nats.Conn
	api      jetstream.JetStream
	records  jetstream.Stream
	blobs    jetstream.Stream
	follower *follower
	maxBytes int64
	// writable vetoes a write that the disk could not take.
	writable func(size int) error
}

// openJetStream finds or creates the streams. It closes conn if it fails.
func openJetStream(ctx context.Context, conn *nats.Conn, replicas int, maxBytes int64) (*jetStream, error) {
	s := &jetStream{conn: conn, maxBytes: maxBytes, writable: func(int) error { return nil }}
	var err error
	if s.api, err = jetstream.New(conn); err == nil {
		s.records, err = s.stream(ctx, jetstream.StreamConfig{
			Name:              recordStream,
			Subjects:          []string{recordPrefix + "*"},
			Replicas:          replicas,
			MaxMsgsPerSubject: 1,
			AllowMsgTTL:       true,
			RePublish:         &jetstream.RePublish{Source: recordPrefix + "*", Destination: changePrefix + "{{wildcard(1)}}"},
		})
	}
	if err == nil {
		s.blobs, err = s.stream(ctx, jetstream.StreamConfig{
			Name:     blobStream,
			Subjects: []string{blobPrefix + "*"},
			Replicas: replicas,
			Discard:  jetstream.DiscardNew, // in case an operator limits its size
		})
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	s.follower = newFollower(conn, s.records)
	return s, nil
}

// stream leaves an existing stream as its operator has set it.
func (s *jetStream) stream(ctx context.Context, config jetstream.StreamConfig) (jetstream.Stream, error) {
	ctx, cancel := context.WithTimeout(ctx, openTimeout)
	defer cancel()
	var stream jetstream.Stream
	err := retry(ctx, func(ctx context.Context) (err error) {
		stream, err = s.api.Stream(ctx, config.Name)
		if errors.Is(err, jetstream.ErrStreamNotFound) {
			stream, err = s.api.CreateStream(ctx, config)
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("opening the stream %s with %d replicas: %w", config.Name, config.Replicas, err)
	}
	return stream, nil
}

func (s *jetStream) Follow(ctx context.Context, apply func(Entry)) error {
	return s.follower.start(ctx, apply)
}

func (s *jetStream) Sync(ctx context.Context) error { return s.follower.catchUp(ctx) }

func (s *jetStream) Swap(ctx context.Context, key string, revision uint64, value []byte) error {
	subject := recordPrefix + key
	written, err := s.swap(ctx, subject, revision, value)
	if errors.Is(err, ErrConflict) && revision == 0 {
		// A key that was deleted a moment ago is absent, but its subject is not empty.
		if last, lookup := s.records.GetLastMsgForSubject(ctx, subject); lookup == nil && len(last.Data) == 0 {
			written, err = s.swap(ctx, subject, last.Sequence, value)
		}
	}
	if err != nil {
		return err
	}
	return s.follower.await(ctx, Entry{Key: key, Revision: written, Value: value})
}

func (s *jetStream) swap(ctx context.Context, subject string, revision uint64, value []byte) (uint64, error) {
	options := []jetstream.PublishOpt{jetstream.WithExpectLastSequencePerSubject(revision)}
	if len(value) == 0 {
		options = append(options, jetstream.WithMsgTTL(tombstoneLife))
	}
	return s.publish(ctx, subject, value, options...)
}

func (s *jetStream) publish(ctx context.Context, subject string, data []byte, options ...jetstream.PublishOpt) (uint64, error) {
	if err := s.writable(len(data)); err != nil {
		return 0, err
	}
	var ack *jetstream.PubAck
	err := retry(ctx, func(ctx context.Context) (err error) {
		ack, err = s.api.Publish(ctx, subject, data, options...)
		return err
	})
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
	var answer *nats.Msg
	err := retry(ctx, func(ctx context.Context) (err error) {
		answer, err = s.conn.RequestWithContext(ctx, offerPrefix+service, nil)
		if errors.Is(err, nats.ErrNoResponders) {
			return ErrNotFound
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return answer.Data, nil
}

func (s *jetStream) Health(ctx context.Context) error { return s.Sync(ctx) }

func (s *jetStream) Exclusive() bool { return false }

func (s *jetStream) Close() {
	s.follower.stop()
	s.conn.Close()
}

// retry repeats a request until it gets a definite answer or ctx ends. While a
// cluster elects a leader, requests fail in many ways or are not answered.
func retry(ctx context.Context, request func(context.Context) error) error {
	for {
		once, cancel := context.WithTimeout(ctx, requestTimeout)
		err := request(once)
		cancel()
		if definite, err := classify(err); definite {
			return err
		}
		select {
		case <-ctx.Done():
			return err
		case <-time.After(retryPause):
		}
	}
}

// classify reports whether asking again is pointless, and puts err in this
// package's terms.
func classify(err error) (definite bool, _ error) {
	if api, ok := errors.AsType[*jetstream.APIError](err); ok {
		switch api.ErrorCode {
		case jetstream.JSErrCodeStreamWrongLastSequence, jetstream.JSErrCodeStreamWrongLastSequenceConstant:
			return true, ErrConflict
		case jetstream.JSErrCodeMessageNotFound:
			return true, ErrNotFound
		case codeAccountFull, codeServerFull, codeStreamFull:
			return true, fmt.Errorf("%w: %s", ErrFull, api.Description)
		case codeBadStream, codeNotClustered, jetstream.JSErrCodeJetStreamNotEnabledForAccount, jetstream.JSErrCodeBadRequest:
			return true, err
		}
	}
	return err == nil || errors.Is(err, ErrNotFound) || errors.Is(err, nats.ErrConnectionClosed), err
}
