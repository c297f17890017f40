package vrp_test

import (
	"context"
	"fmt"

	"github.com/splitroute/splitroute/vrp"
)

func ExampleCheck() {
	in := &vrp.Instance{
		Depots:       []vrp.Site{{ID: "mill"}},
		Customers:    []vrp.Customer{{Site: vrp.Site{ID: "bakery", X: 3, Y: 4}, Demand: 15}},
		VehicleTypes: []vrp.VehicleType{{ID: "van", Capacity: 10}},
	}
	plan := vrp.Solution{Cost: 20, Routes: []vrp.Route{
		{Visits: []vrp.Visit{{Customer: 0, Quantity: 10}}},
		{Visits: []vrp.Visit{{Customer: 0, Quantity: 5}}},
	}}
	if evaluation, err := vrp.Check(in, plan); err == nil {
		fmt.Println("the bakery has its first load at", evaluation.Schedules[0].Stops[0].StartTime)
	}

	in.Customers[0].MinDelivery = 6
	_, err := vrp.Check(in, plan)
	fmt.Println(err)
	// Output:
	// the bakery has its first load at 5
	// route 2: delivers 5 to customer "bakery", who takes no less than 6
}

func ExampleScreen() {
	in := &vrp.Instance{
		Depots:       []vrp.Site{{ID: "mill"}},
		Customers:    []vrp.Customer{{Site: vrp.Site{ID: "bakery", X: 3, Y: 4}, Demand: 25}},
		VehicleTypes: []vrp.VehicleType{{ID: "van", Capacity: 10, Count: new(2)}},
	}
	fmt.Println(vrp.Screen(context.Background(), in))
	// Output: infeasible: the total demand is 25 but the fleet holds 20
}
