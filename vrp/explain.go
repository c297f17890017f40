package vrp

import (
	"context"
	"fmt"
)

// Explanation says why an order is left or short.
type Explanation struct {
	Reason Reason
	// Proven says that the reason holds for every best plan. Otherwise it is what
	// trying to add the order to this plan showed.
	Proven bool
	// Text is a whole sentence.
	Text string
}

// Explainer explains the shortfalls of an instance's plans. The work for each plan
// is bounded, and proofs are kept for the next. It is not safe for concurrent use.
type Explainer struct {
	in *Instance
	// prover is made when the first shortfall needs it.
	prover *prover
	proofs map[int]proof
	// pairsLeft is the budget of [prover.neverPays], over all plans.
	pairsLeft int
}

// proof explains a shortfall of up to a quantity. Its zero value explains none.
type proof struct {
	Explanation
	upTo int64
}

// The budgets of an Explainer, each a fraction of a second at most.
const (
	probingPerPlan = 2_000_000
	// The shortfalls share stepsPerPlan, but each gets one try until mostStepsPerPlan are spent.
	stepsPerPlan     = 300_000
	mostStepsPerPlan = 6_000_000
	pairsPerInstance = 4_000_000
	arcsPerInstance  = 40_000_000
)

// NewExplainer returns an explainer for an instance.
func NewExplainer(in *Instance) *Explainer {
	return &Explainer{in: in, proofs: map[int]proof{}}
}

// Unserved explains each shortfall of a plan that has passed [Evaluate].
func (e *Explainer) Unserved(routes []Route, shortfalls []Shortfall) []Explanation {
	var b *bidder
	return e.explain(shortfalls, func(short Shortfall) Explanation {
		if b == nil {
			b = newBidder(e.in, routes)
		}
		return b.explain(short, stepsPerPlan/len(shortfalls))
	})
}

// Unplanned explains each shortfall of a [NoPlanError].
func (e *Explainer) Unplanned(shortfalls []Shortfall) []Explanation {
	return e.explain(shortfalls, func(short Shortfall) Explanation {
		return e.in.because(short.Customer, ReasonFleetFull, "is %s short: the search found no vehicle with room and time left for it", e.in.amount(short.Quantity))
	})
}

func (e *Explainer) explain(shortfalls []Shortfall, unproven func(Shortfall) Explanation) []Explanation {
	if len(shortfalls) == 0 {
		return nil
	}
	if e.prover == nil {
		e.prover = newProver(context.Background(), e.in, arcsPerInstance)
		if removable.Refuse(e.in, "") == nil {
			e.pairsLeft = pairsPerInstance
		}
	}
	explanations, enough := make([]Explanation, len(shortfalls)), e.prover.effort()+probingPerPlan
	for i, short := range shortfalls {
		known, tried := e.proofs[short.Customer]
		if !tried && e.prover.effort() < enough {
			known = e.prove(short.Customer)
			e.proofs[short.Customer] = known
		}
		if explanations[i] = known.Explanation; short.Quantity > known.upTo {
			explanations[i] = unproven(short)
		}
	}
	return explanations
}

func (e *Explainer) prove(customer int) (known proof) {
	in, open := e.in, e.prover.open[customer]
	if c, found := e.prover.ceilingOf(customer); found {
		known = proof{in.because(customer, c.reason, "%s", c.why()), open - c.most}
	}
	if known.upTo < open {
		if cost, gain, proven := e.prover.neverPays(customer, &e.pairsLeft); proven {
			known = proof{in.because(customer, ReasonCheaperToLeave, "is cheaper to leave: any visit adds at least %s to the cost, and saves at most %s in penalty", rough(cost), rough(gain)), open}
		}
	}
	known.Proven = true
	return known
}

// because makes a sentence of words that follow the customer's name.
func (in *Instance) because(customer int, reason Reason, format string, args ...any) Explanation {
	return Explanation{Reason: reason, Text: fmt.Sprintf("Customer %q %s.", in.Customers[customer].ID, fmt.Sprintf(format, args...))}
}
