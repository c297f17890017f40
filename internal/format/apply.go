package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// applyOptions changes the instance as the options ask.
func (r *reader) applyOptions() error {
	in := r.Instance
	if r.Rounding != pb.Rounding_ROUNDING_UNSPECIFIED {
		if in.GetCosts() == nil {
			in.Rounding = r.Rounding
		} else {
			r.notef("--rounding changes nothing, because the costs are a matrix.")
		}
	}
	in.ShortestPaths = in.GetShortestPaths() || r.ShortestPaths
	in.UnservedPenalty = cmp.Or(r.UnservedPenalty, in.UnservedPenalty)
	in.Unit = cmp.Or(r.Unit, in.Unit)
	for _, step := range []func() error{r.keepFirstCustomers, r.fitUnit, r.applyFleet, r.applySpeed} {
		if err := step(); err != nil {
			return err
		}
	}
	r.applyVisitRules()
	r.stateUnits()
	return nil
}

func (r *reader) keepFirstCustomers() error {
	if r.Customers == nil {
		return nil
	}
	in, keep := r.Instance, *r.Customers
	have := len(in.GetCustomers())
	if keep > have {
		return fmt.Errorf("--customers is %d, but there are only %d", keep, have)
	}
	before, after := len(in.GetDepots())+have, len(in.GetDepots())+keep
	for _, matrix := range []*pb.Matrix{in.GetCosts(), in.GetTravelTimes()} {
		if matrix == nil {
			continue
		}
		if len(matrix.Values) != before*before {
			return fmt.Errorf("a matrix has %d values, but %d locations need %d", len(matrix.Values), before, before*before)
		}
		for row := range after {
			copy(matrix.Values[row*after:][:after], matrix.Values[row*before:])
		}
		matrix.Values = matrix.Values[:after*after]
	}
	in.Customers = in.Customers[:keep]
	return nil
}

// fitUnit gives decimal demands the largest power of ten that divides them all.
func (r *reader) fitUnit() error {
	if r.isJSON || r.Instance.Unit != nil {
		return nil
	}
	const finest = 6
	decimals := 0
	for _, customer := range r.Instance.GetCustomers() {
		_, fraction, _ := strings.Cut(Exact(customer.GetDemand()), ".")
		if decimals = max(decimals, len(fraction)); decimals > finest {
			return fmt.Errorf("the demand of %s is %s; round it to at most %d decimals",
				quote(customer.GetId()), Exact(customer.GetDemand()), finest)
		}
	}
	if decimals > 0 {
		r.Instance.Unit = new(math.Pow10(-decimals))
		r.notef("Demands have decimals, so orders are split in steps of %s. --unit changes that.", Exact(r.Instance.GetUnit()))
	}
	return nil
}

func (r *reader) applyFleet() error {
	in := r.Instance
	if len(in.GetVehicleTypes()) == 0 && r.Capacity != nil {
		r.oneKindOfVehicle(0)
	}
	types := in.GetVehicleTypes()
	switch {
	case len(types) == 0 && len(in.GetDepots()) > 0:
		return errors.New("no vehicles are given: add --capacity Q, or --fleet FILE, or a sheet named Vehicles")
	case len(types) > 1 && r.Capacity != nil && !r.sharedFleet:
		return fmt.Errorf("--capacity does not say which of the %d vehicle types it is for; change the file instead", len(types))
	case len(types) > 1 && r.Vehicles != nil && *r.Vehicles != Unlimited:
		return fmt.Errorf("--vehicles does not say how many there are of each of the %d types or depots; give counts in a file", len(types))
	}
	for _, vehicle := range types {
		vehicle.Capacity = *cmp.Or(r.Capacity, &vehicle.Capacity)
		vehicle.FixedCost = *cmp.Or(r.FixedCost, &vehicle.FixedCost)
		vehicle.OpenRoute = vehicle.OpenRoute || r.OpenRoutes
		if r.MaxDuration != nil {
			length, err := r.routeDuration(*r.MaxDuration)
			if err != nil {
				return fmt.Errorf("--max-duration: %w", err)
			}
			vehicle.MaxDuration = &length
		}
		switch {
		case r.Vehicles == nil:
		case *r.Vehicles == Unlimited:
			vehicle.Count = nil
		case *r.Vehicles == Fewest:
			total := 0.0
			for _, customer := range in.GetCustomers() {
				total += math.Round(units(in, customer.GetDemand()))
			}
			vehicle.Count = new(loads(total, units(in, vehicle.GetCapacity())))
		default:
			vehicle.Count = new(int32(*r.Vehicles))
		}
	}
	return nil
}

