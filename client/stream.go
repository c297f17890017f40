package client

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// errLeft ends a stream whose reader has left the loop.
var errLeft = errors.New("the reader has left")

// stream is one job's updates, over as many calls as it takes.
type stream struct {
	client *Client
	yield  func(*pb.Update, error) bool
	outage *outage

	id       string // empty until it is known
	sequence uint64
	complete bool // the result has come
}

// relay yields the updates of one call, and returns why they ended.
func relay[R any, P interface {
	*R
	GetUpdate() *pb.Update
}](s *stream, call grpc.ServerStreamingClient[R], err error) error {
	for err == nil {
		var response P
		if response, err = call.Recv(); err == nil {
			update := response.GetUpdate()
			s.id, s.sequence, s.complete = update.GetJobId(), update.GetSequence(), update.GetResult() != nil
			s.outage.end()
			if !s.yield(update, nil) {
				return errLeft
			}
		}
	}
	return err
}

func (s *stream) solve(ctx context.Context, request *pb.SolveRequest) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	call, err := s.client.solver.Solve(ctx, request)
	return relay(s, call, err)
}

func (s *stream) watch(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	call, err := s.client.jobs.WatchJob(ctx, &pb.WatchJobRequest{Id: s.id, AfterSequence: s.sequence})
	return relay(s, call, err)
}

// finish resumes the stream for as long as that can help, and yields its error.
func (s *stream) finish(ctx context.Context, err error) {
	for status.Code(err) == codes.Unavailable && s.id != "" {
		if err = s.outage.outlast(ctx, err); err != nil {
			break
		}
		err = s.watch(ctx)
	}
	if !errors.Is(err, io.EOF) && !errors.Is(err, errLeft) {
		s.yield(nil, err)
	}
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
