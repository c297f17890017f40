package server

import (
	"context"

	"google.golang.org/grpc"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs"
	"github.com/splitroute/splitroute/internal/wire"
)

type jobService struct {
	pb.UnimplementedJobServiceServer
	solver *solverService
	queue  *jobs.Queue
}

// submission refuses what no worker could solve.
func (s *solverService) submission(ctx context.Context, request wire.SolveRequest) (jobs.Submission, error) {
	valid, err := wire.ReadSolve(request, s.config.Limits)
	if err == nil {
		err = s.admitRoads(ctx, request.GetInstance())
	}
	if err != nil {
		return jobs.Submission{}, err
	}
	task, err := s.solver.Prepare(ctx, valid)
	return jobs.Submission{
		Caller:  caller(ctx),
		Request: &pb.SolveRequest{Instance: request.GetInstance(), Options: request.GetOptions(), Initial: request.GetInitial()},
		Task:    task,
	}, err
}

func sendUpdates(stream grpc.ServerStream) jobs.Send {
	return func(update []byte) error { return stream.SendMsg(encodedUpdate(update)) }
}

func (s *jobService) CreateJob(ctx context.Context, request *pb.CreateJobRequest) (*pb.CreateJobResponse, error) {
	prepared, err := s.solver.submission(ctx, request)
	if err != nil {
		return nil, err
	}
	prepared.RequestID = request.GetRequestId()
	job, err := s.queue.Create(ctx, prepared)
	return &pb.CreateJobResponse{Job: job}, err
}

func (s *jobService) GetJob(ctx context.Context, request *pb.GetJobRequest) (*pb.GetJobResponse, error) {
	return s.queue.Get(ctx, caller(ctx), request)
}

func (s *jobService) ListJobs(ctx context.Context, request *pb.ListJobsRequest) (*pb.ListJobsResponse, error) {
	return s.queue.List(ctx, caller(ctx), request)
}

func (s *jobService) WatchJob(request *pb.WatchJobRequest, stream grpc.ServerStreamingServer[pb.WatchJobResponse]) error {
	ctx := stream.Context()
	return s.queue.Watch(ctx, caller(ctx), request.GetId(), request.GetAfterSequence(), sendUpdates(stream))
}

func (s *jobService) CancelJob(ctx context.Context, request *pb.CancelJobRequest) (*pb.CancelJobResponse, error) {
	job, err := s.queue.Cancel(ctx, caller(ctx), request.GetId())
	return &pb.CancelJobResponse{Job: job}, err
}

func (s *jobService) DeleteJob(ctx context.Context, request *pb.DeleteJobRequest) (*pb.DeleteJobResponse, error) {
	return &pb.DeleteJobResponse{}, s.queue.Delete(ctx, caller(ctx), request.GetId())
}
