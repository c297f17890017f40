package server

import (
	"cmp"
	"context"
	"crypto/rand"
	"reflect"
	"slices"
	"sync"

	"google.golang.org/grpc"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/solve"
	"github.com/splitroute/splitroute/internal/wire"
)

func (s *solverService) Solve(_ *pb.SolveRequest, stream grpc.ServerStreamingServer[pb.SolveResponse]) error {
	task, err := s.solver.Prepare(stream.Context(), converted[*wire.Solve](stream.Context()))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(stream.Context())
	defer cancel()
	if deadline, ok := ctx.Deadline(); ok {
		var release context.CancelFunc
		ctx, release = context.WithDeadline(ctx, solve.AheadOf(deadline))
		defer release()
	}
	out := &outbox{jobID: rand.Text(), rung: make(chan struct{}, 1)}
	out.put(&pb.Update{Event: &pb.Update_State{State: pb.JobState_JOB_STATE_RUNNING}})
	var failure error
	go func() {
		defer close(out.rung)
		var result *pb.Result
		result, failure = task.Run(ctx, solve.Resume{}, out.put)
		out.put(&pb.Update{Event: &pb.Update_Result{Result: result}})
	}()
	for range out.rung {
		for _, update := range out.take() {
			if stream.Send(&pb.SolveResponse{Update: update}) != nil {
				cancel()
			}
		}
	}
	return cmp.Or(failure, wire.Status(nil, stream.Context().Err()))
}

// outbox keeps the newest update of each kind until it is sent.
type outbox struct {
	jobID string
	rung  chan struct{}

	mu       sync.Mutex
	sequence uint64
	waiting  []*pb.Update
}

func (o *outbox) put(update *pb.Update) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.sequence++
	update.JobId, update.Sequence = o.jobID, o.sequence
	o.waiting = append(slices.DeleteFunc(o.waiting, func(older *pb.Update) bool {
		return reflect.TypeOf(older.GetEvent()) == reflect.TypeOf(update.GetEvent())
	}), update)
	select {
	case o.rung <- struct{}{}:
	default:
	}
}

func (o *outbox) take() (updates []*pb.Update) {
	o.mu.Lock()
	defer o.mu.Unlock()
	updates, o.waiting = o.waiting, nil
	return updates
}
