package sheet

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// skill returns the one spelling of a skill: the first that a list had. Case, spaces and
// the synonyms of common equipment do not matter.
func (r *Reader) skill(name string) string {
	key := skillKey(name)
	if r.skills[key] == "" {
		r.skills[key] = clip(name, longestName)
	}
	return r.skills[key]
}

func skillKey(name string) string {
	key := cmp.Or(table.Key(name), name)
	if slices.Contains(equipment, lexicon[key]) {
		return lexicon[key]
	}
	return key
}

// flagName returns the skill that a column of yes and no is about: "Needs crane" is "crane".
func flagName(header string) string {
	words := strings.FieldsFunc(capitalInWord.ReplaceAllString(header, "$1 $2"), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	return strings.Join(slices.DeleteFunc(words, func(word string) bool {
		return slices.Contains([]string{"needs", "has", "vehicle", "the", "allowed"}, lexicon[table.Key(word)]) || isYesNo(word) && !text.IsDigits(word)
	}), " ")
}

var capitalInWord = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// skillsOf reads what an order needs or a vehicle has: names in a cell, or a yes under one.
func (r *Reader) skillsOf(l *list, row table.Row) (skills []string) {
	for _, c := range l.all(roleSkills) {
		flag, known := r.flags[c]
		if !known && c.fitsMostly(isYesNo) && (!c.phrase.Has("skills") || !c.fitsMostly(isNumber)) {
			flag = flagName(c.header)
		}
		r.flags[c] = flag
		if named := l.at(row, c); flag == "" {
			for _, item := range named.items() {
				if yes, err := text.ParseYes(item); err != nil || yes || text.IsDigits(item) {
					skills = append(skills, r.skill(item))
				}
			}
		} else if named.says(true) {
			skills = append(skills, r.skill(flag))
		}
	}
	slices.Sort(skills)
	return slices.Compact(skills)
}

// checkSkills asks about needs if nothing says what the vehicles have.
func (r *Reader) checkSkills() {
	if r.fleet.has(roleSkills) || r.fleet == nil && r.HasFleet() || !slices.ContainsFunc(r.lines, func(s *line) bool { return len(s.GetSkills()) > 0 }) {
		return
	}
	if r.fleet != nil && r.skillsFromTypes() {
		return
	}
	for _, c := range r.orders.all(roleSkills) {
		if slices.ContainsFunc(r.orders.distinct(c), func(value string) bool { return !isZeroOrNo(value) }) {
			r.orders.ask(c, "nothing says which vehicles meet these needs; give the fleet a column Has, or %s if all do", r.orders.assign(c, roleDetail))
		}
	}
}

// skillsFromTypes lets "Needs: van" mean the vehicles called so, if every need is such a name.
func (r *Reader) skillsFromTypes() bool {
	needs := map[string][]int{}
	for _, s := range r.lines {
		for _, need := range s.GetSkills() {
			if needs[need] == nil {
				if needs[need] = r.vehiclesCalled(onlyWords.ReplaceAllString(need, "")); needs[need] == nil {
					return false
				}
			}
		}
	}
	for _, need := range slices.Sorted(maps.Keys(needs)) {
		for _, i := range needs[need] {
			r.Instance.VehicleTypes[i].Skills = append(r.Instance.VehicleTypes[i].Skills, need)
		}
	}
	return true
}
