package split

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

const unlimited = math.MaxInt64

// fleet is what the vehicles can still do after the locked trips.
type fleet struct {
	in *vrp.Instance
	// groups are the types that have a trip left, largest first.
	groups []group
	// capacity is the largest. With no vehicle, nothing is too large.
	capacity int64
	// visitsLeft is how many more may be checked to see what a vehicle can bring.
	visitsLeft int
}

type group struct {
	*vrp.VehicleType
	index int
	trips int64
	// days holds the locked trips of each vehicle that can drive another, or just one
	// empty day if a vehicle has none.
	days [][]vrp.Route
}

func newFleet(in *vrp.Instance) *fleet {
	const visitsChecked = 1 << 20 // under a second
	f, locks := &fleet{in: in, capacity: cmp.Or(in.MaxCapacity(), unlimited), visitsLeft: visitsChecked}, locksOf(in)
	groups, free := make([]group, len(in.VehicleTypes)), make([]int, len(in.VehicleTypes))
	for i := range groups {
		kind := &in.VehicleTypes[i]
		groups[i], free[i] = group{VehicleType: kind, index: i, trips: tripsOf(kind)}, kind.Available()
	}
	for i, locked := range in.LockedRoutes {
		g, day := &groups[locked.VehicleType], locks[vehicleOf(locked.Route)]
		if g.trips != unlimited {
			g.trips--
		}
		if day[0] != i {
			continue
		}
		if free[g.index]--; len(day) < g.Trips() {
			trips := make([]vrp.Route, len(day))
			for trip, index := range day {
				trips[trip] = in.LockedRoutes[index].Route
			}
			g.days = append(g.days, trips)
		}
	}
	for i, g := range groups {
		if free[i] > 0 {
			g.days = [][]vrp.Route{nil}
		}
		if g.trips > 0 {
			f.groups = append(f.groups, g)
		}
	}
	slices.SortStableFunc(f.groups, func(a, b group) int { return cmp.Compare(b.Capacity, a.Capacity) })
	return f
}

func tripsOf(kind *vrp.VehicleType) int64 {
	trips := int64(min(kind.Available(), math.MaxInt32)) * int64(min(kind.Trips(), math.MaxInt32))
	if trips >= math.MaxInt32 {
		return unlimited
	}
	return trips
}

func (f *fleet) defaultTrucks() int {
	trucks := f.sharesByFleet()
	if trucks == unlimited {
		trucks = f.sharesByLoad()
	}
	return int(min(trucks, math.MaxInt32))
}

// sharesByFleet is the most shares of an order if no trip visits it twice: one for
// each trip, and one that may be left unserved.
func (f *fleet) sharesByFleet() (shares int64) {
	if f.in.UnservedPenalty != nil || f.in.Uses(vrp.FieldOrderPenalty) {
		shares++
	}
	for _, g := range f.groups {
		if g.trips == unlimited {
			return unlimited
		}
		shares += g.trips
	}
	return max(shares, 1)
}

// sharesByLoad is the most shares of an order that a best plan needs, if no
// detour is a shortcut. Where two vehicles that share an order both have room,
// one can take over from the other until it is full or the other's visit is gone;
// and a vehicle with room can take what is unserved. So all shares but one ride
// in full vehicles, and the total demand fills only so many.
func (f *fleet) sharesByLoad() int64 {
	var total int64
	for _, open := range f.in.OpenDemands() {
		total += open
	}
	full, rest := int64(0), max(total-1, 0)
	for _, g := range slices.Backward(f.groups) {
		if g.Capacity > 0 {
			filled := min(g.trips, rest/g.Capacity)
			full, rest = full+filled, rest-filled*g.Capacity
		}
	}
	return full + 1
}
