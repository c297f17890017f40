package server

import (
	"context"
	"fmt"
	"time"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roads"
	"github.com/splitroute/splitroute/internal/wire"
)

// RoadProfile is a road service, and the vehicle that it routes for.
type RoadProfile struct {
	// Service is "osrm" or "valhalla". Required.
	Service string
	// URL is where the service's own paths begin. Only its scheme and host are ever
	// shown, so its user, path and query may hold credentials. Required.
	URL string
	// Mode is Valhalla's costing, or the profile in OSRM's paths. Default: "truck"
	// with any of the dimensions below, and otherwise "auto"; "driving" for OSRM.
	Mode string
	// Height, Width and Length are in metres, and Weight and AxleLoad in tonnes. Only
	// Valhalla takes them. Default: its own.
	Height, Width, Length, Weight, AxleLoad float64

	// Block is the most origins, and destinations, in one call. A block that the
	// service finds too big is halved. Default: 100 for OSRM, 50 for Valhalla.
	Block int
	// Calls is the most calls at once from this process. Default: 4.
	Calls int
	// Timeout is the longest that one call may take. Default: 30 s.
	Timeout time.Duration
}

func openRoads(profiles map[string]RoadProfile) (roads.Profiles, error) {
	configs := map[string]roads.Config{}
	for name, profile := range profiles {
		configs[name] = roads.Config(profile)
	}
	return roads.New(configs)
}

// admitRoads refuses a job whose matrices nobody would fetch.
func (s *solverService) admitRoads(ctx context.Context, in *pb.Instance) error {
	if err := s.roads.Admit(in); err != nil || !wire.AwaitsRoads(in) || s.config.Jobs.Cores > 0 {
		return err
	}
	name := in.GetRoads().GetProfile()
	offered, err := s.queue.HasRoads(ctx, name)
	if err == nil && !offered {
		return wire.RoadsUnavailable(fmt.Sprintf("no worker in the cluster has the road profile %q", name))
	}
	return err
}

// measure gives an instance the matrices that it awaits, for a call that is no job.
func (s *solverService) measure(ctx context.Context, in *pb.Instance) (notes []string, err error) {
	if err := s.fetches.Acquire(ctx, 1); err != nil {
		return nil, wire.Status(nil, err)
	}
	defer s.fetches.Release(1)
	matrices, notes, err := s.roads.Measure(ctx, in, unreported)
	if err == nil {
		wire.AddMatrices(in, matrices)
	}
	return notes, err
}

// onRoads converts a request to Split or Check, and does so anew once its matrices
// have been fetched.
func onRoads[R interface{ GetInstance() *pb.Instance }, T any](
	ctx context.Context, s *solverService, request R, convert func(R, *pb.Limits) (T, error),
) (value T, notes []string, err error) {
	in := request.GetInstance()
	if value, err = convert(request, s.config.Limits); err != nil {
		return value, nil, err
	}
	if !wire.AwaitsRoads(in) {
		return value, nil, s.roads.Admit(in)
	}
	if notes, err = s.measure(ctx, in); err == nil {
		value, err = convert(request, s.config.Limits)
	}
	return value, notes, err
}

// trace adds the shapes to a valid plan, if they are wanted.
func (s *solverService) trace(ctx context.Context, in *pb.Instance, response *pb.CheckResponse) {
	if valid, ok := response.GetVerdict().(*pb.CheckResponse_Solution); ok && in.GetRoads().GetShapes() {
		traced, notes := s.roads.Trace(ctx, in, valid.Solution, unreported)
		valid.Solution, response.Notes = traced, append(response.Notes, notes...)
	}
}

func unreported(*pb.Fetch) {}
