package server

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"strings"

	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/tap"
	"google.golang.org/protobuf/proto"
)

// handoverMetadata carries a key of [Server.handovers]. It counts only on
// connections from within the process.
const handoverMetadata = "splitroute-handover"

// call is what the server knows of a call beside its request.
type call struct {
	// caller is "token:" or "cert:" and a name, or "" without authentication.
	caller string
	share  *share
	// handed is the request of an HTTP call, which the gateway has decoded.
	handed proto.Message
	// interrupt ends a gRPC call's context, and with it the reading of its request.
	interrupt context.CancelFunc
}

type callKey struct{}

func withCall(ctx context.Context, c *call) context.Context {
	return context.WithValue(ctx, callKey{}, c)
}

func callOf(ctx context.Context) *call { return ctx.Value(callKey{}).(*call) }

func caller(ctx context.Context) string { return callOf(ctx).caller }

// wasDropped reports whether a call has ended with its connection, so that its caller
// may come back. An HTTP caller has no other way to leave.
func wasDropped(ctx context.Context) bool {
	return errors.Is(context.Cause(ctx), errDropped) || callOf(ctx).handed != nil && !errors.Is(ctx.Err(), context.DeadlineExceeded)
}

// beginCall admits a gRPC call on its headers alone.
func (s *Server) beginCall(ctx context.Context, info *tap.Info) (context.Context, error) {
	first := func(key string) string { return cmp.Or(info.Header.Get(key)...) }
	link, c := linkOf(ctx), &call{share: s.budget.newShare()}
	if key := first(handoverMetadata); link.inProcess && key != "" {
		return s.takeOver(ctx, key)
	}
	c.share.patient = link.inProcess
	if !link.inProcess && !isHealth(info.FullMethodName) {
		var err error
		if c.caller, err = s.gate.admit(ctx, link.tls, first("authorization"), info.FullMethodName, link.RemoteAddr().String()); err != nil {
			return ctx, err
		}
	}
	ctx, c.interrupt = context.WithCancel(ctx)
	return withCall(ctx, c), nil
}

// isHealth reports whether a method is one of the health service, which is open to all.
func isHealth(method string) bool {
	return strings.HasPrefix(method, "/"+healthpb.Health_ServiceDesc.ServiceName+"/")
}

// handOver passes an HTTP call to gRPC with its request as it is, which spares
// encoding and decoding that once more.
func (s *Server) handOver(ctx context.Context, request proto.Message) (_ context.Context, forget func()) {
	key, c := rand.Text(), callOf(ctx)
	c.handed = request
	s.handovers.Store(key, c)
	return metadata.AppendToOutgoingContext(ctx, handoverMetadata, key), func() { s.handovers.Delete(key) }
}

func (s *Server) takeOver(ctx context.Context, key string) (context.Context, error) {
	c, found := s.handovers.Load(key)
	if !found {
		return ctx, status.Error(codes.Canceled, "the caller has left")
	}
	return withCall(ctx, c.(*call)), nil
}
