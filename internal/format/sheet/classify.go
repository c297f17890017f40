package sheet

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// classify gives each column the role that an option names, or else the closest that its
// header may have and its values bear out.
func (l *list) classify() {
	l.applyChoices(l.reader.choices)
	l.tellMinimumFromMinutes()
	for _, c := range l.columns {
		if !c.chosen {
			l.guess(c)
		}
	}
	for _, c := range l.all("") {
		l.guessLoosely(c)
	}
	l.askAboutAvailability()
	l.tellDepotsFromShifts()
	l.settleRivals()
	l.settlePlaces()
	for _, c := range l.columns {
		l.findUnit(c)
	}
}

// tellMinimumFromMinutes reads "tw_min" as the start of a window where "tw_max" is its end.
func (l *list) tellMinimumFromMinutes() {
	for _, c := range l.columns {
		stem, isMin := strings.CutSuffix(table.Key(c.header), "min")
		if isMin && slices.ContainsFunc(l.columns, func(other *column) bool { return table.Key(other.header) == stem+"max" }) {
			c.phrase = readHeader(stem + " minimum")
		}
	}
}

func (l *list) guess(c *column) {
	candidates := vocabularies[l.kind].candidates(c.phrase)
	if len(candidates) == 0 {
		return
	}
	best := slices.IndexFunc(candidates, func(m meaning) bool { return c.fitsMostly(m.fits) })
	if c.misfit = best < 0; c.misfit && c.fitsMostly(text.IsDate) && c.phrase.Has("date", "latest", "delivery") {
		return // It says which day, and not when.
	}
	if c.misfit && candidates[0].role == roleWindow && !c.phrase.Has("window") {
		return // "Time" is too vague to hold its values against it.
	}
	if c.role, c.number = candidates[max(best, 0)].role, max(1, c.phrase.Number); l.isWithheld(c.role) {
		c.role, c.chosen = roleIgnore, true
	}
	if slices.Contains(numberedRoles, c.role) && c.phrase.Number == 0 {
		// The same header again is that of the next window.
		for _, earlier := range l.columns[:c.index] {
			if earlier.header == c.header {
				c.number++
			}
		}
	}
}

// guessLoosely gives a role that no other column has to one whose header also has words that
// are not known, as in "Latitude WGS84 geocoded".
func (l *list) guessLoosely(c *column) {
	for _, m := range vocabularies[l.kind].looseCandidates(c.phrase) {
		isRival := func(other *column) bool {
			return !other.loose && (m.role != roleLoad || other.phrase.Has("weight") == c.phrase.Has("weight"))
		}
		if len(c.values) > 0 && c.fitsMostly(m.fits) && m.role != roleLoadLimit && !l.isWithheld(m.role) &&
			!slices.ContainsFunc(l.all(m.role, roleDemand), func(other *column) bool { return (other.role == m.role || m.role == roleLoad) && isRival(other) }) &&
			(m.role != roleID || !l.has(roleName) && len(l.distinct(c)) == len(l.body)) {
			c.role, c.number, c.loose = m.role, max(1, c.phrase.Number), true
			return
		}
	}
}

// askAboutAvailability asks whose "Available from" it is, unless "Available to" makes a window of it.
func (l *list) askAboutAvailability() {
	isAvailability := func(c *column) bool { return !c.chosen && c.phrase.Has("available") }
	if starts := where(l.all(roleStart), isAvailability); l.kind == Orders && len(starts) > 0 && len(where(l.all(roleEnd), isAvailability)) == 0 {
		c := starts[0]
		l.ask(c, "it may say when the goods can be loaded, or when the customer takes them; give %s or %s", l.assign(c, roleRelease), l.assign(c, roleStart))
		c.role = roleRelease
	}
}

// tellDepotsFromShifts takes a fleet's Start and End for depots if they are the same in each row.
func (l *list) tellDepotsFromShifts() {
	start, end := l.column(roleStart), l.column(roleEnd)
	if l.kind == Fleet && start != nil && end != nil && !start.chosen && len(start.values) > 0 && slices.Equal(start.values, end.values) && start.fitsMostly(isNumber) {
		start.role, end.role = roleHome, roleEndDepot
	}
}

// settleRivals leaves each role with one column.
func (l *list) settleRivals() {
	for _, m := range vocabularies[l.kind].meanings {
		groups := map[int][]*column{}
		for _, c := range l.all(m.role) {
			if !slices.Contains(numberedRoles, m.role) {
				c.number = 1
			}
			groups[c.number] = append(groups[c.number], c)
		}
		for _, number := range slices.Sorted(maps.Keys(groups)) {
			if rivals := groups[number]; len(rivals) > 1 && !slices.Contains(repeatedRoles, m.role) {
				slices.SortStableFunc(rivals, func(a, b *column) int { return l.weakness(a) - l.weakness(b) })
				for _, loser := range rivals[1:] {
					l.yield(loser, rivals[0])
				}
			}
		}
	}
}

