package table

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/text"
)

// Role is a meaning that a column can have.
type Role string

// Schema lists the columns of a table that programs write, whose headers are few and
// fixed. Those that people word themselves are read through a [Lexicon].
type Schema []Definition

// Definition gives the headers that mean a role.
type Definition struct {
	role Role
	// keys holds the keys of the headers, best rank first. A column that matches a
	// better rank hides those of a worse one.
	keys [][]string
	// isLabel lets the leftmost of equal columns win, where others are ambiguous.
	isLabel bool
}

// Column defines a role. Spaces part the keys of each rank.
func Column(role Role, ranks ...string) Definition {
	d := Definition{role: role}
	for _, rank := range ranks {
		d.keys = append(d.keys, strings.Fields(rank))
	}
	return d
}

// Label is [Column] for a role of which the leftmost column will do.
func Label(role Role, ranks ...string) Definition {
	d := Column(role, ranks...)
	d.isLabel = true
	return d
}

// Key reduces a text to its letters and digits, in lower case and without accents.
func Key(header string) string { return strings.Join(splitWords(fold(header)), "") }

// KeyAndUnit is [Key] with the unit set apart that a header ends with, or has in brackets.
func KeyAndUnit(header string) (key, unit string) {
	header = fold(header)
	if match := bracketed.FindStringSubmatch(header); match != nil {
		header, unit = strings.Replace(header, match[0], " ", 1), strings.TrimSpace(match[1])
	}
	words := splitWords(header)
	if last := len(words) - 1; last > 0 && isUnit(words[last]) {
		words, unit = words[:last], words[last]
		if last > 1 && words[last-1] == "in" {
			words = words[:last-1]
		}
	}
	return strings.Join(words, ""), unit
}

// match returns the definition of a header, or nil, and its rank.
func (s Schema) match(header string) (_ *Definition, rank int) {
	if !strings.ContainsFunc(header, unicode.IsLetter) {
		return nil, 0
	}
	key, unit := KeyAndUnit(header)
	for _, key := range []string{key + unit, key} {
		for i := range s {
			if rank := slices.IndexFunc(s[i].keys, func(keys []string) bool { return slices.Contains(keys, key) }); rank >= 0 {
				return &s[i], rank
			}
		}
	}
	return nil, 0
}

// Count implements [Headers].
func (s Schema) Count(cells []string) int {
	roles := map[*Definition]bool{}
	for _, cell := range cells {
		if found, _ := s.match(cell); found != nil {
			roles[found] = true
		}
	}
	return len(roles)
}

// Finds reports whether the table's header has a column for a role.
func (s Schema) Finds(t *Table, role Role) bool {
	index, known := t.FindHeader(s)
	return known > 0 && slices.ContainsFunc(t.Rows[index].Cells, func(cell string) bool {
		found, _ := s.match(cell)
		return found != nil && found.role == role
	})
}

// Headed is a table whose header has been understood.
type Headed struct {
	*Table
	Header Row
	Body   []Row
	// Columns gives the column of each role that is present.
	Columns map[Role]int
}

// Apply finds the table's header. The result has no columns if there is none.
func (s Schema) Apply(t *Table) (*Headed, error) {
	found := &Headed{Table: t, Columns: map[Role]int{}}
	index, known := t.FindHeader(s)
	if known == 0 {
		return found, nil
	}
	found.Header, found.Body = t.Rows[index], t.Below(index)

	ranks, rivals := map[Role]int{}, map[Role]int{}
	for i, cell := range found.Header.Cells {
		d, rank := s.match(cell)
		if d == nil {
			continue
		}
		if best, taken := ranks[d.role]; !taken || rank < best {
			found.Columns[d.role], ranks[d.role] = i, rank
			delete(rivals, d.role)
		} else if rank == best && !d.isLabel {
			rivals[d.role] = i
		}
	}
	for _, d := range s {
		if rival, ok := rivals[d.role]; ok {
			return nil, t.Errorf(found.Header.Number, "both %s and %s could be the %s; rename one",
				text.Quote(found.Heading(d.role)), text.Quote(found.Header.Cells[rival]), d.role)
		}
	}
	for _, flaw := range t.Flaws(found.Header) {
		if slices.Contains(slices.Collect(maps.Values(found.Columns)), flaw.Column) {
			return nil, t.At(flaw.Row, found.Header.Cell(flaw.Column), flaw.Cause)
		}
	}
	return found, nil
}

// Has reports whether a column has the role.
func (s *Headed) Has(role Role) bool {
	_, ok := s.Columns[role]
	return ok
}

// Heading returns the header of a role's column, as it is written.
func (s *Headed) Heading(role Role) string { return s.Header.Cell(s.Columns[role]) }

// IsOneOf returns a test for the columns of the roles.
func (s *Headed) IsOneOf(roles ...Role) func(column int) bool {
	var wanted []int
	for _, role := range roles {
		if s.Has(role) {
			wanted = append(wanted, s.Columns[role])
		}
	}
	return func(column int) bool { return slices.Contains(wanted, column) }
}
