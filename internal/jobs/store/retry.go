package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// requestTimeout is how long to wait for NATS before asking again.
	requestTimeout = 2 * time.Second
	retryPause     = 100 * time.Millisecond
)

// Codes of the JetStream API that nats.go does not name.
const (
	codeAccountFull   jetstream.ErrorCode = 10002
	codeServerFull    jetstream.ErrorCode = 10023
	codeCannotReserve jetstream.ErrorCode = 10047
	codeBadStream     jetstream.ErrorCode = 10052
	codeNotClustered  jetstream.ErrorCode = 10074
	codeStreamFull    jetstream.ErrorCode = 10077
)

// ask is [retry] for a request that has an answer.
func ask[T any](ctx context.Context, request func(context.Context) (T, error)) (answer T, err error) {
	err = retry(ctx, func(ctx context.Context) (err error) {
		answer, err = request(ctx)
		return err
	})
	return answer, err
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
		case codeAccountFull, codeServerFull, codeCannotReserve, codeStreamFull:
			return true, fmt.Errorf("%w: %s", ErrFull, api.Description)
		case codeBadStream, codeNotClustered, jetstream.JSErrCodeJetStreamNotEnabledForAccount, jetstream.JSErrCodeBadRequest:
			return true, err
		}
	}
	return err == nil || errors.Is(err, ErrNotFound) || errors.Is(err, nats.ErrConnectionClosed), err
}
