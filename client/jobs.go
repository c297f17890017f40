package client

import (
	"context"
	"crypto/rand"
	"iter"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// CreateJob queues a solve that goes on whatever becomes of the caller. While the
// server is unavailable it tries again, which makes no second job: a request
// without a request id is given one. To be as safe across your own restarts, set
// the id yourself.
func (c *Client) CreateJob(ctx context.Context, request *pb.CreateJobRequest) (*pb.Job, error) {
	if request.GetRequestId() == "" {
		request = &pb.CreateJobRequest{
			Instance: request.GetInstance(), Options: request.GetOptions(), Initial: request.GetInitial(), RequestId: rand.Text(),
		}
	}
	for outage := c.newOutage(); ; {
		response, err := c.jobs.CreateJob(ctx, request)
		if err == nil {
			return response.GetJob(), nil
		}
		if err = outage.outlast(ctx, err); err != nil {
			return nil, err
		}
	}
}

// GetJob returns a job and the parts of it that the request asks for.
func (c *Client) GetJob(ctx context.Context, request *pb.GetJobRequest) (*pb.GetJobResponse, error) {
	return c.jobs.GetJob(ctx, request)
}

// ListJobs yields the caller's jobs, newest first: those in the given states, or
// all. It fetches them a page at a time.
func (c *Client) ListJobs(ctx context.Context, states ...pb.JobState) iter.Seq2[*pb.Job, error] {
	return func(yield func(*pb.Job, error) bool) {
		for token := ""; ; {
			page, err := c.jobs.ListJobs(ctx, &pb.ListJobsRequest{States: states, PageToken: token})
			if err != nil {
				yield(nil, err)
				return
			}
			for _, job := range page.GetJobs() {
				if !yield(job, nil) {
					return
				}
			}
			if token = page.GetNextPageToken(); token == "" {
				return
			}
		}
	}
}

// WatchJob yields a job's updates up to its result, and then its error if it
// failed. A broken stream is resumed where it broke. Leaving the loop does not
// affect the job.
func (c *Client) WatchJob(ctx context.Context, request *pb.WatchJobRequest) iter.Seq2[*pb.Update, error] {
	return func(yield func(*pb.Update, error) bool) {
		s := &stream{client: c, yield: yield, id: request.GetId(), sequence: request.GetAfterSequence(), outage: c.newOutage()}
		s.finish(ctx, s.watch(ctx))
	}
}

// AwaitJob waits for a job to end and returns its result, as [Client.Best] does.
func (c *Client) AwaitJob(ctx context.Context, id string) (*pb.Result, error) {
	return lastResult(c.WatchJob(ctx, &pb.WatchJobRequest{Id: id}))
}

// CancelJob stops a job, and returns it once it has ended with its best plan.
func (c *Client) CancelJob(ctx context.Context, id string) (*pb.Job, error) {
	response, err := c.jobs.CancelJob(ctx, &pb.CancelJobRequest{Id: id})
	return response.GetJob(), err
}

// DeleteJob stops a job if need be, and removes it with its request and plans.
func (c *Client) DeleteJob(ctx context.Context, id string) error {
	_, err := c.jobs.DeleteJob(ctx, &pb.DeleteJobRequest{Id: id})
	return err
}
