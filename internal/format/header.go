package format

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// headerRows is how far down a table its header may be.
const headerRows = 30

// schema lists the columns that a kind of table may have.
type schema []role

// role is a meaning that a column can have.
type role struct {
	name string
	// headers holds the keys that mean this role, best rank first. A column that
	// matches a better rank hides those of a worse one.
	headers [][]string
	// isLabel lets the leftmost of equal columns win, where others are ambiguous.
	isLabel bool
}

// column defines a role. Spaces part the keys of each rank.
func column(name string, ranks ...string) role {
	r := role{name: name}
	for _, rank := range ranks {
		r.headers = append(r.headers, strings.Fields(rank))
	}
	return r
}

func label(name string, ranks ...string) role {
	r := column(name, ranks...)
	r.isLabel = true
	return r
}

var (
	bracketed = regexp.MustCompile(`[(\[]([^)\]]*)[)\]]`)
	// unitWords may end a header, as in demand_kg.
	unitWords = strings.Fields("kg t tons tonnes lb lbs l litres liters m3 km m mi miles pallets units pcs boxes cases crates deg degrees")
)

// headerKey reduces a header to its letters and digits, in lower case and without
// accents, and sets apart the unit that it states.
func headerKey(header string) (key, unit string) {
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
	if last := len(parts) - 1; last > 0 && (slices.Contains(unitWords, parts[last]) || timeUnits[parts[last]] != 0) {
		parts, unit = parts[:last], parts[last]
		if last > 1 && parts[last-1] == "in" {
			parts = parts[:last-1]
		}
	}
	return strings.Join(parts, ""), unit
}

// match returns the role of a header and its rank. The role is nil if the header
// is unknown.
func (s schema) match(header string) (_ *role, rank int) {
	if header == "" || isDigits(header) {
		return nil, 0
	}
	key, unit := headerKey(header)
	for _, key := range []string{"=" + strings.ToLower(header), key + unit, key} {
		for i := range s {
			if rank := slices.IndexFunc(s[i].headers, func(keys []string) bool { return slices.Contains(keys, key) }); rank >= 0 {
				return &s[i], rank
			}
		}
	}
	return nil, 0
}

// with returns the schema with a role given to one header, above all others.
func (s schema) with(name, header string) (schema, bool) {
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
func (s schema) bestRow(t *table) (index, known int) {
	for i, r := range t.rows[:min(len(t.rows), headerRows)] {
		roles := map[*role]bool{}
		for _, cell := range r.cells[:min(len(r.cells), 500)] {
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

// finds reports whether the table's header has a column for a role.
func (s schema) finds(t *table, name string) bool {
	index, known := s.bestRow(t)
	return known > 0 && slices.ContainsFunc(t.rows[index].cells, func(cell string) bool {
		found, _ := s.match(cell)
		return found != nil && found.name == name
	})
}

// sheet is a table whose header has been understood.
type sheet struct {
	*table
	header row
	body   []row
	// columns gives the column of each role that is present.
	columns map[string]int
}

// apply finds the table's header. The sheet has no columns if there is none.
func (s schema) apply(t *table) (*sheet, error) {
	found := &sheet{table: t, columns: map[string]int{}}
	index, known := s.bestRow(t)
	if known == 0 {
		return found, nil
	}
	found.header = t.rows[index]
	// Printed reports repeat the header on each page.
	found.body = slices.DeleteFunc(slices.Clone(t.rows[index+1:]), func(r row) bool { return slices.Equal(r.cells, found.header.cells) })

	ranks, rivals := map[string]int{}, map[string]int{}
	for i, cell := range found.header.cells {
		r, rank := s.match(cell)
		if r == nil {
			continue
		}
		if best, taken := ranks[r.name]; !taken || rank < best {
			found.columns[r.name], ranks[r.name] = i, rank
			delete(rivals, r.name)
		} else if rank == best && !r.isLabel {
			rivals[r.name] = i
		}
	}
	for _, r := range s {
		if rival, ok := rivals[r.name]; ok {
			return nil, t.errorf(found.header.number, "both %s and %s could be the %s; rename one, or give --column %s=HEADER",
				quote(found.heading(r.name)), quote(found.header.cells[rival]), r.name, r.name)
		}
	}
	return found, found.checkCells()
}

// checkCells refuses a formula without a result, and a value that stands across
// several rows, which may hold for each of them or be shared among them.
func (s *sheet) checkCells() error {
	return cmp.Or(
		s.refuse(mergedDown(s.markup), "it is merged with the rows below; unmerge it and fill in each row"),
		s.refuse(uncomputed(s.markup), "its formula has no stored result; open the workbook in a spreadsheet program and save it"))
}

// refuse blames the first of the cells that is below the header of a role.
func (s *sheet) refuse(cells []cellAt, cause string) error {
	for _, cell := range cells {
		for role, column := range s.columns {
			if cell.column == column && cell.row > s.header.number {
				return s.errorf(cell.row, "column %s: %s", quote(s.heading(role)), cause)
			}
		}
	}
	return nil
}

func (s *sheet) has(role string) bool {
	_, ok := s.columns[role]
	return ok
}

// heading returns the header of a role's column, as it is written.
func (s *sheet) heading(role string) string { return s.header.cell(s.columns[role]) }

// unit returns the unit that the header of a role's column states.
func (s *sheet) unit(role string) string {
	if !s.has(role) {
		return ""
	}
	_, unit := headerKey(s.heading(role))
	return unit
}

// isOneOf returns a test for the columns of the roles.
func (s *sheet) isOneOf(roles ...string) func(column int) bool {
	var wanted []int
	for _, role := range roles {
		if s.has(role) {
			wanted = append(wanted, s.columns[role])
		}
	}
	return func(column int) bool { return slices.Contains(wanted, column) }
}

// noteIgnored names the columns that have no role, and any row above the header
// that holds more than a title would.
func (r *reader) noteIgnored(s *sheet) {
	if slices.ContainsFunc(s.rows, func(above row) bool { return above.number < s.header.number && above.filled() > 2 }) {
		r.notef("%s was taken for the header, and what is above it was ignored.", s.place(s.header.number))
	}
	used := map[int]bool{}
	for _, column := range s.columns {
		used[column] = true
	}
	var ignored []string
	for _, body := range append([]row{s.header}, s.body...) {
		for i, cell := range body.cells {
			if cell == "" || used[i] {
				continue
			}
			name := s.header.cell(i)
			if used[i] = true; name == "" {
				name = fmt.Sprintf("column %d", i+1)
			}
			ignored = append(ignored, name)
		}
	}
	if ignored != nil {
		r.notef("%s: ignored %s: %s.", s.name, Count(len(ignored), "column"), someOf(ignored))
	}
}
