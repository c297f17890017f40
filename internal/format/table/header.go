package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// HeaderRows is how far down a table its header may be.
const HeaderRows = 30

// Schema lists the columns that a kind of table may have.
type Schema []role

// role is a meaning that a column can have.
type role struct {
	name string
	// headers holds the keys that mean this role, best rank first. A column that
	// matches a better rank hides those of a worse one.
	headers [][]string
	// isLabel lets the leftmost of equal columns win, where others are ambiguous.
	isLabel bool
}

// Column defines a role. Spaces part the keys of each rank.
func Column(name string, ranks ...string) role {
	r := role{name: name}
	for _, rank := range ranks {
		r.headers = append(r.headers, strings.Fields(rank))
	}
	return r
}

func Label(name string, ranks ...string) role {
	r := Column(name, ranks...)
	r.isLabel = true
	return r
}

var (
	bracketed = regexp.MustCompile(`[(\[]([^)\]]*)[)\]]`)
	// unitWords may end a header, as in demand_kg.
	unitWords = strings.Fields("kg t tons tonnes lb lbs l litres liters m3 km m mi miles pallets units pcs boxes cases crates deg degrees")
)

// HeaderKey reduces a header to its letters and digits, in lower case and without
// accents, and sets apart the unit that it states.
func HeaderKey(header string) (key, unit string) {
	header = strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Mn, c) {
			return -1
		}
		return unicode.ToLower(c)
	}, norm.NFKD.String(header[:min(len(header), 200)]))
	if match := bracketed.FindStringSubmatch(header); match != nil {
		header, unit = strings.Replace(header, match[0], " ", 1), strings.TrimSpace(match[1])
	}
	parts := strings.FieldsFunc(header, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	if last := len(parts) - 1; last > 0 && (slices.Contains(unitWords, parts[last]) || text.TimeUnits[parts[last]] != 0) {
		parts, unit = parts[:last], parts[last]
		if last > 1 && parts[last-1] == "in" {
			parts = parts[:last-1]
		}
	}
	return strings.Join(parts, ""), unit
}

// match returns the role of a header and its rank. The role is nil if the header
// is unknown.
func (s Schema) match(header string) (_ *role, rank int) {
	if header == "" || text.IsDigits(header) {
		return nil, 0
	}
	key, unit := HeaderKey(header)
	for _, key := range []string{"=" + strings.ToLower(header), key + unit, key} {
		for i := range s {
			if rank := slices.IndexFunc(s[i].headers, func(keys []string) bool { return slices.Contains(keys, key) }); rank >= 0 {
				return &s[i], rank
			}
		}
	}
	return nil, 0
}

// With returns the schema with a role given to one header, above all others.
func (s Schema) With(name, header string) (Schema, bool) {
	i := slices.IndexFunc(s, func(r role) bool { return r.name == name })
	if i < 0 {
		return s, false
	}
	s = slices.Clone(s)
	s[i].headers = [][]string{{"=" + strings.ToLower(header)}}
	return s, true
}

// bestRow returns the first of the top rows that names the most roles, and how
// many that is.
func (s Schema) bestRow(t *Table) (index, known int) {
	for i, r := range t.Rows[:min(len(t.Rows), HeaderRows)] {
		roles := map[*role]bool{}
		for _, cell := range r.Cells[:min(len(r.Cells), 500)] {
			if found, _ := s.match(cell); found != nil {
				roles[found] = true
			}
		}
		if len(roles) > known {
			index, known = i, len(roles)
		}
	}
	return index, known
}

// Finds reports whether the table's header has a column for a role.
func (s Schema) Finds(t *Table, name string) bool {
	index, known := s.bestRow(t)
	return known > 0 && slices.ContainsFunc(t.Rows[index].Cells, func(cell string) bool {
		found, _ := s.match(cell)
		return found != nil && found.name == name
	})
}

// Headed is a table whose header has been understood.
type Headed struct {
	*Table
	Header Row
	Body   []Row
	// Columns gives the column of each role that is present.
	Columns map[string]int
}

