package sheet

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// readGrid reads a matrix with a row and a column for each place. It may be too large to
// hold as text, so its form is told from its top rows.
func (m *matrixReader) readGrid() error {
	isTitle := func(r table.Row) bool {
		first, _ := r.Span()
		return r.Filled() == 1 && !isNumber(r.Cells[first])
	}
	titles := slices.IndexFunc(m.Rows, func(r table.Row) bool { return !isTitle(r) })
	if titles < 0 {
		return m.Errorf(source.Whole, "it holds no matrix")
	}
	top, left := m.Rows[titles:], math.MaxInt
	for _, r := range top {
		first, _ := r.Span()
		left = min(left, first)
	}
	g, err := m.findGrid(top, left, m.Len()-titles)
	if err != nil {
		return err
	}
	columns := make([]int, len(g.heads))
	for j, head := range g.heads {
		columns[j] = m.place(head)
	}
	m.LearnDecimalOfAll(g.firstRow, func(column int) bool { return column >= g.left })
	count := 0
	return m.EachWithNumbers(g.left, func(r table.Row, numbers []float64) error {
		if r.Number < g.firstRow {
			return nil
		}
		_, end := r.Span()
		if end = max(end, g.left+len(numbers)); end > g.left+len(columns) {
			return m.Errorf(r.Number, "it has %d values, but the matrix has %d columns", end-g.left, len(columns))
		}
		from := absent
		if g.labelsRows {
			from = m.place(r.Cell(g.left - 1))
		} else if count < len(columns) {
			from = columns[count]
		}
		if count++; numbers != nil {
			return m.setAll(from, columns, numbers, r)
		}
		for j := range min(len(columns), len(r.Cells)-g.left) {
			if err := m.set(from, columns[j], r, g.left+j); err != nil {
				return err
			}
		}
		return nil
	})
}

// grid is where the values of a matrix stand.
type grid struct {
	// heads are the labels of its columns.
	heads []string
	// firstRow is the number of the first row of values, and left the index of their first column.
	firstRow, left int
	// labelsRows is set if each row has its label to the left. Otherwise the rows are in the
	// order of the columns.
	labelsRows bool
}

func (m *matrixReader) findGrid(top []table.Row, left, rows int) (grid, error) {
	_, end := top[0].Span()
	corner := top[0].Cell(left)
	if isNumber(corner) && (end-left != rows-1 || rows == source.Locations(m.Instance)) {
		for _, labels := range m.labelings() {
			if listed := m.inListedOrder(labels); len(listed) == rows {
				m.Notef("%s has no ids, so its rows and columns were taken in the order of the stops.", m.Name())
				m.use(labels)
				return grid{heads: listed, firstRow: top[0].Number, left: left}, nil
			}
		}
	}
	g := grid{firstRow: top[0].Number + 1, left: left}
	if g.labelsRows = end-left != rows-1 || !m.isLabel(corner) || !hasZeroDiagonal(top[1:], left); g.labelsRows {
		if g.left++; ownWords(lexicon.Read(corner)) == "" {
			m.findUnit(corner)
		}
	}
	g.heads = top[0].Cells[min(g.left, end):end]
	labels := map[string]bool{}
	for _, head := range g.heads {
		labels[head], labels[asWhole(head)] = true, true
	}
	missing, err := m.matchLabels(labels)
	if err == nil && missing != "" {
		err = m.Errorf(top[0].Number, "no column is headed %s; a matrix needs the stops' ids above it and to its left, "+
			"or else exactly %d rows of numbers", text.Quote(missing), source.Locations(m.Instance))
	}
	return g, err
}

// isLabel reports whether a cell may stand for a place.
func (m *matrixReader) isLabel(cell string) bool {
	return text.IsDigits(cell) || slices.ContainsFunc(m.labelings(), func(labels []string) bool { return slices.Contains(labels, cell) })
}

func hasZeroDiagonal(rows []table.Row, left int) bool {
	for i, row := range rows {
		if cell := row.Cell(left + i); !table.IsBlank(cell) && !isZeroOrNo(cell) {
			return false
		}
	}
	return true
}

