package split

import "github.com/splitroute/splitroute/vrp"

// vehicle identifies one vehicle, unless its number is 0.
type vehicle struct{ kind, number int }

func vehicleOf(route vrp.Route) vehicle { return vehicle{route.VehicleType, route.Vehicle} }

// locksOf returns the indices of each vehicle's locked routes.
func locksOf(in *vrp.Instance) map[vehicle][]int {
	locks := map[vehicle][]int{}
	for i, locked := range in.LockedRoutes {
		locks[vehicleOf(locked.Route)] = append(locks[vehicleOf(locked.Route)], i)
	}
	return locks
}

// stopsLeft returns, by customer, the stops that its site accepts after the locked trips.
func stopsLeft(in *vrp.Instance) []int64 {
	atOrder, atSite := make([]int, len(in.Customers)), map[string]int{}
	for _, locked := range in.LockedRoutes {
		previous := ""
		for _, v := range locked.Visits {
			address := in.Customers[v.Customer].Address
			if address == "" {
				atOrder[v.Customer]++
			} else if address != previous {
				atSite[address]++
			}
			previous = address
		}
	}
	left := make([]int64, len(in.Customers))
	for i := range left {
		if c := &in.Customers[i]; c.MaxVisits == 0 {
			left[i] = unlimited
		} else {
			left[i] = int64(max(0, c.MaxVisits-atOrder[i]-atSite[c.Address]))
		}
	}
	return left
}
