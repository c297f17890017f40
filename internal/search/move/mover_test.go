package move

import (
	"context"
	"math"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// started returns a mover that holds a first plan, or nil if there is none soon.
func started(in *vrp.Instance) *Mover {
	p, _ := model.New(context.Background(), in, nil)
	m, tries := New(p, new(atomic.Bool)), 0
	m.Construct()
	if m.Repair(); m.Complete(func() bool { tries++; return tries <= 2000 }) != nil {
		return nil
	}
	return m
}

// eachMover runs a test on seeded instances that mix some rules. Every other one has
// those that give the moves of trips work.
func eachMover(t *testing.T, rules vrptest.Rules, test func(m *Mover)) {
	t.Helper()
	const busy = vrptest.Trips | vrptest.TimeCosts | vrptest.DistanceRates | vrptest.Shifts
	tested := 0
	for seed := range uint64(40) {
		if m := started(vrptest.Realistic(seed, 6+int(seed), rules.Mix(seed)|rules&(vrptest.Rules(seed%2)*busy))); m != nil {
			m.Rand, tested = random.Source(seed), tested+1
			test(m)
		}
	}
	if tested < 35 {
		t.Errorf("only %d of 40 instances got a first plan", tested)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)) }

func snapshot(m *Mover) *plan.Plan {
	var p plan.Plan
	m.Snapshot(&p)
	return &p
}

// audit recomputes all that the state keeps up to date, and has vrp judge the plan.
func audit(t *testing.T, m *Mover) {
	t.Helper()
	predicted, name := m.Cost+m.Sunk, m.Instance.Name
	p := snapshot(m)
	evaluation, err := vrp.Evaluate(m.Instance, plan.Solution(&m.Problem, p).Routes)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if !near(predicted, evaluation.Cost()) {
		t.Fatalf("%s: the changes add up to %v, and the plan costs %v", name, predicted, evaluation.Cost())
	}
	delivered, visits := make([]int64, len(m.Nodes)), make([]int, len(m.Nodes))
	for _, r := range m.Routes {
		load, parts := int64(0), 0
		for _, v := range r.Stops() {
			load, delivered[v.Node], visits[v.Node] = load+v.Quantity, delivered[v.Node]+v.Quantity, visits[v.Node]+1
			if v.Quantity < m.Nodes[v.Node].Demand {
				parts++
			}
			if !slices.Contains(m.Deliveries[v.Node].Routes, r) {
				t.Fatalf("%s: order %d does not know its route", name, v.Node)
			}
		}
		if load != r.Load.Units || parts != r.Parts {
			t.Fatalf("%s: a route with load %d and %d parts records %d and %d", name, load, parts, r.Load.Units, r.Parts)
		}
	}
	for order, d := range m.Deliveries {
		if d.Missing != m.Nodes[order].Demand-delivered[order] || len(d.Routes) != visits[order] {
			t.Fatalf("%s: order %d gets %d in %d visits, and records %+v", name, order, delivered[order], visits[order], d)
		}
	}
	if p.Breached || m.Used != len(p.Tours) {
		t.Fatalf("%s: %d tours that fit, but %d in use, and breached is %v", name, len(p.Tours), m.Used, p.Breached)
	}
}

// anything is a limit that every complete plan meets.
const anything = math.MaxFloat32

func TestEachMovePredictsItsCost(t *testing.T) {
	onTrip := func(change func(m *Mover, r *plan.Route)) func(*Mover, int32) bool {
		return func(m *Mover, centre int32) bool {
			if m.ruin(m.RandomOrder()); len(m.Deliveries[centre].Routes) > 0 {
				change(m, m.Deliveries[centre].Routes[0])
			}
			return m.recreate(anything)
		}
	}
	for name, move := range map[string]func(m *Mover, centre int32) bool{
		"any":       func(m *Mover, centre int32) bool { return m.change(centre, anything) },
		"tails":     func(m *Mover, centre int32) bool { m.swapTails(centre); return m.recreate(anything) },
		"fleet":     func(m *Mover, centre int32) bool { m.Withdraw(centre); m.shakeFleet(); return m.recreate(anything) },
		"wander":    func(m *Mover, centre int32) bool { return m.wander(centre, anything) },
		"reshuffle": onTrip(func(m *Mover, r *plan.Route) { m.reshuffle(r.Day) }),
		"recast":    onTrip(func(m *Mover, r *plan.Route) { m.recast(r, random.Pick(&m.Rand, m.Ranking)) }),
	} {
		for _, rules := range []vrptest.Rules{vrptest.All, vrptest.Everything} {
			changed := 0
			eachMover(t, rules, func(m *Mover) {
				for range 30 {
					before := m.Cost
					keep := move(m, m.RandomOrder())
					predicted := m.Added() + m.Owed()
					if m.conclude(keep) && !near(before+predicted, m.Cost) {
						t.Fatalf("%s on %s: predicted %v, and the cost went from %v to %v", name, m.Instance.Name, predicted, before, m.Cost)
					}
					if audit(t, m); !near(before, m.Cost) {
						changed++
					}
				}
			})
			if changed < 100 {
				t.Errorf("%s: only %d moves changed the cost", name, changed)
			}
		}
	}
}

func TestUndoRestoresThePlan(t *testing.T) {
	eachMover(t, vrptest.Everything, func(m *Mover) {
		before := snapshot(m)
		for range 40 {
			m.change(m.RandomOrder(), m.Scale*m.Rand.Exponential())
			m.conclude(false)
		}
		if audit(t, m); !reflect.DeepEqual(before.Tours, snapshot(m).Tours) {
			t.Errorf("%s: got %v, want %v", m.Instance.Name, snapshot(m).Tours, before.Tours)
		}
	})
}

func TestAProblemWithoutTablesPredictsItsCosts(t *testing.T) {
	m := started(vrptest.Realistic(1, 1300, distributor|vrptest.Sphere|vrptest.OpenRoutes))
	for range 300 {
		m.Step(m.RandomOrder(), m.Scale)
	}
	if audit(t, m); m.Tabulated() {
		t.Error("the problem has tables")
	}
}

// distributor is the usual day of a firm whose trucks reload.
const distributor = vrptest.Windows | vrptest.ServiceTimes | vrptest.VehicleTypes | vrptest.FixedCosts | vrptest.MaxDuration |
	vrptest.Trips | vrptest.Loads | vrptest.UnloadingTimes | vrptest.TimeCosts

func TestStepsDoNotAllocate(t *testing.T) {
	for _, rules := range []vrptest.Rules{0, vrptest.Road, distributor} {
		m := started(vrptest.Realistic(1, 100, rules))
		steps := func() {
			for range 100 {
				m.Step(m.RandomOrder(), m.Scale*m.Rand.Exponential())
			}
		}
		for range 200 {
			steps() // buffers grow to their size
		}
		if allocations := testing.AllocsPerRun(20, steps); allocations > 0 {
			t.Errorf("%s: %v allocations in 100 steps", m.Instance.Name, allocations)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	for name, rules := range map[string]vrptest.Rules{
		"plain": 0, "shift": vrptest.Shifts, "windows": vrptest.Windows, "road": vrptest.Road, "day": distributor, "breaks": distributor | vrptest.Breaks,
	} {
		b.Run(name, func(b *testing.B) {
			m := started(vrptest.Realistic(1, 300, rules))
			for b.Loop() {
				m.Step(m.RandomOrder(), m.Scale*m.Rand.Exponential()/4)
			}
		})
	}
}
