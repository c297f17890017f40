package sheet

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// pairing finds which limit of the fleet holds for which amount of the orders.
type pairing struct {
	*Reader
	// amounts and limits are those not yet paired.
	amounts, limits []*column
	pairs           []measure
}

// settleMeasures chooses the demand, and the further measures that the fleet limits.
func (r *Reader) settleMeasures() {
	p := &pairing{Reader: r, amounts: r.amountColumns(), limits: r.limitColumns()}
	if len(p.limits) == 0 {
		r.fleet.fail(r.fleet.header.Number, "no column is the vehicles' capacity; rename one, or give %s", r.fleet.assignAny(roleCapacity))
		p.limits = []*column{{index: absent, role: roleCapacity}}
	}
	if len(p.amounts) == 0 {
		p.askForDemand()
		r.demand.limit = p.limits[0]
		return
	}
	if amount, limit := withRole(p.amounts, roleDemand), withRole(p.limits, roleCapacity); amount != nil && limit != nil && limit.chosen {
		p.pair(amount, limit)
	}
	p.pairLikeWithLike()
	p.pairPlainLimit()
	p.pairPlainAmount()
	p.chooseDemand()
	p.settleRest()
}

func withRole(columns []*column, role table.Role) *column {
	if i := slices.IndexFunc(columns, func(c *column) bool { return c.role == role }); i >= 0 {
		return columns[i]
	}
	return nil
}

func (p *pairing) pair(amount, limit *column) {
	p.pairs = append(p.pairs, measure{amount, limit})
	p.amounts = where(p.amounts, func(c *column) bool { return c != amount })
	p.limits = where(p.limits, func(c *column) bool { return c != limit })
}

// pick returns the only candidate, or the one that an option names. Otherwise it asks, and
// goes on with the first.
func pick(l *list, candidates []*column, role table.Role) *column {
	if chosen := where(candidates, func(c *column) bool { return c.chosen }); len(chosen) > 0 {
		return cmp.Or(withRole(chosen, role), chosen[0])
	}
	if gross := where(candidates, func(c *column) bool { return c.phrase.Has("gross") }); len(gross) == 1 && len(candidates) == 2 && role == roleLoad {
		return gross[0] // A vehicle carries the packing too.
	}
	if len(candidates) > 1 && l != nil {
		l.askWhich(candidates[0], candidates[1], role)
	}
	return candidates[0]
}

func (p *pairing) pairLikeWithLike() {
	for _, limit := range p.limits {
		isAlike := func(c *column) bool { return !c.isPlain() && c.dimension() == limit.dimension() }
		if amounts, limits := where(p.amounts, isAlike), where(p.limits, isAlike); len(amounts) > 0 && len(limits) > 0 {
			p.pair(pick(p.orders, amounts, roleLoad), pick(p.fleet, limits, roleLoadLimit))
			p.amounts, p.limits = without(p.amounts, isAlike), without(p.limits, isAlike)
		}
	}
}

// pairPlainLimit finds what a column that says only "Capacity" counts.
func (p *pairing) pairPlainLimit() {
	limits := where(p.limits, (*column).isPlain)
	if len(limits) == 0 || len(p.amounts) == 0 {
		return
	}
	// A payload is a weight, if the orders have one.
	for _, limit := range limits {
		weights := where(p.amounts, func(c *column) bool { return c.dimension() == text.Weight })
		if limit.phrase.Has("payload") && len(weights) > 0 && (len(limits) > 1 || withRole(p.amounts, roleDemand) == nil) {
			p.pair(pick(p.orders, weights, roleLoad), limit)
			p.pairPlainLimit()
			return
		}
	}
	candidates := p.amounts
	for _, isLikelier := range []func(*column) bool{(*column).isCalledDemand, func(c *column) bool { return c.role == roleDemand }} {
		if likelier := where(p.amounts, isLikelier); len(likelier) > 0 {
			candidates = likelier
		}
	}
	p.pair(pick(p.orders, candidates, roleDemand), pick(p.fleet, limits, roleCapacity))
	p.limits = without(p.limits, (*column).isPlain)
}

// pairPlainAmount takes a plain quantity to be in the fleet's unit, where only one can be meant.
func (p *pairing) pairPlainAmount() {
	amounts := where(p.amounts, (*column).isPlain)
	if len(amounts) == 0 || len(p.limits) == 0 {
		return
	}
	isDemand := slices.ContainsFunc(amounts, func(c *column) bool { return c.role == roleDemand || c.phrase.Has("demand") })
	if len(p.pairs) == 0 || isDemand {
		limits := p.limits
		if named := where(limits, func(c *column) bool { return c.phrase.Has("capacity") }); len(named) == 1 {
			limits = named
		}
		p.pair(pick(p.orders, amounts, roleDemand), pick(p.fleet, limits, roleCapacity))
	}
}

