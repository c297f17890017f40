package server

import (
	"context"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"google.golang.org/grpc"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

// validator refuses bad requests. Validating a request is converting it, so the
// outcome goes on to the handler in its context.
type validator struct {
	limits    *pb.Limits
	recovered recovery.RecoveryHandlerFuncContext
}

type convertedKey struct{}

// converted returns a call's request as a *wire.Solve, *wire.Split or *wire.Check.
func converted[T any](ctx context.Context) T { return ctx.Value(convertedKey{}).(T) }

func (v *validator) validate(ctx context.Context, request any) (_ context.Context, err error) {
	defer func() { // The recovery interceptor comes later, and so does not cover this.
		if cause := recover(); cause != nil {
			err = v.recovered(ctx, cause)
		}
	}()
	if wasDeclined(request) {
		return nil, errTooManyObjects
	}
	var value any
	switch request := request.(type) {
	case wire.SolveRequest:
		value, err = wire.ReadSolve(request, v.limits)
	case *pb.SplitRequest:
		value, err = wire.ReadSplit(request, v.limits)
	case *pb.CheckRequest:
		value, err = wire.ReadCheck(request, v.limits)
	default:
		return ctx, nil
	}
	return context.WithValue(ctx, convertedKey{}, value), err
}

func (v *validator) unary(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	ctx, err := v.validate(ctx, request)
	if err != nil {
		return nil, err
	}
	return handler(ctx, request)
}

func (v *validator) stream(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	return handler(service, &validatedStream{stream, v, stream.Context()})
}

type validatedStream struct {
	grpc.ServerStream
	validator *validator
	ctx       context.Context
}

func (s *validatedStream) Context() context.Context { return s.ctx }

func (s *validatedStream) RecvMsg(request any) error {
	if err := s.ServerStream.RecvMsg(request); err != nil {
		return err
	}
	ctx, err := s.validator.validate(s.ctx, request)
	if err == nil {
		s.ctx = ctx
	}
	return err
}
