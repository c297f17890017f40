package vrptest

import (
	"math"
	"strconv"

	"github.com/splitroute/splitroute/vrp"
)

// A unit of an average order has this much of each further measure.
const measurePerUnit = 100

var measures, skills = []string{"kg", "m3"}, []string{"cold", "crane"}

// dayMaker adds the features of a [Day]. It draws times and distances in
// multiples of a usual trip, so that they bind at any size.
type dayMaker struct {
	*generator
	trip float64
	// load is the amount that the first vehicle type holds.
	load float64
}

// addDay follows [generator.finish]. It may leave orders that no vehicle can serve.
func (g *generator) addDay(usualTrip float64) {
	in := g.in
	d := dayMaker{g, usualTrip, in.Amount(in.VehicleTypes[0].Capacity)}
	for i := range in.Depots {
		d.addLoading(&in.Depots[i])
	}
	for i := range in.VehicleTypes {
		d.addHours(&in.VehicleTypes[i])
		d.addRates(&in.VehicleTypes[i])
		d.addLimits(&in.VehicleTypes[i])
	}
	for i := range in.Customers {
		connectToDepots(in, i)
		if i > 0 && g.applies(Sites, 0.45) {
			joinSite(in, i, g.IntN(i))
		}
		d.addOrderTimes(&in.Customers[i])
		d.addOrderNeeds(&in.Customers[i])
	}
	if g.rules.has(Now) {
		in.Now = d.trips(0.5, 2.5)
	}
}

// trips draws a whole time or distance between so many usual trips.
func (d dayMaker) trips(low, high float64) float64 {
	return d.between(int(low*d.trip), int(high*d.trip))
}

func (d dayMaker) addLoading(depot *vrp.Site) {
	if d.applies(LoadingTimes, 0.8) {
		depot.LoadingTime = d.trips(0.1, 0.5)
	}
	if d.applies(LoadingTimes, 0.6) {
		depot.LoadingTimePerAmount = d.trips(0.2, 0.8) / d.load
	}
}

func (d dayMaker) addHours(kind *vrp.VehicleType) {
	if d.applies(Trips, 0.9) {
		kind.MaxTrips = new(oneOf(d.generator, 0, 0, 2, 3))
	}
	if d.applies(Shifts, 0.9) {
		start := d.trips(0, 1)
		kind.Shift = &vrp.Window{Start: start, End: start + d.trips(1.5, 4)}
	}
	if !d.applies(Breaks, 0.9) {
		return
	}
	// Windows may overlap, but each opens when the break before it can be over.
	free := kind.Hours().Start
	for range oneOf(d.generator, 1, 1, 2) {
		opens, duration := free+d.trips(0.3, 1.5), d.trips(0.3, 0.8)
		rest := vrp.Break{Window: vrp.Window{Start: opens, End: opens + d.trips(0, 0.5)}, Duration: duration}
		kind.Breaks = append(kind.Breaks, rest)
		free = opens + duration
	}
	if kind.Shift != nil {
		kind.Shift.End = max(kind.Shift.End, free)
	}
}

func (d dayMaker) addRates(kind *vrp.VehicleType) {
	if d.applies(DistanceRates, 0.8) {
		kind.CostPerDistance = new(oneOf(d.generator, 0.25, 0.5, 1.5, 2))
	}
	if d.applies(TimeCosts, 0.8) {
		kind.CostPerTime = oneOf(d.generator, 0.25, 0.5, 1, 2)
	}
	if d.applies(SpeedFactors, 0.8) {
		kind.SpeedFactor = oneOf(d.generator, 0.5, 0.8, 1.25, 2)
	}
}

func (d dayMaker) addLimits(kind *vrp.VehicleType) {
	for _, name := range measures {
		if d.applies(Loads, 0.7) {
			share := oneOf(d.generator, 0.8, 1, 1, 1.25)
			set(&kind.LoadLimits, name, math.Round(share*measurePerUnit*float64(kind.Capacity)))
		}
	}
	for _, skill := range skills {
		if d.applies(Skills, 0.3) {
			kind.Skills = append(kind.Skills, skill)
		}
	}
	if d.applies(MaxDistance, 0.9) {
		kind.MaxDistance = new(d.trips(0.7, 2))
	}
	if d.applies(MaxStops, 0.9) {
		const unitsPerStop = 20 // larger vehicles have more and smaller orders to serve
		kind.MaxStops = oneOf(d.generator, 1, 2, 2, 3) * (1 + int(kind.Capacity)/unitsPerStop)
	}
	if !kind.OpenRoute && d.applies(EndDepots, 0.7) {
		kind.EndDepot = new((kind.Depot + 1) % len(d.in.Depots))
	}
}

func (d dayMaker) addOrderTimes(c *vrp.Customer) {
	if d.applies(SeveralWindows, 0.6) {
		var windows []vrp.Window
		for closed := 0.0; len(windows) < oneOf(d.generator, 2, 2, 3); closed = windows[len(windows)-1].End {
			opens := closed + d.trips(0.3, 1.5)
			windows = append(windows, vrp.Window{Start: opens, End: opens + d.trips(0, 0.5)})
		}
		c.Windows = windows
	}
	if d.applies(ReleaseTimes, 0.5) {
		c.ReleaseTime = d.trips(0.5, 3)
	}
	if d.applies(UnloadingTimes, 0.8) {
		c.ServiceTimePerAmount = d.trips(0.2, 1.2) / d.load
	}
}

func (d dayMaker) addOrderNeeds(c *vrp.Customer) {
	for _, name := range measures {
		if c.Demand > 0 && d.applies(Loads, 0.8) {
			density := oneOf(d.generator, 0.3, 0.5, 1, 1.5, 2)
			set(&c.Loads, name, math.Round(density*measurePerUnit*float64(c.Demand)))
		}
	}
	for _, skill := range skills {
		if d.applies(Skills, 0.25) {
			c.Skills = append(c.Skills, skill)
		}
	}
	if d.applies(OrderPenalties, 0.5) {
		c.UnservedPenalty = new(d.trips(0, 4) / d.load)
	}
	if d.applies(Names, 0.8) {
		c.Name = "Shop " + c.ID
		set(&c.Details, "phone", strconv.Itoa(d.IntN(1_000_000)))
	}
}

// joinSite moves a customer to the address of another.
func joinSite(in *vrp.Instance, customer, other int) {
	c, host := &in.Customers[customer], &in.Customers[other]
	if host.Address == "" {
		host.Address = "at " + host.ID
	}
	c.Address, c.X, c.Y, c.ServiceTime, c.MaxVisits = host.Address, host.X, host.Y, host.ServiceTime, host.MaxVisits
	n, moved, to := in.Locations(), in.Location(customer), in.Location(other)
	for _, matrix := range [][]float64{in.Costs, in.TravelTimes} {
		if matrix == nil {
			continue
		}
		copy(matrix[moved*n:][:n], matrix[to*n:])
		for from := range n {
			matrix[from*n+moved] = matrix[from*n+to]
		}
	}
}

func set[V any](values *map[string]V, name string, value V) {
	if *values == nil {
		*values = map[string]V{}
	}
	(*values)[name] = value
}
