package vrp

import (
	"context"
	"sync"
)

// Check is [Evaluate], and also tests the cost that the solution claims.
func Check(in *Instance, solution Solution) (*Evaluation, error) {
	evaluation, err := Evaluate(in, solution.Routes)
	if err != nil {
		return nil, err
	}
	if err := evaluation.CheckCost(solution.Cost); err != nil {
		return nil, err
	}
	return evaluation, nil
}

// Evaluate works out a plan's costs and times from the instance alone. Its
// error is a [*Violation] for the first broken rule, taking the vehicles in order
// and then what each customer received.
func Evaluate(in *Instance, routes []Route) (*Evaluation, error) {
	return EvaluateContext(context.Background(), in, routes)
}

// EvaluateContext is [Evaluate], but fails with the context's error if that has ended
// while timetables are taking long. Only breaks, or several windows for an order, can
// make them so. Any other plan is evaluated in full.
func EvaluateContext(ctx context.Context, in *Instance, routes []Route) (*Evaluation, error) {
	const quick = 2_000_000 // labels, about a tenth of a second
	evaluation := &Evaluation{Schedules: make([]Schedule, len(routes))}
	t, locks, d := newTally(in), locksByVehicle(in), &day{in: in}
	d.clerk.hurried = func() bool { return d.clerk.carried > quick && ctx.Err() != nil }
	if broken := checkLockedVehicles(in, routes); broken != nil {
		return nil, broken.err()
	}
	var trips []Route
	for indices := range Days(routes) {
		trips = pick(trips[:0], routes, indices)
		d.reset(trips, locks[vehicleOf(trips[0])])
		broken := d.check()
		if d.clerk.hurried() {
			return nil, ctx.Err()
		}
		if broken == nil {
			broken = t.add(d, 0)
		}
		if broken != nil {
			return nil, broken.on(indices[broken.Route]).err()
		}
		d.price(evaluation)
		d.schedule(func(trip int) *Schedule { return &evaluation.Schedules[indices[trip]] })
	}
	if broken := t.settle(evaluation); broken != nil {
		return nil, broken.err()
	}
	return evaluation, nil
}

// spareDays saves [EvaluateDay] its buffers.
var spareDays = sync.Pool{New: func() any { return new(day) }}

// EvaluateDay tests the rules that concern one vehicle alone, and times and prices
// its day. The trips are in the order driven, and start with the vehicle's locked
// ones. The cost has no penalty. The error is a [*Violation].
func EvaluateDay(in *Instance, trips []Route) (*Evaluation, error) {
	evaluation := &Evaluation{}
	if len(trips) == 0 {
		return evaluation, nil
	}
	d := spareDays.Get().(*day)
	defer func() {
		*d = day{tasks: d.tasks, clerk: d.clerk} // lets go of the instance
		spareDays.Put(d)
	}()
	d.in = in
	d.reset(trips, locksOf(in, vehicleOf(trips[0])))
	if broken := d.check(); broken != nil {
		return nil, broken.err()
	}
	evaluation.Schedules = make([]Schedule, len(trips))
	d.price(evaluation)
	d.schedule(func(trip int) *Schedule { return &evaluation.Schedules[trip] })
	return evaluation, nil
}

// EvaluateRoute is [EvaluateDay] for a vehicle that drives only this route.
func EvaluateRoute(in *Instance, route Route) (Schedule, error) {
	evaluation, err := EvaluateDay(in, []Route{route})
	if err != nil {
		err.(*Violation).Route = none //nolint:errorlint // EvaluateDay does not wrap
		return Schedule{}, err
	}
	return evaluation.Schedules[0], nil
}