// asWhole turns a label such as 101.0, as programs write numbers, into 101.
func asWhole(label string) string {
	if value, err := text.ParseNumber(label); err == nil && !text.IsDigits(label) && value == math.Trunc(value) {
		return text.Exact(value)
	}
	return label
}

// labelings returns the ways in which a matrix may label the locations: by id, and then by
// what the lines of one customer share.
func (m *matrixReader) labelings() [][]string {
	var ids, written, sites, names []string
	for s := range source.Sites(m.Instance) {
		ids = append(ids, s.GetId())
	}
	if m.orders == nil {
		return [][]string{ids}
	}
	for _, s := range slices.Concat(m.depotLines, m.lines) {
		written, sites, names = append(written, s.written), append(sites, cmp.Or(s.siteKey, s.written)), append(names, cmp.Or(s.label, s.written))
	}
	// One label for two different places cannot be meant.
	return append([][]string{ids}, slices.DeleteFunc([][]string{written, sites, names}, func(labels []string) bool {
		spots := map[string]spot{}
		for i, s := range slices.Concat(m.depotLines, m.lines) {
			if earlier, known := spots[labels[i]]; known && earlier != spotOf(s) {
				return true
			}
			spots[labels[i]] = spotOf(s)
		}
		return false
	})...)
}

// inListedOrder returns the different labels in the order of the rows of the orders. Depots
// from elsewhere come first.
func (m *matrixReader) inListedOrder(labels []string) (listed []string) {
	rank, ranks := map[string]int{}, make([]int, 0, len(labels))
	for i, id := range m.RowOrder {
		rank[id] = i + 1
	}
	var order []int
	for s := range source.Sites(m.Instance) {
		order, ranks = append(order, len(ranks)), append(ranks, rank[s.GetId()])
	}
	slices.SortStableFunc(order, func(a, b int) int { return ranks[a] - ranks[b] })
	seen := map[string]bool{}
	for _, i := range order {
		if !seen[labels[i]] {
			seen[labels[i]], listed = true, append(listed, labels[i])
		}
	}
	return listed
}

// matchLabels finds the labeling that a table uses. Failing all, it goes by the ids, and
// returns the first that the table lacks.
func (m *matrixReader) matchLabels(have map[string]bool) (missing string, _ error) {
	lacks := func(label string) bool { return !have[label] }
	labelings := m.labelings()
	ids := labelings[0]
	if sorted := slices.Sorted(slices.Values(ids)); len(slices.Compact(sorted)) < len(ids) {
		return "", m.Errorf(source.Whole, "two stops have the same id, so a matrix cannot tell them apart")
	}
	for _, labels := range labelings {
		if !slices.ContainsFunc(labels, lacks) {
			m.use(labels)
			return "", nil
		}
	}
	// Programs number the rows, from 0 or from 1.
	numbers := map[string]bool{}
	for label := range have {
		numbers[asWhole(label)] = true
	}
	for first := range 2 {
		number, labels := map[string]string{}, make([]string, len(ids))
		for i, id := range m.inListedOrder(ids) {
			number[id] = strconv.Itoa(first + i)
		}
		for i, id := range ids {
			labels[i] = number[id]
		}
		if len(numbers) == len(ids) && !slices.ContainsFunc(labels, lacks) {
			m.Notef("%s numbers its rows and columns, so they were taken in the order of the stops.", m.Name())
			m.use(labels)
			return "", nil
		}
	}
	m.use(ids)
	return ids[slices.IndexFunc(ids, lacks)], nil
}

// use starts an empty matrix over the places that the locations' labels name.
func (m *matrixReader) use(labels []string) {
	m.index = map[string]int{}
	for _, label := range labels {
		if _, known := m.index[label]; !known {
			m.index[label], m.places = len(m.places), append(m.places, label)
		}
		m.placeOf = append(m.placeOf, m.index[label])
	}
	m.values = slices.Repeat([]float64{math.NaN()}, len(m.places)*len(m.places))
}

// byLocation returns the values with a row and a column for each location.
func (m *matrixReader) byLocation() []float64 {
	n := len(m.placeOf)
	if n == len(m.places) {
		return m.values
	}
	values := make([]float64, 0, n*n)
	for _, from := range m.placeOf {
		for _, to := range m.placeOf {
			values = append(values, m.values[from*len(m.places)+to])
		}
	}
	return values
}
