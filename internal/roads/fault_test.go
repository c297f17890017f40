package roads

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roadtest"
)

// These tests run on a fake clock, against a stub that is there to fail.

const secretURL = "http://ann:s3cret%2F1@127.0.0.1:5000/k3y-in-path?key=k3y-in-query"

type stub func(*http.Request) (*http.Response, error)

func (s stub) RoundTrip(r *http.Request) (*http.Response, error) { return s(r) }

func stubbed(t *testing.T, config Config, answer stub) Profiles {
	config.URL = secretURL
	all := open(t, config)
	all.byName[profileName].endpoint.client.Transport = answer
	return all
}

func reply(code int, body string, header ...string) (*http.Response, error) {
	response := httptest.NewRecorder()
	if header != nil {
		response.Header().Set(header[0], header[1])
	}
	response.WriteHeader(code)
	_, _ = response.WriteString(body)
	return response.Result(), nil
}

func always(code int, body string, header ...string) stub {
	return func(*http.Request) (*http.Response, error) { return reply(code, body, header...) }
}

func hang(r *http.Request) (*http.Response, error) {
	<-r.Context().Done()
	return nil, r.Context().Err()
}

func refuse(*http.Request) (*http.Response, error) { return nil, syscall.ECONNREFUSED }

// flat answers for a table as OSRM would if every way were 1 km and a minute long.
func flat(r *http.Request) (*http.Response, error) {
	query, _ := url.ParseQuery(strings.ReplaceAll(r.URL.RawQuery, ";", ","))
	count := func(name string) int {
		if query.Has(name) {
			return 1 + strings.Count(query.Get(name), ",")
		}
		return 1 + strings.Count(r.URL.Path, ";")
	}
	list := func(item, name string) string { return "[" + strings.Repeat(item+" , ", count(name)-1) + item + "]" }
	return reply(http.StatusOK, fmt.Sprintf(`{"distances": %s, "durations": %s, "destinations": %s}`,
		list(list("1000", "destinations"), "sources"), list(list("60", "destinations"), "sources"), list(`{"distance": 1}`, "destinations")))
}

// afterLocating lets the first call succeed.
func afterLocating(then stub) stub {
	var calls atomic.Int32
	return func(r *http.Request) (*http.Response, error) {
		if calls.Add(1) == 1 {
			return flat(r)
		}
		return then(r)
	}
}

type endless struct{}

func (endless) Read(buffer []byte) (int, error) { return copy(buffer, "    "), nil }

func TestAFailureSaysWhichServiceAndWhy(t *testing.T) {
	table := func(cell string) stub {
		return afterLocating(always(http.StatusOK, `{"distances": [[0, 1], [1, `+cell+`]], "durations": [[0, 1], [1, 0]]}`))
	}
	echo := func(code int, format string) stub {
		return func(r *http.Request) (*http.Response, error) {
			return reply(code, fmt.Sprintf(format, secretURL+" s3cret/1 "+r.Header.Get("Authorization")))
		}
	}
	flood := func(*http.Request) (*http.Response, error) {
		return &http.Response{StatusCode: http.StatusOK, Body: io.NopCloser(endless{})}, nil
	}
	for name, c := range map[string]struct {
		service string
		answer  stub
		want    string
		within  time.Duration
	}{
		"never up":          {OSRM, refuse, "cannot be reached: connection refused", firstPatience},
		"stopped":           {OSRM, afterLocating(refuse), "cannot be reached", restartPatience},
		"frozen":            {OSRM, afterLocating(hang), "did not answer within its timeout of 30s", restartPatience + defaultTimeout + longestPause},
		"overloaded":        {Valhalla, always(http.StatusServiceUnavailable, ""), "HTTP 503", firstPatience},
		"back next week":    {OSRM, always(http.StatusTooManyRequests, "", "Retry-After", "604800"), "HTTP 429", 0},
		"wrong password":    {OSRM, echo(http.StatusUnauthorized, "<p>%s</p>"), "HTTP 401", 0},
		"redirect":          {OSRM, always(http.StatusFound, "", "Location", "/elsewhere"), "HTTP 302", 0},
		"OSRM's error":      {OSRM, echo(http.StatusBadRequest, `{"code": "InvalidQuery", "message": "not %s"}`), "(InvalidQuery)", 0},
		"Valhalla's error":  {Valhalla, echo(http.StatusBadRequest, `{"error_code": 154, "error": "too far %s"}`), "too far", 0},
		"always too big":    {OSRM, afterLocating(always(http.StatusRequestURITooLong, "")), "HTTP 414", 0},
		"a page":            {OSRM, echo(http.StatusOK, "<p>%s</p>"), "it is not JSON", 0},
		"empty":             {OSRM, always(http.StatusOK, "{}"), "0 waypoints", 0},
		"another shape":     {Valhalla, always(http.StatusOK, "{}"), "an unexpected object", 0},
		"no locations":      {Valhalla, always(http.StatusOK, "[{}, {}]"), "without its coordinates", 0},
		"endless":           {OSRM, flood, "bytes that the call could need", 0},
		"no distances":      {OSRM, afterLocating(always(http.StatusOK, `{"durations": [[0, 1], [1, 0]]}`)), "a table of 0 rows", 0},
		"a long row":        {OSRM, table("0, 1"), "a row of 3 values", 0},
		"a negative value":  {OSRM, table("-50"), "is not a distance or a time", 0},
		"a value too large": {OSRM, table("1e999"), "is not a distance or a time", 0},
		"text":              {OSRM, table(`"` + secretURL + `"`), "is not a distance or a time", 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			in := roadtest.Instance(profileName, roadtest.Spread(2)...)
			matrices, _, err := stubbed(t, Config{Service: c.service}, c.answer).Measure(t.Context(), in, unreported)
			message := status.Convert(err).Message()
			if matrices != nil || status.Code(err) != codes.FailedPrecondition || time.Since(began) > c.within ||
				!strings.Contains(message, c.want) || !strings.HasPrefix(strings.ToLower(message), c.service+` at http://127.0.0.1:5000 (road profile "van")`) {
				t.Errorf("%s: after %v came %v", name, time.Since(began), err)
			}
			for _, secret := range []string{"s3cr", "k3y", "YW5u"} {
				if strings.Contains(message, secret) {
					t.Errorf("%s: a credential is in %q", name, message)
				}
			}
		})
	}
}

