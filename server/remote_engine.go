package server

import (
	"context"

	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// remoteEngine is an engine that only other processes may have.
type remoteEngine struct {
	vrp.Engine // never asked to solve
	name       pb.Engine
	queue      *jobs.Queue
}

func (e remoteEngine) Info() *pb.EngineInfo {
	info, err := e.queue.FindEngine(context.Background(), e.name)
	switch {
	case err != nil:
		return &pb.EngineInfo{Engine: e.name, Reason: status.Convert(err).Message()}
	case info == nil:
		return &pb.EngineInfo{Engine: e.name, Reason: "no worker in the cluster has LKH-3: start one with --lkh"}
	}
	return info
}

func (e remoteEngine) For(*wire.Solve) vrp.Engine { return e }

// Supports leaves refusing to the worker, whose error becomes the job's.
func (remoteEngine) Supports(*vrp.Instance, vrp.Options) error { return nil }
