// Package client calls a splitroute server from Go.
//
// Errors from the server are gRPC status errors: read their code with
// [status.Code] and their details with [status.FromError].
package client

import (
	"context"
	"iter"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Client is a connection to a server. It is safe for concurrent use.
type Client struct {
	conn     *grpc.ClientConn
	solver   pb.SolverServiceClient
	jobs     pb.JobServiceClient
	patience time.Duration
	solves   sync.Map // a set of *tether
}

// Dial prepares a connection to the server at address, such as "localhost:7447".
// It connects on the first call, and again whenever the connection is lost.
func Dial(address string, options ...Option) (*Client, error) {
	s := settings{patience: time.Minute}
	for _, apply := range options {
		apply(&s)
	}
	dialOptions, err := s.dialOptions(address)
	if err != nil {
		return nil, err
	}
	conn, err := grpc.NewClient(address, dialOptions...)
	if err != nil {
		return nil, err
	}
	return &Client{conn: conn, solver: pb.NewSolverServiceClient(conn), jobs: pb.NewJobServiceClient(conn), patience: s.patience}, nil
}

// Close stops the solves that are under way, and ends the connection and every call on it.
func (c *Client) Close() error {
	var stopping sync.WaitGroup
	for solve := range c.solves.Range {
		stopping.Go(solve.(*tether).release)
	}
	stopping.Wait()
	return c.conn.Close()
}

// Solve starts a solve and yields its updates, of which the last is the result
// or an error. Leaving the loop early, or ending ctx, stops the solve. If ctx
// has a deadline, the result comes just ahead of it. A broken stream is resumed,
// and ends with the result and then Aborted if the job was cancelled meanwhile.
func (c *Client) Solve(ctx context.Context, request *pb.SolveRequest) iter.Seq2[*pb.Update, error] {
	return func(yield func(*pb.Update, error) bool) {
		ctx, job := c.newTether(ctx)
		defer job.release()
		s := &stream{client: c, outage: c.newOutage(), ownsJob: true, yield: func(update *pb.Update, err error) bool {
			job.note(update)
			return yield(update, err)
		}}
		s.finish(ctx, s.solve(ctx, request))
	}
}

// Best solves and returns the result alone, which has no solution if none was
// found in time. If the call fails or ctx ends after a plan has arrived, that
// plan is returned beside the error.
func (c *Client) Best(ctx context.Context, request *pb.SolveRequest) (*pb.Result, error) {
	return lastResult(c.Solve(ctx, request))
}

func lastResult(updates iter.Seq2[*pb.Update, error]) (*pb.Result, error) {
	var result *pb.Result
	for update, err := range updates {
		switch {
		case err != nil:
			if result != nil && result.GetStopReason() == pb.StopReason_STOP_REASON_UNSPECIFIED {
				result.StopReason = interruption(err)
			}
			return result, err
		case update.GetIncumbent() != nil:
			better := update.GetIncumbent()
			result = &pb.Result{Solution: better.GetSolution(), Origin: better.GetOrigin()}
		case update.GetResult() != nil:
			result = update.GetResult()
		}
	}
	if result.GetStopReason() == pb.StopReason_STOP_REASON_UNSPECIFIED {
		return result, status.Error(codes.Internal, "the stream ended without a result")
	}
	return result, nil
}

func interruption(err error) pb.StopReason {
	switch status.Code(err) {
	case codes.Canceled:
		return pb.StopReason_STOP_REASON_CANCELLED
	case codes.DeadlineExceeded:
		return pb.StopReason_STOP_REASON_DEADLINE
	default:
		return pb.StopReason_STOP_REASON_FAILED
	}
}

// Split cuts an instance's orders into pieces without solving it.
func (c *Client) Split(ctx context.Context, request *pb.SplitRequest) (*pb.SplitReport, error) {
	response, err := c.solver.Split(ctx, request)
	return response.GetReport(), err
}

// Check tests a plan against its instance. A broken rule is a verdict, not an
// error.
func (c *Client) Check(ctx context.Context, request *pb.CheckRequest) (*pb.CheckResponse, error) {
	return c.solver.Check(ctx, request)
}

// GetServerInfo returns the server's version, engines and limits.
func (c *Client) GetServerInfo(ctx context.Context) (*pb.GetServerInfoResponse, error) {
	return c.solver.GetServerInfo(ctx, &pb.GetServerInfoRequest{})
}
