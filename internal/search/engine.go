// Package search is the native engine, and holds its strategies. Given many iterations
// for each order it breeds a population of plans; given few it anneals one plan, region by
// region. Its packages point one way:
//
//	search > move > plan > model > segment
package search

import (
	"context"
	"fmt"
	"math"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/move"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
	"github.com/splitroute/splitroute/internal/search/segment"
	"github.com/splitroute/splitroute/vrp"
)

// Engine is the native [vrp.Engine].
type Engine struct{}

var honoured = vrp.Fields{
	vrp.FieldTravelTimes, vrp.FieldUnservedPenalty, vrp.FieldLockedRoutes, vrp.FieldNow,
	vrp.FieldDepotWindow, vrp.FieldDepotServiceTime, vrp.FieldLoadingTime, vrp.FieldLoadingTimePerAmount,
	vrp.FieldWindow, vrp.FieldWindows, vrp.FieldServiceTime, vrp.FieldServiceTimePerAmount, vrp.FieldReleaseTime,
	vrp.FieldMaxVisits, vrp.FieldMinDelivery, vrp.FieldSkills, vrp.FieldOrderPenalty, vrp.FieldSite, vrp.FieldLoads,
	vrp.FieldCount, vrp.FieldDepot, vrp.FieldEndDepot, vrp.FieldOpenRoute, vrp.FieldSpeedFactor, vrp.FieldMaxDistance,
	vrp.FieldLoadLimits, vrp.FieldVehicleSkills, vrp.FieldFixedCost, vrp.FieldCostPerDistance, vrp.FieldCostPerTime,
	vrp.FieldMaxTrips, vrp.FieldMaxStops, vrp.FieldMaxDuration, vrp.FieldShift, vrp.FieldBreaks,
}

// Supports implements [vrp.Engine].
func (Engine) Supports(in *vrp.Instance, _ vrp.Options) error {
	for i := range in.VehicleTypes {
		if len(in.VehicleTypes[i].Breaks) > model.MaxBreaks {
			return tooMany(fmt.Sprintf("instance.vehicle_types[%d].breaks", i), model.MaxBreaks)
		}
	}
	if len(model.LimitedMeasures(in)) > segment.MaxMeasures {
		return tooMany("instance.customers.loads", segment.MaxMeasures)
	}
	return honoured.Refuse(in, "the native engine cannot honour it")
}

func tooMany(field string, most int) error {
	return &vrp.UnsupportedError{Field: field, Reason: fmt.Sprintf("the native engine takes at most %d", most)}
}

// Solve implements [vrp.Engine].
func (Engine) Solve(ctx context.Context, in *vrp.Instance, options vrp.Options, improved func(vrp.Incumbent)) error {
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	p, err := model.New(ctx, in, options.Pieces)
	if err != nil {
		return &vrp.NoPlanError{}
	}
	if len(p.Refused) > 0 {
		return &vrp.NoPlanError{Unplanned: p.Refused}
	}
	b, release := newBudget(ctx, options)
	defer release()
	s := &solver{
		Problem:  p,
		crew:     crew{problem: p, budget: b, movers: make([]*move.Mover, max(options.Threads, 1))},
		budget:   b,
		rng:      random.Source(options.Seed),
		best:     plan.Plan{Cost: math.Inf(1)},
		reported: math.Inf(1),
		improved: improved,
	}
	if p.Size() == 0 || p.MaxCapacity == 0 {
		return s.deliverNothing()
	}
	if err := s.construct(options.Initial); err != nil {
		return err
	}
	s.improve(options.StallLimit)
	return nil
}
