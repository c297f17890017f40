// Package apitest makes instances for the tests that go through the API.
package apitest

import (
	"math/rand/v2"
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Scattered returns customers spread at random around one depot. The same count gives the same instance.
func Scattered(customers int) *pb.Instance {
	random := rand.New(rand.NewPCG(uint64(customers), 0))
	in := &pb.Instance{
		Depots:       []*pb.Depot{{Id: "d", Location: &pb.Depot_Point{Point: &pb.Point{X: 50, Y: 50}}}},
		VehicleTypes: []*pb.VehicleType{{Capacity: 100}},
	}
	for i := range customers {
		in.Customers = append(in.Customers, &pb.Customer{
			Id:       strconv.Itoa(i),
			Location: &pb.Customer_Point{Point: &pb.Point{X: 100 * random.Float64(), Y: 100 * random.Float64()}},
			Demand:   float64(10 + random.IntN(60)),
		})
	}
	return in
}
