package format

import (
	"cmp"
	"fmt"
	"math"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// applyOptions changes the instance as the options ask.
func applyOptions(b *source.Builder, sheets *sheet.Reader, at source.Origin) {
	in := b.Instance
	if b.Rounding != pb.Rounding_ROUNDING_UNSPECIFIED {
		if in.GetCosts() == nil && !b.Roads {
			in.Rounding = b.Rounding
		} else {
			b.Notef("%s changes nothing, because the costs are a matrix.", source.Rounding)
		}
	}
	in.ShortestPaths = in.GetShortestPaths() || b.ShortestPaths
	in.UnservedPenalty = cmp.Or(b.UnservedPenalty, in.UnservedPenalty)
	in.Unit = cmp.Or(b.Unit, in.Unit)
	check := func(err error) { b.Fail(at.Wrap(source.Whole, err)) }
	check(keepFirstCustomers(b))
	if len(in.GetVehicleTypes()) > 0 || !sheets.HasFleet() {
		check(applyFleet(b))
	}
	check(fitUnit(b, sheets.DemandIsBulk()))
	if !sheets.LacksMatrix() {
		check(applySpeed(b))
	}
	applyFewestVehicles(b)
	applyVisitRules(b)
	stateUnits(b)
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

func applyFleet(b *source.Builder) error {
	in := b.Instance
	if len(in.GetVehicleTypes()) == 0 && b.Capacity != nil {
		b.OneKindOfVehicle(0)
	}
	types := in.GetVehicleTypes()
	switch {
	case len(types) == 0 && b.Capacity == nil && (len(in.GetDepots()) > 0 || b.RowOrder != nil):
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
		if b.MaxTrips != nil {
			vehicle.MaxTrips = new(int32(max(0, *b.MaxTrips)))
		}
		switch {
		case b.Vehicles == nil:
		case *b.Vehicles == source.Unlimited:
			vehicle.Count = nil
		case *b.Vehicles != source.Fewest:
			vehicle.Count = new(int32(*b.Vehicles))
		}
	}
	return nil
}

// applyFewestVehicles leaves as many vehicles as hold all demand on all their trips.
func applyFewestVehicles(b *source.Builder) {
	in := b.Instance
	if b.Vehicles == nil || *b.Vehicles != source.Fewest || len(in.GetVehicleTypes()) != 1 {
		return
	}
	vehicle := in.GetVehicleTypes()[0]
	trips := 0.0
	for _, t := range totals(in, "")[1:] {
		trips = max(trips, math.Ceil(t.Ordered/cmp.Or(vehicle.GetLoadLimits()[t.Measure], math.Inf(1))-slack))
	}
	demand := 0.0
	for _, customer := range in.GetCustomers() {
		demand += math.Round(units(in, customer.GetDemand()))
	}
	trips = max(trips, math.Ceil(demand/math.Floor(units(in, vehicle.GetCapacity()))))
	each := float64(*cmp.Or(vehicle.MaxTrips, new(int32(1))))
	vehicle.Count = new(asCount(math.Ceil(trips / cmp.Or(each, math.Inf(1)))))
}

func applySpeed(b *source.Builder) error {
	const fastestInKm = 300
	in := b.Instance
	switch {
	case b.Speed != nil && b.PerHour && b.Length == text.Metre && *b.Speed < fastestInKm:
		b.Notef("Distances are in metres, so the speed was taken to be in km an hour.")
		b.Speed = new(text.Kilometre.To(text.Metre, *b.Speed))
		fallthrough
	case b.Speed != nil && b.PerHour:
		in.Speed = new(*b.Speed / text.MinutesPerHour)
	case b.Speed != nil:
		in.Speed = b.Speed
	case b.PerHour && !b.Literal && !b.Roads && in.GetTravelTimes() == nil && source.HasDeadlines(in):
		return source.Say("times are in minutes and distances in %s, so a speed is needed: "+
			"give %s in %[1]s per hour, or %[3]s in minutes", lengthName(b, "their own units"), source.Speed.As("V"), source.TravelTimes.As("FILE"))
	}
	return nil
}

func lengthName(b *source.Builder, unknown string) string {
	return source.DistanceUnit(b.Instance, cmp.Or(b.Length.Name, unknown))
}

// stateUnits tells what a spreadsheet's numbers were taken to mean.
func stateUnits(b *source.Builder) {
	switch in := b.Instance; {
	case b.Literal || !b.PerHour:
	case b.Speed != nil && !b.Roads:
		b.Notef("Times are in minutes, distances in %s, and the speed is %s %s an hour.",
			lengthName(b, "their own units"), text.Rounded(*b.Speed), lengthName(b, "of those"))
	case in.GetTravelTimes() != nil || b.Roads:
		b.Notef("Times, travel times included, are in minutes, and distances in %s.", lengthName(b, "their own units"))
	}
}
