package client

import (
	"context"
	"io"
	"math/rand/v2"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// unavailableIfBroken gives a call that was cut short the code of a lost connection.
// A proxy whose server has gone keeps the connection and breaks only the stream, and
// nothing but gRPC's wording tells that from a status that the server sent.
func unavailableIfBroken(err error) error {
	failure, ok := status.FromError(err)
	if !ok || failure.Code() != codes.Internal && failure.Code() != codes.Canceled {
		return err
	}
	for _, wording := range []string{
		"stream terminated by RST_STREAM",
		"server closed the stream without sending trailers",
		io.ErrUnexpectedEOF.Error(), // in the middle of a message
	} {
		if strings.HasPrefix(failure.Message(), wording) {
			return status.Error(codes.Unavailable, failure.Message())
		}
	}
	return err
}

func reportBreaks(ctx context.Context, method string, request, response any, conn *grpc.ClientConn, call grpc.UnaryInvoker, options ...grpc.CallOption) error {
	return unavailableIfBroken(call(ctx, method, request, response, conn, options...))
}

// outage paces the calls to a server that is unavailable.
type outage struct {
	patience time.Duration
	began    time.Time // zero while all is well
}

func (c *Client) newOutage() *outage { return &outage{patience: c.patience} }

func (o *outage) end() { o.began = time.Time{} }

// outlast returns nil, after a pause, if a call that failed with err is worth
// repeating.
func (o *outage) outlast(ctx context.Context, err error) error {
	if o.began.IsZero() {
		o.began = time.Now()
	}
	lasted := time.Since(o.began)
	if status.Code(err) != codes.Unavailable || lasted >= o.patience {
		return err
	}
	pause := min(20*time.Millisecond+lasted/4, time.Second)
	select {
	case <-ctx.Done():
		return status.FromContextError(ctx.Err()).Err()
	case <-time.After(pause/2 + rand.N(pause)): // so that callers do not return all at once
		return nil
	}
}
