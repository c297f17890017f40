package source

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

// anySite reports whether a depot or a customer passes a test.
func anySite(in *pb.Instance, test func(Site) bool) bool {
	for s := range Sites(in) {
		if test(s) {
			return true
		}
	}
	return false
}

// Locations counts the depots and the customers.
func Locations(in *pb.Instance) int { return len(in.GetDepots()) + len(in.GetCustomers()) }

// HasWindows reports whether any site has a window.
func HasWindows(in *pb.Instance) bool {
	return anySite(in, func(s Site) bool { return s.GetWindow() != nil }) ||
		slices.ContainsFunc(in.GetCustomers(), func(c *pb.Customer) bool { return len(c.GetWindows()) > 0 })
}

// HasService reports whether any site has a service time.
func HasService(in *pb.Instance) bool {
	return anySite(in, func(s Site) bool { return s.GetServiceTime() != 0 })
}

// HasDeadlines reports whether the instance has a rule or a cost that depends on how long
// driving takes.
func HasDeadlines(in *pb.Instance) bool {
	limited := func(t *pb.VehicleType) bool {
		return t.MaxDuration != nil || t.GetShift() != nil || len(t.GetBreaks()) > 0 || t.GetCostPerTime() != 0
	}
	released := func(c *pb.Customer) bool { return c.GetReleaseTime() != 0 }
	return HasWindows(in) || slices.ContainsFunc(in.GetCustomers(), released) || slices.ContainsFunc(in.GetVehicleTypes(), limited)
}

// IsGeographic reports whether every site has a latitude and a longitude.
func IsGeographic(in *pb.Instance) bool {
	return !anySite(in, func(s Site) bool { return s.GetLatLng() == nil })
}

// DistanceUnit returns "km" if costs are distances on Earth, or else other.
func DistanceUnit(in *pb.Instance, other string) string {
	if in.GetCosts() == nil && IsGeographic(in) {
		return "km"
	}
	return other
}

// ByID indexes depots or customers.
func ByID[S Site](list []S) map[string]S {
	index := make(map[string]S, len(list))
	for _, s := range list {
		index[s.GetId()] = s
	}
	return index
}

// AtPoint returns a location in the plane.
func AtPoint(x, y float64) *pb.Customer_Point {
	return &pb.Customer_Point{Point: &pb.Point{X: x, Y: y}}
}

// AtLatLng returns a location on Earth.
func AtLatLng(latitude, longitude float64) *pb.Customer_LatLng {
	return &pb.Customer_LatLng{LatLng: &pb.LatLng{Latitude: latitude, Longitude: longitude}}
}
