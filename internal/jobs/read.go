package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/wire"
)

const (
	defaultPageSize = 100
	maxPageSize     = 1000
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

// List returns a page of the caller's jobs, newest first.
func (q *Queue) List(ctx context.Context, caller string, request *pb.ListJobsRequest) (*pb.ListJobsResponse, error) {
	size := min(int(request.GetPageSize()), maxPageSize)
	if size < 0 {
		return nil, wire.Invalid("page_size", "must not be negative")
	} else if size == 0 {
		size = defaultPageSize
	}
	for i, state := range request.GetStates() {
		if state < queued || state > failed {
			return nil, wire.Invalid(fmt.Sprintf("states[%d]", i), "is not a state that a job can be in")
		}
	}
	before, err := readPageToken(request.GetPageToken())
	if err != nil {
		return nil, err
	}
	if err := q.sync(ctx); err != nil {
		return nil, public(ctx, err)
	}

	states := slices.Compact(slices.Sorted(slices.Values(request.GetStates())))
	page := q.table.newest(caller, before, states, size+1)
	response := &pb.ListJobsResponse{}
	if len(page) > size {
		page = page[:size]
		response.NextPageToken = pageToken(page[size-1])
	}
	for _, r := range page {
		response.Jobs = append(response.Jobs, r.job())
	}
	return response, nil
}

// newest returns at most count of a caller's jobs, newest first. before, unless
// it is nil, and states, unless it is empty, narrow the choice.
func (t *table) newest(caller string, before *record, states []pb.JobState, count int) []*record {
	t.mu.Lock()
	defer t.mu.Unlock()
	a := t.accounts[caller]
	if a == nil {
		return nil
	}
	end := len(a.all)
	if before != nil {
		end, _ = slices.BinarySearchFunc(a.all, before, byCreation)
	}
	var page []*record
	for i := end - 1; i >= 0 && len(page) < count; i-- {
		if len(states) == 0 || slices.Contains(states, a.all[i].State) {
			page = append(page, a.all[i])
		}
	}
	return page
}

// pageToken marks a place in the order of jobs, which holds whatever jobs come
// and go.
func pageToken(last *record) string {
	return strconv.FormatInt(last.Created.UnixNano(), 36) + "-" + last.ID
}

func readPageToken(token string) (*record, error) {
	if token == "" {
		return nil, nil
	}
	created, id, _ := strings.Cut(token, "-")
	nanoseconds, err := strconv.ParseInt(created, 36, 64)
	if err != nil || len(id) != idLength {
		return nil, wire.Invalid("page_token", "is not one that ListJobs returned")
	}
	return &record{ID: id, Created: time.Unix(0, nanoseconds)}, nil
}
