package sheet

import (
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// The roles of columns. Their names are what the option [source.Column] takes.
const (
	roleIgnore table.Role = "ignore"
	roleDetail table.Role = "detail"

	roleID          table.Role = "id"
	roleName        table.Role = "name"
	roleSite        table.Role = "site"
	roleType        table.Role = "type"
	roleIsDepot     table.Role = "depot"
	roleLat         table.Role = "lat"
	roleLon         table.Role = "lon"
	roleX           table.Role = "x"
	roleY           table.Role = "y"
	roleCoordinates table.Role = "coordinates"
	roleDepotLat    table.Role = "depot-lat"
	roleDepotLon    table.Role = "depot-lon"

	roleDemand      table.Role = "demand"
	roleLoad        table.Role = "load"
	roleUnit        table.Role = "unit"
	roleMinDelivery table.Role = "min-delivery"
	roleMaxVisits   table.Role = "max-visits"
	roleSplittable  table.Role = "splittable"
	roleWhole       table.Role = "whole"
	rolePenalty     table.Role = "penalty"

	roleStart            table.Role = "start"
	roleEnd              table.Role = "end"
	roleWindow           table.Role = "window"
	roleRelease          table.Role = "release"
	roleService          table.Role = "service"
	roleServicePerAmount table.Role = "service-per-amount"
	roleLoading          table.Role = "loading"
	roleLoadingPerAmount table.Role = "loading-per-amount"

	roleSkills    table.Role = "skills"
	roleAllowed   table.Role = "allowed-vehicles"
	roleExcluded  table.Role = "excluded-vehicles"
	roleFromDepot table.Role = "from-depot"

	roleVehicle         table.Role = "vehicle"
	roleVehicleType     table.Role = "vehicle-type"
	roleCapacity        table.Role = "capacity"
	roleLoadLimit       table.Role = "load-limit"
	roleCount           table.Role = "count"
	roleAvailable       table.Role = "available"
	roleUnavailable     table.Role = "unavailable"
	roleFixedCost       table.Role = "fixed-cost"
	roleCostPerDistance table.Role = "cost-per-distance"
	roleCostPerTime     table.Role = "cost-per-time"
	roleHome            table.Role = "home"
	roleEndDepot        table.Role = "end-depot"
	roleOpenRoute       table.Role = "open-route"
	roleReturns         table.Role = "returns"
	roleMaxDuration     table.Role = "max-duration"
	roleMaxDistance     table.Role = "max-distance"
	roleMaxStops        table.Role = "max-stops"
	roleMaxTrips        table.Role = "max-trips"
	roleReloads         table.Role = "reloads"
	roleSpeed           table.Role = "speed"
	roleSpeedFactor     table.Role = "speed-factor"
	roleBreak           table.Role = "break"
	roleBreakStart      table.Role = "break-start"
	roleBreakEnd        table.Role = "break-end"
	roleBreakLatest     table.Role = "break-latest"
	roleBreakDuration   table.Role = "break-duration"
)

var (
	// numberedRoles come once for each window or break.
	numberedRoles = []table.Role{roleStart, roleEnd, roleWindow, roleBreak, roleBreakStart, roleBreakEnd, roleBreakLatest, roleBreakDuration}
	// repeatedRoles may be had by any number of columns.
	repeatedRoles = []table.Role{roleIgnore, roleDetail, roleLoad, roleLoadLimit, roleSkills, roleAllowed, roleExcluded, roleAvailable, roleUnavailable}
	// labelRoles go to the best of several columns, where others raise a question.
	labelRoles = []table.Role{roleID, roleName, roleSite, roleType, roleVehicle, roleVehicleType}
)

// meaning is a role, and how a column that has it is known.
type meaning struct {
	role  table.Role
	label string
	// fits tests a value. Nil lets any pass.
	fits func(string) bool
	// headers are parted by bars. A header matches if it has all the words of one, and
	// no others but those in also and those that its vocabulary passes over.
	headers, also string
}

// vocabulary has the meanings that the columns of one kind of table can have.
type vocabulary struct {
	// fillers may stand in any header.
	fillers  string
	meanings []meaning
}

// candidates returns the meanings that a header may have, the closest first.
func (v *vocabulary) candidates(p table.Phrase) []meaning {
	type match struct {
		meaning
		words int
	}
	var matches []match
	for _, m := range v.meanings {
		closest := 0
		for header := range strings.SplitSeq(m.headers, "|") {
			if words := v.matches(p, header, m.also); words > closest {
				closest = words
			}
		}
		if closest > 0 {
			matches = append(matches, match{m, closest})
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return b.words - a.words })
	meanings := make([]meaning, len(matches))
	for i, m := range matches {
		meanings[i] = m.meaning
	}
	return meanings
}

// looseCandidates is candidates for a header without the words that the lexicon lacks. It
// leaves out the roles that only a vague word would give.
func (v *vocabulary) looseCandidates(p table.Phrase) []meaning {
	p.Words = slices.DeleteFunc(slices.Clone(p.Words), func(word string) bool { return isOwnWord(word) || word == "tank" })
	if p.Has("lat", "lon", "coordinates", "demand", "weight", "window", "unloading", "speed", "id", "capacity", "payload") ||
		p.Has("service") && p.Has("time", "duration") || p.Has("cost") && p.Has("fixed", "per-distance", "per-time") ||
		p.Has("earliest", "latest") && p.Has("delivery", "arrival") || p.Has("quantity", "amount") && p.Has("goods") {
		return v.candidates(p)
	}
	return nil
}

// matches returns the number of a header's words if the phrase matches it, or else 0.
func (v *vocabulary) matches(p table.Phrase, header, also string) (words int) {
	for word := range strings.FieldsSeq(header) {
		if words++; !p.Has(word) {
			return 0
		}
	}
	allowed := strings.Fields(header + " " + also + " " + v.fillers)
	if slices.ContainsFunc(p.Words, func(word string) bool { return !slices.Contains(allowed, word) }) {
		return 0
	}
	return words
}

// meaning returns a role's meaning, if the vocabulary has it.
func (v *vocabulary) meaning(role table.Role) (meaning, bool) {
	i := slices.IndexFunc(v.meanings, func(m meaning) bool { return m.role == role })
	if i < 0 {
		return meaning{}, false
	}
	return v.meanings[i], true
}

// Count implements [table.Headers].
func (v *vocabulary) Count(cells []string) int { return v.count(cells, map[string]table.Role{}) }

func (v *vocabulary) count(cells []string, seen map[string]table.Role) int {
	roles := map[table.Role]bool{}
	for _, cell := range cells {
		if _, known := seen[cell]; !known {
			seen[cell] = v.roleAsHeader(cell)
		}
		if seen[cell] != "" {
			roles[seen[cell]] = true
		}
	}
	// A lone "Depot" beside numbers is a value.
	if len(roles) == 1 && slices.ContainsFunc(cells, isNumber) {
		return 0
	}
	return len(roles)
}

// roleAsHeader returns the likeliest role of a cell if it could be a header, and otherwise "".
func (v *vocabulary) roleAsHeader(cell string) table.Role {
	// Numbers make no header, and most rows are full of them.
	if cell == "" || text.IsDigits(cell[:1]) || isNumber(cell) {
		return ""
	}
	// A name such as "Customer 12" is a value.
	if p := readHeader(cell); p.Number <= mostWindows {
		if found := v.candidates(p); len(found) > 0 {
			return found[0].role
		}
	}
	return ""
}

// RoleLabel is a role with its name for people.
type RoleLabel struct {
	Role  table.Role
	Label string
}

// Roles lists the roles that the columns of a kind of table can have.
func Roles(kind Kind) (roles []RoleLabel) {
	if v := vocabularies[kind]; v != nil {
		for _, m := range v.meanings {
			if m.label != "" {
				roles = append(roles, RoleLabel{m.role, m.label})
			}
		}
	}
	return roles
}
