package wire

import (
	"cmp"
	"errors"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// ReasonRoadsUnavailable is the reason of a FAILED_PRECONDITION whose road service
// gave no usable answer. It has no metadata.
const ReasonRoadsUnavailable = "ROADS_UNAVAILABLE"

// defaultMaxSnapDistance is in kilometres.
const defaultMaxSnapDistance = 0.5

// errAwaitsRoads guards against a plan on straight lines.
var errAwaitsRoads = errors.New("the instance names a road profile, and its matrices have not been fetched from a road service")

// RoadsUnavailable returns the status error for a road service that failed.
func RoadsUnavailable(why string) error { return precondition(ReasonRoadsUnavailable, why, nil) }

// AwaitsRoads reports whether an instance lacks a matrix that a road service is to give.
func AwaitsRoads(in *pb.Instance) bool {
	return in.GetRoads() != nil && (in.GetCosts() == nil || in.GetTravelTimes() == nil)
}

// AddMatrices gives an instance the matrices of another where it has none, without
// copying them.
func AddMatrices(in, from *pb.Instance) {
	in.Costs, in.TravelTimes = cmp.Or(in.GetCosts(), from.GetCosts()), cmp.Or(in.GetTravelTimes(), from.GetTravelTimes())
}

// MaxSnapDistance returns how many kilometres a location may be moved to a road.
func MaxSnapDistance(roads *pb.Roads) float64 {
	if roads.MaxSnapDistance == nil {
		return defaultMaxSnapDistance
	}
	return roads.GetMaxSnapDistance()
}

// checkRoads leaves it to the server to know the profile.
func (r *instanceReader) checkRoads(message *pb.Instance) {
	roads := message.GetRoads()
	if roads == nil {
		return
	}
	s := r.in("roads")
	s.known(roads)
	if roads.GetProfile() == "" {
		s.fault("profile", "is required")
	}
	s.scale("max_snap_distance", roads.MaxSnapDistance)
	if message.Speed != nil && message.GetTravelTimes() == nil {
		r.fault("speed", "has no use beside `roads`, which give the travel times")
	}
	const needed = "needs a latitude and longitude, to be found on the roads"
	for i, depot := range message.GetDepots() {
		if depot.GetLatLng() == nil {
			r.at("depots", i).fault("location", needed)
		}
	}
	for i, customer := range message.GetCustomers() {
		if customer.GetLatLng() == nil {
			r.at("customers", i).fault("location", needed)
		}
	}
}
