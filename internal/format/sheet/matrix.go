package sheet

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/jsondoc"
	"github.com/splitroute/splitroute/internal/format/roadtable"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// The roles in a matrix that is written as a row for each arc.
const (
	roleFrom table.Role = "from"
	roleTo   table.Role = "to"
	roleCost table.Role = "cost"
	roleTime table.Role = "time"
)

var arcSchema = table.Schema{
	table.Column(roleFrom, "from origin source fromid originid sourceid fromnode von"),
	table.Column(roleTo, "to destination target toid destinationid targetid tonode nach"),
	table.Column(roleCost, "cost", "distance dist km miles meters metres entfernung"),
	table.Column(roleTime, "time traveltime duration drivetime drivingtime minutes seconds fahrzeit"),
}

func listsArcs(t *table.Table) bool {
	return arcSchema.Finds(t, roleFrom) && arcSchema.Finds(t, roleTo)
}

// noArc is what people write for an arc that cannot be driven.
var noArc = []string{"inf", "infinity", "∞", "-", "–", "x", "n/a"}

// readMatrices reads the costs and the travel times.
func (r *Reader) readMatrices() {
	for _, kind := range []Kind{Costs, TravelTimes} {
		var at source.Origin
		if file := r.file(kind); file != nil {
			at = source.Lines(file.Name)
		} else if t := r.tables[kind]; t != nil {
			at = t.Origin
		} else {
			continue
		}
		r.passed, r.hasCosts = append(r.passed, Preview{Origin: at, Kind: kind}), r.hasCosts || kind == Costs
		if err := r.CheckMatrix(source.Locations(r.Instance)); err != nil {
			r.Fail(at.Wrap(source.Whole, err))
		} else if r.orders == nil || len(r.depotLines) > 0 {
			r.Fail(r.readMatrixOf(kind))
		}
	}
}

func (r *Reader) readMatrixOf(kind Kind) (err error) {
	if file := r.file(kind); file != nil && jsondoc.IsObject(*file) {
		if kind == Costs {
			return roadtable.ReadCosts(r.Builder, *file)
		}
		return roadtable.ReadTravelTimes(r.Builder, *file)
	}
	t := r.open(kind)
	if t == nil {
		return nil
	}
	if kind == Costs {
		if r.Instance.Costs, err = r.readMatrix(t, roleCost); err != nil {
			return err
		}
		r.Instance.Rounding = pb.Rounding_ROUNDING_UNSPECIFIED
		if !listsArcs(t) || !arcSchema.Finds(t, roleTime) || r.Speed != nil || r.TravelTimes != nil {
			return nil
		}
	}
	r.Instance.Speed = nil
	r.Instance.TravelTimes, err = r.readMatrix(t, roleTime)
	return err
}

// matrixReader fills a matrix from a table. A cell is NaN until it is given.
type matrixReader struct {
	*Reader
	*table.Table
	role table.Role
	// unit is what the table states for its values.
	unit text.Unit
	// perHour is how many of that unit make an hour, if it is one of time.
	perHour float64
	// places are the labels of the matrix, of which several orders may share one.
	places []string
	index  map[string]int
	// placeOf has the index of each location's place.
	placeOf []int
	values  []float64
}

// readMatrix reads a list of arcs, or a grid with or without labels.
func (r *Reader) readMatrix(t *table.Table, role table.Role) (*pb.Matrix, error) {
	m := &matrixReader{Reader: r, Table: t, role: role}
	m.findUnit(t.Sheet)
	read := m.readGrid
	if listsArcs(t) {
		read = m.readArcs
	}
	if err := read(); err != nil {
		return nil, err
	}
	if err := m.complete(); err != nil {
		return nil, err
	}
	if role == roleCost {
		r.Length = m.unit
	}
	return &pb.Matrix{Values: m.byLocation()}, nil
}

// findUnit takes the unit from a title or a header that states one.
func (m *matrixReader) findUnit(header string) {
	if m.role == roleCost {
		m.unit = cmp.Or(lexicon.Read(header).Unit(text.Length), m.unit)
	} else {
		m.unit = cmp.Or(lexicon.Read(header).Unit(text.Time), m.unit, m.unitOfSpans())
		m.perHour = text.Hour.To(m.unit, 1)
	}
}

