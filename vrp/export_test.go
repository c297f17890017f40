package vrp

import "context"

// EffortToCheck returns the work that checking a day takes.
func EffortToCheck(in *Instance, trips []Route) (int, error) {
	d := day{in: in}
	d.reset(trips, nil)
	broken := d.check()
	return d.effort(), broken.err()
}

// EffortToTrim returns the work that trimming a day takes, and what is left of it.
func EffortToTrim(in *Instance, trips []Route) (int, []Route) {
	t := newTrimmer(context.Background(), in)
	kept := t.trim(trips)
	return t.effort(), kept
}

// EffortToScreen returns the work that screening the orders takes, and the causes found.
func EffortToScreen(in *Instance) (effort, causes int) {
	p := newProver(context.Background(), in, arcsToScreen)
	causes = len(p.causes(context.Background()))
	return p.effort(), causes
}

// StepsToExplain returns the work that trying each shortfall in a plan takes.
func StepsToExplain(in *Instance, routes []Route, shortfalls []Shortfall) int {
	b := newBidder(in, routes)
	for _, short := range shortfalls {
		b.explain(short, stepsPerPlan/len(shortfalls))
	}
	return b.spent
}
