package jobs

import (
	"cmp"
	"context"
	"slices"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

const maxHistory = 256

// plan is the part of a job's outcome that is too large for its record. The rest
// stays there, so that any process can end a job by writing the record alone.
type plan struct {
	best      *pb.Incumbent // nil until there is one
	history   []*pb.CostPoint
	notes     []string
	unplanned []*pb.Shortfall
}

// improvedBy returns the plan after a new incumbent, or p itself unless that is
// cheaper.
func (p *plan) improvedBy(better *pb.Incumbent) *plan {
	cost := better.GetSolution().GetCost()
	if better.GetSolution() == nil || p.best != nil && cost >= p.best.GetSolution().GetCost() {
		return p
	}
	history := p.history
	if len(history) == maxHistory {
		history = thin(history)
	}
	return &plan{best: better, history: append(history, &pb.CostPoint{Elapsed: better.GetOrigin().GetElapsed(), Cost: cost}), notes: p.notes}
}

// withNotes returns the plan with those of the notes that it lacks.
func (p *plan) withNotes(notes []string) *plan {
	for _, note := range notes {
		if !slices.Contains(p.notes, note) {
			next := *p
			next.notes = append(slices.Clip(p.notes), note)
			p = &next
		}
	}
	return p
}

// thin keeps the first point and drops the half of the others that were soonest
// improved on, which changes the curve least.
func thin(history []*pb.CostPoint) []*pb.CostPoint {
	lasted := func(i int) int64 {
		return int64(history[i+1].GetElapsed().AsDuration() - history[i].GetElapsed().AsDuration())
	}
	var inner []int
	for i := 1; i < len(history)-1; i++ {
		inner = append(inner, i)
	}
	slices.SortStableFunc(inner, func(a, b int) int { return cmp.Compare(lasted(b), lasted(a)) })
	keep := append([]int{0, len(history) - 1}, inner[:len(inner)/2]...)
	slices.Sort(keep)
	thinned := make([]*pb.CostPoint, 0, maxHistory)
	for _, i := range keep {
		thinned = append(thinned, history[i])
	}
	return thinned
}

// concludedBy returns the plan after the search's result, or p itself if that adds
// nothing. The result's solution stands even if it is no cheaper, as it may say more.
func (p *plan) concludedBy(result *pb.Result) *plan {
	final := &pb.Incumbent{Solution: result.GetSolution(), Origin: result.GetOrigin()}
	p = p.improvedBy(final).withNotes(result.GetNotes())
	if final.GetSolution() == nil || final.GetSolution() == p.best.GetSolution() {
		final = p.best
	}
	if final == p.best && len(result.GetUnplanned()) == 0 {
		return p
	}
	return &plan{best: final, history: p.history, notes: p.notes, unplanned: result.GetUnplanned()}
}

// result is the outcome of a job that has ended.
func (p *plan) result(r *record) *pb.Result {
	result := &pb.Result{
		Solution:   p.best.GetSolution(),
		Origin:     p.best.GetOrigin(),
		StopReason: r.Stop,
		Elapsed:    durationpb.New(r.Elapsed),
		Iterations: r.Iterations,
		Seed:       r.Seed,
		Unplanned:  p.unplanned,
		Notes:      p.notes,
	}
	if p.best == nil && len(p.notes) == 0 {
		result.Notes = []string{"The job ended before a plan was found."}
	}
	if r.Unsaved {
		result.Notes = append(slices.Clip(p.notes), "The job store was full, so this is what had been saved before. The search may have found more.")
	}
	return result
}

func (p *plan) encode() ([]byte, error) {
	return proto.Marshal(&pb.GetJobResponse{
		History: p.history,
		Plan: &pb.GetJobResponse_Result{Result: &pb.Result{
			Solution: p.best.GetSolution(), Origin: p.best.GetOrigin(), Notes: p.notes, Unplanned: p.unplanned,
		}},
	})
}

func (q *Queue) readPlan(ctx context.Context, r *record) (*plan, error) {
	if r.Plan == nil {
		return &plan{}, nil
	}
	var stored pb.GetJobResponse
	if err := q.readBlob(ctx, r.ID, r.Plan, &stored); err != nil {
		return nil, err
	}
	result := stored.GetResult()
	if err := q.migratePlan(ctx, r, result.GetSolution()); err != nil {
		return nil, err
	}
	p := &plan{history: stored.GetHistory(), notes: result.GetNotes(), unplanned: result.GetUnplanned()}
	if result.GetSolution() != nil {
		p.best = &pb.Incumbent{Solution: result.GetSolution(), Origin: result.GetOrigin()}
	}
	return p, nil
}
