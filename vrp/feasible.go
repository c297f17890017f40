package vrp

import (
	"context"
	"fmt"
	"math"
)

// InfeasibleError is the proof that an instance has no plan.
type InfeasibleError struct {
	// Customer is the index of the customer who cannot be served, or -1 when the
	// fault is the fleet's.
	Customer int
	Reason   string
}

func (e *InfeasibleError) Error() string { return "infeasible: " + e.Reason }

// Screen looks for a simple proof that the instance has no plan, and returns it
// as an [*InfeasibleError]. Nil is no promise that there is a plan. It fails
// otherwise only when ctx ends.
func Screen(ctx context.Context, in *Instance) error {
	if in.UnservedPenalty != nil {
		return nil // delivering nothing is a plan
	}
	if holds, demand := fleetCapacity(in), in.TotalDemand(); holds < demand {
		return &InfeasibleError{none, fmt.Sprintf("the total demand is %s but the fleet holds %s", in.amount(demand), in.amount(holds))}
	}
	reach := &reach{ctx: ctx, in: in, trees: map[tree][]float64{}}
	for i := range in.Customers {
		reason := whyUnservable(in, i, reach)
		if err := ctx.Err(); err != nil {
			return err
		}
		if reason != "" {
			return &InfeasibleError{i, fmt.Sprintf("customer %q %s", in.Customers[i].ID, reason)}
		}
	}
	return nil
}

func fleetCapacity(in *Instance) (holds int64) {
	for i := range in.VehicleTypes {
		kind := &in.VehicleTypes[i]
		count := int64(kind.Available())
		if count > 0 && kind.Capacity > (math.MaxInt64-holds)/count {
			return math.MaxInt64
		}
		holds += count * kind.Capacity
	}
	return holds
}

func whyUnservable(in *Instance, customer int, reach *reach) (reason string) {
	c := &in.Customers[customer]
	if c.Demand == 0 {
		return ""
	}
	var largest int64
	for i := range in.VehicleTypes {
		kind := &in.VehicleTypes[i]
		if kind.Available() == 0 || kind.Capacity <= largest {
			continue
		}
		if obstacle := reach.obstacle(kind, in.Location(customer)); obstacle == "" {
			largest = kind.Capacity
		} else if reason == "" {
			reason = obstacle
			if len(in.VehicleTypes) > 1 {
				reason += fmt.Sprintf(" (for vehicle type %q, and no other type can serve it)", kind.ID)
			}
		}
	}
	if largest == 0 {
		return reason
	}
	visits := (c.Demand-1)/largest + 1
	if c.MaxVisits > 0 && visits > int64(c.MaxVisits) {
		return fmt.Sprintf("needs %d visits for a demand of %s, as a vehicle holds %s, but accepts at most %d",
			visits, in.amount(c.Demand), in.amount(largest), c.MaxVisits)
	}
	if visits > c.Demand/c.LeastDelivery() {
		return fmt.Sprintf("has a demand of %s that cannot be made of deliveries of at least %s, as a vehicle holds %s",
			in.amount(c.Demand), in.amount(c.LeastDelivery()), in.amount(largest))
	}
	return ""
}
