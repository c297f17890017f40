package split

import (
	"fmt"
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// Report describes an [Expansion].
type Report struct {
	// MaxTrucks is the number of vehicles per order that was assumed.
	MaxTrucks int
	// Size is the number of pieces plus the number of depots.
	Size int
	// FullSize is the Size under the lossless rule with no threshold, the default
	// MaxTrucks and no customer's limits. Above 50 million it may be a lower
	// bound, and it stops at math.MaxInt32.
	FullSize int
	// Losses say why a best plan may be out of reach, in one sentence per cause.
	Losses []string
}

// Lossless reports whether the best plan over the pieces is certain to be a best
// plan of the instance.
func (r Report) Lossless() bool { return len(r.Losses) == 0 }

// cause is a reason why an order's pieces cannot form every sharing that a best
// plan may need.
type cause int

const (
	noLoss cause = iota
	byThreshold
	byTrucks
	byStiffLoad
	byRule
	byMaxVisits
	byMinDelivery
	causes
)

func (c *cutter) losses(pieces [][]int64) (losses []string) {
	byFleet, byLoad, proof := c.fleet.sharesByFleet(), c.fleet.sharesByLoad(), newProof(c.in)
	var (
		affected  [causes][]int
		waypoints []int // customers who could take more visits than their pieces allow
		stiffened obstacles
	)
	for i, open := range c.open {
		if open == 0 {
			continue
		}
		allowed, against := c.sharesAllowed(i), proof.obstaclesAt(i)
		needed := allowed
		if against&inviteReturns == 0 {
			needed = min(needed, byFleet)
		}
		usual := min(allowed, byFleet)
		if c.terms[i].least == 1 { // else load cannot move freely between vehicles
			usual = min(usual, byLoad)
		}
		why := c.cause(i, pieces[i], usual)
		affected[why] = append(affected[why], i)
		if against != 0 && needed > usual && c.cause(i, pieces[i], needed) != noLoss {
			affected[byStiffLoad], stiffened = append(affected[byStiffLoad], i), stiffened|against
		}
		if c.cause(i, pieces[i], allowed) != noLoss {
			waypoints = append(waypoints, i)
		}
	}
	sentences := [causes]string{
		byThreshold:   fmt.Sprintf("The threshold of %v leaves orders whole that a best plan may split", c.threshold),
		byTrucks:      fmt.Sprintf("A best plan may share an order %d ways, and the pieces are made for %d", min(byFleet, byLoad), c.trucks),
		byStiffLoad:   fmt.Sprintf("The proof that so few pieces lose nothing moves load freely between visits, and fails with %s", stiffened),
		byRule:        "The rule's pieces cannot form every sharing of an order that a best plan may need",
		byMaxVisits:   "Keeping to a limit on visits leaves too few pieces to form every sharing",
		byMinDelivery: "Keeping to a minimum delivery leaves pieces too large to form every sharing",
	}
	for why := noLoss + 1; why < causes; why++ {
		if len(affected[why]) > 0 {
			losses = append(losses, fmt.Sprintf("%s (%s).", sentences[why], name(c.in, affected[why])))
		}
	}
	for _, sentence := range []string{describeShortcut(c.in, waypoints), describeUnexamined(c.in)} {
		if sentence != "" {
			losses = append(losses, sentence)
		}
	}
	return losses
}

// sharesAllowed is the most shares that the customer's own terms permit.
func (c *cutter) sharesAllowed(i int) int64 {
	t, open := c.terms[i], c.open[i]
	visits := open / t.least
	if c.in.Customers[i].Address == "" || c.in.Customers[i].ServiceTimePerAmount == 0 { // else one stop may have several
		visits = min(visits, t.count)
	}
	if visits*t.least == open || !c.mayLeave(i) {
		return max(visits, 1) // nothing is left unserved
	}
	return visits + 1
}

func (c *cutter) mayLeave(customer int) bool { return !math.IsInf(c.in.Penalty(customer), 1) }

// cause says why a customer's pieces cannot form every allowed way of making
// the given number of shares.
func (c *cutter) cause(i int, pieces []int64, shares int64) cause {
	terms, open := c.terms[i], c.open[i]
	onlyOneWayToHalve := shares == 2 && len(pieces) == 2 && open/2 == terms.least && !c.mayLeave(i)
	switch {
	case terms.allow(open) && (onlyOneWayToHalve || formsAll(pieces, shares)):
		return noLoss
	case c.staysWhole(i):
		return byThreshold
	case int64(len(pieces)) >= terms.count && terms.count < open:
		return byMaxVisits
	case terms.least > 1:
		return byMinDelivery
	case c.rule == LosslessRule && int64(c.trucks) < shares:
		return byTrucks
	default:
		return byRule
	}
}

func name(in *vrp.Instance, customers []int) string {
	first := in.Customers[customers[0]].ID
	if len(customers) == 1 {
		return fmt.Sprintf("customer %q", first)
	}
	return fmt.Sprintf("customer %q and %d more", first, len(customers)-1)
}
