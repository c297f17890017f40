package vrp

import (
	"context"
	"fmt"
	"strings"
)

// InfeasibleError is the proof that an instance has no plan.
type InfeasibleError struct {
	// Customer is the index of the customer who cannot be served, or -1 when the
	// fault is the fleet's.
	Customer int
	Reason   string
	// Next is a further proof, or nil.
	Next *InfeasibleError
}

// Error names the first few causes, and counts the rest.
func (e *InfeasibleError) Error() string {
	const named = 20
	return e.Summary(func(causes int, _ string) bool { return causes <= named })
}

// Summary is a message that names the first cause, and further ones while the
// message with them fits. It counts the rest.
func (e *InfeasibleError) Summary(fits func(causes int, message string) bool) string {
	var message strings.Builder
	message.WriteString("infeasible: " + e.Reason)
	named, more := 1, 0
	for cause := e.Next; cause != nil; cause = cause.Next {
		if more > 0 || !fits(named+1, message.String()+"; "+cause.Reason) {
			more++
			continue
		}
		message.WriteString("; " + cause.Reason)
		named++
	}
	if more > 0 {
		fmt.Fprintf(&message, "; and %s", plural(more, "more cause"))
	}
	return message.String()
}

// The budgets of Screen, each about half a second. No time limit is running yet.
const (
	arcsToScreen   = 80_000_000
	effortToScreen = 10_000_000
)

// Screen looks for simple proofs that the instance has no plan, and returns all
// that it finds as an [*InfeasibleError]: those about the fleet, then one for each
// order. The work is bounded, and nil is no promise that there is a plan. It fails
// otherwise only when ctx ends.
func Screen(ctx context.Context, in *Instance) error {
	var causes []InfeasibleError
	for _, broken := range CheckLocked(in) {
		causes = append(causes, InfeasibleError{Customer: broken.Customer, Reason: "locked " + broken.Error()})
	}
	if len(causes) == 0 && in.UnservedPenalty == nil { // else the locked routes alone are a plan
		causes = newProver(ctx, in, arcsToScreen).causes(ctx)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if len(causes) == 0 {
		return nil
	}
	for i := range causes[1:] {
		causes[i].Next = &causes[i+1]
	}
	return &causes[0]
}

func (p *prover) causes(ctx context.Context) (causes []InfeasibleError) {
	for _, r := range rules {
		if r.exhausts == nil {
			continue
		}
		for _, proof := range r.exhausts(p) {
			causes = append(causes, InfeasibleError{Customer: none, Reason: proof})
		}
	}
	fleetTooSmall := len(causes) > 0
	for customer := range p.mandatory() {
		if ctx.Err() != nil || p.effort() > effortToScreen {
			break
		}
		if c, found := p.ceilingOf(customer); found && (c.reason != ReasonFleetFull || !fleetTooSmall) {
			causes = append(causes, InfeasibleError{Customer: customer, Reason: p.sentence(customer, c)})
		}
	}
	return causes
}

func (p *prover) sentence(customer int, c ceiling) string {
	return fmt.Sprintf("customer %q %s", p.in.Customers[customer].ID, c.why())
}
