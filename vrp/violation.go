package vrp

import "fmt"

// Rule names something that a plan must respect.
type Rule string

// The rules that [Check] enforces.
const (
	RuleRoute        Rule = "route" // a route has visits, and names only what exists
	RuleVehicleCount Rule = "vehicle_count"
	RuleCapacity     Rule = "capacity"
	RuleUnreachable  Rule = "unreachable"
	RuleWindow       Rule = "window"
	RuleMaxDuration  Rule = "max_duration"
	RuleMinDelivery  Rule = "min_delivery"
	RuleMaxVisits    Rule = "max_visits"
	RuleDemand       Rule = "demand"
	RuleCost         Rule = "cost"
)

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

func violation(rule Rule, customer int, format string, args ...any) *Violation {
	return &Violation{Rule: rule, Route: none, Customer: customer, Detail: fmt.Sprintf(format, args...)}
}

// Error counts routes from 1, as people do.
func (v *Violation) Error() string {
	if v.Route == none {
		return v.Detail
	}
	return fmt.Sprintf("route %d: %s", v.Route+1, v.Detail)
}
