package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// vehiclesCalled returns the indices of the vehicle types that have a name or a type.
func (r *Reader) vehiclesCalled(name string) []int {
	key := table.Key(name)
	if r.vehicleNames[key] == nil {
		key = strings.TrimSuffix(key, "s")
	}
	return r.vehicleNames[key]
}

var (
	onlyWords    = regexp.MustCompile(`(?i)^(?:only|nur|solo)[\pZ_]+|[\pZ_]*only\??$`)
	exceptWords  = regexp.MustCompile(`(?i)^(?:no|not|except|kein|keine)[\pZ_]+`)
	allowedWords = regexp.MustCompile(`(?i)[\pZ_]+(?:ok|allowed|access|possible|erlaubt)\??$`)
)

func bareName(phrase string) string {
	return allowedWords.ReplaceAllString(exceptWords.ReplaceAllString(onlyWords.ReplaceAllString(phrase, ""), ""), "")
}

// isSwitchFor reports whether a column says yes or no under a header such as "Van only".
func (r *Reader) isSwitchFor(c *column) bool {
	return c.fitsAll(isYesNo) && r.isInFleet(bareName(c.header))
}

// namesVehicles reports whether a column of the orders speaks of the fleet's vehicles.
func (r *Reader) namesVehicles(c *column) bool {
	return r.fleet != nil && (r.isSwitchFor(c) || slices.ContainsFunc(c.values, func(value string) bool { return r.isInFleet(bareName(value)) }))
}

// settleAccess takes a column that names vehicles for those that may go, if its header bears that out.
func (l *list) settleAccess(c *column) {
	switch p := c.phrase; {
	case p.Has("max", "minimum"):
		l.ask(c, "vehicles have no order of size; list all that may go and give %s, or give %s", l.assign(c, roleAllowed), l.assign(c, roleIgnore))
	case l.reader.isSwitchFor(c) && bareName(c.header) != c.header, !l.reader.isSwitchFor(c) && p.Has("vehicle", "vehicles", "driver", "restriction", "allowed", "needs") && !p.Has("excluded", "not", "no"):
		c.role = roleAllowed
	default:
		l.ask(c, "it speaks of vehicles; give %s if only those may go, %s if those may not, or %s", l.assign(c, roleAllowed), l.assign(c, roleExcluded), l.assign(c, roleIgnore))
	}
}

// restrictAccess turns the vehicles and the depot that an order names into skills that only
// those vehicles have.
func (r *Reader) restrictAccess() {
	granted := map[string]string{}
	for _, c := range r.orders.all(roleAllowed, roleExcluded, roleFromDepot, roleDepotLat) {
		for _, s := range r.lines {
			named := r.orders.at(s.row, c)
			key := fmt.Sprint(c.index, " ", named.text, " ", s.depot)
			if _, known := granted[key]; !known && !named.isBlank() {
				granted[key] = r.grant(r.access(named, s))
			}
			if skill := granted[key]; skill != "" && !slices.Contains(s.GetSkills(), skill) {
				s.Skills = append(s.Skills, skill)
			}
		}
	}
}

// access returns a name for what a cell allows, and which vehicle types that is. It returns
// a nil test if the cell restricts nothing or is at fault.
func (r *Reader) access(named cell, s *line) (skill string, allows func(int) bool) {
	if saysNoLimit(named.text) || table.Key(named.text) == "all" {
		return "", nil
	}
	if named.role == roleFromDepot || named.role == roleDepotLat {
		return r.accessFromDepot(named, s)
	}
	if r.fleet == nil {
		named.askOnce("it names vehicles, but no fleet does; give %s, or %s if any may go", source.Fleet.As("FILE"), r.orders.assign(named.column, roleIgnore))
		return "", nil
	}
	written, isExcluded := named.text, named.role == roleExcluded
	if r.isSwitchFor(named.column) {
		// "Van only: yes" and "Lorry allowed: no" restrict, and the other answer does not.
		isPermission := allowedWords.MatchString(named.header)
		if !named.says(!isPermission) {
			return "", nil
		}
		written, isExcluded = allowedWords.ReplaceAllString(named.header, ""), isExcluded || isPermission
	}
	if r.vehiclesCalled(written) == nil {
		isExcluded = isExcluded || exceptWords.MatchString(written)
		written = bareName(written)
	}
	indices := r.vehiclesCalled(written)
	if indices == nil {
		for _, item := range named.part(written).items() {
			called := r.vehiclesCalled(item)
			if indices = append(indices, called...); called == nil {
				named.fail("the fleet has no vehicle or type %s; mend it, or give %s", text.Quote(item), r.orders.assign(named.column, roleIgnore))
			}
		}
	}
	if isExcluded {
		return "not " + written, func(i int) bool { return !slices.Contains(indices, i) }
	}
	return "vehicle " + written, func(i int) bool { return slices.Contains(indices, i) }
}

func (r *Reader) accessFromDepot(named cell, s *line) (skill string, allows func(int) bool) {
	if len(r.depotLines) <= 1 && len(r.orders.distinct(named.column)) == 1 || len(r.depotLines) == 0 || named.role == roleDepotLat && s.depot == "" {
		return "", nil
	}
	depot := r.depotNamed(cmp.Or(s.depot, named.text))
	if depot == nil {
		named.askOnce("there is no depot %s; list the depots in %s, or give %s",
			text.Quote(named.text), source.DepotFile.As("FILE"), r.orders.assign(named.column, roleIgnore))
		return "", nil
	}
	return "from " + depot.GetId(), func(i int) bool {
		return cmp.Or(r.Instance.VehicleTypes[i].GetDepotId(), r.depotLines[0].GetId()) == depot.GetId()
	}
}

// grant gives a skill to the vehicle types that are allowed, and returns it. It returns ""
// if all are.
func (r *Reader) grant(skill string, allows func(int) bool) string {
	var allowed []*pb.VehicleType
	for i, vehicle := range r.Instance.GetVehicleTypes() {
		if allows == nil || allows(i) {
			allowed = append(allowed, vehicle)
		}
	}
	if len(allowed) == len(r.Instance.GetVehicleTypes()) {
		return ""
	}
	skill = clip(skill, longestName)
	for _, vehicle := range allowed {
		if !slices.Contains(vehicle.GetSkills(), skill) {
			vehicle.Skills = append(vehicle.Skills, skill)
		}
	}
	return skill
}
