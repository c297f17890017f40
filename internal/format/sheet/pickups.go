package sheet

import (
	"maps"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
)

// holdsPickups reports whether a column counts what goes back, or marks some rows as pickups.
func (l *list) holdsPickups(c *column) bool {
	isMarked := func(value string) bool {
		return isPickup(table.Key(value)) || strings.EqualFold(value, "p") && slices.Contains([]string{"dp", "pd"}, table.Key(c.header))
	}
	return hasDirections(c) || c.phrase.Has("return") || c.phrase.Has("tare") && c.phrase.Goods().IsCounted() || slices.ContainsFunc(l.distinct(c), isMarked)
}

// directions are the pairs of marks, in order, that tell pickups or collections from deliveries.
var directions = []string{"d p", "c d", "in out", "col del", "del pu"}

func hasDirections(c *column) bool {
	marks := map[string]bool{}
	for _, value := range c.values {
		if lexicon[table.Key(value)] != "depot" {
			marks[table.Key(value)] = true
		}
	}
	// A depot and its customers are marked D and C too.
	isKind := marks["c"] && c.phrase.Has("type")
	return !isKind && slices.Contains(directions, strings.Join(slices.Sorted(maps.Keys(marks)), " "))
}

// settlePickup refuses pickups, unless every order is picked up at one place, its depot.
func (l *list) settlePickup(c *column, saysNothing bool) {
	switch p, isOnePlace := c.phrase, len(l.distinct(c)) == 1; {
	case saysNothing, isOnePlace && p.Has("address", "name", "id", "place") && !p.Has("lat", "lon"):
	case isOnePlace && p.Has("lat") && !l.has(roleDepotLat):
		c.role = roleDepotLat
	case isOnePlace && p.Has("lon") && !l.has(roleDepotLon):
		c.role = roleDepotLon
	default:
		l.ask(c, "pickups are not supported; give %s to plan the deliveries alone", l.assign(c, roleIgnore))
	}
}

func isPickup(word string) bool { return lexicon[word] == "pickup" || word == "return" }
