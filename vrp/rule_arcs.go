package vrp

import (
	"fmt"
	"math"
)

// RuleUnreachable says that a route drives only arcs that exist.
const RuleUnreachable Rule = "unreachable"

var arcsRule = rule{checkDay: checkArcs, narrows: narrowByArcs}

func checkArcs(d *day) *breach {
	for i := range d.tasks {
		if t := &d.tasks[i]; math.IsInf(t.distance, 1) {
			broken := violation(RuleUnreachable, d.customer(t), "there is no arc from %s to %s", describe(d.in, d.tasks[i-1].location), describe(d.in, t.location))
			return d.blame(t, broken, "they needed an arc that cannot be driven")
		}
	}
	return nil
}

func narrowByArcs(p *probe) {
	for _, t := range p.lone().tasks {
		if !math.IsInf(t.driving, 1) {
			continue
		}
		words, depot := "cannot be reached: no arcs lead there from depot %q", p.in.Depots[p.kind.Depot].ID
		if t.visit == homecoming {
			words, depot = "is a dead end: no arcs lead back to depot %q", p.in.Depots[t.location].ID
		}
		p.bar(ReasonUnreachable, func() string { return fmt.Sprintf(words, depot) })
		return
	}
}
