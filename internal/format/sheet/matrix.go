package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// pairSchema is that of a matrix written as a row for each arc.
var pairSchema = table.Schema{
	table.Column("from", "from origin source fromid originid von"),
	table.Column("to", "to destination target toid destinationid nach"),
	table.Column("cost", "cost", "distance dist km miles meters metres entfernung"),
	table.Column("time", "time traveltime duration drivetime drivingtime minutes seconds fahrzeit"),
}

// noArc is what people write for an arc that cannot be driven.
var noArc = []string{"inf", "infinity", "∞", "-", "–", "x", "n/a"}

func (r *Reader) readCosts(t *table.Table) (err error) {
	if r.Instance.Costs, err = r.readMatrix(t, "cost"); err != nil {
		return err
	}
	r.Instance.Rounding = pb.Rounding_ROUNDING_UNSPECIFIED
	if pairSchema.Finds(t, "from") && pairSchema.Finds(t, "time") && r.Speed == nil && r.TravelTimes == nil {
		return r.readTravelTimes(t)
	}
	return nil
}

func (r *Reader) readTravelTimes(t *table.Table) (err error) {
	r.Instance.Speed = nil
	r.Instance.TravelTimes, err = r.readMatrix(t, "time")
	return err
}

// matrixReader fills a matrix from a table. A cell is NaN until it is given.
type matrixReader struct {
	*Reader
	*table.Table
	ids      []string
	location map[string]int
	values   []float64
	// role is "cost" or "time", and unit is what the table states for it.
	role, unit string
}

// readMatrix reads a list of arcs, or a grid with or without the stops' ids.
func (r *Reader) readMatrix(t *table.Table, role string) (*pb.Matrix, error) {
	n := source.Locations(r.Instance)
	m := &matrixReader{Reader: r, Table: t, role: role, location: map[string]int{}}
	for s := range source.Sites(r.Instance) {
		if _, repeated := m.location[s.GetId()]; repeated {
			return nil, t.Errorf(source.Whole, "two stops have the id %s, so a matrix cannot tell them apart", text.Quote(s.GetId()))
		}
		m.location[s.GetId()] = len(m.ids)
		m.ids = append(m.ids, s.GetId())
	}
	m.values = slices.Repeat([]float64{math.NaN()}, n*n)
	_, m.unit = table.HeaderKey(t.Title)

	read := m.readGrid
	if pairSchema.Finds(t, "from") && pairSchema.Finds(t, "to") {
		read = m.readPairs
	}
	if err := read(); err != nil {
		return nil, err
	}
	return &pb.Matrix{Values: m.values}, m.complete()
}

func (m *matrixReader) readPairs() error {
	s, err := pairSchema.Apply(m.Table)
	if err != nil {
		return err
	}
	if !s.Has(m.role) {
		return m.Errorf(s.Header.Number, "no column is the %s of an arc", m.role)
	}
	m.LearnDecimal(s.Body, s.IsOneOf("cost", "time"))
	if key, unit := table.HeaderKey(s.Heading(m.role)); text.TimeUnits[key] != 0 {
		m.unit = key
	} else if unit != "" {
		m.unit = unit
	}
	for _, body := range s.Body {
		c := s.Record(body)
		if c.Err != nil {
			return c.Err
		}
		if err := m.set(c.Text("from"), c.Text("to"), body, s.Columns[m.role]); err != nil {
			return err
		}
	}
	return nil
}

func (m *matrixReader) readGrid() error {
	rows, n := m.Rows, len(m.ids)
	isTitle := func(r table.Row) bool {
		first, _ := r.Span()
		_, err := table.ParseEither(r.Cells[first], ".,")
		return r.Filled() == 1 && err != nil
	}
	for len(rows) > 0 && isTitle(rows[0]) {
		rows = rows[1:]
	}
	if len(rows) == 0 {
		return m.Errorf(source.Whole, "it holds no matrix")
	}
	left := math.MaxInt
	for _, r := range rows {
		first, _ := r.Span()
		left = min(left, first)
	}

	var heads []string
	if _, err := table.ParseEither(rows[0].Cell(left), ".,"); err == nil && len(rows) == n {
		if heads = m.RowOrder; heads == nil {
			heads = m.ids
		}
		m.Notef("%s has no ids, so its rows and columns were taken in the order of the stops.", m.Name())
	}
	labelled := heads == nil
	if labelled {
		_, end := rows[0].Span()
		left++
		heads = rows[0].Cells[min(left, end):end]
		if missing := slices.IndexFunc(m.ids, func(id string) bool { return !slices.Contains(heads, id) }); missing >= 0 {
			return m.Errorf(rows[0].Number, "no column is headed %s; a matrix needs the stops' ids above it and to its left, "+
				"or else exactly %d rows of numbers", text.Quote(m.ids[missing]), n)
		}
		rows = rows[1:]
	}
	m.LearnDecimal(rows, func(column int) bool { return column >= left })
	for i, r := range rows {
		if _, end := r.Span(); end > left+len(heads) {
			return m.Errorf(r.Number, "it has %d values, but the matrix has %d columns", end-left, len(heads))
		}
		from := ""
		if labelled {
			from = r.Cell(left - 1)
		} else {
			from = heads[i]
		}
		for j := range min(len(heads), len(r.Cells)-left) {
			if err := m.set(from, heads[j], r, left+j); err != nil {
				return err
			}
		}
	}
	return nil
}

// set reads one cell. It passes over places that are not among today's stops.
func (m *matrixReader) set(fromID, toID string, r table.Row, column int) error {
	from, knownFrom := m.location[fromID]
	to, knownTo := m.location[toID]
	content := r.Cell(column)
	if !knownFrom || !knownTo || from == to || content == "" {
		return nil
	}
	value, err := m.value(content, r, column)
	cell := &m.values[from*len(m.ids)+to]
	if err == nil && !math.IsNaN(*cell) && *cell != value {
		err = fmt.Errorf("it was given before, as %s", text.Exact(*cell))
	}
	if err != nil {
		return m.Errorf(r.Number, "from %s to %s: %v", text.Quote(fromID), text.Quote(toID), err)
	}
	*cell = value
	return nil
}

func (m *matrixReader) value(content string, r table.Row, column int) (float64, error) {
	plain := func(content string) (float64, error) { return m.Parse(content, r, column) }
	value, err := plain(content)
	span := text.Span{Length: value}
	switch {
	case err != nil && slices.Contains(noArc, strings.ToLower(content)):
		return math.Inf(1), nil
	case value < 0:
		return 0, fmt.Errorf("%s is negative", content)
	case m.role == "cost":
		return value, err
	case err != nil:
		if span, err = text.ParseSpan(content, plain); err != nil {
			return 0, err
		}
	}
	return m.InTimeUnits(span.In(m.unit))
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
			return m.Errorf(source.Whole, "it has no %s from %s to %s; write inf where there is no road", m.role, text.Quote(m.ids[from]), text.Quote(m.ids[to]))
		}
	}
	if cell := slices.Index(m.values, math.Inf(1)); cell >= 0 {
		m.Notef("%s marks arcs that cannot be driven, the first from %s to %s.", m.Name(), text.Quote(m.ids[cell/n]), text.Quote(m.ids[cell%n]))
	}
	if oneWay && n > 1 {
		m.Notef("%s gives each %s one way, so the way back was taken to be the same.", m.Name(), m.role)
	}
	return nil
}
