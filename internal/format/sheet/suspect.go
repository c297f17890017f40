package sheet

import (
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// A column whose header matches no role is passed over only if nothing about it looks
// like a rule.

var (
	// detailWords mark what drivers need to know.
	detailWords = []string{"address", "phone", "note"}
	// idleWords mark what no plan depends on.
	idleWords = []string{"price", "invoice", "history", "fuel", "tare", "model"}
	// ruleWords mark what a plan might break.
	ruleWords = strings.Fields(`max minimum window time start earliest ready open end latest close release arrival
		service unloading loading duration visits split penalty unserved skills needs allowed excluded restriction sequence
		whole closed onsite unavailable turnaround roundtrip loads tank stock dimension
		vehicle vehicles driver trips reload shift break available capacity payload demand weight volume goods two-measures`)
	// closedOrders are the states of orders that are not to be delivered.
	closedOrders = strings.Fields("cancelled canceled delivered done completed complete closed hold onhold void rejected returned storniert")
)

// settleOthers decides on each column that has no role yet.
func (l *list) settleOthers() {
	for _, c := range l.columns {
		if c.role == roleType && !c.chosen && l.kind == Orders && hasDirections(c) {
			c.role = ""
		}
		if c.role == "" {
			c.role = roleIgnore
			if len(c.values) > 0 && c.header != "" {
				l.settleOther(c)
			}
		}
	}
}

func (l *list) settleOther(c *column) {
	p := c.phrase
	saysNothing := !slices.ContainsFunc(l.distinct(c), func(value string) bool { return !isZeroOrNo(value) })
	isDetail := p.Has(detailWords...) || p.Has("product") && !p.Has(ruleWords...) && !p.Has(idleWords...) && !p.Has(equipment...)
	switch {
	case p.Has("pickup") || l.kind == Orders && l.holdsPickups(c):
		l.settlePickup(c, saysNothing)
	case l.kind == Fleet && (l.reader.isProduct(c) || p.Has("tank") && p.Number > 0) || p.Has("compartment") || p.Per == "compartment":
		l.ask(c, "compartments are not supported; give %s to plan as if any load fitted anywhere", l.assign(c, roleIgnore))
	case l.kind == Orders && l.reader.namesVehicles(c):
		l.settleAccess(c)
	case l.kind == Fleet && slices.ContainsFunc(c.values, mentionsOffTheRoad):
		l.ask(c, "it seems to say that a vehicle is off the road; give %s if it does, or %s", l.assign(c, roleAvailable), l.assign(c, roleIgnore))
	case isDetail && l.kind == Orders && !c.fitsAll(isTimes):
		c.role = roleDetail
	case l.kind == Orders && p.Has("invoice") && (p.Has("no", "id", "code") || c.fitsMostly(isWord)):
		c.role = roleDetail
	case l.kind == Depots && l.holdsAllOrders(c):
		c.chosen = true
		l.reader.Notef("%s: %s limits nothing, because it is more than is ordered.", l.Name(), text.Quote(c.header))
	case isDetail && l.kind != Orders, l.isIdle(c):
	case l.kind != Depots && c.fitsMostly(isYesNo) && (p.Has(equipment...) || p.Has("needs", "has") || l.isNamedSkill(c)):
		c.role = roleSkills
	case l.kind == Orders && p.Has("priority"):
		l.settlePriority(c)
	case l.kind == Orders && (p.Has("dropped", "monday") || p.Has("delivery") && c.isBare() && p.Number == 0) && c.fitsMostly(isYesNo):
		if !saysNothing && !l.isUniform(c) {
			l.ask(c, "it seems to say which rows to plan; give %s to plan only some, or %s to plan all", source.Only.As(l.address(c)+"=VALUE"), l.assign(c, roleIgnore))
		}
	case l.kind == Orders && (p.Has("date", "status") || c.fitsMostly(text.IsDate)) && (c.fitsAll(isDate) || !c.fitsMostly(isClock) && !c.fitsMostly(isWindow)):
		l.settleSelection(c)
	case l.kind == Orders && saysNothing && !p.Has("available", "allowed", "split", "max"):
	case l.kind == Orders && p.Has("time") && !slices.ContainsFunc(p.Words, func(word string) bool { return word != "time" && word != "delivery" }):
		likeliest, other := roleService, roleEnd
		if c.fitsMostly(isClock) {
			likeliest, other = other, roleStart
		}
		l.ask(c, "it does not say which time it is; give %s, %s or %s", l.assign(c, likeliest), l.assign(c, other), l.assign(c, roleIgnore))
	case l.kind == Orders && l.endOfWindow(c) != "":
		l.ask(c, "with the column beside it, it looks like a window; give %s or %s", l.assign(c, l.endOfWindow(c)), l.assign(c, roleIgnore))
	case l.looksLikeRule(c):
		l.ask(c, "it looks like a rule that a plan could break; give %s to plan without it, or say what it holds with %s",
			l.assign(c, roleIgnore), source.Column.As(l.scope()+"ROLE="+l.address(c)))
	case l.kind == Orders && (p.Has("no") || l.mayNameCustomers(c)):
		c.role = roleDetail
	}
}

// mayNameCustomers reports whether a column such as "Farm" has words that differ, in a list with no names.
func (l *list) mayNameCustomers(c *column) bool {
	return !l.has(roleName) && c.fitsAll(isName) && len(c.values) > 1 && 2*len(l.distinct(c)) > l.filled(c)
}

// isIdle reports whether no plan can depend on a column.
func (l *list) isIdle(c *column) bool {
	switch p := c.phrase; {
	case p.Has(idleWords...) && !p.Has("max", "cost"):
		return true
	case l.kind == Fleet:
		return c.fitsAll(text.IsDate) && !p.Has("available", "unavailable", "start", "end", "to") || p.Has("gross") || p.Has("mileage") && c.isBare()
	default: // A rate may be one of work.
		return l.kind == Orders && p.Has("cost") && !p.Has("max", "unloading", "service", "demand", "per-time")
	}
}

// holdsAllOrders reports whether a column has the depots' stock, and each has enough in any measure.
func (l *list) holdsAllOrders(c *column) bool {
	orders := l.reader.orders
	amounts := orders.all(roleDemand, roleLoad)
	if !c.phrase.Has("stock", "capacity") || c.phrase.Has("restriction", "vehicle", "vehicles") || len(c.phrase.Units) > 0 || c.phrase.Per != "" || amounts == nil {
		return false
	}
	ordered := 0.0
	for _, amount := range amounts {
		if !amount.fitsAll(isNumber) {
			return false
		}
		ordered = max(ordered, orders.sum(amount))
	}
	return c.fitsAll(func(value string) bool {
		stock, _ := parseLoosely(value)
		return stock >= ordered
	})
}

// isUniform reports whether a column says the same of all orders.
func (l *list) isUniform(c *column) bool {
	return len(l.distinct(c)) == 1 && l.filled(c) >= len(l.body)-1
}

// endOfWindow returns the role that a column has if it is one of two such as "a" and "b", whose
// numbers rise from the first to the second. Otherwise it returns "".
func (l *list) endOfWindow(c *column) table.Role {
	const longestSymbol = 3
	isFree := func(i int, role table.Role) bool {
		if i < 0 || i >= len(l.columns) {
			return false
		}
		end := l.columns[i]
		return end.role == role && end.chosen || !l.has(role) && !end.chosen && (end.role == "" || end.role == roleIgnore) &&
			end.header != "" && len(table.Key(end.header)) <= longestSymbol && end.fitsAll(isNumber)
	}
	for offset, role := range []table.Role{roleStart, roleEnd} {
		if first := c.index - offset; !l.has(roleWindow) && isFree(first, roleStart) && isFree(first+1, roleEnd) &&
			!slices.ContainsFunc(l.body, func(row table.Row) bool {
				from, _ := parseLoosely(row.Cell(first))
				to, err := parseLoosely(row.Cell(first + 1))
				return err == nil && to <= from && to != 0
			}) {
			return role
		}
	}
	return ""
}

func (l *list) looksLikeRule(c *column) bool {
	p := c.phrase
	switch {
	case c.fitsMostly(isTimes), c.fitsAll(isWindowInWords), p.Has(equipment...), slices.Contains(equipment, p.Per), p.Has("delivery") && c.fitsMostly(isYesNo):
		return true
	case l.kind == Fleet:
		// A vehicle has few numbers and switches that limit nothing.
		return c.fitsMostly(isAmount) || c.fitsMostly(isMoney) || c.fitsMostly(isYesNo) || c.fitsMostly(isPosition) ||
			slices.ContainsFunc(p.Words, func(word string) bool {
				return word != "vehicle" && word != "driver" && slices.Contains(ruleWords, word)
			})
	case l.kind == Depots && c.fitsMostly(isAmount) && !p.Has("id", "no", "code"), l.kind == Orders && l.reader.fleet.twinOf(c) != nil:
		return true
	default:
		return p.Has(ruleWords...)
	}
}

// settlePriority lets a priority pass while every order must be delivered.
func (l *list) settlePriority(c *column) {
	c.role = roleDetail
	switch r := l.reader; {
	case l.isUniform(c):
	case r.UnservedPenalty == nil && !l.has(rolePenalty):
		r.Notef("%s: every order is delivered, so %s changes nothing. For an early delivery, give a window.", l.Name(), text.Quote(c.header))
	case !l.has(rolePenalty):
		l.ask(c, "a priority does not say what it costs to leave an order; give %s to treat all orders alike, or %s if it is that cost for an amount of 1",
			l.assign(c, roleDetail), l.assign(c, rolePenalty))
	}
}

// settleSelection asks about a column that may say that some rows are not for today.
func (l *list) settleSelection(c *column) {
	values := l.distinct(c)
	isClosed := func(value string) bool { return slices.Contains(closedOrders, table.Key(value)) }
	what := "several days"
	if c.phrase.Has("status") {
		if what = "orders that are closed"; !slices.ContainsFunc(values, isClosed) {
			return
		}
	}
	if len(values) == 1 && isClosed(values[0]) && !l.isUniform(c) {
		l.ask(c, "some orders are %s; delete their rows, or give %s to plan them too", text.Quote(values[0]), l.assign(c, roleIgnore))
	} else if len(values) > 1 {
		rows := map[string]int{}
		for _, row := range l.body {
			if value := row.Cell(c.index); !isClosed(value) {
				rows[value]++
			}
		}
		likeliest := slices.MaxFunc(values, func(a, b string) int { return rows[a] - rows[b] })
		l.ask(c, "it has %s: %s; give %s to plan only those rows, or %s to plan all as one day",
			what, text.SomeOf(values), source.Only.To(l.address(c)+"="+likeliest), l.assign(c, roleIgnore))
	}
}
