package plan

import (
	"math"
	"strings"

	"github.com/splitroute/splitroute/internal/format/text"
)

// PyVRP works in whole numbers, and so multiplies an instance before it solves it.
// At its finest scale it also rounds each arc, which no rounding of ours follows.
const finestScale = 1000

// Agrees reports whether a cost rounds to the stated one, if there is one.
func (p *Plan) Agrees(cost float64) bool { return p.Scale(cost) != 0 }

// Scale returns the factor that turns a cost into the stated one, or 0 if there is
// none. It is 1 but for plans as PyVRP writes them.
func (p *Plan) Scale(cost float64) float64 {
	stated, err := text.ParseNumber(p.StatedCost)
	if err != nil {
		return 1
	}
	_, fraction, _ := strings.Cut(text.Exact(stated), ".")
	if _, written, _ := strings.Cut(p.StatedCost, "."); text.IsDigits(written) {
		fraction = written
	}
	agrees := func(scale, slack float64) bool {
		const noise = 1e-9
		return math.Abs(scale*cost-stated) <= math.Pow10(-len(fraction))/2+slack+noise*max(1, scale*cost)
	}
	if agrees(1, 0) {
		return 1
	}
	// Some sets state rates in cents and costs in whole money.
	const cents = 0.01
	switch {
	case p.scaledArcs == 0:
	case fraction != "" && agrees(cents, 0):
		return cents
	case agrees(10, 0):
		return 10
	case agrees(finestScale, p.scaledArcs/2):
		return finestScale
	}
	return 0
}