// oneKindOfVehicle stations an unlimited number of vehicles at each depot.
func (r *reader) oneKindOfVehicle(capacity float64) {
	r.sharedFleet = true
	for _, depot := range r.Instance.GetDepots() {
		vehicle := &pb.VehicleType{Capacity: capacity}
		if len(r.Instance.GetDepots()) > 1 {
			vehicle.Id, vehicle.DepotId = depot.GetId(), depot.GetId()
		}
		r.Instance.VehicleTypes = append(r.Instance.VehicleTypes, vehicle)
	}
}

func (r *reader) applySpeed() error {
	in := r.Instance
	switch {
	case r.Speed != nil && r.perHour:
		in.Speed = new(*r.Speed / minutesPerHour)
	case r.Speed != nil:
		in.Speed = r.Speed
	case r.perHour && !r.isJSON && in.GetTravelTimes() == nil && hasDeadlines(in):
		return fmt.Errorf("times are in minutes and distances in %s, so a speed is needed: "+
			"give --speed in %[1]s per hour, or --travel-times FILE in minutes", distanceUnit(in, "their own units"))
	}
	return nil
}

// stateUnits tells what a spreadsheet's numbers were taken to mean.
func (r *reader) stateUnits() {
	switch in := r.Instance; {
	case r.isJSON || !r.perHour:
	case r.Speed != nil:
		r.notef("Times are in minutes, distances in %s, and the speed is %s %s an hour.",
			distanceUnit(in, "their own units"), Exact(*r.Speed), distanceUnit(in, "of those"))
	case in.GetTravelTimes() != nil:
		r.notef("Times, travel times included, are in minutes, and distances in %s.", distanceUnit(in, "their own units"))
	}
}

func (r *reader) applyVisitRules() {
	for _, customer := range r.Instance.GetCustomers() {
		customer.MinDelivery = *cmp.Or(r.MinDelivery, &customer.MinDelivery)
		if r.MaxVisits != nil {
			customer.MaxVisits = int32(max(0, *r.MaxVisits))
		}
	}
	if r.MaxVisits != nil && *r.MaxVisits == Fewest {
		LimitVisits(r.Instance)
	}
}

// LimitVisits allows each customer no more visits than the largest vehicle needs
// to bring its order.
func LimitVisits(in *pb.Instance) {
	largest := 0.0
	for _, vehicle := range in.GetVehicleTypes() {
		if vehicle.Count == nil || vehicle.GetCount() > 0 {
			largest = max(largest, vehicle.GetCapacity())
		}
	}
	for _, customer := range in.GetCustomers() {
		needed := loads(math.Round(units(in, customer.GetDemand())), units(in, largest))
		customer.MaxVisits = min(needed, cmp.Or(customer.GetMaxVisits(), needed))
	}
}

// units measures an amount in the instance's unit, without the noise of a
// floating-point quotient.
func units(in *pb.Instance, amount float64) float64 {
	if unit := in.GetUnit(); unit != 0 && unit != 1 {
		return significant(amount/unit, 15)
	}
	return amount
}

// loads returns how many vehicles hold a demand, and at least 1. Both amounts are
// in units.
func loads(demand, capacity float64) int32 {
	if count := math.Ceil(demand / math.Floor(capacity)); count > 1 {
		return int32(min(count, math.MaxInt32))
	}
	return 1
}
