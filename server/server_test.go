package server

import (
	"bytes"
	"context"
	"errors"
	"net"
	"strings"
	"testing"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace/noop"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding/gzip"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	reflectionpb "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/solve"
)

func TestReflection(t *testing.T) {
	stream, err := reflectionpb.NewServerReflectionClient(start(t, Config{}).conn(t)).ServerReflectionInfo(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	_ = stream.Send(&reflectionpb.ServerReflectionRequest{MessageRequest: &reflectionpb.ServerReflectionRequest_ListServices{}})
	if response, err := stream.Recv(); err != nil || !strings.Contains(response.String(), "splitroute.v1.SolverService") {
		t.Errorf("got %v, %v", response, err)
	}
}

func TestShutdownEndsStreams(t *testing.T) {
	s := start(t, Config{})
	conn := s.conn(t)
	watch, _ := healthpb.NewHealthClient(conn).Watch(t.Context(), &healthpb.HealthCheckRequest{Service: "splitroute.v1.SolverService"})
	if health, err := watch.Recv(); health.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		t.Fatalf("got %v, %v", health, err)
	}
	solving, _ := pb.NewSolverServiceClient(conn).Solve(t.Context(), scattered(20, 0))
	if _, err := solving.Recv(); err != nil {
		t.Fatal(err)
	}
	silent, err := net.Dial("tcp", s.address)
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()

	if err := s.Shutdown(t.Context()); err != nil {
		t.Fatal(err)
	}
	for err == nil {
		_, err = solving.Recv()
	}
	if status.Code(err) != codes.Unavailable {
		t.Errorf("the solve ended with %v", err)
	}
}

func TestShutdownCutsOffWhatWillNotEnd(t *testing.T) {
	s := start(t, Config{})
	stream, _ := reflectionpb.NewServerReflectionClient(s.conn(t)).ServerReflectionInfo(t.Context())
	_ = stream.Send(&reflectionpb.ServerReflectionRequest{MessageRequest: &reflectionpb.ServerReflectionRequest_ListServices{}})
	_, _ = stream.Recv()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.Shutdown(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestMessageLimit(t *testing.T) {
	request := scattered(799, 1)
	request.Instance.Costs = &pb.Matrix{Values: make([]float64, 800*800)} // 5 MB, and 5 kB in gzip
	check := &pb.CheckRequest{Instance: request.GetInstance(), Solution: &pb.Solution{}}
	if _, err := start(t, Config{}).dial(t).Check(t.Context(), check); err != nil {
		t.Errorf("above gRPC's own default: %v", err)
	}
	small := start(t, Config{Limits: &pb.Limits{MaxMessageBytes: 1 << 20}})
	for _, options := range [][]grpc.CallOption{nil, {grpc.UseCompressor(gzip.Name)}} {
		c := small.dial(t, client.WithDialOptions(grpc.WithDefaultCallOptions(options...)))
		if _, err := c.Check(t.Context(), check); status.Code(err) != codes.ResourceExhausted {
			t.Errorf("with %v: got %v", options, err)
		}
		if _, err := c.Best(t.Context(), scattered(3, 1)); err != nil {
			t.Errorf("a small request with %v: %v", options, err)
		}
	}
}

func TestAMultitudeOfEmptyObjectsIsNotDecoded(t *testing.T) {
	s := start(t, Config{Limits: &pb.Limits{MaxCustomers: 10, MaxRoutes: 10, MaxPieces: 10}})
	emptyCustomer := protowire.AppendBytes(protowire.AppendTag(nil, 3, protowire.BytesType), nil)
	in := &pb.Instance{}
	in.ProtoReflect().SetUnknown(bytes.Repeat(emptyCustomer, 100_000))
	_, streamErr := s.dial(t).Best(t.Context(), &pb.SolveRequest{Instance: in})
	_, unaryErr := s.dial(t).Split(t.Context(), &pb.SplitRequest{Instance: in})
	if !errors.Is(streamErr, errTooManyObjects) || !errors.Is(unaryErr, errTooManyObjects) {
		t.Errorf("got %v and %v", streamErr, unaryErr)
	}
	if _, body := s.post(t, "/v1/Split", `{"instance": {"customers": [{}`+strings.Repeat(",{}", 100_000)+`]}}`); !strings.Contains(body, "far more") {
		t.Errorf("got %.200s", body)
	}
}

// broken is an engine that panics at every question.
type broken struct{ solve.Engine }

func TestAPanicStaysInTheServer(t *testing.T) {
	s := start(t, Config{})
	s.solver.solver.Engines[pb.Engine_ENGINE_LKH] = broken{}
	c, request := s.dial(t), scattered(3, 1)
	request.Options.Engine = pb.Engine_ENGINE_LKH
	_, streamErr := c.Best(t.Context(), request)
	_, unaryErr := c.GetServerInfo(t.Context())
	if status.Code(streamErr) != codes.Internal || status.Code(unaryErr) != codes.Internal || strings.Contains(unaryErr.Error(), "nil pointer") {
		t.Errorf("got %v and %v", streamErr, unaryErr)
	}
	s.awaitLog(t, "a call panicked", "nil pointer")
	if _, err := c.Best(t.Context(), scattered(3, 1)); err != nil {
		t.Errorf("the next call: %v", err)
	}
}

func TestMetricsAndTraces(t *testing.T) {
	spans := tracetest.NewSpanRecorder()
	otel.SetTracerProvider(trace.NewTracerProvider(trace.WithSpanProcessor(spans)))
	otel.SetTextMapPropagator(propagation.TraceContext{})
	defer otel.SetTracerProvider(noop.NewTracerProvider())
	s := start(t, Config{})
	const traceID = "0123456789abcdef0123456789abcdef"
	s.post(t, "/v1/Split", "{}", "Traceparent", "00-"+traceID+"-0123456789abcdef-01")
	if got := spans.Started(); len(got) != 1 || got[0].SpanContext().TraceID().String() != traceID {
		t.Errorf("got the spans %v", got)
	}
	s.awaitLog(t, "grpc.method=Split", traceID)
	_, metrics := s.post(t, "/metrics", "")
	for _, want := range []string{
		`grpc_server_handled_total{grpc_code="InvalidArgument",grpc_method="Split",grpc_service="splitroute.v1.SolverService",grpc_type="unary"} 1`,
		`splitroute_rejected_plans_total{engine="native"} 0`,
	} {
		if !strings.Contains(metrics, want) {
			t.Errorf("the metrics lack %s", want)
		}
	}
}
