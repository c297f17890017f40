package solve

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

func TestAPlanMayCostLessThanItClaimsWhereTimeIsPaid(t *testing.T) {
	// Here n trips cost 20n.
	paid := strings.Replace(ladder, `"capacity": 1000`, `"capacity": 1000, "costPerTime": 1`, 1)
	type claim struct {
		trips int
		cost  float64
	}
	for name, c := range map[string]struct {
		instance, options string
		claims            []claim
		costs             []float64
		rejected          int
		reason            pb.StopReason
	}{
		"the check decides what is better": {paid, ``, []claim{{5, 300}, {4, 290}, {6, 280}, {4, 270}, {3, 260}}, []float64{100, 80, 60}, 0, pb.StopReason_STOP_REASON_COMPLETED},
		"and what meets the target":        {paid, `"targetCost": 80`, []claim{{5, 300}, {4, 290}, {3, 280}}, []float64{100, 80}, 0, pb.StopReason_STOP_REASON_TARGET_COST},
		"and what ends a stall":            {paid, `"stallLimit": "1.5s"`, []claim{{5, 300}, {4, 290}, {3, 280}, {6, 270}, {2, 260}}, []float64{100, 80, 60}, 0, pb.StopReason_STOP_REASON_STALLED},
		"too low":                          {paid, ``, []claim{{5, 100}, {4, 79}}, []float64{100}, 1, pb.StopReason_STOP_REASON_COMPLETED},
		"too high where time is free":      {ladder, ``, []claim{{5, 50}, {4, 41}}, []float64{50}, 1, pb.StopReason_STOP_REASON_COMPLETED},
	} {
		synctest.Test(t, func(t *testing.T) {
			solver := solverWith(script(func(ctx context.Context, _ vrp.Options, improved func(vrp.Incumbent)) error {
				for i := 0; i < len(c.claims) && ctx.Err() == nil; i++ {
					plan := trips(c.claims[i].trips)
					plan.Solution.Cost = c.claims[i].cost
					improved(plan)
					time.Sleep(time.Second)
				}
				return nil
			}))
			rejected := 0
			solver.Rejected = func(pb.Engine) { rejected++ }
			got := solveWith(t.Context(), t, solver, c.instance+`, "options": {`+c.options+`}`, Resume{})
			if got.err != nil || !slices.Equal(got.costs, c.costs) || rejected != c.rejected || got.GetStopReason() != c.reason {
				t.Errorf("%s: got %v, %d rejected, %v, %v", name, got.costs, rejected, got.GetStopReason(), got.err)
			}
		})
	}
}

func TestTheSearchLeavesTimeForAPlanThatIsSlowToGetOut(t *testing.T) {
	const check = 200 * time.Millisecond
	for reason, deadline := range map[pb.StopReason]time.Duration{pb.StopReason_STOP_REASON_TIME_LIMIT: time.Hour, pb.StopReason_STOP_REASON_DEADLINE: 9 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), deadline)
			defer cancel()
			task, _ := solverWith(script(descend)).Prepare(ctx, read(t, ladder))
			result, err := task.Run(ctx, Resume{}, func(update *pb.Update) {
				if update.GetIncumbent() != nil {
					time.Sleep(check)
				}
			})
			spare := min(deadline, task.TimeLimit()) - result.GetElapsed().AsDuration()
			if err != nil || result.GetStopReason() != reason || result.GetSolution().GetCost() != 20 || spare < 2*check || spare > 3*check {
				t.Errorf("got %v at cost %v with %v to spare, %v", result.GetStopReason(), result.GetSolution().GetCost(), spare, err)
			}
		})
	}
}

func TestEqualTripsAreNotAllCompared(t *testing.T) {
	for vehicles, want := range map[int]int{1000: 64, 100_000: 2} {
		routes := slices.Repeat([]vrp.Route{{Visits: []vrp.Visit{{Quantity: 1}}}}, vehicles)
		if got := newKeeper(read(t, ladder).Instance, routes).comparable(routes); got != want {
			t.Errorf("%d vehicles: each visit is compared with %d, want %d", vehicles, got, want)
		}
	}
}
