package solve

import (
	"context"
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
	} else if len(r.in.LockedRoutes) > 0 {
		routes, _ = vrp.Trim(ctx, r.in, nil)
	}
	if r.best != nil {
		saved, err := r.request.ReadPlan(r.best.GetSolution())
		if err != nil {
			return nil, err
		}
		routes, _ = trim(ctx, r.in, saved)
		r.stopIfGoodEnough()
	} else if r.request.Initial != nil || !slices.ContainsFunc(r.in.OpenDemands(), func(open int64) bool { return open > 0 }) {
		if evaluation, err := vrp.Evaluate(r.in, routes); err == nil {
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
	evaluation, err := vrp.Check(r.in, newest.Solution)
	if err != nil {
		r.rejected = err
		r.solver.Logger.ErrorContext(ctx, "a plan failed its check", "engine", wire.Name(r.name), "error", err)
		if r.solver.Rejected != nil {
			r.solver.Rejected(r.name)
		}
	} else if r.best == nil || cheaper(evaluation.Cost(), r.bestCost()) {
		r.publish(newest.Solution.Routes, evaluation, r.origin(newest))
	}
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
