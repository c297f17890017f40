package solve

import (
	"cmp"
	"maps"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// vehicle is one numbered vehicle of a type.
type vehicle struct{ kind, number int }

func vehicleOf(route vrp.Route) vehicle { return vehicle{route.VehicleType, route.Vehicle} }

func (v vehicle) compare(other vehicle) int { return cmp.Or(v.kind-other.kind, v.number-other.number) }

// keeper puts trips back on the vehicles that had them in an initial plan, as far
// as that costs nothing. Drivers have been told their work.
type keeper struct {
	in *vrp.Instance
	// owners are those of the initial plan's trips, and had lists its visits by customer.
	owners []vehicle
	had    map[int][]pastVisit
	// visits and locked count each vehicle's visits in that plan, and its locked trips.
	visits, locked map[vehicle]int
}

type pastVisit struct {
	trip     int
	quantity int64
}

func newKeeper(in *vrp.Instance, initial []vrp.Route) *keeper {
	k := &keeper{in: in, had: map[int][]pastVisit{}, visits: map[vehicle]int{}, locked: map[vehicle]int{}}
	for _, route := range vrp.NumberVehicles(initial) {
		if route.VehicleType < 0 || route.Vehicle > in.VehicleTypes[route.VehicleType].Available() {
			continue
		}
		for _, visit := range route.Visits {
			k.had[visit.Customer] = append(k.had[visit.Customer], pastVisit{len(k.owners), visit.Quantity})
		}
		k.owners = append(k.owners, vehicleOf(route))
		k.visits[vehicleOf(route)] += len(route.Visits)
	}
	for _, locked := range in.LockedRoutes {
		k.locked[vehicleOf(locked.Route)]++
	}
	return k
}

// trip is a route, with its likeness to the work of each vehicle in the initial
// plan: the visits that it shares with that vehicle's closest trip.
type trip struct {
	visits   []vrp.Visit
	likeness map[vehicle]float64
}

// tripOf compares each visit with up to so many past visits to its order.
func (k *keeper) tripOf(route vrp.Route, compared int) *trip {
	shared := map[int]float64{}
	for _, visit := range route.Visits {
		had := k.had[visit.Customer]
		for _, past := range had[:min(len(had), compared)] {
			shared[past.trip] += float64(min(past.quantity, visit.Quantity)) / float64(max(past.quantity, visit.Quantity))
		}
	}
	t := &trip{route.Visits, map[vehicle]float64{}}
	for past, visits := range shared {
		t.likeness[k.owners[past]] = max(t.likeness[k.owners[past]], visits)
	}
	return t
}

// comparable returns how many past visits each of a plan's can be compared with, within
// a budget. An order that fills hundreds of trucks says little about whose trip one is.
func (k *keeper) comparable(routes []vrp.Route) int {
	const most, budget = 64, 200_000
	for compared := most; ; compared /= 2 {
		pairs := 0
		for _, route := range routes {
			for _, visit := range route.Visits {
				pairs += min(len(k.had[visit.Customer]), compared)
			}
		}
		if pairs <= budget || compared == 1 {
			return compared
		}
	}
}

// roster has the trips of each vehicle in use.
type roster map[vehicle][]*trip

func (r roster) vehicles() []vehicle { return slices.SortedFunc(maps.Keys(r), vehicle.compare) }

func routesOf(v vehicle, trips []*trip) (routes []vrp.Route) {
	for _, t := range trips {
		routes = append(routes, vrp.Route{VehicleType: v.kind, Vehicle: v.number, Visits: t.visits})
	}
	return routes
}

// arrange returns a valid plan that costs no more than the given one, and uses no
// more vehicles.
func (k *keeper) arrange(routes []vrp.Route) (arranged []vrp.Route) {
	days, compared := roster{}, k.comparable(routes)
	for _, route := range vrp.NumberVehicles(routes) {
		days[vehicleOf(route)] = append(days[vehicleOf(route)], k.tripOf(route, compared))
	}
	days = k.renumber(days)
	k.returnTrips(days)
	for _, v := range days.vehicles() {
		arranged = append(arranged, routesOf(v, days[v])...)
	}
	return arranged
}

// renumber gives each day to the vehicle of its type whose work it is most like,
// the closest pairs first.
func (k *keeper) renumber(days roster) roster {
	type pair struct{ day, owner vehicle }
	likeness := map[pair]float64{}
	for day, trips := range days {
		for _, t := range trips {
			for owner, visits := range t.likeness {
				if owner.kind == day.kind && k.locked[day] == 0 && k.locked[owner] == 0 {
					likeness[pair{day, owner}] = min(likeness[pair{day, owner}]+visits, float64(k.visits[owner]))
				}
			}
		}
	}
	renumbered := roster{}
	give := func(day, owner vehicle) {
		if days[day] != nil && renumbered[owner] == nil {
			renumbered[owner] = days[day]
			delete(days, day)
		}
	}
	for v := range k.locked {
		give(v, v)
	}
	for _, p := range slices.SortedFunc(maps.Keys(likeness), func(a, b pair) int {
		return cmp.Or(cmp.Compare(likeness[b], likeness[a]), k.visits[a.owner]-k.visits[b.owner], len(days[a.day])-len(days[b.day]), a.day.compare(b.day), a.owner.compare(b.owner))
	}) {
		give(p.day, p.owner)
	}
	lowest := map[int]int{}
	for _, day := range days.vehicles() {
		for days[day] != nil {
			lowest[day.kind]++
			give(day, vehicle{day.kind, lowest[day.kind]})
		}
	}
	return renumbered
}
