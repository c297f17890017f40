package move

import (
	"math"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// lenient are prices under which plans soon get too full and late.
func lenient(m *Mover) plan.Prices {
	return plan.Prices{Overload: m.Scale / 20, Lateness: m.Scale / 200, LeastLateness: 1}
}

// brokenDays counts the days that vrp finds at fault.
func brokenDays(m *Mover) (count int) {
	routes := plan.Solution(&m.Problem, snapshot(m)).Routes
	for indices := range vrp.Days(routes) {
		if _, err := vrp.EvaluateDay(m.Instance, routes[indices[0]:][:len(indices)]); err != nil {
			count++
		}
	}
	return count
}

func TestTheBreachesAreThoseThatVRPFinds(t *testing.T) {
	breached, clean := 0, 0
	eachMover(t, vrptest.Everything, func(m *Mover) {
		m.Prices = lenient(m)
		for range 40 {
			m.Step(m.RandomOrder(), m.Scale*m.Rand.Exponential())
			stepped, want := m.Breaches, brokenDays(m)
			if m.Resume(snapshot(m).Tours); stepped != want || m.Breaches != want {
				t.Fatalf("%s: %d breaches after the step and %d after resuming, want %d", m.Instance.Name, stepped, m.Breaches, want)
			}
			if want > 0 {
				breached++
			} else {
				clean++
			}
		}
	})
	if breached < 100 || clean < 100 {
		t.Errorf("%d plans were too full or late, and %d were not; want many of each", breached, clean)
	}
}

// tryAll returns the least that a visit adds at any position of a route, by making each.
func tryAll(m *Mover, r *plan.Route, order int32, quantity int64) float64 {
	least := math.Inf(1)
	for at := range len(r.Visits) {
		before := m.Added()
		m.Insert(r, at, order, quantity)
		if faulty, _ := m.Fault(r.Day); faulty == nil {
			least = min(least, m.Added()-before)
		}
		m.Lift(r, at, at+1)
	}
	return least
}

func TestTheBestInsertionAgreesWithTryingAll(t *testing.T) {
	// The evaluator may pass through a missing arc, and tries few positions of a day with choices.
	const exact = vrptest.Everything &^ (vrptest.Unreachable | vrptest.Breaks | vrptest.SeveralWindows)
	for _, priced := range []bool{false, true} {
		possible, impossible := 0, 0
		eachMover(t, exact, func(m *Mover) {
			if priced {
				m.Prices = lenient(m)
			}
			for range 60 {
				m.Step(m.RandomOrder(), m.Scale)
				order, r := m.RandomOrder(), random.Pick(&m.Rand, m.Routes)
				m.Withdraw(order)
				if m.mend(); !r.Empty() && m.Holds(r, order) >= m.Nodes[order].Least {
					m.Thorough = true // overlook nothing
					n, got := m.exactly(order, m.Nodes[order].Least, anything), math.Inf(1)
					if m.ForgetRoom(); m.BestInsertion(r, &n.Need, &m.found) {
						got = m.found.Cost
					}
					// Options leave the handling out, unless it falls into a wait.
					want := tryAll(m, r, order, n.Want)
					if handling := m.HandlingCost(order, n.Want); got != want && (got > want+1e-6 || got+handling < want-1e-6) {
						t.Fatalf("%s: got %v and %v of handling, want %v", m.Instance.Name, got, handling, want)
					}
					if m.Thorough = false; math.IsInf(want, 1) {
						impossible++
					} else {
						possible++
					}
				}
				m.conclude(false)
			}
		})
		if possible < 300 || impossible < 20 {
			t.Errorf("priced %v: %d visits were possible and %d were not; want many of each", priced, possible, impossible)
		}
	}
}

func TestANewTripCostsWhatItsOptionSays(t *testing.T) {
	tried := 0
	eachMover(t, vrptest.Everything&^vrptest.Unreachable, func(m *Mover) {
		m.Prices = lenient(m)
		for range 30 {
			m.Step(m.RandomOrder(), m.Scale)
			order := m.RandomOrder()
			m.Withdraw(order)
			m.mend()
			m.limit = anything
			n, before := m.needOf(order), m.Added()
			if options, _ := m.NewTrips(nil, &n.Need, m.fleet(plan.AnyType)); len(options) > 0 {
				o := random.Pick(&m.Rand, options)
				m.Insert(m.OpenTrip(o.Day, o.At), 0, order, o.Room)
				if added := m.Added() - before; o.Cost > added+1e-6 || o.Cost+m.HandlingCost(order, o.Room) < added-1e-6 {
					t.Fatalf("%s: %+v added %v", m.Instance.Name, o, added)
				}
				tried++
			}
			m.conclude(false)
		}
	})
	if tried < 500 {
		t.Errorf("only %d trips were tried", tried)
	}
}

func TestAThinnedPlanDeliversAllOnFewerVehicles(t *testing.T) {
	vehicles := func(m *Mover) int { return len(slices.Collect(plan.Days(snapshot(m).Tours))) }
	for _, rules := range []vrptest.Rules{vrptest.Windows | vrptest.MaxDuration, distributor} {
		thinner := 0
		for seed := range uint64(10) {
			m := started(vrptest.Realistic(seed, 60, rules))
			before := vehicles(m)
			m.Prices = lenient(m)
			m.Thin(0.02)
			if slices.ContainsFunc(m.Deliveries, func(d plan.Delivery) bool { return d.Missing != 0 }) || vehicles(m) > before {
				t.Errorf("%s: %d vehicles became %v", m.Instance.Name, before, snapshot(m).Tours)
			}
			if vehicles(m) < before {
				thinner++
			}
		}
		if thinner < 5 {
			t.Errorf("%v: only %d of 10 plans lost a vehicle", rules, thinner)
		}
	}
}
