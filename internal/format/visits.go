package format

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
)

func applyVisitRules(b *source.Builder) {
	for _, customer := range b.Instance.GetCustomers() {
		customer.MinDelivery = *cmp.Or(b.MinDelivery, &customer.MinDelivery)
		if b.MaxVisits != nil {
			customer.MaxVisits = int32(max(0, *b.MaxVisits))
		}
	}
	if b.MaxVisits == nil || *b.MaxVisits != source.Fewest {
		return
	}
	in := b.Instance
	awaitsTimes := (b.Roads || in.GetRoads() != nil) && in.GetTravelTimes() == nil
	if b.VisitsAwaitRoads = awaitsTimes && newWorkClock(in) != nil; !b.VisitsAwaitRoads {
		LimitVisits(in)
	}
}

// LimitVisits allows each site no more stops than its locked ones, and those that it takes
// the vehicles that may go there to bring the rest of its orders.
func LimitVisits(in *pb.Instance) {
	v := newVisits(in)
	sites := map[string][]*pb.Customer{}
	for _, customer := range in.GetCustomers() {
		if site := customer.GetSite(); site != "" {
			sites[site] = append(sites[site], customer)
		} else {
			v.limitSite([]*pb.Customer{customer})
		}
	}
	for _, orders := range sites {
		v.limitSite(orders)
	}
}

// visits knows what is left to bring after the locked trips.
type visits struct {
	in *pb.Instance
	// brought and stops are those of the locked trips, by the id of an order. A stop
	// counts for the order that it starts with.
	brought, stops map[string]float64
	clock          *workClock
}

func newVisits(in *pb.Instance) visits {
	v, orders := visits{in, map[string]float64{}, map[string]float64{}, newWorkClock(in)}, source.ByID(in.GetCustomers())
	for _, route := range in.GetLockedRoutes() {
		previous := ""
		for _, visit := range route.GetVisits() {
			id := visit.GetCustomerId()
			if site := orders[id].GetSite(); site == "" || site != previous {
				v.stops[id]++
			}
			v.brought[id], previous = v.brought[id]+visit.GetQuantity(), orders[id].GetSite()
		}
	}
	return v
}

// open returns the units of an order that no locked trip brings.
func (v visits) open(order *pb.Customer) float64 {
	return max(0, math.Round(units(v.in, order.GetDemand()-v.brought[order.GetId()])))
}

func (v visits) limitSite(orders []*pb.Customer) {
	// Orders that need different vehicles may have to come apart.
	bySkills, apart, locked := map[string][]*pb.Customer{}, 0.0, 0.0
	for _, order := range orders {
		if locked += v.stops[order.GetId()]; v.open(order) > 0 {
			key := strings.Join(slices.Sorted(slices.Values(order.GetSkills())), "\x00")
			bySkills[key] = append(bySkills[key], order)
		}
	}
	for _, alike := range bySkills {
		apart += v.fewestStops(alike)
	}
	needed := asCount(locked + min(apart, v.fewestStops(orders)))
	for _, order := range orders {
		order.MaxVisits = min(needed, cmp.Or(order.GetMaxVisits(), needed))
	}
}

// fewestStops returns how many trips of the best type bring some orders, or infinity if no type can.
func (v visits) fewestStops(orders []*pb.Customer) float64 {
	fewest := math.Inf(1)
	for _, vehicle := range v.in.GetVehicleTypes() {
		lacks := func(skill string) bool { return !slices.Contains(vehicle.GetSkills(), skill) }
		isBarred := func(order *pb.Customer) bool {
			return v.open(order) > 0 && slices.ContainsFunc(order.GetSkills(), lacks)
		}
		if (vehicle.Count == nil || vehicle.GetCount() > 0) && !slices.ContainsFunc(orders, isBarred) {
			fewest = min(fewest, v.tripsFor(vehicle, orders))
		}
	}
	return fewest
}

// cargo is an order as one vehicle sees it.
type cargo struct {
	units float64
	// shares has the share of each of the vehicle's limits that one unit takes.
	shares []float64
}

// slack forgives the noise in sums of shares.
const slack = 1e-9

func (v visits) tripsFor(vehicle *pb.VehicleType, orders []*pb.Customer) float64 {
	names := slices.Sorted(maps.Keys(vehicle.GetLoadLimits()))
	room := math.Floor(units(v.in, vehicle.GetCapacity()))
	var all []cargo
	trips, total, loads := 0.0, 0.0, make([]float64, len(names))
	for _, order := range orders {
		c := cargo{v.open(order), []float64{1 / room}}
		if c.units == 0 {
			continue
		}
		fits := v.clock.mostInTime(vehicle, order, room)
		total += c.units / fits
		for i, name := range names {
			share := 0.0
			if load := order.GetLoads()[name]; load > 0 {
				share = load * (c.units / math.Round(units(v.in, order.GetDemand()))) / vehicle.GetLoadLimits()[name]
			}
			loads[i], c.shares = loads[i]+share, append(c.shares, share/c.units)
			fits = min(fits, math.Floor(c.units/share+slack))
		}
		trips, all = max(trips, math.Ceil(c.units/fits)), append(all, c)
	}
	if len(all) == 0 {
		return 0
	}
	trips = max(trips, math.Ceil(total-slack), math.Ceil(slices.Max(append(loads, 0))-slack))
	// Units cannot be cut, so the orders of a site may need more trips than their sums do.
	const mostTried = 100
	for len(all) > 1 && len(names) > 0 && trips < mostTried && !spreads(all, int(trips)) {
		trips++
	}
	return trips
}

// spreads reports whether orders fit so many trips if each is shared out evenly, with what
// is left over on the emptiest trips.
func spreads(orders []cargo, count int) bool {
	trips := make([][]float64, count)
	for i := range trips {
		trips[i] = make([]float64, len(orders[0].shares))
	}
	slices.SortStableFunc(orders, func(a, b cargo) int { return cmp.Compare(slices.Max(b.shares), slices.Max(a.shares)) })
	for _, order := range orders {
		slices.SortStableFunc(trips, func(a, b []float64) int { return cmp.Compare(slices.Max(a), slices.Max(b)) })
		for i, trip := range trips {
			taken := math.Ceil((order.units - float64(i)) / float64(count))
			for limit, share := range order.shares {
				trip[limit] += taken * share
			}
		}
	}
	return !slices.ContainsFunc(trips, func(trip []float64) bool { return slices.Max(trip) > 1+slack })
}

// asCount returns a number of vehicles or visits as the API takes it, and at least 1.
func asCount(count float64) int32 {
	if count > 1 {
		return int32(min(count, math.MaxInt32))
	}
	return 1
}
