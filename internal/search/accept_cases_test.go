package search_test

import (
	"errors"
	"math"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

// oneOrder has a customer 5 away from the depot.
func oneOrder(demand int64, fleet ...vrp.VehicleType) *vrp.Instance {
	return &vrp.Instance{
		Depots:       []vrp.Site{{ID: "depot"}},
		Customers:    []vrp.Customer{{Site: vrp.Site{ID: "P", X: 3, Y: 4}, Demand: demand}},
		VehicleTypes: fleet,
	}
}

// threeOrders has three like customers, 10 from the depot and apart from each other.
func threeOrders(customer vrp.Customer, apart float64) *vrp.Instance {
	customer.Demand = 2
	return &vrp.Instance{
		Depots:       []vrp.Site{{}},
		Customers:    []vrp.Customer{customer, customer, customer},
		VehicleTypes: []vrp.VehicleType{{Capacity: 3}},
		Costs:        []float64{0, 10, 10, 10, 10, 0, apart, apart, 10, apart, 0, apart, 10, apart, apart, 0},
	}
}

func oneWayRing(open bool) *vrp.Instance {
	return &vrp.Instance{
		Depots:       []vrp.Site{{}},
		Customers:    []vrp.Customer{{Demand: 1}, {Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Capacity: 10, OpenRoute: open}},
		Costs:        []float64{0, 1, 10, 10, 0, 1, 1, 10, 0},
	}
}

func changed(in *vrp.Instance, change func(*vrp.Instance)) *vrp.Instance {
	change(in)
	return in
}

func TestSmallCases(t *testing.T) {
	ten, twoOfTen, van := vrp.VehicleType{Capacity: 10}, vrp.VehicleType{Capacity: 10, Count: new(2)}, vrp.VehicleType{Capacity: 5}
	for _, test := range []struct {
		name   string
		in     *vrp.Instance
		pieces [][]int64
		cost   float64
		routes int
	}{
		{"an order above a load", oneOrder(25, ten), nil, 30, 3},
		{"sharing saves a trip", threeOrders(vrp.Customer{}, 1), nil, 42, 2},
		{"one visit each", threeOrders(vrp.Customer{MaxVisits: 1}, 1), nil, 60, 3},
		{"no small deliveries", threeOrders(vrp.Customer{MinDelivery: 2}, 1), nil, 60, 3},
		{"no arcs between customers", threeOrders(vrp.Customer{}, math.Inf(1)), nil, 60, 3},
		{"pieces pay for service once", changed(oneOrder(10, ten), func(in *vrp.Instance) {
			in.Customers[0].ServiceTime, in.Depots[0].Window = 30, &vrp.Window{End: 40}
		}), [][]int64{{4, 2, 2, 1, 1}}, 10, 1},
		{"a one-way ring", oneWayRing(false), nil, 3, 1},
		{"an open route", oneWayRing(true), nil, 2, 1},
		{"a truck that pays", oneOrder(12, van, vrp.VehicleType{Capacity: 12, FixedCost: 15}), nil, 25, 1},
		{"a truck that does not", oneOrder(12, van, vrp.VehicleType{Capacity: 12, FixedCost: 25}), nil, 30, 3},
		{"a high penalty", changed(oneOrder(25, twoOfTen), func(in *vrp.Instance) { in.UnservedPenalty = new(2.0) }), nil, 30, 2},
		{"a low penalty", changed(oneOrder(25, twoOfTen), func(in *vrp.Instance) { in.UnservedPenalty = new(0.5) }), nil, 12.5, 0},
		{"more pieces than visits", changed(oneOrder(25, ten), func(in *vrp.Instance) {
			in.UnservedPenalty, in.Customers[0].MaxVisits = new(4.0), 2
		}), [][]int64{{10, 10, 5}}, 40, 2},
		{"a piece too small to deliver", changed(oneOrder(11, ten), func(in *vrp.Instance) {
			in.UnservedPenalty, in.Customers[0].MinDelivery = new(20.0), 6
		}), [][]int64{{10, 1}}, 30, 1},
		{"tenths", changed(oneOrder(3, vrp.VehicleType{Capacity: 1}), func(in *vrp.Instance) { in.Unit = 0.1 }), nil, 30, 3},
		{"no customers", changed(oneOrder(1, ten), func(in *vrp.Instance) { in.Customers = nil }), nil, 0, 0},
		{"no demand", oneOrder(0, ten), nil, 0, 0},
		{"a customer at the depot", changed(oneOrder(10, ten), func(in *vrp.Instance) { in.Customers[0].Site = vrp.Site{} }), nil, 0, 1},
	} {
		test.in.Name = test.name
		best := solveChecked(t, test.in, vrp.Options{IterationLimit: 500, Pieces: test.pieces}).best()
		if best.Cost != test.cost || len(best.Routes) != test.routes {
			t.Errorf("%s: got %+v, want %d routes at a cost of %v", test.name, best, test.routes, test.cost)
		}
	}
}

func TestNoPlanSaysWhatWasLeft(t *testing.T) {
	ten := vrp.VehicleType{Capacity: 10}
	for _, test := range []struct {
		name string
		in   *vrp.Instance
		want vrp.Shortfall
	}{
		{"too few vehicles", oneOrder(25, vrp.VehicleType{Capacity: 10, Count: new(2)}), vrp.Shortfall{Quantity: 5}},
		{"no vehicles", oneOrder(25, vrp.VehicleType{Capacity: 10, Count: new(0)}), vrp.Shortfall{Quantity: 25}},
		{"too few visits", changed(oneOrder(25, ten), func(in *vrp.Instance) { in.Customers[0].MaxVisits = 2 }), vrp.Shortfall{Quantity: 5}},
		{"no arc in", changed(oneWayRing(false), func(in *vrp.Instance) {
			in.Costs[2], in.Costs[5] = math.Inf(1), math.Inf(1)
		}), vrp.Shortfall{Customer: 1, Quantity: 1}},
		{"two places at once", changed(threeOrders(vrp.Customer{Windows: []vrp.Window{{End: 10}}}, 1), func(in *vrp.Instance) {
			in.VehicleTypes[0].Count, in.Customers[1].Demand = new(2), 1
		}), vrp.Shortfall{Customer: 1, Quantity: 1}},
	} {
		test.in.Name = test.name
		err := solveChecked(t, test.in, vrp.Options{IterationLimit: 500}).err
		if got, ok := errors.AsType[*vrp.NoPlanError](err); !ok || len(got.Unplanned) != 1 || got.Unplanned[0] != test.want {
			t.Errorf("%s: got %#v, want %+v left", test.name, err, test.want)
		}
	}
}
