package format

import (
	"fmt"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// pairSchema is that of a matrix written as a row for each arc.
var pairSchema = schema{
	column("from", "from origin source fromid originid von"),
	column("to", "to destination target toid destinationid nach"),
	column("cost", "cost", "distance dist km miles meters metres entfernung"),
	column("time", "time traveltime duration drivetime drivingtime minutes seconds fahrzeit"),
}

// noArc is what people write for an arc that cannot be driven.
var noArc = []string{"inf", "infinity", "∞", "-", "–", "x", "n/a"}

func (r *reader) readCosts(t *table) (err error) {
	if r.Instance.Costs, err = r.readMatrix(t, "cost"); err != nil {
		return err
	}
	r.Instance.Rounding = pb.Rounding_ROUNDING_UNSPECIFIED
	if pairSchema.finds(t, "from") && pairSchema.finds(t, "time") && r.Speed == nil && r.TravelTimes == nil {
		return r.readTravelTimes(t)
	}
	return nil
}

func (r *reader) readTravelTimes(t *table) (err error) {
	r.Instance.Speed = nil
	r.Instance.TravelTimes, err = r.readMatrix(t, "time")
	return err
}

// matrixReader fills a matrix from a table. A cell is NaN until it is given.
type matrixReader struct {
	*reader
	*table
	ids      []string
	location map[string]int
	values   []float64
	// role is "cost" or "time", and unit is what the table states for it.
	role, unit string
}

// readMatrix reads a list of arcs, or a grid with or without the stops' ids.
func (r *reader) readMatrix(t *table, role string) (*pb.Matrix, error) {
	n := locations(r.Instance)
	m := &matrixReader{reader: r, table: t, role: role, location: map[string]int{}}
	for s := range Sites(r.Instance) {
		if _, repeated := m.location[s.GetId()]; repeated {
			return nil, t.errorf(whole, "two stops have the id %s, so a matrix cannot tell them apart", quote(s.GetId()))
		}
		m.location[s.GetId()] = len(m.ids)
		m.ids = append(m.ids, s.GetId())
	}
	m.values = slices.Repeat([]float64{math.NaN()}, n*n)
	_, m.unit = headerKey(t.title)

	read := m.readGrid
	if pairSchema.finds(t, "from") && pairSchema.finds(t, "to") {
		read = m.readPairs
	}
	if err := read(); err != nil {
		return nil, err
	}
	return &pb.Matrix{Values: m.values}, m.complete()
}

func (m *matrixReader) readPairs() error {
	s, err := pairSchema.apply(m.table)
	if err != nil {
		return err
	}
	if !s.has(m.role) {
		return m.errorf(s.header.number, "no column is the %s of an arc", m.role)
	}
	m.learnDecimal(s.body, s.isOneOf("cost", "time"))
	if key, unit := headerKey(s.heading(m.role)); timeUnits[key] != 0 {
		m.unit = key
	} else if unit != "" {
		m.unit = unit
	}
	for _, body := range s.body {
		c := s.record(body)
		if c.err != nil {
			return c.err
		}
		if err := m.set(c.text("from"), c.text("to"), body, s.columns[m.role]); err != nil {
			return err
		}
	}
	return nil
}

func (m *matrixReader) readGrid() error {
	rows, n := m.rows, len(m.ids)
	isTitle := func(r row) bool {
		first, _ := r.span()
		_, err := parseEither(r.cells[first], ".,")
		return r.filled() == 1 && err != nil
	}
	for len(rows) > 0 && isTitle(rows[0]) {
		rows = rows[1:]
	}
	if len(rows) == 0 {
		return m.errorf(whole, "it holds no matrix")
	}
	left := math.MaxInt
	for _, r := range rows {
		first, _ := r.span()
		left = min(left, first)
	}

	var heads []string
	if _, err := parseEither(rows[0].cell(left), ".,"); err == nil && len(rows) == n {
		if heads = m.rowOrder; heads == nil {
			heads = m.ids
		}
		m.notef("%s has no ids, so its rows and columns were taken in the order of the stops.", m.name)
	}
	labelled := heads == nil
	if labelled {
		_, end := rows[0].span()
		left++
		heads = rows[0].cells[min(left, end):end]
		if missing := slices.IndexFunc(m.ids, func(id string) bool { return !slices.Contains(heads, id) }); missing >= 0 {
			return m.errorf(rows[0].number, "no column is headed %s; a matrix needs the stops' ids above it and to its left, "+
				"or else exactly %d rows of numbers", quote(m.ids[missing]), n)
		}
		rows = rows[1:]
	}
	m.learnDecimal(rows, func(column int) bool { return column >= left })
	for i, r := range rows {
		if _, end := r.span(); end > left+len(heads) {
			return m.errorf(r.number, "it has %d values, but the matrix has %d columns", end-left, len(heads))
		}
		from := ""
		if labelled {
			from = r.cell(left - 1)
		} else {
			from = heads[i]
		}
		for j := range min(len(heads), len(r.cells)-left) {
			if err := m.set(from, heads[j], r, left+j); err != nil {
				return err
			}
		}
	}
	return nil
}

// set reads one cell. It passes over places that are not among today's stops.
func (m *matrixReader) set(fromID, toID string, r row, column int) error {
	from, knownFrom := m.location[fromID]
	to, knownTo := m.location[toID]
	text := r.cell(column)
	if !knownFrom || !knownTo || from == to || text == "" {
		return nil
	}
	value, err := m.value(text, r, column)
	cell := &m.values[from*len(m.ids)+to]
	if err == nil && !math.IsNaN(*cell) && *cell != value {
		err = fmt.Errorf("it was given before, as %s", Exact(*cell))
	}
	if err != nil {
		return m.errorf(r.number, "from %s to %s: %w", quote(fromID), quote(toID), err)
	}
	*cell = value
	return nil
}

func (m *matrixReader) value(text string, r row, column int) (float64, error) {
	plain := func(text string) (float64, error) { return m.parse(text, r, column) }
	value, err := plain(text)
	span := Span{Length: value}
	switch {
	case err != nil && slices.Contains(noArc, strings.ToLower(text)):
		return math.Inf(1), nil
	case value < 0:
		return 0, fmt.Errorf("%s is negative", text)
	case m.role == "cost":
		return value, err
	case err != nil:
		if span, err = parseSpan(text, plain); err != nil {
			return 0, err
		}
	}
	return m.inTimeUnits(span.in(m.unit))
}

// complete mirrors a matrix that gives each pair one way only, and refuses gaps.
func (m *matrixReader) complete() error {
	n, oneWay := len(m.ids), true
	for i := range n {
		m.values[i*n+i] = 0
		for j := range i {
			oneWay = oneWay && (math.IsNaN(m.values[i*n+j]) || math.IsNaN(m.values[j*n+i]))
		}
	}
	for cell, value := range m.values {
		if !math.IsNaN(value) {
			continue
		}
		from, to := cell/n, cell%n
		if m.values[cell] = m.values[to*n+from]; !oneWay || math.IsNaN(m.values[cell]) {
			return m.errorf(whole, "it has no %s from %s to %s; write inf where there is no road", m.role, quote(m.ids[from]), quote(m.ids[to]))
		}
	}
	if cell := slices.Index(m.values, math.Inf(1)); cell >= 0 {
		m.notef("%s marks arcs that cannot be driven, the first from %s to %s.", m.name, quote(m.ids[cell/n]), quote(m.ids[cell%n]))
	}
	if oneWay && n > 1 {
		m.notef("%s gives each %s one way, so the way back was taken to be the same.", m.name, m.role)
	}
	return nil
}
