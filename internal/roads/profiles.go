package roads

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

// Profiles are the road services of a process. Its zero value has none, and it is
// safe for concurrent use.
//
// Its methods take an instance that package wire has found valid. They call report
// with their progress, from one goroutine at a time.
type Profiles struct{ byName map[string]*profile }

// New calls no service.
func New(configs map[string]Config) (Profiles, error) {
	all := Profiles{map[string]*profile{}}
	for name, config := range configs {
		err := CheckName(name)
		if err != nil {
			return Profiles{}, err
		}
		if all.byName[name], err = newProfile(name, config); err != nil {
			return Profiles{}, fmt.Errorf("road profile %q: %w", name, err)
		}
	}
	return all, nil
}

// Close ends the idle connections.
func (all Profiles) Close() {
	for _, p := range all.byName {
		p.endpoint.client.CloseIdleConnections()
	}
}

// Names returns the names of the profiles, sorted.
func (all Profiles) Names() []string { return slices.Sorted(maps.Keys(all.byName)) }

// Describe says what callers may know of each profile.
func (all Profiles) Describe() (described []*pb.RoadProfile) {
	for _, name := range all.Names() {
		p := all.byName[name]
		described = append(described, &pb.RoadProfile{Name: name, Description: strings.TrimSuffix(p.kind+", "+p.vehicle, ", ")})
	}
	return described
}

// Admit refuses an instance that names a profile which is not here.
func (all Profiles) Admit(in *pb.Instance) error {
	name := in.GetRoads().GetProfile()
	if in.GetRoads() == nil || all.byName[name] != nil {
		return nil
	}
	present := "it has none"
	if len(all.byName) > 0 {
		present = "it has " + strings.Join(all.Names(), ", ")
	}
	if CheckName(name) != nil { // it may be a URL with credentials
		return wire.Invalid("instance.roads.profile", "must be the name of one of the server's road profiles; %s", present)
	}
	return wire.Invalid("instance.roads.profile", "the server has no road profile %q; %s", name, present)
}

// Measure returns an instance of nothing but the matrices that in lacks, and notes
// on the locations that are cut off.
func (all Profiles) Measure(ctx context.Context, in *pb.Instance, report func(*pb.Fetch)) (*pb.Instance, []string, error) {
	if err := all.Admit(in); err != nil {
		return nil, nil, err
	}
	s := newSurvey(all.byName[in.GetRoads().GetProfile()], in)
	m := newMatrices(s, report)
	notes, err := s.checkPlaces(ctx)
	if err == nil {
		err = m.fetch(ctx)
	}
	if err != nil {
		return nil, nil, s.explain(ctx, err)
	}
	lacking := &pb.Instance{}
	if in.GetCosts() == nil {
		lacking.Costs = &pb.Matrix{Values: m.distances}
	}
	if in.GetTravelTimes() == nil {
		lacking.TravelTimes = &pb.Matrix{Values: m.minutes}
	}
	return lacking, append(notes, m.islands()...), nil
}

// Trace returns a copy of a plan with the path of each leg. If those cannot be had,
// it returns the plan itself and a note.
func (all Profiles) Trace(ctx context.Context, in *pb.Instance, plan *pb.Solution, report func(*pb.Fetch)) (*pb.Solution, []string) {
	const missing = "The plan has no road shapes: "
	p := all.byName[in.GetRoads().GetProfile()]
	if p == nil {
		return plan, []string{fmt.Sprintf("%sits worker has no road profile %q.", missing, in.GetRoads().GetProfile())}
	}
	traced := proto.CloneOf(plan)
	switch err := newSurvey(p, in).trace(ctx, traced, report); {
	case err == nil:
		return traced, nil
	case ctx.Err() != nil:
		return plan, []string{missing + "it was stopped before they had come."}
	default:
		return plan, []string{missing + status.Convert(p.explain(ctx, err)).Message() + "."}
	}
}
