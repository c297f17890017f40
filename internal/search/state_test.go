package search

import (
	"context"
	"math"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// started returns a state that holds a first plan, or nil if there is none at once.
func started(in *vrp.Instance, tables bool) *state { return startedOn(newProblem(in, nil), tables) }

func startedOn(p *problem, tables bool) *state {
	if tables {
		p.tabulate()
	}
	p.rankKinds()
	p.findNeighbours(context.Background())
	s, b := newState(p), &budget{counter: new(atomic.Int64)}
	if _, missing := s.complete(b, s.rebuild(b, p.savings()), 2000); missing != nil {
		return nil
	}
	s.snapshot(&plan{})
	return s
}

// often returns, for every other seed, the rules that give the moves of trips work.
func often(seed uint64) vrptest.Rules {
	return vrptest.Rules(seed%2) * (vrptest.Trips | vrptest.TimeCosts | vrptest.DistanceRates | vrptest.Shifts)
}

// eachState runs a test on seeded instances that mix all rules, with and without tables.
func eachState(t *testing.T, rules vrptest.Rules, test func(s *state)) {
	t.Helper()
	tested := 0
	for seed := range uint64(40) {
		if s := started(vrptest.Realistic(seed, 6+int(seed), rules.Mix(seed)|rules&often(seed)), seed%4 != 0); s != nil {
			s.rng, tested = random(seed), tested+1
			test(s)
		}
	}
	if tested < 35 {
		t.Errorf("only %d of 40 instances got a first plan", tested)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)) }

// audit recomputes all that the state keeps up to date, and has vrp judge the plan.
func audit(t *testing.T, s *state) {
	t.Helper()
	predicted := s.cost
	var p plan
	s.snapshot(&p)
	evaluation, err := vrp.Evaluate(s.in, s.solution(&p, nil).Routes)
	if err != nil {
		t.Fatalf("%s: %v", s.in.Name, err)
	}
	if !near(predicted+s.sunk, evaluation.Cost()) {
		t.Fatalf("%s: the changes add up to %v, and the plan costs %v", s.in.Name, predicted, evaluation.Cost())
	}
	delivered, visits := make([]int64, len(s.nodes)), make([]int, len(s.nodes))
	for _, r := range s.routes {
		load, parts := int64(0), 0
		for _, v := range r.stops() {
			load, delivered[v.node], visits[v.node] = load+v.quantity, delivered[v.node]+v.quantity, visits[v.node]+1
			if v.quantity < s.nodes[v.node].demand {
				parts++
			}
			if !slices.Contains(s.deliveries[v.node].routes, r) {
				t.Fatalf("%s: order %d does not know its route", s.in.Name, v.node)
			}
		}
		if !r.empty() && (load != r.load() || parts != r.parts) {
			t.Fatalf("%s: a route with load %d and %d parts records %d and %d", s.in.Name, load, parts, r.load(), r.parts)
		}
	}
	for order, d := range s.deliveries {
		if d.missing != s.nodes[order].demand-delivered[order] || len(d.routes) != visits[order] {
			t.Fatalf("%s: order %d gets %d in %d visits, and records %+v", s.in.Name, order, delivered[order], visits[order], d)
		}
	}
	if s.breaches != 0 {
		t.Fatalf("%s: a plan that fits records an excess of %d", s.in.Name, s.breaches)
	}
	if s.used != len(p.tours) || s.used+len(s.idle) != len(s.routes) {
		t.Fatalf("%s: %d tours, %d used, %d idle of %d", s.in.Name, len(p.tours), s.used, len(s.idle), len(s.routes))
	}
}

func TestEachMovePredictsItsCost(t *testing.T) {
	for name, move := range map[string]move{
		"ruin":   func(s *state, centre int32) bool { s.ruin(centre); return s.recreate(anything) },
		"tails":  func(s *state, centre int32) bool { s.crossTails(centre); return s.recreate(anything) },
		"fleet":  func(s *state, centre int32) bool { s.withdraw(centre); s.shakeFleet(); return s.recreate(anything) },
		"wander": func(s *state, centre int32) bool { return s.wander(centre, anything) },
	} {
		t.Run(name, func(t *testing.T) { auditMove(t, vrptest.All, move) })
	}
}

func TestEachMoveOnDaysPredictsItsCost(t *testing.T) {
	onTrip := func(change func(s *state, r *route)) move {
		return func(s *state, centre int32) bool {
			if routes := s.deliveries[centre].routes; s.daily && len(routes) > 0 {
				change(s, routes[0])
			}
			return s.recreate(anything)
		}
	}
	for name, move := range map[string]move{
		"any":       func(s *state, centre int32) bool { return s.change(centre, anything) },
		"tails":     func(s *state, centre int32) bool { s.crossTails(centre); return s.recreate(anything) },
		"wander":    func(s *state, centre int32) bool { return s.wander(centre, anything) },
		"reshuffle": onTrip(func(s *state, r *route) { s.ruin(r.visits[0].node); s.reshuffle(r.day) }),
		"recast":    onTrip((*state).recast),
	} {
		t.Run(name, func(t *testing.T) { auditMove(t, vrptest.Everything, move) })
	}
}

