package lkh

import (
	"math/rand/v2"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// problem is an unsplit routing problem for one call of LKH-3.
//
// LKH-3 numbers the depot 1, the stops from 2, and after them a copy of the depot
// for each vehicle but the first. A tour passes through all of them, and the
// depots cut it into trips.
type problem struct {
	*model
	stops    []vrp.Visit
	vehicles int
	// start, if not nil, is the tour to begin with.
	start []int
	// solved says that the start keeps every rule, so that there is a tour to find.
	solved bool
	// repair says that the start breaks a rule, or has had two trips joined.
	repair bool
	// ceiling, if not zero, is a cost that no arc of a better tour can have.
	ceiling float64

	// noise blurs each cost by up to this share, as drawn from random.
	noise  float64
	random *rand.Rand
	// serviceOnStops charges a visit's service to the last of its stops in the
	// start, rather than to every arc that leaves the customer. That keeps it out of
	// the cost that LKH-3 minimises, but mistimes pieces that part company.
	serviceOnStops bool
}

const firstStop = 2

// newProblem starts from the given trips, with as many of the wanted vehicles as
// there are and LKH-3 accepts. Trips beyond those are joined to the last.
func newProblem(m *model, trips [][]vrp.Visit, vehicles int) *problem {
	p := &problem{model: m, stops: slices.Concat(trips...)}
	p.vehicles = min(vehicles, m.kind.Available(), len(p.stops))
	next := firstStop
	for i := range max(len(trips), p.vehicles) {
		if i < p.vehicles {
			p.start = append(p.start, p.depotNode(i))
		}
		if i < len(trips) {
			for range trips[i] {
				p.start, next = append(p.start, next), next+1
			}
		}
	}
	return p
}

func (p *problem) nodes() int { return len(p.stops) + p.vehicles }

func (p *problem) depotNode(vehicle int) int {
	if vehicle == 0 {
		return 1
	}
	return 1 + len(p.stops) + vehicle
}

// customer returns the customer at a node, or depot.
func (p *problem) customer(node int) int {
	if stop := node - firstStop; stop >= 0 && stop < len(p.stops) {
		return p.stops[stop].Customer
	}
	return depot
}

// loadDivisor shrinks loads to fit LKH-3's C ints. Rounding them down rules out
// no tour, and the few that it lets in fail when their routes are priced.
func (p *problem) loadDivisor() int64 { return loadOf(p.stops)>>30 + 1 }

func (p *problem) capacity() int64 { return min(p.kind.Capacity, loadOf(p.stops)) }