// chooseDemand picks the measure in which orders are split: one that every order has, and
// by preference one that is counted.
func (p *pairing) chooseDemand() {
	if chosen := withRole(p.amounts, roleDemand); chosen != nil && len(p.pairs) > 0 {
		p.pair(chosen, nil)
	}
	if len(p.pairs) == 0 {
		amount, limit := cmp.Or(withRole(p.amounts, roleDemand), p.amounts[0]), p.limits[0]
		cmp.Or(p.fleet, p.orders).ask(limit, "it limits %s, but the orders have only %s; add a column of %[1]s, or if they are the same give %[3]s",
			limit.dimension(), text.Quote(amount.header), p.orders.assign(amount, roleDemand+":"+table.Role(cmp.Or(limit.unit.Name, string(limit.dimension())))))
		p.demand, p.amounts, p.limits = measure{amount, limit}, nil, nil
		return
	}
	rank := func(m measure) []int {
		chosen := 1
		if m.amount.role == roleDemand || m.limit.chosen && m.limit.role == roleCapacity {
			chosen = 0
		}
		return []int{chosen, -p.ordersWith(m.amount), preference(m.amount.dimension())}
	}
	slices.SortStableFunc(p.pairs, func(a, b measure) int { return slices.Compare(rank(a), rank(b)) })
	p.demand, p.loads = p.pairs[0], p.pairs[1:]
	for _, m := range p.loads {
		m.amount.role, m.limit.role = roleLoad, roleLoadLimit
	}
	if p.demand.amount.role = roleDemand; p.demand.limit != nil {
		p.demand.limit.role = roleCapacity
	}
}

// preference ranks a plain quantity before what is counted, and that before bulk.
func preference(d text.Dimension) int {
	switch d {
	case "":
		return 0
	case text.Weight:
		return 2
	case text.Volume:
		return 3
	default:
		return 1
	}
}

// ordersWith counts the rows that have some of an amount.
func (p *pairing) ordersWith(c *column) (count int) {
	if c.index != absent {
		for _, row := range p.orders.body {
			if value := row.Cell(c.index); !table.IsBlank(value) && !isZeroOrNo(value) {
				count++
			}
		}
	}
	return count
}

// settleRest deals with the amounts that nothing limits, and the limits that hold for nothing.
func (p *pairing) settleRest() {
	for _, limit := range p.limits {
		switch limit.role = roleIgnore; {
		case len(p.amounts) > 0 && p.orders != nil:
			p.fleet.ask(limit, "no column of the orders measures %s; give %s to plan without this limit, or %s if that is the one",
				limit.dimension(), p.fleet.assign(limit, roleIgnore),
				p.orders.assign(p.amounts[0], roleLoad+":"+table.Role(cmp.Or(limit.unit.Name, string(limit.dimension())))))
		case limit.isPlain():
			p.fleet.ask(limit, "it does not say what it counts; write a unit in its header, or give %s", p.fleet.assign(limit, roleIgnore))
		default:
			limit.chosen = true
			p.Notef("%s: %s limits nothing, because the orders do not state their %s.", p.fleet.Name(), text.Quote(limit.header), limit.dimension())
		}
	}
	for _, amount := range where(p.amounts, func(c *column) bool { return c.index != absent }) {
		gross := where(p.fleet.all(roleIgnore), func(c *column) bool { return c.phrase.Has("gross", "tare") && !c.chosen && len(c.values) > 0 })
		if amount.role = roleDetail; amount.dimension() == text.Weight && len(gross) > 0 {
			p.fleet.ask(gross[0], "it is no payload, and nothing else limits %s; add a column Payload, or give %s if it is one, or %s",
				text.Quote(amount.header), p.fleet.assign(gross[0], roleLoadLimit+":kg"), p.fleet.assign(gross[0], roleIgnore))
		} else if !amount.unsure && !p.askIfLimited(amount) {
			p.Notef("%s: no vehicle has a limit for %s. The capacity counts %s.", p.orders.Name(), text.Quote(amount.header), text.Quote(p.demand.amount.header))
		}
	}
	for _, m := range p.pairs {
		if m.limit != nil && (p.askAboutUnit(m) || p.askAboutTonnes(m) || p.askAboutPayload(m)) {
			continue
		}
		if m.limit != nil && !m.amount.isPlain() && m.amount.unit.Of == "" && m.limit.unit.Of != "" && m.amount.index != absent {
			p.Notef("%s: %s was taken to be in %s, like %s.", p.orders.Name(), text.Quote(m.amount.header), m.limit.unit.Name, text.Quote(m.limit.header))
		}
	}
}

func (p *pairing) askForDemand() {
	l := p.orders
	if p.Demand != nil {
		return
	}
	advice := l.assignAny(roleDemand)
	numeric := where(l.all(roleIgnore), func(c *column) bool { return len(c.values) > 0 && c.header != "" && c.fitsMostly(isAmount) })
	if len(numeric) == 1 {
		advice = l.assign(numeric[0], roleDemand)
	}
	l.fail(l.header.Number, "no column is the demand; give %s, or %s if all orders are of one size", advice, source.Demand.As("Q"))
}