func (m *matrixReader) readArcs() error {
	if err := m.Load(); err != nil {
		return err
	}
	s, err := arcSchema.Apply(m.Table)
	if err != nil {
		return err
	}
	if !s.Has(m.role) {
		return m.Errorf(s.Header.Number, "no column is the %s of an arc", m.role)
	}
	m.LearnDecimal(s.Body, s.IsOneOf(roleCost, roleTime))
	m.findUnit(s.Heading(m.role))
	from, to, labels := s.Columns[roleFrom], s.Columns[roleTo], map[string]bool{}
	for _, row := range s.Body {
		labels[row.Cell(from)], labels[row.Cell(to)] = true, true
	}
	for _, label := range slices.Collect(maps.Keys(labels)) {
		labels[asWhole(label)] = true
	}
	if _, err := m.matchLabels(labels); err != nil {
		return err
	}
	for _, row := range s.Body {
		if err := cmp.Or(m.Slipped(row, s.Header), m.set(m.place(row.Cell(from)), m.place(row.Cell(to)), row, s.Columns[m.role])); err != nil {
			return err
		}
	}
	return nil
}

// place returns the index of a label, or absent for a place that is not among today's stops.
func (m *matrixReader) place(label string) int {
	if i, known := m.index[label]; known {
		return i
	}
	if i, known := m.index[asWhole(label)]; known {
		return i
	}
	return absent
}

// set reads one cell.
func (m *matrixReader) set(from, to int, row table.Row, column int) error {
	content := row.Cell(column)
	if from == absent || to == absent || from == to || content == "" {
		return nil
	}
	value, err := m.value(content, row, column)
	if err == nil {
		err = m.put(from, to, value)
	}
	return m.blame(from, to, row, err)
}

// setAll takes a row of plain numbers, each for the place at its index of columns.
func (m *matrixReader) setAll(from int, columns []int, numbers []float64, row table.Row) error {
	for j, value := range numbers {
		var err error
		to := columns[j]
		if from == absent || to == absent || from == to {
			continue
		}
		if m.role == roleTime && m.unit.Of != "" {
			value, err = m.inMinutes(value)
		}
		if err == nil {
			err = m.put(from, to, value)
		}
		if err != nil {
			return m.blame(from, to, row, err)
		}
	}
	return nil
}

func (m *matrixReader) put(from, to int, value float64) error {
	cell := &m.values[from*len(m.places)+to]
	if !math.IsNaN(*cell) && *cell != value {
		return givenBeforeError(*cell)
	}
	*cell = value
	return nil
}

// givenBeforeError keeps put small enough to be inlined.
type givenBeforeError float64

func (value givenBeforeError) Error() string {
	return "it was given before, as " + text.Exact(float64(value))
}

func (m *matrixReader) blame(from, to int, row table.Row, err error) error {
	if err == nil {
		return nil
	}
	return m.Errorf(row.Number, "from %s to %s: %v", text.Quote(m.places[from]), text.Quote(m.places[to]), err)
}

func (m *matrixReader) inMinutes(value float64) (float64, error) {
	return m.InTimeUnits(text.Span{Length: value * text.MinutesPerHour / m.perHour, InMinutes: true})
}

func (m *matrixReader) value(content string, row table.Row, column int) (float64, error) {
	plain := func(content string) (float64, error) { return m.Parse(content, row, column) }
	switch value, err := plain(content); {
	case err != nil && slices.Contains(noArc, strings.ToLower(content)):
		return math.Inf(1), nil
	case value < 0:
		return 0, fmt.Errorf("%s is negative", content)
	case m.role == roleCost, err == nil && m.unit.Of == "":
		return value, err
	case err == nil:
		return m.inMinutes(value)
	}
	span, err := text.ParseSpan(content, plain)
	if err != nil {
		return 0, err
	}
	return m.InTimeUnits(span)
}

// complete mirrors a matrix that gives each pair one way only, and refuses gaps.
func (m *matrixReader) complete() error {
	n, oneWay := len(m.places), true
	for i := range n {
		m.values[i*n+i] = 0
		for j := 0; j < i && oneWay; j++ {
			oneWay = math.IsNaN(m.values[i*n+j]) || math.IsNaN(m.values[j*n+i])
		}
	}
	for cell, value := range m.values {
		if !math.IsNaN(value) {
			continue
		}
		from, to := cell/n, cell%n
		if m.values[cell] = m.values[to*n+from]; !oneWay || math.IsNaN(m.values[cell]) {
			return m.Errorf(source.Whole, "it has no %s from %s to %s; write inf where there is no road", m.role, text.Quote(m.places[from]), text.Quote(m.places[to]))
		}
	}
	if cell := slices.Index(m.values, math.Inf(1)); cell >= 0 {
		m.Notef("%s marks arcs that cannot be driven, the first from %s to %s.", m.Name(), text.Quote(m.places[cell/n]), text.Quote(m.places[cell%n]))
	}
	if oneWay && n > 1 {
		m.Notef("%s gives each %s one way, so the way back was taken to be the same.", m.Name(), m.role)
	}
	return nil
}
