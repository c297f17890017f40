package vrp_test

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

// corner has arcs of 3 from the depot to A, 4 from A to B, and 5 back.
func corner() *vrp.Instance {
	return &vrp.Instance{
		Depots: []vrp.Site{{ID: "home"}},
		Customers: []vrp.Customer{
			{Site: vrp.Site{ID: "A", X: 3}, Demand: 12},
			{Site: vrp.Site{ID: "B", X: 3, Y: 4}, Demand: 5},
		},
		VehicleTypes: []vrp.VehicleType{{ID: "van", Capacity: 10}},
	}
}

// cornerPlan is a plan for corner that shares A's order.
func cornerPlan() vrp.Solution {
	return vrp.Solution{Cost: 18, Routes: []vrp.Route{
		{Visits: []vrp.Visit{{Customer: 0, Quantity: 8}}},
		{Visits: []vrp.Visit{{Customer: 0, Quantity: 4}, {Customer: 1, Quantity: 5}}},
	}}
}

func TestCheckNamesTheBrokenRule(t *testing.T) {
	type instance = *vrp.Instance
	type plan = *vrp.Solution
	inf := math.Inf(1)
	for _, test := range []struct {
		spoil           func(instance, plan)
		rule            vrp.Rule
		route, customer int
		message         string
	}{
		{func(_ instance, p plan) { p.Routes[1].VehicleType = 1 },
			vrp.RuleRoute, 1, -1, `route 2: there is no vehicle type with index 1`},
		{func(_ instance, p plan) { p.Routes[1].Visits[0].Customer = -1 },
			vrp.RuleRoute, 1, -1, `route 2: there is no customer with index -1`},
		{func(_ instance, p plan) { p.Routes[0].Visits = nil },
			vrp.RuleRoute, 0, -1, `route 1: has no visits`},
		{func(in instance, _ plan) { in.VehicleTypes[0].Count = new(1) },
			vrp.RuleVehicleCount, 1, -1, `route 2: needs vehicle 2 of type "van", but the fleet has 1`},
		{func(in instance, _ plan) { in.VehicleTypes[0].Capacity, in.Unit = 8, 0.1 },
			vrp.RuleCapacity, 1, 1, `route 2: adding 0.5 for customer "B" to a load of 0.4 exceeds the capacity of 0.8`},
		{func(_ instance, p plan) { p.Routes[1].Visits[1].Quantity = math.MaxInt64 },
			vrp.RuleCapacity, 1, 1, `route 2: adding 9223372036854776000 for customer "B" to a load of 4 exceeds the capacity of 10`},
		{func(in instance, _ plan) { in.Costs = []float64{0, 3, 5, 3, 0, inf, 5, 4, 0} },
			vrp.RuleUnreachable, 1, 1, `route 2: there is no arc from customer "A" to customer "B"`},
		{func(in instance, _ plan) { in.TravelTimes = []float64{0, 3, 5, 3, 0, 4, inf, 4, 0} },
			vrp.RuleUnreachable, 1, -1, `route 2: there is no arc from customer "B" to depot "home"`},
		{func(in instance, _ plan) { in.Customers[1].Windows = []vrp.Window{{End: 7 - 2*vrp.TimeTolerance}} },
			vrp.RuleWindow, 1, 1, `route 2: reaches customer "B" at 7, after its window ends at 6.9999998`},
		{func(in instance, _ plan) { in.Depots[0].Window = &vrp.Window{Start: 1, End: 12} },
			vrp.RuleWindow, 1, -1, `route 2: reaches depot "home" at 13, after its window ends at 12`},
		{func(in instance, _ plan) { in.VehicleTypes[0].MaxDuration, in.Depots[0].ServiceTime = new(13.0), 1 },
			vrp.RuleMaxDuration, 1, -1, `route 2: lasts 14, longer than the 13 allowed`},
		{func(in instance, _ plan) { in.Customers[0].MinDelivery = 5 },
			vrp.RuleMinDelivery, 1, 0, `route 2: delivers 4 to customer "A", who takes no less than 5`},
		{func(_ instance, p plan) { p.Routes[0].Visits[0].Quantity = 0 },
			vrp.RuleMinDelivery, 0, 0, `route 1: delivers 0 to customer "A", who takes no less than 1`},
		{func(in instance, _ plan) { in.Customers[0].MaxVisits = 1 },
			vrp.RuleMaxVisits, 1, 0, `route 2: makes visit 2 to customer "A", who accepts at most 1`},
		{func(in instance, _ plan) { in.Customers[0].Demand, in.UnservedPenalty = 11, new(1.0) },
			vrp.RuleDemand, 1, 0, `route 2: delivers 4 to customer "A", who has 3 left of a demand of 11`},
		{func(in instance, _ plan) { in.Customers[1].Demand = 6 },
			vrp.RuleDemand, -1, 1, `customer "B" gets 5 of its demand of 6`},
		{func(_ instance, p plan) { p.Cost = 18.0001 },
			vrp.RuleCost, -1, -1, `the plan claims to cost 18.0001 but costs 18`},
		{func(_ instance, p plan) { p.Cost = math.NaN() },
			vrp.RuleCost, -1, -1, `the plan claims to cost NaN but costs 18`},
		{func(in instance, _ plan) { in.VehicleTypes[0].FixedCost = math.MaxFloat64 },
			vrp.RuleCost, -1, -1, `the plan claims to cost 18 but costs +Inf`},
	} {
		in, solution := corner(), cornerPlan()
		test.spoil(in, &solution)
		_, err := vrp.Check(in, solution)
		got, ok := errors.AsType[*vrp.Violation](err)
		if !ok || got.Rule != test.rule || got.Route != test.route || got.Customer != test.customer || got.Error() != test.message {
			t.Errorf("got %#v\nwant %s on route %d at customer %d: %s", err, test.rule, test.route, test.customer, test.message)
		}
	}
}

