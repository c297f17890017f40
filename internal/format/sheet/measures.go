package sheet

import (
	"cmp"
	"maps"
	"slices"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// measure is a column of the orders, and the column of the fleet that limits it.
type measure struct {
	// amount is nil if no column holds the demand, and limit if none limits it.
	amount, limit *column
}

// name is the key of the measure among an order's loads.
func (m measure) name() string {
	if m.amount.index == absent {
		return m.amount.header
	}
	return cmp.Or(m.amount.unit.Name, m.limit.unit.Name, string(m.amount.dimension()), m.amount.header)
}

// absent is the index of a column that stands for amounts which are in no table.
const absent = -1

// dimension returns what a column of amounts measures, or "" for a plain quantity or capacity.
func (c *column) dimension() text.Dimension {
	switch {
	case c.unit.Of != "":
		return c.unit.Of
	case c.measure != "":
		return c.measure
	case c.phrase.Has("weight"):
		return text.Weight
	case c.phrase.Has("volume"):
		return text.Volume
	default:
		return ""
	}
}

// isPlain reports whether a column says only that it holds amounts.
func (c *column) isPlain() bool { return c.dimension() == "" }

// isCalledDemand tells "Quantity" from a vaguer header, such as "Amount".
func (c *column) isCalledDemand() bool {
	return c.phrase.Has("demand", "quantity") || c.index == absent
}

// linkOwnMeasures pairs such columns as "Rolls" and "Max rolls", or "Demand 2" and "Capacity 2".
func (r *Reader) linkOwnMeasures() {
	for _, limit := range r.fleet.all("", roleLoadLimit) {
		amount := r.orders.twinOf(limit)
		if numbered := where(r.orders.all(roleLoad), func(c *column) bool { return c.phrase.Number == limit.phrase.Number }); limit.phrase.Number > 0 && len(numbered) == 1 {
			amount = cmp.Or(amount, numbered[0])
		}
		if amount != nil && (amount.role == "" || amount.role == roleLoad) && limit.isPlain() && amount.isPlain() &&
			(limit.chosen || limit.phrase.Has("max", "capacity")) && !limit.phrase.Has("dimension") &&
			limit.fitsMostly(isAmountOrNone) && amount.fitsMostly(isAmount) {
			limit.role, amount.role = roleLoadLimit, roleLoad
			limit.measure = text.Dimension(table.Key(amount.header))
			amount.measure = limit.measure
		}
	}
}

// amountColumns returns the columns that measure the orders, in a sheet or in another format.
func (r *Reader) amountColumns() []*column {
	if r.orders == nil {
		amounts, names := []*column{{index: absent, header: "demand", role: roleDemand}}, map[string]bool{}
		for _, customer := range r.Instance.GetCustomers() {
			for name := range customer.GetLoads() {
				names[name] = true
			}
		}
		for _, name := range slices.Sorted(maps.Keys(names)) {
			c := &column{index: absent, header: name, role: roleLoad, phrase: readHeader(name)}
			if c.unit = c.phrase.Goods(); c.isPlain() {
				c.measure = text.Dimension(table.Key(name))
			}
			amounts = append(amounts, c)
		}
		return amounts
	}
	amounts := r.orders.usable(r.orders.all(roleDemand, roleLoad))
	r.orders.applyUnitColumn(amounts)
	amounts = r.multiplyOut(amounts)
	// "Amount" beside "Quantity" is most often money.
	if slices.ContainsFunc(amounts, func(c *column) bool { return c.isCalledDemand() || c.role == roleDemand }) {
		return without(amounts, func(c *column) bool { return c.isPlain() && !c.isCalledDemand() && !c.chosen })
	}
	return amounts
}

// usable leaves out the columns that are empty or hold no amounts, unless there are no others.
func (l *list) usable(columns []*column) []*column {
	isUseless := func(c *column) bool { return !c.chosen && (len(c.values) == 0 || c.misfit && c.isPlain()) }
	if !slices.ContainsFunc(columns, func(c *column) bool { return !isUseless(c) }) {
		return columns
	}
	for _, c := range where(columns, isUseless) {
		if len(c.values) > 0 && c.phrase.Has("demand", "quantity", "capacity", "payload") {
			l.ask(c, "%s is not an amount; mend it, or give %s", text.Quote(c.values[slices.IndexFunc(c.values, func(v string) bool { return !isAmount(v) })]), l.assign(c, roleIgnore))
		}
	}
	return without(columns, isUseless)
}

// applyUnitColumn lets a column Unit give the unit of each row's quantity or capacity.
func (l *list) applyUnitColumn(amounts []*column) {
	units := l.column(roleUnit)
	if units == nil || len(units.values) == 0 {
		return
	}
	// It follows the column that it is about.
	for _, c := range amounts {
		if c.unit.Of == "" && (l.unitsOf == nil || c.index < units.index) {
			l.unitsOf = c
		}
	}
	unit, known := text.UnitNamed(table.Key(units.values[0]))
	switch {
	case l.unitsOf != nil && known && unit.Of.IsGoods():
		l.unitsOf.unit = unit
		return
	case l.unitsOf != nil && len(l.distinct(units)) > 1:
		l.ask(units, "the amounts are in several units: %s; give each a column, or %s to add them up as they are",
			text.SomeOf(l.distinct(units)), l.assign(units, roleDetail))
	}
	l.unitsOf, units.role = nil, roleDetail
}

// multiplyOut has a column such as "Weight per pallet" multiplied by the number of pallets.
func (r *Reader) multiplyOut(amounts []*column) []*column {
	isForEach := func(c *column) bool {
		return (c.dimension() == text.Weight || c.dimension() == text.Volume) &&
			(c.phrase.Has("each", "per-goods") || c.phrase.Has("unit") && c.phrase.Has("weight", "volume"))
	}
	return without(amounts, func(c *column) bool {
		if !isForEach(c) {
			r.askIfRate(c, amounts)
			return false
		}
		if slices.ContainsFunc(amounts, func(total *column) bool { return !isForEach(total) && total.dimension() == c.dimension() }) {
			return true
		}
		per, _ := text.UnitNamed(c.phrase.Per)
		for _, of := range []text.Dimension{per.Of, "", "pieces"} {
			if i := slices.IndexFunc(amounts, func(count *column) bool { return count.dimension() == of && !isForEach(count) }); i >= 0 && c.times == nil {
				c.times = amounts[i]
				r.Notef("%s: %s was multiplied by %s.", r.orders.Name(), text.Quote(c.header), text.Quote(c.times.header))
			}
		}
		if c.times == nil {
			r.orders.ask(c, "no column says how many there are of each; add one, or give %s", r.orders.assign(c, roleIgnore))
		}
		return c.times == nil
	})
}

// askIfRate asks whether "Pallet weight" is that of one pallet, where another column counts them.
func (r *Reader) askIfRate(c *column, amounts []*column) {
	for _, word := range c.phrase.Aside {
		holder, _ := text.UnitNamed(word)
		if holder.IsCounted() && !c.chosen && slices.ContainsFunc(amounts, func(count *column) bool { return count.unit == holder }) {
			r.orders.ask(c, "it may be for each of the %s or for all; give %s if for all, or else write \"each\" in its header",
				holder.Name, r.orders.assign(c, roleLoad))
		}
	}
}

// limitColumns returns the columns that limit loads. Without a fleet, one stands for the capacity.
func (r *Reader) limitColumns() []*column {
	if r.fleet != nil {
		limits := r.fleet.usable(r.fleet.all(roleCapacity, roleLoadLimit))
		r.fleet.applyUnitColumn(limits)
		return limits
	}
	if c := r.orders.column(roleCapacity); c != nil && r.Capacity == nil {
		return []*column{c}
	}
	return []*column{{index: absent, role: roleCapacity}}
}

// inDemand converts a rate for some measure of an order to one for its demand. It reports
// false if the order does not state that measure.
func (r *Reader) inDemand(s *line, rate float64, per text.Unit) (float64, bool) {
	demand := r.demand.amount
	if per.Of == "" || demand == nil {
		return rate, true
	}
	var unit text.Unit
	if r.demand.limit != nil {
		unit = r.demand.limit.unit
	}
	if unit = cmp.Or(demand.unit, unit); demand.dimension() == per.Of || unit.Of == per.Of {
		return rate * unit.To(per, 1), true
	}
	for _, c := range r.orders.all(roleLoad, roleDetail) {
		if c.dimension() == per.Of && s != nil {
			if s.GetDemand() == 0 {
				return 0, true
			}
			return text.Significant(rate*c.unit.To(per, r.orders.at(s.row, c).amount())/s.GetDemand(), text.SheetDigits), true
		}
	}
	return rate, demand.isPlain() && unit.Of == ""
}
