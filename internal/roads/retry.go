package roads

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/cenkalti/backoff/v7"
)

// How long a call is repeated for, from its first failure.
const (
	// restartPatience lets a service that has worked be restarted.
	restartPatience = 30 * time.Second
	// firstPatience is for one that never has, whose URL is probably wrong.
	firstPatience = 3 * time.Second

	firstPause   = 200 * time.Millisecond
	longestPause = 3 * time.Second
)

// passingError is a fault that may be gone at the next try.
type passingError struct {
	error
	// wait is the pause that the service asked for, if any.
	wait time.Duration
}

func (e *endpoint) retry(ctx context.Context, try func() error) error {
	pauses := backoff.NewExponentialBackOff()
	pauses.InitialInterval, pauses.MaxInterval = firstPause, longestPause
	var firstFailure time.Time
	for tries := 1; ; tries++ {
		err := try()
		if ctx.Err() != nil {
			return ctx.Err()
		}
		passing, ok := errors.AsType[passingError](err)
		if !ok {
			return err
		}
		if tries == 1 {
			firstFailure = time.Now()
		}
		patience := firstPatience
		if e.hasAnswered.Load() || passing.wait > 0 {
			patience = restartPatience
		}
		pause := max(pauses.NextBackOff(), passing.wait)
		if time.Since(firstFailure)+pause > patience {
			return fmt.Errorf("%w (try %d)", passing.error, tries)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

// retryAfter returns 0 unless the header names a pause.
func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if when, err := http.ParseTime(value); err == nil {
		return max(0, time.Until(when))
	}
	return 0
}

// unanswered explains an error of the HTTP client, without the URL that it quotes.
func (e *endpoint) unanswered(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return passingError{error: fmt.Errorf("did not answer within its timeout of %v", e.timeout)}
	case isHangUp(err):
		return passingError{error: errors.New("closed the connection without a whole answer")}
	}
	explained := errors.New("cannot be reached: " + e.address.conceal(err.Error()))
	if isMisconfigured(err) {
		return explained
	}
	return passingError{error: explained}
}

func isHangUp(err error) bool {
	broken, isNetwork := errors.AsType[*net.OpError](err)
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || isNetwork && (broken.Op == "read" || broken.Op == "write")
}

func isMisconfigured(err error) bool {
	lookup, failedLookup := errors.AsType[*net.DNSError](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return failedLookup && lookup.IsNotFound || untrusted || errors.Is(err, http.ErrSchemeMismatch)
}
