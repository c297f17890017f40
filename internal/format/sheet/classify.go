package sheet

import (
	"cmp"
	"maps"
	"slices"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// classify gives each column the role that an option names, or else the closest that its
// header may have and its values bear out.
func (l *list) classify() {
	l.applyChoices(l.reader.choices)
	l.tellMinimumFromMinutes()
	l.tellEnds()
	l.tellSpacesTaken()
	for _, c := range l.columns {
		if !c.chosen {
			l.guess(c)
		}
	}
	l.guessLoosely()
	l.askAboutAvailability()
	l.numberSecondCopies()
	l.pairLoneEnds()
	if l.kind == Fleet {
		l.tellDepotsFromShifts()
		l.tellCountsFromNames()
		l.tellPayloadFromOwnWeight()
	}
	l.settleRivals()
	l.limitWindows()
	l.settlePlaces()
	l.tellLatitudes()
	l.tellPlaneFromEarth()
	for _, c := range l.columns {
		l.findUnit(c)
	}
}

func (l *list) guess(c *column) {
	candidates := vocabularies[l.kind].candidates(c.phrase)
	if len(candidates) == 0 {
		return
	}
	best := slices.IndexFunc(candidates, func(m meaning) bool { return c.fitsMostly(m.fits) })
	c.misfit = best < 0
	if c.phrase.Has("date", "latest", "delivery") && (c.misfit && c.fitsMostly(isDate) || c.fitsAll(isDate) && candidates[0].role != roleStart) {
		return // It says which day, and not when.
	}
	if c.misfit && (candidates[0].role == roleWindow && !c.phrase.Has("window") || c.phrase.Has("cost") && c.isBare() ||
		c.fitsAll(isYesNo) && slices.Contains([]table.Role{roleLoad, roleCount}, candidates[0].role)) {
		return // "Time" or "Deliver?" is too vague to hold its values against it.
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

// guessLoosely gives the roles that no column has to those whose headers also have words that
// are not known, as in "Latitude WGS84 geocoded". Two that claim one role become rivals.
func (l *list) guessLoosely() {
	for _, c := range l.all("") {
		for _, m := range vocabularies[l.kind].looseCandidates(c.phrase) {
			if len(c.values) > 0 && c.fitsMostly(m.fits) && l.isVacant(m.role, c) {
				c.role, c.number, c.loose = m.role, max(1, c.phrase.Number), true
				break
			}
		}
	}
}

// isVacant reports whether a column may have a role on the strength of a part of its header.
func (l *list) isVacant(role table.Role, c *column) bool {
	sure := func(roles ...table.Role) []*column {
		return where(l.all(roles...), func(c *column) bool { return !c.loose })
	}
	switch {
	case l.isWithheld(role):
		return false
	case role == roleID:
		return len(sure(roleID)) == 0 && !l.has(roleName) && len(l.distinct(c)) == len(l.body)
	case role == roleLoad:
		return !slices.ContainsFunc(sure(roleLoad, roleDemand), func(other *column) bool { return other.phrase.Has("weight") == c.phrase.Has("weight") })
	case role == roleLoadLimit: // One of several may be a compartment's.
		return len(where(l.columns, func(other *column) bool { return other.phrase.Has("capacity", "payload", "goods", "weight") })) == 1 &&
			l.all(roleCapacity, roleLoadLimit) == nil
	default:
		return len(sure(role)) == 0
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
	case role == roleVehicle:
		loser.alias = true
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
		if c.role == "" && len(c.values) > 0 && len(c.phrase.Words) <= 2 && !c.phrase.Has("pickup", "depot", "home", "start") && !isPlaced() && c.fitsMostly(isPrecisePosition) {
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
