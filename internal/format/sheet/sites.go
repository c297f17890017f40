package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// makeIDsUnique numbers the further lines that have one id: Mill, Mill #2. An id that
// stands for two places is a fault, but a name may.
func (r *Reader) makeIDsUnique() {
	first, count := map[string]*line{}, map[string]int{}
	for _, s := range r.lines {
		first[s.written] = cmp.Or(first[s.written], s)
	}
	for _, s := range r.lines {
		earlier := first[s.written]
		if earlier == s {
			continue
		}
		if id := r.orders.cell(s.row, roleID); !id.isBlank() && spotOf(s) != spotOf(earlier) {
			id.fail("%s is already the id of another place, in row %d; each needs its own", text.Quote(s.written), earlier.row.Number)
		} else if slices.Equal(s.row.Cells, earlier.row.Cells) && r.repeats < mostNotedRepeats {
			r.repeats++
			r.Notef("%s is the same as row %d, and is delivered too.", r.orders.Place(s.row.Number), earlier.row.Number)
		}
		for first[s.Id] != nil {
			count[s.written]++
			s.Id = fmt.Sprintf("%s #%d", s.written, count[s.written]+1)
		}
		s.Name = clip(cmp.Or(s.label, s.written), longestName)
	}
}

const mostNotedRepeats = 5

func (l *list) findStreet() {
	if found := where(l.all(roleDetail), func(c *column) bool { return DetailOf(c.header) == Street }); len(found) > 0 {
		l.street = found[0]
	}
}

// groupSites makes a site of the lines of one customer at one place.
func (r *Reader) groupSites() {
	type address struct {
		key  string
		spot spot
	}
	var sites [][]*line
	index, firstLine := map[address]int{}, map[address]int{}
	for i, s := range r.lines {
		at := address{strings.ToLower(s.siteKey), spotOf(s)}
		if site, known := index[at]; known && r.isNoDrive(firstLine[at], i) {
			sites[site] = append(sites[site], s)
		} else {
			index[at], firstLine[at], sites = len(sites), i, append(sites, []*line{s})
		}
	}
	var shared, evened []string
	taken := map[string]bool{}
	for _, lines := range sites {
		if len(lines) == 1 {
			continue
		}
		name := clip(lines[0].siteKey, longestName)
		if taken[name] {
			name = lines[0].GetId()
		}
		taken[name], shared = true, append(shared, name)
		if joinSite(name, lines) {
			evened = append(evened, name)
		}
	}
	if shared != nil {
		r.Notef("These customers have several lines, which can share a stop: %s.", text.SomeOf(shared))
	}
	if evened != nil {
		r.Notef("A stop takes the longest service time of its lines, at %s.", text.SomeOf(evened))
	}
}

// isNoDrive reports whether a matrix, if there is one, has two orders at one place.
func (r *Reader) isNoDrive(a, b int) bool {
	depots, n := len(r.Instance.GetDepots()), source.Locations(r.Instance)
	costs := r.Instance.GetCosts().GetValues()
	if len(costs) != n*n {
		return spotOf(r.lines[a]).isKnown
	}
	return costs[(depots+a)*n+depots+b] == 0
}

// joinSite gives lines the terms that a site has in common, and reports whether it has a service time.
func joinSite(name string, lines []*line) (hasService bool) {
	service, visits := 0.0, int32(0)
	for _, s := range lines {
		service = max(service, s.GetServiceTime())
		if s.GetMaxVisits() > 0 && (visits == 0 || s.GetMaxVisits() < visits) {
			visits = s.GetMaxVisits()
		}
	}
	for _, s := range lines {
		s.Site, s.ServiceTime, s.MaxVisits = name, service, visits
	}
	return service > 0
}
