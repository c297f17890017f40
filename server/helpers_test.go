package server

import (
	"context"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/apitest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// testServer listens on loopback until its test ends.
type testServer struct {
	*Server
	address string
	log     *logBuffer
}

func start(t testing.TB, config Config) *testServer {
	t.Helper()
	log := new(logBuffer)
	config.Logger = slog.New(slog.NewTextHandler(log, nil))
	s, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), time.Minute)
		defer cancel()
		if err := s.Shutdown(ctx); err != nil {
			t.Errorf("shutting down: %v", err)
		}
	})
	address, err := s.Listen("127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	return &testServer{s, address.String(), log}
}

func (s *testServer) dial(t testing.TB, options ...client.Option) *client.Client {
	t.Helper()
	c, err := client.Dial(s.address, options...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close() })
	return c
}

func (s *testServer) conn(t testing.TB) *grpc.ClientConn {
	t.Helper()
	conn, err := grpc.NewClient(s.address, grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// awaitLog waits until the log has a line with all the given parts.
func (s *testServer) awaitLog(t testing.TB, parts ...string) {
	t.Helper()
	for end := time.Now().Add(time.Minute); time.Now().Before(end); time.Sleep(5 * time.Millisecond) {
		for line := range strings.Lines(s.log.String()) {
			if !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(line, part) }) {
				return
			}
		}
	}
	t.Fatalf("no line has %q in the log:\n%s", parts, s.log)
}

type logBuffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

// scattered returns a request that runs for the given iterations, or with 0 for an hour.
func scattered(customers int, iterations int64) *pb.SolveRequest {
	return &pb.SolveRequest{Instance: apitest.Scattered(customers), Options: &pb.SolveOptions{IterationLimit: iterations, TimeLimit: durationpb.New(time.Hour)}}
}
