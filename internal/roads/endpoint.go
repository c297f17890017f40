package roads

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"
)

// Bounds on an answer, after decompression.
const (
	smallAnswerBytes = 64 << 10
	routeBytes       = 64 << 20
)

// safeURLBytes is what every server takes. OSRM hangs up on a URL that it finds too long.
const safeURLBytes = 7000

// endpoint makes the HTTP calls to one service, for all jobs of the process.
type endpoint struct {
	address address
	client  *http.Client
	slots   *semaphore.Weighted
	timeout time.Duration
	// hasAnswered is set by the first good answer.
	hasAnswered atomic.Bool
}

func newEndpoint(at address, calls int, timeout time.Duration) *endpoint {
	const idleLife = 30 * time.Second
	return &endpoint{
		address: at, slots: semaphore.NewWeighted(int64(calls)), timeout: timeout,
		client: &http.Client{
			Transport: &http.Transport{
				Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, MaxIdleConnsPerHost: calls, IdleConnTimeout: idleLife,
				DisableCompression: at.isLoopback(),
			},
			// The operator has named the one place that may see the coordinates.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}
}

// call is a GET, or a POST if it has a body.
type call struct {
	path, query string
	body        []byte
	maxBytes    int64
	// answer is what the JSON of a good answer is decoded into.
	answer any
	// readRefusal returns nil unless the body is one of the service's own errors.
	readRefusal func(body []byte) *refusal
}

// do makes a call, and repeats it through a passing fault. Its error completes a
// sentence that starts with the service's name.
func (e *endpoint) do(ctx context.Context, c call) error {
	return e.retry(ctx, func() error {
		got, err := e.exchange(ctx, c)
		if isHangUp(err) && len(c.path)+len(c.query) > safeURLBytes {
			return &refusal{"it hung up on a long URL", errTooBig}
		} else if err != nil {
			return e.unanswered(err)
		}
		if got.code != http.StatusOK {
			return e.failure(got, c.readRefusal(got.body))
		}
		if int64(len(got.body)) > c.maxBytes {
			return rubbish("more than the %d bytes that the call could need", c.maxBytes)
		}
		if err := json.Unmarshal(got.body, c.answer); err != nil {
			return rubbish("%s", e.address.conceal(describeMismatch(err)))
		}
		e.hasAnswered.Store(true)
		return nil
	})
}

func describeMismatch(err error) string {
	if _, ok := errors.AsType[*json.SyntaxError](err); ok {
		return "it is not JSON"
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return strings.TrimSuffix("an unexpected "+mismatch.Value+" as "+mismatch.Field, " as ")
	}
	return err.Error()
}

type received struct {
	code   int
	header http.Header
	body   []byte
}

// exchange reads at most one byte more than the call allows.
func (e *endpoint) exchange(ctx context.Context, c call) (received, error) {
	if err := e.slots.Acquire(ctx, 1); err != nil {
		return received{}, err
	}
	defer e.slots.Release(1)
	ctx, cancel := context.WithTimeout(ctx, e.timeout)
	defer cancel()

	method := http.MethodGet
	if c.body != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, e.address.resolve(c.path, c.query), bytes.NewReader(c.body))
	if err != nil {
		return received{}, err
	}
	request.Header.Set("User-Agent", "splitroute")
	if c.body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	response, err := e.client.Do(request)
	if err != nil {
		return received{}, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, c.maxBytes+1))
	return received{response.StatusCode, response.Header, body}, err
}

// failure explains an answer whose status is not OK. Its body is quoted only if
// it is the service's own, as a gateway's page may repeat the URL.
func (e *endpoint) failure(got received, refused *refusal) error {
	code := got.code
	status := strings.TrimSpace(fmt.Sprintf("HTTP %d %s", code, http.StatusText(code)))
	switch code {
	case http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return passingError{errors.New("answered " + status), retryAfter(got.header)}
	case http.StatusRequestEntityTooLarge, http.StatusRequestURITooLong, http.StatusRequestHeaderFieldsTooLarge:
		return &refusal{status, errTooBig}
	}
	if refused != nil {
		refused.message = e.address.conceal(refused.message)
		return refused
	}
	return fmt.Errorf("answered %s, which is not one of its own errors: check its kind, URL and credentials", status)
}
