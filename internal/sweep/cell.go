package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
)

func ruleName(split *pb.SplitOptions) string {
	return format.NameOf(split.GetRule(), format.SplitRules)
}

func label(split *pb.SplitOptions) string {
	if split.GetRule() != pb.SplitRule_SPLIT_RULE_LOSSLESS {
		return ruleName(split)
	}
	return fmt.Sprintf("k̄ = %d, q = %g", split.GetMaxTrucks(), split.GetThreshold())
}

// tip says all that is known of a cell.
func (c cell) tip() string {
	text := label(c.split) + ": " + c.outcome()
	if c.split != c.first {
		text += " (the pieces of " + label(c.first) + ")"
	}
	return text
}

// note says why a cell has no figures of its own, if it has none.
func (c cell) note() string {
	if why := c.whyNoPlan(); why != "" || c.split == c.first {
		return why
	}
	return "the pieces of " + label(c.first)
}

func (p *problem) outcome() string {
	if why := p.whyNoPlan(); why != "" {
		return why
	}
	return fmt.Sprintf("size %d, cost %.2f after %.2f s", p.size, p.cost(), p.timeToBest())
}

// whyNoPlan is empty if there is a plan.
func (p *problem) whyNoPlan() string {
	switch {
	case p.refusal != nil:
		return "refused: " + status.Convert(p.refusal).Message()
	case p.result == nil:
		return "not run"
	case p.result.GetSolution() == nil:
		return "no plan found"
	default:
		return ""
	}
}

func (p *problem) cost() float64 { return p.ifPlanned(p.result.GetSolution().GetCost()) }

func (p *problem) timeToBest() float64 {
	return p.ifPlanned(p.result.GetOrigin().GetElapsed().AsDuration().Seconds())
}

// ifPlanned returns NaN if there is no plan.
func (p *problem) ifPlanned(value float64) float64 {
	if p.result.GetSolution() == nil {
		return math.NaN()
	}
	return value
}

// knownSize is NaN if the pieces were refused.
func (p *problem) knownSize() float64 {
	if p.size == 0 {
		return math.NaN()
	}
	return float64(p.size)
}

// planned returns one cell for each distinct problem that has a plan.
func planned(cells []cell) []cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return c.split != c.first || math.IsNaN(c.cost()) })
}

// frontier returns, by rising size, the cells that no other matches in both size
// and cost. The last is the cheapest.
func frontier(cells []cell) []cell {
	cells = planned(cells)
	slices.SortStableFunc(cells, func(a, b cell) int {
		return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.cost(), b.cost()))
	})
	var best []cell
	for _, c := range cells {
		// The same plan, summed in another order, may differ in its last bits.
		if len(best) == 0 || c.cost() < best[len(best)-1].cost()*(1-1e-9) {
			best = append(best, c)
		}
	}
	return best
}