type move func(s *state, centre int32) bool

// anything is a limit that every complete plan meets.
const anything = math.MaxFloat32

func auditMove(t *testing.T, rules vrptest.Rules, move move) {
	changed := 0
	eachState(t, rules, func(s *state) {
		for range 40 {
			before := s.cost
			if move(s, s.randomOrder()) {
				s.commit()
			} else {
				s.undo()
			}
			if audit(t, s); !near(before, s.cost) {
				changed++
			}
		}
	})
	if changed < 100 {
		t.Errorf("only %d moves changed the cost", changed)
	}
}

func TestUndoRestoresThePlan(t *testing.T) {
	eachState(t, vrptest.Everything, func(s *state) {
		var before, after plan
		s.snapshot(&before)
		for range 40 {
			s.change(s.randomOrder(), s.cost+s.scale*s.rng.exponential())
			s.undo()
		}
		audit(t, s)
		if s.snapshot(&after); !reflect.DeepEqual(before.tours, after.tours) {
			t.Errorf("%s: got %v, want %v", s.in.Name, after.tours, before.tours)
		}
	})
}

// The position that cheapestGap gives is judged against trying each one with vrp.
func TestCheapestGapAgreesWithTryingAll(t *testing.T) {
	eachState(t, vrptest.All, func(s *state) {
		s.completing = true // overlook nothing
		for _, r := range s.routes {
			order := s.randomOrder()
			if r.empty() || r.find(order) >= 0 || s.sparse {
				continue
			}
			roomy := *s.in
			roomy.VehicleTypes = slices.Clone(roomy.VehicleTypes)
			roomy.VehicleTypes[r.kind.index].Capacity = math.MaxInt64
			route := s.solution(&plan{tours: []tour{{kind: r.kind.index, stops: r.stops()}}}, nil).Routes[0]
			without, _ := vrp.EvaluateRoute(&roomy, route)
			want := math.Inf(1)
			for at := range r.visits {
				visits := slices.Insert(slices.Clone(route.Visits), at, vrp.Visit{Customer: s.customer(order), Quantity: s.nodes[order].demand})
				if with, err := vrp.EvaluateRoute(&roomy, vrp.Route{VehicleType: route.VehicleType, Visits: visits}); err == nil {
					want = min(want, with.Distance-without.Distance)
				}
			}
			if at, got := s.cheapestGap(r, order, math.Inf(1)); at < 0 != math.IsInf(want, 1) || at >= 0 && !near(got, want) {
				t.Errorf("%s: got position %d at %v, want %v", s.in.Name, at, got, want)
			}
		}
	})
}

func TestFlowMakesRoomAlongAChain(t *testing.T) {
	in := &vrp.Instance{Depots: []vrp.Site{{}}, VehicleTypes: []vrp.VehicleType{{Capacity: 10}}}
	for i, demand := range []int64{7, 8, 9, 2} {
		in.Customers = append(in.Customers, vrp.Customer{Site: vrp.Site{X: float64(i + 1)}, Demand: demand})
	}
	s := started(in, true)
	a, b, c, d := s.first, s.first+1, s.first+2, s.first+3
	s.resume(&plan{tours: []tour{
		{stops: []visit{{node: a, quantity: 7}, {node: b, quantity: 3}}},
		{stops: []visit{{node: b, quantity: 5}, {node: c, quantity: 5}}},
		{stops: []visit{{node: c, quantity: 4}, {node: d, quantity: 2}}},
	}})
	s.full++
	first := s.deliveries[a].routes[0]
	if room := s.room(first, a, 10); room != 3 {
		t.Errorf("the room is %d, want all 3 that the route brings to the shared order", room)
	}
	if room := s.makeRoom(first, a, 10); room != 3 || len(first.stops()) != 1 || s.deliveries[d].routes[0].free != 1 {
		t.Errorf("made room for %d, leaving %v and %v", room, first.stops(), s.deliveries[d].routes[0].stops())
	}
}

// distributor is the usual day of a firm whose trucks reload.
const distributor = vrptest.Windows | vrptest.ServiceTimes | vrptest.VehicleTypes | vrptest.FixedCosts | vrptest.MaxDuration |
	vrptest.Trips | vrptest.Loads | vrptest.UnloadingTimes | vrptest.TimeCosts

func TestStepsDoNotAllocate(t *testing.T) {
	for _, rules := range []vrptest.Rules{0, vrptest.Road, distributor} {
		s := started(vrptest.Realistic(1, 100, rules), true)
		steps := func() {
			for range 100 {
				s.step(s.randomOrder(), s.scale*s.rng.exponential())
			}
		}
		for range 200 {
			steps() // buffers grow to their size
		}
		if allocations := testing.AllocsPerRun(20, steps); allocations > 0 {
			t.Errorf("%s: %v allocations in 100 steps", s.in.Name, allocations)
		}
	}
}
