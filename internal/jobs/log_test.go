package jobs

import (
	"context"
	"log/slog"
	"strings"
	"testing"

	"go.opentelemetry.io/otel/trace"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func TestAWorkerLogsWithTheJobsIDAndGoesOnWithItsTrace(t *testing.T) {
	var log strings.Builder
	logger := WithJobIDs(slog.New(slog.NewTextHandler(&log, nil))).With("engine", "test")
	config := withDescent(Config{Cores: 1})
	config.Prepare = func(ctx context.Context, r *pb.SolveRequest) (Task, error) {
		logger.InfoContext(ctx, "hello", "trace", trace.SpanContextFromContext(ctx).TraceID())
		return descent{r}, nil
	}
	s := store.NewMemory()
	worker, err := Open(t.Context(), s, config)
	if err != nil {
		t.Fatal(err)
	}
	defer worker.Close(t.Context())

	server := start(t, s, Config{})
	call := trace.NewSpanContext(trace.SpanContextConfig{TraceID: trace.TraceID{1}, SpanID: trace.SpanID{2}})
	job, err := server.Create(trace.ContextWithSpanContext(t.Context(), call), submission("", 0))
	if err == nil {
		_, err = server.watch("", job.GetId())
	}
	if want := "trace=" + call.TraceID().String() + " job=" + job.GetId(); err != nil || !strings.Contains(log.String(), want) {
		t.Errorf("logged %q, %v; want %q", &log, err, want)
	}
}