// weakness orders the columns that claim one role. Each reason outweighs all below it.
func (l *list) weakness(c *column) (weakness int) {
	p := c.phrase
	for _, reason := range []bool{
		!c.chosen,
		c.misfit || len(c.values) == 0,
		(c.role == roleID || c.role == roleVehicle) && len(l.distinct(c)) < l.filled(c),
		c.role == roleID && (!p.Has("id") || p.Has("order", "delivery")),
		c.role == roleName && !p.Has("name"),
		c.role == roleVehicle && p.Has("driver"),
		slices.Contains(placeRoles, c.role) && !c.isBare(),
	} {
		if weakness *= 2; reason {
			weakness++
		}
	}
	return weakness
}

// isBare reports whether a header is one word.
func (c *column) isBare() bool { return len(c.phrase.Words) == 1 }

// yield takes a role from the weaker of two columns.
func (l *list) yield(loser, winner *column) {
	role := loser.role
	switch loser.role = roleIgnore; {
	case len(loser.values) == 0:
	case l.kind == Orders && !l.has(roleSite) && !l.isWithheld(roleSite) &&
		(role == roleID && loser.phrase.Has("customer", "place") || role == roleName && loser.phrase.Has("place")):
		loser.role = roleSite
	case l.kind == Orders && (role == roleID || role == roleName):
		loser.role = roleDetail
	case winner.chosen, loser.misfit, slices.Contains(labelRoles, role), slices.Equal(loser.values, winner.values):
	case slices.Contains(placeRoles, role) && winner.isBare() && !loser.isBare():
	default:
		l.askWhich(winner, loser, role)
	}
}

func (l *list) askWhich(first, second *column, role table.Role) {
	first.unsure, second.unsure = true, true
	l.fail(l.header.Number, "both %s and %s could be the %s; give %s or %s",
		text.Quote(first.header), text.Quote(second.header), role, l.assign(first, role), l.assign(second, role))
}

// settlePlaces keeps one way of saying where a row is, and asks for a half that is missing.
func (l *list) settlePlaces() {
	isPlaced := func() bool { return l.all(placeRoles...) != nil }
	for _, c := range l.columns {
		if c.role == "" && len(c.values) > 0 && len(c.phrase.Words) <= 1 && !isPlaced() && c.fitsMostly(isPrecisePosition) {
			c.role = roleCoordinates
		}
	}
	settled := false
	ways := [][]table.Role{{roleLat, roleLon}, {roleCoordinates}, {roleX, roleY}}
	for _, way := range ways {
		found := l.all(way...)
		if settled || len(found) == 1 && found[0].misfit && found[0].phrase.Has("place") {
			for _, c := range found {
				c.role = roleIgnore
			}
		}
		settled = settled || len(l.all(way...)) == len(way)
	}
	for _, pair := range [][]table.Role{{roleLat, roleLon}, {roleX, roleY}, {roleDepotLat, roleDepotLon}} {
		for i, role := range pair {
			if other := pair[1-i]; l.has(role) && !l.has(other) {
				l.fail(l.header.Number, "no column is the %s; rename one, or give %s", other, l.assignAny(other))
				c := l.column(role)
				c.role, c.unsure = roleIgnore, true
			}
		}
	}
}

var (
	placeRoles = []table.Role{roleLat, roleLon, roleX, roleY, roleCoordinates}
	goodsRoles = []table.Role{roleDemand, roleLoad, roleMinDelivery, roleCapacity, roleLoadLimit}
	timeRoles  = append([]table.Role{
		roleRelease, roleService, roleServicePerAmount, roleLoading, roleLoadingPerAmount, roleMaxDuration, roleCostPerTime,
	}, numberedRoles...)
)

// dimensionsOf returns what the unit of a role's column may measure, unless that is goods.
func dimensionsOf(role table.Role) []text.Dimension {
	switch {
	case slices.Contains(timeRoles, role):
		return []text.Dimension{text.Time}
	case role == roleMaxDistance, role == roleCostPerDistance, role == roleX, role == roleY:
		return []text.Dimension{text.Length}
	case role == roleSpeed:
		return []text.Dimension{text.Speed, text.Length}
	default:
		return nil
	}
}

// findUnit takes a column's unit from its header, or else from its cells.
func (l *list) findUnit(c *column) {
	if c.unit.Of != "" || c.measure != "" {
		return
	}
	for _, of := range dimensionsOf(c.role) {
		per, _ := text.UnitNamed(c.phrase.Per, of)
		shown, _ := text.UnitNamed(l.ShownUnits[c.index], of)
		if c.role != roleCostPerTime && c.role != roleCostPerDistance {
			per = text.Unit{}
		}
		c.unit = cmp.Or(c.unit, per, c.phrase.Unit(of), shown)
	}
	if !slices.Contains(goodsRoles, c.role) {
		return
	}
	var inCells text.Unit
	if len(c.values) > 0 && !slices.ContainsFunc(c.values, func(value string) bool { return isNumber(value) && !isZeroOrNo(value) }) {
		_, inCells = cutUnit(c.values[max(0, slices.IndexFunc(c.values, func(value string) bool { return !isNumber(value) }))])
	}
	shown, _ := text.UnitNamed(l.ShownUnits[c.index])
	if unit := cmp.Or(c.phrase.Goods(), shown, inCells); unit.Of.IsGoods() {
		c.unit = unit
	}
}
