package jobs

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

const (
	defaultPageSize = 100
	maxPageSize     = 1000
)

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
