package vrp

import "fmt"

// Rule names something that a plan must respect. [Check] enforces them all.
type Rule string

// Violation is the error for a plan that breaks a rule.
type Violation struct { //nolint:errname // it names the fault, as the API does
	Rule Rule
	// Route and Customer are indices into the plan's routes and the instance's
	// customers, or -1 where no single one is concerned.
	Route, Customer int
	// Detail says what is wrong, in the instance's own ids and amounts.
	Detail string
}

const none = -1

// Error counts routes from 1, as people do.
func (v *Violation) Error() string {
	if v.Route == none {
		return v.Detail
	}
	return fmt.Sprintf("route %d: %s", v.Route+1, v.Detail)
}

// breach is a violation, whose Route counts the trips of one day, and the cut
// that goes towards mending it.
type breach struct {
	Violation
	// visit is the one of that trip to cut, or wholeTrip, and keep is how much of
	// its quantity may stay.
	visit int
	keep  int64
	// why ends the sentence "Visits were dropped: ...".
	why string
}

const wholeTrip = -1

func violation(rule Rule, customer int, format string, args ...any) *breach {
	return &breach{Violation: Violation{Rule: rule, Route: none, Customer: customer, Detail: fmt.Sprintf(format, args...)}, visit: wholeTrip}
}

func (b *breach) on(trip int) *breach {
	b.Route = trip
	return b
}

func (b *breach) drop(visit int, why string) *breach { return b.lower(visit, 0, why) }

func (b *breach) lower(visit int, keep int64, why string) *breach {
	b.visit, b.keep, b.why = visit, keep, why
	return b
}

// err returns the violation, if there is one.
func (b *breach) err() error {
	if b == nil {
		return nil
	}
	return &b.Violation
}
