package solve

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// begin returns the routes that the engine starts from, and publishes them if
// they are a plan already.
func (r *run) begin(ctx context.Context) ([]vrp.Route, error) {
	var routes []vrp.Route
	if r.request.Initial != nil {
		routes, r.notes = trim(ctx, r.in, r.request.Initial)
		r.keeper = newKeeper(r.in, r.request.Initial.Routes)
	} else if len(r.in.LockedRoutes) > 0 {
		routes, _ = vrp.Trim(ctx, r.in, nil)
	}
	if len(r.in.LockedRoutes) > 0 { // Trim lists those first, whoever drives them
		slices.SortStableFunc(routes, func(a, b vrp.Route) int { return vehicleOf(a).compare(vehicleOf(b)) })
	}
	if r.best != nil {
		saved, err := r.request.ReadPlan(r.best.GetSolution())
		if err != nil {
			return nil, err
		}
		routes, _ = trim(ctx, r.in, saved)
		r.stopIfGoodEnough()
	} else if r.request.Initial != nil || !slices.ContainsFunc(r.in.OpenDemands(), func(open int64) bool { return open > 0 }) {
		if evaluation, err := vrp.EvaluateContext(r.checking, r.in, routes); err == nil {
			origin := r.origin(&find{elapsed: time.Since(r.start)})
			if origin.Stage = pb.Stage_STAGE_CONSTRUCTION; r.request.Initial != nil {
				origin.Stage = pb.Stage_STAGE_INITIAL
			}
			r.publish(routes, evaluation, origin)
		}
	}
	return routes, nil
}

// collect checks the engine's newest plan, and publishes it if it is the best.
func (r *run) collect(ctx context.Context) {
	newest := r.mailbox.newest.Swap(nil)
	if newest == nil {
		return
	}
	defer r.pacer.worked(time.Now())
	evaluation, err := r.check(newest.Solution)
	if errors.Is(err, context.Canceled) {
		return
	} else if err != nil {
		r.rejected = err
		r.solver.Logger.ErrorContext(ctx, "a plan failed its check", "engine", wire.Name(r.name), "error", err)
		if r.solver.Rejected != nil {
			r.solver.Rejected(r.name)
		}
		return
	}
	routes := newest.Solution.Routes
	switch {
	case r.best == nil || cheaper(evaluation.Cost(), r.bestCost()):
		routes, evaluation = r.keepVehicles(routes, evaluation)
		r.publish(routes, evaluation, r.origin(newest))
	case !cheaper(r.bestCost(), evaluation.Cost()) && leaner(routes, r.best.GetSolution()):
		// Incumbents are strictly cheaper, so only the result shows this one.
		routes, evaluation = r.keepVehicles(routes, evaluation)
		r.best = &pb.Incumbent{Solution: r.writer.Solution(routes, evaluation), Origin: r.origin(newest)}
	}
}

// check lets a plan cost less than it claims where time costs money, since an engine
// may settle for a timetable that is not the shortest.
func (r *run) check(plan vrp.Solution) (*vrp.Evaluation, error) {
	evaluation, err := vrp.EvaluateContext(r.checking, r.in, plan.Routes)
	if err != nil {
		return nil, err
	}
	if evaluation.TimeCost > 0 && plan.Cost > evaluation.Cost() {
		return evaluation, nil
	}
	return evaluation, evaluation.CheckCost(plan.Cost)
}

// leaner reports whether a plan has fewer vehicles than another, or as many and
// fewer visits.
func leaner(routes []vrp.Route, other *pb.Solution) bool {
	vehicles, visits := 0, 0
	for range vrp.Days(routes) {
		vehicles++
	}
	for _, route := range routes {
		visits += len(route.Visits)
	}
	type numbered struct {
		kind   string
		number int32
	}
	seen := map[numbered]bool{}
	for _, route := range other.GetRoutes() {
		if v := (numbered{route.GetVehicleType(), route.GetVehicle()}); v.number == 0 || !seen[v] {
			seen[v] = true
			vehicles--
		}
		visits -= len(route.GetVisits())
	}
	return cmp.Or(vehicles, visits) < 0
}

// keepVehicles has the plan checked again, as it changes after the engine's.
func (r *run) keepVehicles(routes []vrp.Route, evaluation *vrp.Evaluation) ([]vrp.Route, *vrp.Evaluation) {
	if r.keeper == nil {
		return routes, evaluation
	}
	arranged := r.keeper.arrange(routes)
	if again, err := vrp.EvaluateContext(r.checking, r.in, arranged); err == nil && !cheaper(evaluation.Cost(), again.Cost()) {
		return arranged, again
	}
	return routes, evaluation
}

func (r *run) publish(routes []vrp.Route, evaluation *vrp.Evaluation, origin *pb.Origin) {
	r.best = &pb.Incumbent{Solution: r.writer.Solution(routes, evaluation), Origin: origin}
	r.stopIfGoodEnough()
	r.emit(&pb.Update{Event: &pb.Update_Incumbent{Incumbent: r.best}})
}

func (r *run) stopIfGoodEnough() {
	if rule, final := r.goodEnough(r.bestCost()); final {
		r.stop(stopError(rule))
	}
}

func (r *run) origin(f *find) *pb.Origin {
	origin := &pb.Origin{
		Engine:     r.name,
		Stage:      pb.Stage_STAGE_SEARCH,
		Rule:       pb.SplitRule_SPLIT_RULE_AUTO,
		Elapsed:    durationpb.New(f.elapsed),
		Iterations: f.iterations,
	}
	if f.Constructed {
		origin.Stage = pb.Stage_STAGE_CONSTRUCTION
	}
	if cut := r.request.Cut; f.OverPieces && cut != nil {
		origin.Rule = cut.Rule
	} else if f.OverPieces {
		origin.Rule = pb.SplitRule_SPLIT_RULE_LOSSLESS
	}
	return origin
}