func TestAFetchOutlastsPassingFaults(t *testing.T) {
	const outage = 20 * time.Second
	cutShort := func(*http.Request) (*http.Response, error) { return nil, io.ErrUnexpectedEOF }
	for name, c := range map[string]struct {
		fault    stub
		maxCalls int32
	}{
		"restarting": {refuse, 30}, "cut short": {cutShort, 30}, "frozen": {hang, 2}, "gateway": {always(http.StatusBadGateway, ""), 30},
		"asked to wait": {always(http.StatusTooManyRequests, "", "Retry-After", "20"), 2},
	} {
		synctest.Test(t, func(t *testing.T) {
			began, calls := time.Now(), new(atomic.Int32)
			all := stubbed(t, Config{Service: OSRM}, afterLocating(func(r *http.Request) (*http.Response, error) {
				if calls.Add(1); time.Since(began) < outage {
					return c.fault(r)
				}
				return flat(r)
			}))
			if m := measure(t, all, roadtest.Spread(2)...); m.GetTravelTimes().GetValues()[1] != 1 || calls.Load() > c.maxCalls {
				t.Errorf("%s: %v after %d calls", name, m.GetTravelTimes(), calls.Load())
			}
		})
	}
}

func TestCallsAreFewAndBoundedAcrossJobs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const jobs, limit, places = 3, 2, 30
		var calls, busy atomic.Int32
		all := stubbed(t, Config{Service: OSRM, Block: 10, Calls: limit}, func(r *http.Request) (*http.Response, error) {
			calls.Add(1)
			defer busy.Add(-1)
			if _, password, _ := r.BasicAuth(); busy.Add(1) > limit || password != "s3cret/1" ||
				!strings.HasPrefix(r.URL.Path, "/k3y-in-path/table/") || !strings.HasSuffix(r.URL.RawQuery, "&key=k3y-in-query") {
				t.Errorf("call %d at once: %v", busy.Load(), r.URL)
			}
			time.Sleep(time.Second)
			return flat(r)
		})
		twice, ended := append(roadtest.Spread(places), roadtest.Spread(places)...), make(chan error)
		for range jobs {
			go func() {
				_, _, err := all.Measure(t.Context(), roadtest.Instance(profileName, twice...), unreported)
				ended <- err
			}()
		}
		if err := errors.Join(<-ended, <-ended, <-ended); err != nil || calls.Load() != jobs*(1+3*3) {
			t.Errorf("%v after %d calls", err, calls.Load())
		}
	})
}

func TestCancellingEndsAFetchAtOnce(t *testing.T) {
	for _, fault := range []stub{hang, refuse} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(time.Second, cancel)
			began, all := time.Now(), stubbed(t, Config{Service: OSRM, Block: 10}, afterLocating(fault))
			_, _, err := all.Measure(ctx, roadtest.Instance(profileName, roadtest.Spread(100)...), unreported)
			if status.Code(err) != codes.Canceled || time.Since(began) != time.Second {
				t.Errorf("after %v came %v", time.Since(began), err)
			}
		})
	}
}

func TestAPlanStandsWithoutItsShapes(t *testing.T) {
	for want, answer := range map[string]stub{
		"cannot be reached": refuse,
		"no route":          always(http.StatusOK, "{}"),
		"0 legs":            always(http.StatusOK, `{"routes": [{}]}`),
		"no polyline":       always(http.StatusOK, `{"routes": [{"legs": [{"steps": [{"geometry": "<b>"}]}]}]}`),
		"empty":             always(http.StatusOK, `{"routes": [{"legs": [{}]}]}`),
	} {
		synctest.Test(t, func(t *testing.T) {
			plan := &pb.Solution{Routes: []*pb.Route{{DepotId: "depot", Visits: []*pb.Visit{{CustomerId: "1"}}}}}
			got, notes := stubbed(t, Config{Service: OSRM}, answer).Trace(t.Context(), roadtest.Instance(profileName, roadtest.Spread(2)...), plan, unreported)
			if got != plan || len(notes) != 1 || !strings.HasPrefix(notes[0], "The plan has no road shapes: OSRM at") || !strings.Contains(notes[0], want) {
				t.Errorf("%s: got %v and %q", want, got, notes)
			}
		})
	}
}