func TestCheckAcceptsAPlanAtEveryLimit(t *testing.T) {
	in := corner()
	in.VehicleTypes[0] = vrp.VehicleType{Capacity: 9, Count: new(2), MaxDuration: new(12 - vrp.TimeTolerance/2)}
	in.Depots[0].Window = &vrp.Window{End: 12}
	in.Customers[0].MaxVisits, in.Customers[0].MinDelivery = 2, 4
	in.Customers[1].MinDelivery = 6 // above the demand
	in.Customers[1].Windows = []vrp.Window{{End: 7 - vrp.TimeTolerance/2}}
	in.Customers = append(in.Customers, vrp.Customer{MinDelivery: 3}) // wants nothing
	if _, err := vrp.Check(in, cornerPlan()); err != nil {
		t.Error(err)
	}
}

func TestEvaluateAddsUpTheCosts(t *testing.T) {
	in, routes := corner(), cornerPlan().Routes
	in.Depots = append(in.Depots, vrp.Site{ID: "yard", X: 1})
	in.VehicleTypes[0].FixedCost = 100
	in.VehicleTypes = append(in.VehicleTypes, vrp.VehicleType{Capacity: 9, FixedCost: 30, Depot: 1, OpenRoute: true})
	in.Unit, in.UnservedPenalty = 0.5, new(7.0)
	in.Customers[1].Demand = 8
	routes[1].VehicleType = 1

	got, err := vrp.Evaluate(in, routes)
	if err != nil {
		t.Fatal(err)
	}
	got.Schedules = nil
	want := &vrp.Evaluation{TravelCost: 3 + 3 + 2 + 4, FixedCost: 130, PenaltyCost: 10.5, Unserved: []vrp.Shortfall{{Customer: 1, Quantity: 3}}}
	if !reflect.DeepEqual(got, want) || got.Cost() != 152.5 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
