package sheet

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// The headers may allow a pair of an amount and a limit that the numbers speak against.

// askIfLimited asks whether a plain capacity is meant for an amount that it was not paired with:
// all of the demand would fit one vehicle, while that amount is of the capacity's size.
func (p *pairing) askIfLimited(amount *column) bool {
	const timesTheCapacity = 2
	demand, limit := p.demand.amount, p.demand.limit
	if limit == nil || !limit.isPlain() || demand.chosen || amount.chosen || demand.index == absent || demand.phrase.Has("demand") {
		return false
	}
	capacity := *cmp.Or(p.Capacity, new(typical(limit)))
	if p.orders.sum(demand) > capacity || p.orders.sum(amount) <= capacity || typical(amount) > timesTheCapacity*capacity {
		return false
	}
	p.orders.ask(amount, "one vehicle would hold all of %s, so the capacity may count this instead; give %s, or %s",
		text.Quote(demand.header), p.orders.assign(amount, roleDemand), p.orders.assign(demand, roleDemand))
	return true
}

// askAboutPayload asks about a payload that is far too large to count pallets or cubic metres.
func (p *pairing) askAboutPayload(m measure) bool {
	const moreThanAnyTruck = 200
	if !m.limit.isPlain() || m.limit.chosen || !m.limit.phrase.Has("payload") || typical(m.limit) < moreThanAnyTruck ||
		!slices.Contains([]string{"pallets", "m3", "cages", "ldm"}, m.amount.unit.Name) {
		return false
	}
	cmp.Or(p.fleet, p.orders).ask(m.limit, "it looks like a weight, but the orders are in %s; add a column of weight, or if it counts %[1]s give %[2]s",
		m.amount.unit.Name, cmp.Or(p.fleet, p.orders).assign(m.limit, roleCapacity))
	return true
}

var (
	inThousands = regexp.MustCompile(`000\b`)
	plainTon    = regexp.MustCompile(`(?i)(?:\b|_)tons?\b`)
)

// askAboutUnit asks about a header that states its unit in a way that cannot be converted.
func (p *pairing) askAboutUnit(m measure) bool {
	if p.fleet == nil || p.orders == nil {
		return false
	}
	for _, side := range []struct {
		*list
		c, other *column
	}{{p.orders, m.amount, m.limit}, {p.fleet, m.limit, m.amount}} {
		in := func(unit string) source.Setting { return side.assign(side.c, side.c.role+":"+table.Role(unit)) }
		isUnknown := side.c.unit.Of == "" && slices.ContainsFunc(side.c.phrase.Aside, func(word string) bool {
			_, isUnit := text.UnitNamed(word)
			return !isUnit
		})
		switch {
		case side.c.chosen || side.other.unit.Of == "":
			continue
		case isUnknown || inThousands.MatchString(side.c.header):
			side.ask(side.c, "its unit is not known; give %s with a unit such as %s, once its numbers are in that",
				source.Column.As(side.scope()+string(side.c.role)+":UNIT="+side.address(side.c)), side.other.unit.Name)
		case side.other.unit.Name == "lb" && plainTon.MatchString(side.c.header) && side.c.unit.Name == "t":
			side.ask(side.c, "a ton may be 2,000 lb or 1,000 kg; give %s or %s", in("shortton"), in("t"))
		default:
			continue
		}
		return true
	}
	return false
}

// askAboutTonnes asks for the unit that one side of a weight lacks, if the other side's makes no sense of it.
func (p *pairing) askAboutTonnes(m measure) bool {
	const manyLoads, tonnesOfNoTruck = 20, 500
	if p.fleet == nil || p.orders == nil || m.limit.index == absent {
		return false
	}
	order, limit := typical(m.amount), typical(m.limit)
	unsure, of, likelier, stated := m.limit, p.fleet, "", cmp.Or(m.amount.unit, m.limit.unit).Name
	switch {
	case limit == 0 || m.amount.unit.Of == m.limit.unit.Of:
	case m.limit.unit.Name == "t" && m.amount.unit.Of == "" && order > manyLoads*limit:
		unsure, of, likelier = m.amount, p.orders, "kg"
	case m.amount.unit.Name == "kg" && m.limit.unit.Of == "" && order > manyLoads*limit:
		likelier = "t"
	case m.amount.unit.Name == "t" && m.limit.unit.Of == "" && limit >= tonnesOfNoTruck && limit > tonnesOfNoTruck*order:
		likelier = "kg"
	}
	if likelier == "" || unsure.chosen {
		return false
	}
	of.ask(unsure, "it states no unit, and orders of about %s stand against vehicles of %s; give %s or %s", text.Rounded(order), text.Rounded(limit),
		of.assign(unsure, unsure.role+":"+table.Role(likelier)), of.assign(unsure, unsure.role+":"+table.Role(stated)))
	return true
}

// typical returns the median of a column's first numbers above 0, or 0.
func typical(c *column) float64 {
	var numbers []float64
	for _, value := range c.values {
		if number, _ := parseLoosely(value); number > 0 && !table.IsAmbiguous(value) {
			numbers = append(numbers, number)
		}
	}
	if numbers == nil {
		return 0
	}
	return median(numbers)
}
