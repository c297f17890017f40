package sheet

import (
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
)

// mentions has what the orders and the fleet speak of, since a column that means nothing
// on its own may answer something in the other list.
type mentions struct {
	// vehicles has the keys of the fleet's names and types.
	vehicles map[string]bool
	// products has the own words of the orders' cells, and headers the keys of their headers.
	products, headers map[string]bool
	// skills has the keys of what each list may need or have.
	skills map[Kind]map[string]bool
}

func (r *Reader) findMentions() {
	m := mentions{map[string]bool{}, map[string]bool{}, map[string]bool{}, map[Kind]map[string]bool{Orders: r.orders.skillKeys(), Fleet: r.fleet.skillKeys()}}
	for _, c := range r.fleet.names() {
		for _, value := range r.fleet.distinct(c) {
			m.vehicles[table.Key(value)] = true
		}
	}
	values := map[string]bool{}
	for _, c := range r.orders.all("", roleDetail, roleType, roleIgnore) {
		m.headers[table.Key(c.header)] = true
		for _, value := range c.values {
			values[value] = true
		}
	}
	if r.fleet.has("") {
		for value := range values {
			m.products[ownWords(readHeader(value))] = true
		}
	}
	r.mentioned = m
}

// skillKeys returns what the list's columns of yes and no are about, and the skills that its
// cells name. The list may be nil.
func (l *list) skillKeys() map[string]bool {
	keys := map[string]bool{}
	for _, c := range l.all("", roleSkills) {
		if len(c.values) > 0 && c.fitsMostly(isYesNo) {
			keys[skillKey(flagName(c.header))] = true
		}
	}
	for _, c := range l.all(roleSkills) {
		for _, value := range c.values {
			for _, item := range (cell{text: value}).items() {
				keys[skillKey(item)] = true
			}
		}
	}
	return keys
}

// isNamedSkill reports whether the other list speaks of what a column of yes and no is about.
func (l *list) isNamedSkill(c *column) bool {
	other := map[Kind]Kind{Orders: Fleet, Fleet: Orders}[l.kind]
	return l.reader.mentioned.skills[other][skillKey(flagName(c.header))]
}

// isInFleet is like vehiclesCalled, for use before the fleet is read.
func (r *Reader) isInFleet(name string) bool {
	key := table.Key(name)
	return isWord(name) && (r.mentioned.vehicles[key] || r.mentioned.vehicles[strings.TrimSuffix(key, "s")])
}

// isProduct reports whether a column of the fleet holds amounts, and is headed by a
// product that the orders name, in their cells or in a header.
func (r *Reader) isProduct(c *column) bool {
	if c.phrase.Has("speed", "distance", "time", "cost", "dimension", "no", "id") || !c.fitsMostly(isAmount) {
		return false
	}
	own := ownWords(c.phrase)
	return own != "" && r.mentioned.products[own] || c.phrase.Has("goods", "fridge", "frozen") && r.mentioned.headers[table.Key(c.header)]
}

// isOwnWord reports whether a word is neither the lexicon's nor one that [readHeader] adds.
func isOwnWord(word string) bool {
	return lexicon[word] == "" && word != "goods" && !strings.Contains(word, "-")
}

// ownWords returns what a header says beyond the words of the lexicon, in the singular.
func ownWords(p table.Phrase) string {
	var own []string
	for _, word := range slices.Concat(p.Words, p.Aside) {
		if word == "dimension" || isOwnWord(word) {
			own = append(own, strings.TrimSuffix(word, "s"))
		}
	}
	return strings.Join(own, " ")
}

// twinOf returns the column that has the same words of its own as one of another list,
// such as "Max rolls" for "Rolls", or nil. The list may be nil.
func (l *list) twinOf(other *column) *column {
	if own := ownWords(other.phrase); l != nil && own != "" {
		for _, c := range l.columns {
			if len(c.values) > 0 && (!c.chosen || c.role != roleIgnore) && ownWords(c.phrase) == own {
				return c
			}
		}
	}
	return nil
}
