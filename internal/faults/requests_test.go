//go:build faults && linux

package faults

import (
	"math"
	"os"
	"time"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/apitest"
)

// scattered is a job of customers spread at random. With 0 iterations it runs for
// its time limit.
func scattered(customers int, limit time.Duration, iterations int64) *pb.CreateJobRequest {
	return &pb.CreateJobRequest{Instance: apitest.Scattered(customers), Options: &pb.SolveOptions{IterationLimit: iterations, TimeLimit: durationpb.New(limit)}}
}

// withMatrix is [scattered] with costs that are dearer towards the east, in whole numbers.
func withMatrix(locations int, iterations int64) *pb.CreateJobRequest {
	request := scattered(locations-1, time.Hour, iterations)
	points := []*pb.Point{request.GetInstance().GetDepots()[0].GetPoint()}
	for _, customer := range request.GetInstance().GetCustomers() {
		points = append(points, customer.GetPoint())
	}
	costs := make([]float64, 0, locations*locations)
	for _, from := range points {
		for _, to := range points {
			east := to.GetX() - from.GetX()
			costs = append(costs, math.Round(7*math.Hypot(east, to.GetY()-from.GetY())+max(0, east)))
		}
	}
	request.Instance.Costs = &pb.Matrix{Values: costs}
	return request
}

// exampleDay is the manual's day, with its trips, hours and breaks.
func exampleDay(limit time.Duration, iterations int64) *pb.CreateJobRequest {
	request := scattered(0, limit, iterations)
	must(0, protojson.Unmarshal(must(os.ReadFile("../../examples/day.json")), request.GetInstance()))
	return request
}

// threeTrips is a day that costs 130, and that one trip for each vehicle cannot serve.
func threeTrips(limit time.Duration, iterations int64) *pb.CreateJobRequest {
	request := scattered(1, limit, iterations)
	request.Instance.Customers[0].Location = &pb.Customer_Point{Point: &pb.Point{X: 53, Y: 54}}
	request.Instance.Customers[0].Demand = 250
	request.Instance.VehicleTypes = []*pb.VehicleType{{Capacity: 100, FixedCost: 100, Count: new(int32(1)), MaxTrips: new(int32(0))}}
	return request
}

// labelled is a job with one field of a day, which changes no plan.
func labelled(limit time.Duration, iterations int64) *pb.CreateJobRequest {
	request := scattered(200, limit, iterations)
	request.Instance.Customers[199].Name = "The Old Mill"
	return request
}
