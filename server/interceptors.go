package server

import (
	"context"
	"log/slog"
	"runtime/debug"

	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

var errClosing = status.Error(codes.Unavailable, "the server is shutting down")

// interceptors come after authentication, which is in [Server.beginCall], and before
// a request is read, which is in [intake].
func (s *Server) interceptors() []grpc.ServerOption {
	metrics := grpcprom.NewServerMetrics(grpcprom.WithServerHandlingTimeHistogram(
		grpcprom.WithHistogramBuckets([]float64{0.001, 0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 600, 3600})))
	s.registry.MustRegister(metrics)

	logger := logging.LoggerFunc(func(ctx context.Context, level logging.Level, message string, fields ...any) {
		method, _ := grpc.Method(ctx)
		if polled := method == healthpb.Health_Check_FullMethodName || method == pb.JobService_ListJobs_FullMethodName; polled && level <= logging.LevelInfo {
			level = logging.LevelDebug
		}
		s.config.Logger.Log(ctx, slog.Level(level), message, fields...)
	})
	logOptions := []logging.Option{
		logging.WithLogOnEvents(logging.FinishCall),
		logging.WithFieldsFromContext(logFields),
		logging.WithDisableLoggingFields(logging.SystemTag[0], logging.ComponentFieldKey, logging.MethodTypeFieldKey),
	}

	recovered := recovery.WithRecoveryHandlerContext(s.recovered)
	return []grpc.ServerOption{
		grpc.ChainUnaryInterceptor(
			metrics.UnaryServerInterceptor(),
			logging.UnaryServerInterceptor(logger, logOptions...),
			fitUnaryStatus,
			recovery.UnaryServerInterceptor(recovered),
		),
		grpc.ChainStreamInterceptor(
			metrics.StreamServerInterceptor(),
			logging.StreamServerInterceptor(logger, logOptions...),
			s.endOnShutdown,
			fitStreamStatus,
			recovery.StreamServerInterceptor(recovered),
		),
	}
}

func logFields(ctx context.Context) (fields logging.Fields) {
	if name := caller(ctx); name != "" {
		fields = append(fields, "caller", name)
	}
	if span := trace.SpanContextFromContext(ctx); span.IsSampled() {
		fields = append(fields, "trace_id", span.TraceID().String())
	}
	if via := metadata.ValueFromIncomingContext(ctx, "x-forwarded-for"); len(via) > 0 {
		fields = append(fields, "forwarded_for", via[0])
	}
	return fields
}

func (s *Server) recovered(ctx context.Context, cause any) error {
	s.config.Logger.ErrorContext(ctx, "a call panicked", "panic", cause, "stack", string(debug.Stack()))
	return status.Error(codes.Internal, "the call failed on a fault in the server")
}

func fitUnaryStatus(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	response, err := handler(ctx, request)
	return response, fitStatus(ctx, err)
}

func fitStreamStatus(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	return fitStatus(stream.Context(), handler(service, stream))
}

// fitStatus cuts a status that may have to pass a proxy.
func fitStatus(ctx context.Context, err error) error {
	if whole, ok := status.FromError(err); ok && err != nil && !linkOf(ctx).inProcess {
		return wire.FitTrailers(whole).Err()
	}
	return err
}

// endOnShutdown ends a stream's context, with the cause errClosing, when the
// server shuts down. GracefulStop would wait for every stream, and those of the
// health service never end.
func (s *Server) endOnShutdown(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	ctx, cancel := context.WithCancelCause(stream.Context())
	defer cancel(nil)
	defer context.AfterFunc(s.closing, func() { cancel(errClosing) })()
	err := handler(service, &middleware.WrappedServerStream{ServerStream: stream, WrappedContext: ctx})
	if err != nil && s.closing.Err() != nil {
		return errClosing
	}
	return err
}