// Apply finds the table's header. The sheet has no columns if there is none.
func (s Schema) Apply(t *Table) (*Headed, error) {
	found := &Headed{Table: t, Columns: map[string]int{}}
	index, known := s.bestRow(t)
	if known == 0 {
		return found, nil
	}
	found.Header = t.Rows[index]
	// Printed reports repeat the header on each page.
	found.Body = slices.DeleteFunc(slices.Clone(t.Rows[index+1:]), func(r Row) bool { return slices.Equal(r.Cells, found.Header.Cells) })

	ranks, rivals := map[string]int{}, map[string]int{}
	for i, cell := range found.Header.Cells {
		r, rank := s.match(cell)
		if r == nil {
			continue
		}
		if best, taken := ranks[r.name]; !taken || rank < best {
			found.Columns[r.name], ranks[r.name] = i, rank
			delete(rivals, r.name)
		} else if rank == best && !r.isLabel {
			rivals[r.name] = i
		}
	}
	for _, r := range s {
		if rival, ok := rivals[r.name]; ok {
			return nil, t.Errorf(found.Header.Number, "both %s and %s could be the %s; rename one, or give %s",
				text.Quote(found.Heading(r.name)), text.Quote(found.Header.Cells[rival]), r.name, source.Column.As(r.name+"=HEADER"))
		}
	}
	return found, found.checkCells()
}

// checkCells refuses a formula without a result, and a value that stands across
// several rows, which may hold for each of them or be shared among them.
func (s *Headed) checkCells() error {
	return cmp.Or(
		s.refuse(mergedDown(s.markup), "it is merged with the rows below; unmerge it and fill in each row"),
		s.refuse(uncomputed(s.markup), "its formula has no stored result; open the workbook in a spreadsheet program and save it"))
}

// refuse blames the first of the cells that is below the header of a role.
func (s *Headed) refuse(cells []cellAt, cause string) error {
	for _, cell := range cells {
		for role, column := range s.Columns {
			if cell.column == column && cell.row > s.Header.Number {
				return s.Errorf(cell.row, "column %s: %s", text.Quote(s.Heading(role)), cause)
			}
		}
	}
	return nil
}

func (s *Headed) Has(role string) bool {
	_, ok := s.Columns[role]
	return ok
}

// Heading returns the header of a role's column, as it is written.
func (s *Headed) Heading(role string) string { return s.Header.Cell(s.Columns[role]) }

// Unit returns the unit that the header of a role's column states.
func (s *Headed) Unit(role string) string {
	if !s.Has(role) {
		return ""
	}
	_, unit := HeaderKey(s.Heading(role))
	return unit
}

// IsOneOf returns a test for the columns of the roles.
func (s *Headed) IsOneOf(roles ...string) func(column int) bool {
	var wanted []int
	for _, role := range roles {
		if s.Has(role) {
			wanted = append(wanted, s.Columns[role])
		}
	}
	return func(column int) bool { return slices.Contains(wanted, column) }
}

// NoteIgnored names the columns that have no role, and any row above the header
// that holds more than a title would.
func NoteIgnored(b *source.Builder, s *Headed) {
	if slices.ContainsFunc(s.Rows, func(above Row) bool { return above.Number < s.Header.Number && above.Filled() > 2 }) {
		b.Notef("%s was taken for the header, and what is above it was ignored.", s.Place(s.Header.Number))
	}
	used := map[int]bool{}
	for _, column := range s.Columns {
		used[column] = true
	}
	var ignored []string
	for _, body := range append([]Row{s.Header}, s.Body...) {
		for i, cell := range body.Cells {
			if cell == "" || used[i] {
				continue
			}
			name := s.Header.Cell(i)
			if used[i] = true; name == "" {
				name = fmt.Sprintf("column %d", i+1)
			}
			ignored = append(ignored, name)
		}
	}
	if ignored != nil {
		b.Notef("%s: ignored %s: %s.", s.Name(), text.Count(len(ignored), "column"), text.SomeOf(ignored))
	}
}
