package format

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// applyOptions changes the instance as the options ask.
func applyOptions(b *source.Builder) error {
	in := b.Instance
	if b.Rounding != pb.Rounding_ROUNDING_UNSPECIFIED {
		if in.GetCosts() == nil {
			in.Rounding = b.Rounding
		} else {
			b.Notef("%s changes nothing, because the costs are a matrix.", source.Rounding)
		}
	}
	in.ShortestPaths = in.GetShortestPaths() || b.ShortestPaths
	in.UnservedPenalty = cmp.Or(b.UnservedPenalty, in.UnservedPenalty)
	in.Unit = cmp.Or(b.Unit, in.Unit)
	for _, step := range []func(*source.Builder) error{keepFirstCustomers, fitUnit, applyFleet, applySpeed} {
		if err := step(b); err != nil {
			return err
		}
	}
	applyVisitRules(b)
	stateUnits(b)
	return nil
}

func keepFirstCustomers(b *source.Builder) error {
	if b.Customers == nil {
		return nil
	}
	in, keep := b.Instance, *b.Customers
	have := len(in.GetCustomers())
	if keep > have {
		return source.Say("%s is %d, but there are only %d", source.Customers, keep, have)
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
func fitUnit(b *source.Builder) error {
	if b.Literal || b.Instance.Unit != nil {
		return nil
	}
	const finest = 6
	decimals := 0
	for _, customer := range b.Instance.GetCustomers() {
		_, fraction, _ := strings.Cut(text.Exact(customer.GetDemand()), ".")
		if decimals = max(decimals, len(fraction)); decimals > finest {
			return fmt.Errorf("the demand of %s is %s; round it to at most %d decimals",
				text.Quote(customer.GetId()), text.Exact(customer.GetDemand()), finest)
		}
	}
	if decimals > 0 {
		b.Instance.Unit = new(math.Pow10(-decimals))
		b.Notef("Demands have decimals, so orders are split in steps of %s. %s changes that.", text.Exact(b.Instance.GetUnit()), source.Unit)
	}
	return nil
}

func applyFleet(b *source.Builder) error {
	in := b.Instance
	if len(in.GetVehicleTypes()) == 0 && b.Capacity != nil {
		b.OneKindOfVehicle(0)
	}
	types := in.GetVehicleTypes()
	switch {
	case len(types) == 0 && len(in.GetDepots()) > 0:
		return source.Say("no vehicles are given: add %s, or %s, or a sheet named Vehicles", source.Capacity.As("Q"), source.Fleet.As("FILE"))
	case len(types) > 1 && b.Capacity != nil && !b.SharedFleet:
		return source.Say("%s does not say which of the %d vehicle types it is for; change the file instead", source.Capacity, len(types))
	case len(types) > 1 && b.Vehicles != nil && *b.Vehicles != source.Unlimited:
		return source.Say("%s does not say how many there are of each of the %d types or depots; give counts in a file", source.Vehicles, len(types))
	}
	for _, vehicle := range types {
		vehicle.Capacity = *cmp.Or(b.Capacity, &vehicle.Capacity)
		vehicle.FixedCost = *cmp.Or(b.FixedCost, &vehicle.FixedCost)
		vehicle.OpenRoute = vehicle.OpenRoute || b.OpenRoutes
		if b.MaxDuration != nil {
			length, err := b.RouteDuration(*b.MaxDuration)
			if err != nil {
				return source.Say("%s: %v", source.MaxDuration, err)
			}
			vehicle.MaxDuration = &length
		}
		switch {
		case b.Vehicles == nil:
		case *b.Vehicles == source.Unlimited:
			vehicle.Count = nil
		case *b.Vehicles == source.Fewest:
			total := 0.0
			for _, customer := range in.GetCustomers() {
				total += math.Round(units(in, customer.GetDemand()))
			}
			vehicle.Count = new(loads(total, units(in, vehicle.GetCapacity())))
		default:
			vehicle.Count = new(int32(*b.Vehicles))
		}
	}
	return nil
}

func applySpeed(b *source.Builder) error {
	in := b.Instance
	switch {
	case b.Speed != nil && b.PerHour:
		in.Speed = new(*b.Speed / text.MinutesPerHour)
	case b.Speed != nil:
		in.Speed = b.Speed
	case b.PerHour && !b.Literal && !b.Roads && in.GetTravelTimes() == nil && source.HasDeadlines(in):
		return source.Say("times are in minutes and distances in %s, so a speed is needed: "+
			"give %s in %[1]s per hour, or %[3]s in minutes", source.DistanceUnit(in, "their own units"), source.Speed.As("V"), source.TravelTimes.As("FILE"))
	}
	return nil
}

// stateUnits tells what a spreadsheet's numbers were taken to mean.
func stateUnits(b *source.Builder) {
	switch in := b.Instance; {
	case b.Literal || !b.PerHour:
	case b.Speed != nil && !b.Roads:
		b.Notef("Times are in minutes, distances in %s, and the speed is %s %s an hour.",
			source.DistanceUnit(in, "their own units"), text.Exact(*b.Speed), source.DistanceUnit(in, "of those"))
	case in.GetTravelTimes() != nil || b.Roads:
		b.Notef("Times, travel times included, are in minutes, and distances in %s.", source.DistanceUnit(in, "their own units"))
	}
}

func applyVisitRules(b *source.Builder) {
	for _, customer := range b.Instance.GetCustomers() {
		customer.MinDelivery = *cmp.Or(b.MinDelivery, &customer.MinDelivery)
		if b.MaxVisits != nil {
			customer.MaxVisits = int32(max(0, *b.MaxVisits))
		}
	}
	if b.MaxVisits != nil && *b.MaxVisits == source.Fewest {
		LimitVisits(b.Instance)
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
		return text.Significant(amount/unit, 15)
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
