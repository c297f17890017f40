package client

import (
	"context"
	"errors"
	"io"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// errLeft ends a stream whose reader has left the loop.
var errLeft = errors.New("the reader has left")

var errCutOff = status.Error(codes.Aborted, "the solve was cancelled while its connection was broken")

// stream is one job's updates, over as many calls as it takes.
type stream struct {
	client *Client
	yield  func(*pb.Update, error) bool
	outage *outage
	// ownsJob is set for a solve, which the server cancels if its caller stays away.
	ownsJob bool

	id       string // empty until it is known
	sequence uint64
	cutOff   bool // from a break until the job shows progress again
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
			s.id, s.sequence = update.GetJobId(), update.GetSequence()
			s.outage.end()
			if !s.yield(update, nil) {
				return errLeft
			}
			s.cutOff = s.cutOff && update.GetProgress() == nil
			if s.ownsJob && s.cutOff && update.GetResult().GetStopReason() == pb.StopReason_STOP_REASON_CANCELLED {
				return errCutOff
			}
		}
	}
	return unavailableIfBroken(err)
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
		s.cutOff = true
		err = s.watch(ctx)
	}
	if !errors.Is(err, io.EOF) && !errors.Is(err, errLeft) {
		s.yield(nil, err)
	}
}
