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

func AnySite(in *pb.Instance, test func(Site) bool) bool {
	for s := range Sites(in) {
		if test(s) {
			return true
		}
	}
	return false
}

func Locations(in *pb.Instance) int { return len(in.GetDepots()) + len(in.GetCustomers()) }

func HasWindows(in *pb.Instance) bool {
	return AnySite(in, func(s Site) bool { return s.GetWindow() != nil })
}

func HasService(in *pb.Instance) bool {
	return AnySite(in, func(s Site) bool { return s.GetServiceTime() != 0 })
}

// HasDeadlines reports whether the instance has windows or a maximum duration.
func HasDeadlines(in *pb.Instance) bool {
	limited := func(t *pb.VehicleType) bool { return t.MaxDuration != nil }
	return HasWindows(in) || slices.ContainsFunc(in.GetVehicleTypes(), limited)
}

// IsGeographic reports whether every site has a latitude and a longitude.
func IsGeographic(in *pb.Instance) bool {
	return !AnySite(in, func(s Site) bool { return s.GetLatLng() == nil })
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

func AtPoint(x, y float64) *pb.Customer_Point {
	return &pb.Customer_Point{Point: &pb.Point{X: x, Y: y}}
}

func AtLatLng(latitude, longitude float64) *pb.Customer_LatLng {
	return &pb.Customer_LatLng{LatLng: &pb.LatLng{Latitude: latitude, Longitude: longitude}}
}
