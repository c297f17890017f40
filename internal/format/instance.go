package format

import (
	"iter"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Site is what depots and customers have in common.
type Site interface {
	GetId() string
	GetPoint() *pb.Point
	GetLatLng() *pb.LatLng
	GetWindow() *pb.TimeWindow
	GetServiceTime() float64
}

// Sites yields the depots and then the customers, which is the order of a matrix.
func Sites(in *pb.Instance) iter.Seq[Site] {
	return func(yield func(Site) bool) {
		for _, depot := range in.GetDepots() {
			if !yield(depot) {
				return
			}
		}
		for _, customer := range in.GetCustomers() {
			if !yield(customer) {
				return
			}
		}
	}
}

func anySite(in *pb.Instance, test func(Site) bool) bool {
	for s := range Sites(in) {
		if test(s) {
			return true
		}
	}
	return false
}

func locations(in *pb.Instance) int { return len(in.GetDepots()) + len(in.GetCustomers()) }

func hasWindows(in *pb.Instance) bool {
	return anySite(in, func(s Site) bool { return s.GetWindow() != nil })
}

func hasService(in *pb.Instance) bool {
	return anySite(in, func(s Site) bool { return s.GetServiceTime() != 0 })
}

// hasDeadlines reports whether the instance has windows or a maximum duration.
func hasDeadlines(in *pb.Instance) bool {
	limited := func(t *pb.VehicleType) bool { return t.MaxDuration != nil }
	return hasWindows(in) || slices.ContainsFunc(in.GetVehicleTypes(), limited)
}

// isGeographic reports whether every site has a latitude and a longitude.
func isGeographic(in *pb.Instance) bool {
	return !anySite(in, func(s Site) bool { return s.GetLatLng() == nil })
}

// distanceUnit returns "km" if costs are distances on Earth, or else other.
func distanceUnit(in *pb.Instance, other string) string {
	if in.GetCosts() == nil && isGeographic(in) {
		return "km"
	}
	return other
}

// byID indexes depots or customers.
func byID[S Site](list []S) map[string]S {
	index := make(map[string]S, len(list))
	for _, s := range list {
		index[s.GetId()] = s
	}
	return index
}

// addSite adds a stop to the instance as a depot or as a customer, and records
// its place. Readers describe both as customers.
func (r *reader) addSite(stop *pb.Customer, isDepot bool, at origin, number int) {
	if !isDepot {
		r.Instance.Customers = append(r.Instance.Customers, stop)
		r.mark("customers", at, number)
		return
	}
	if stop.GetDemand() != 0 {
		r.notef("%s: the depot's demand of %s was ignored.", at.place(number), Exact(stop.GetDemand()))
	}
	depot := &pb.Depot{Id: stop.GetId(), Window: stop.GetWindow(), ServiceTime: stop.GetServiceTime()}
	if point := stop.GetPoint(); point != nil {
		depot.Location = &pb.Depot_Point{Point: point}
	} else if latLng := stop.GetLatLng(); latLng != nil {
		depot.Location = &pb.Depot_LatLng{LatLng: latLng}
	}
	r.Instance.Depots = append(r.Instance.Depots, depot)
	r.mark("depots", at, number)
}

func atPoint(x, y float64) *pb.Customer_Point {
	return &pb.Customer_Point{Point: &pb.Point{X: x, Y: y}}
}

func atLatLng(latitude, longitude float64) *pb.Customer_LatLng {
	return &pb.Customer_LatLng{LatLng: &pb.LatLng{Latitude: latitude, Longitude: longitude}}
}
