package client_test

import (
	"context"
	"fmt"
	"log"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// instance is one order of 25 for vans that hold 10.
var instance = &pb.Instance{
	Depots:       []*pb.Depot{{Id: "depot", Location: &pb.Depot_Point{Point: &pb.Point{}}}},
	Customers:    []*pb.Customer{{Id: "bakery", Location: &pb.Customer_Point{Point: &pb.Point{X: 3, Y: 4}}, Demand: 25}},
	VehicleTypes: []*pb.VehicleType{{Id: "van", Capacity: 10}},
}

func ExampleClient_Solve() {
	solver, err := client.Dial(address)
	if err != nil {
		log.Fatal(err)
	}
	defer solver.Close()

	request := &pb.SolveRequest{Instance: instance, Options: &pb.SolveOptions{IterationLimit: 100}}
	for update, err := range solver.Solve(context.Background(), request) {
		if err != nil {
			fmt.Println(err)
		} else if better := update.GetIncumbent(); better != nil {
			fmt.Println("a plan that costs", better.GetSolution().GetCost())
		}
	}
	// Output: a plan that costs 30
}

func ExampleClient_Best() {
	solver, err := client.Dial(address)
	if err != nil {
		log.Fatal(err)
	}
	defer solver.Close()

	request := &pb.SolveRequest{Instance: instance, Options: &pb.SolveOptions{TargetCost: new(30.0)}}
	result, err := solver.Best(context.Background(), request)
	fmt.Println(len(result.GetSolution().GetRoutes()), "routes,", result.GetStopReason(), err)
	// Output: 3 routes, STOP_REASON_TARGET_COST <nil>
}

func ExampleClient_Split() {
	solver, err := client.Dial(address)
	if err != nil {
		log.Fatal(err)
	}
	defer solver.Close()

	report, err := solver.Split(context.Background(), &pb.SplitRequest{Instance: instance})
	for _, order := range report.GetPieces() {
		fmt.Println(order.GetCustomerId(), order.GetQuantities(), err)
	}
	// Output: bakery [9 6 4 2 2 1 1] <nil>
}

func ExampleClient_Check() {
	solver, err := client.Dial(address)
	if err != nil {
		log.Fatal(err)
	}
	defer solver.Close()

	plan := &pb.Solution{Routes: []*pb.Route{{Visits: []*pb.Visit{{CustomerId: "bakery", Quantity: 25}}}}}
	verdict, err := solver.Check(context.Background(), &pb.CheckRequest{Instance: instance, Solution: plan})
	fmt.Println(verdict.GetViolation().GetRule(), err)
	// Output: capacity <nil>
}
