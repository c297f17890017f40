package jobs

import (
	"context"
	"errors"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/wire"
)

// find returns the newest record of one of the caller's jobs.
func (q *Queue) find(ctx context.Context, caller, id string) (*record, error) {
	if id == "" {
		return nil, wire.Invalid("id", "is required")
	}
	if err := q.sync(ctx); err != nil {
		return nil, err
	}
	r, _ := q.table.get(id)
	if r == nil || r.Caller != caller {
		return nil, errNoJob
	}
	return r, nil
}

// Get returns a job with the parts that the request asks for.
func (q *Queue) Get(ctx context.Context, caller string, request *pb.GetJobRequest) (*pb.GetJobResponse, error) {
	r, err := q.find(ctx, caller, request.GetId())
	if err != nil {
		return nil, public(ctx, err)
	}
	for {
		response, err := q.readParts(ctx, r, request)
		if errors.Is(err, store.ErrNotFound) {
			if r, err = q.successor(ctx, r); err == nil {
				continue
			}
		}
		return response, public(ctx, err)
	}
}

// successor explains why a blob of r was not found: it returns the newer record
// that has replaced the plan, or else an error.
func (q *Queue) successor(ctx context.Context, r *record) (*record, error) {
	next, err := q.find(ctx, r.Caller, r.ID)
	if err == nil && slices.Equal(next.Plan, r.Plan) {
		return nil, errLostData
	}
	return next, err
}

func (q *Queue) readParts(ctx context.Context, r *record, want *pb.GetJobRequest) (*pb.GetJobResponse, error) {
	response := &pb.GetJobResponse{Job: r.job()}
	if want.GetIncludePlan() || want.GetIncludeHistory() {
		saved, err := q.readPlan(ctx, r)
		if err != nil {
			return nil, err
		}
		if want.GetIncludeHistory() {
			response.History = saved.history
		}
		if want.GetIncludePlan() && r.hasEnded() {
			response.Plan = &pb.GetJobResponse_Result{Result: saved.result(r)}
		} else if want.GetIncludePlan() && saved.best != nil {
			response.Plan = &pb.GetJobResponse_Incumbent{Incumbent: saved.best}
		}
	}
	if want.GetIncludeSplit() && r.Split != nil {
		response.Split = &pb.SplitReport{}
		if err := q.readBlob(ctx, r.ID, r.Split, response.Split); err != nil {
			return nil, err
		}
	}
	if want.GetIncludeRequest() {
		var request pb.SolveRequest
		if err := q.readBlob(ctx, r.ID, r.Request, &request); err != nil {
			return nil, err
		}
		response.Instance, response.Options = request.GetInstance(), request.GetOptions()
		for _, matrix := range []*pb.Matrix{response.Instance.GetCosts(), response.Instance.GetTravelTimes()} {
			if matrix != nil && want.GetOmitMatrices() {
				matrix.Values = nil
			}
		}
	}
	return response, nil
}
