package academic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// metric is an EDGE_WEIGHT_TYPE: a length, and how it becomes a whole number.
type metric struct {
	length func(a, b *pb.Point) float64
	round  func(float64) float64
}

var metrics = map[string]metric{
	"EUC_2D":   {straight, math.Round},
	"CEIL_2D":  {straight, math.Ceil},
	"FLOOR_2D": {straight, math.Floor},
	"ATT":      {func(a, b *pb.Point) float64 { return math.Sqrt(squared(a, b) / 10) }, math.Ceil},
	"MAN_2D":   {func(a, b *pb.Point) float64 { return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) }, math.Round},
	"MAX_2D":   {func(a, b *pb.Point) float64 { return max(math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)) }, math.Round},
	"GEO":      {geoLength, math.Floor},
}

func squared(a, b *pb.Point) float64  { return (a.X-b.X)*(a.X-b.X) + (a.Y-b.Y)*(a.Y-b.Y) }
func straight(a, b *pb.Point) float64 { return math.Sqrt(squared(a, b)) }

// geoLength is TSPLIB's distance on Earth. Published costs depend on its short
// value of pi and its added kilometre.
func geoLength(a, b *pb.Point) float64 {
	const radian, earthRadiusKm = 3.141592 / 180, 6378.388
	north := func(p *pb.Point) float64 { return geoDegrees(p.X) * radian }
	q1 := math.Cos(geoDegrees(a.Y)*radian - geoDegrees(b.Y)*radian)
	q2, q3 := math.Cos(north(a)-north(b)), math.Cos(north(a)+north(b))
	return earthRadiusKm*math.Acos(min(1, max(-1, ((1+q1)*q2-(1-q1)*q3)/2))) + 1
}

// geoDegrees converts degrees and minutes, written DDD.MM, to degrees.
func geoDegrees(value float64) float64 {
	degrees, minutes := math.Modf(value)
	return degrees + minutes*5/3
}

var straightMetrics = []string{"EUC_2D", "CEIL_2D", "FLOOR_2D"}

// roundsStraightLines reports whether costs are straight lines as whole numbers.
func (f *vrplibFile) roundsStraightLines() bool {
	return slices.Contains(straightMetrics, f.word("EDGE_WEIGHT_TYPE")) && !f.has("SCALE")
}

// readVRPLIBCosts gives the instance a rounding where one fits the file's
// distances, and a matrix otherwise. SCALE only sets the precision: costs stay in
// the file's own units.
func readVRPLIBCosts(b *source.Builder, f *vrplibFile, nodes []*vrplibNode) error {
	kind := f.word("EDGE_WEIGHT_TYPE")
	if kind == "EXPLICIT" || f.has("EDGE_WEIGHT_SECTION") {
		return readExplicit(b, f, nodes)
	}
	scale, err := f.number("SCALE")
	if err != nil {
		return err
	}
	scale = cmp.Or(scale, 1)
	measure, known := metrics[kind]
	switch isStraight := slices.Contains(straightMetrics, kind); {
	case kind == "":
		return f.Errorf(source.Whole, "it has no EDGE_WEIGHT_TYPE; EUC_2D rounds distances and EXACT_2D does not")
	case !known && kind != "EXACT_2D":
		return f.fault("EDGE_WEIGHT_TYPE", fmt.Errorf("%s is not supported", text.Quote(kind)))
	case !f.has("NODE_COORD_SECTION"):
		return f.Errorf(source.Whole, "it has no NODE_COORD_SECTION; is it cut off?")
	case kind == "EXACT_2D", isStraight && b.Rounding != pb.Rounding_ROUNDING_UNSPECIFIED:
		return nil
	case kind == "EUC_2D" && scale == 1:
		b.Instance.Rounding = pb.Rounding_ROUNDING_NEAREST
		return nil
	case kind == "FLOOR_2D" && scale == 10:
		b.Instance.Rounding = pb.Rounding_ROUNDING_TRUNC1
		return nil
	}

	n := len(nodes)
	if err := b.CheckMatrix(n); err != nil {
		return f.fault("EDGE_WEIGHT_TYPE", err)
	}
	costs := make([]float64, n*n)
	for i, a := range nodes {
		for j, b := range nodes[:i] {
			costs[i*n+j] = measure.round(scale*measure.length(a.GetPoint(), b.GetPoint())) / scale
			costs[j*n+i] = costs[i*n+j]
		}
	}
	b.Instance.Costs = &pb.Matrix{Values: costs}
	if kind == "GEO" {
		for _, node := range nodes {
			node.Location = source.AtLatLng(geoDegrees(node.GetPoint().GetX()), geoDegrees(node.GetPoint().GetY()))
		}
	}
	return nil
}

// layouts give, for each EDGE_WEIGHT_FORMAT, the columns that row i lists. One
// triangle read by columns is the other read by rows.
var layouts = map[string]func(i, n int) (first, end int){
	"FULL_MATRIX":    func(_, n int) (int, int) { return 0, n },
	"UPPER_ROW":      func(i, n int) (int, int) { return i + 1, n },
	"LOWER_COL":      func(i, n int) (int, int) { return i + 1, n },
	"LOWER_ROW":      func(i, _ int) (int, int) { return 0, i },
	"UPPER_COL":      func(i, _ int) (int, int) { return 0, i },
	"UPPER_DIAG_ROW": func(i, n int) (int, int) { return i, n },
	"LOWER_DIAG_COL": func(i, n int) (int, int) { return i, n },
	"LOWER_DIAG_ROW": func(i, _ int) (int, int) { return 0, i + 1 },
	"UPPER_DIAG_COL": func(i, _ int) (int, int) { return 0, i + 1 },
}

func readExplicit(b *source.Builder, f *vrplibFile, nodes []*vrplibNode) error {
	const keyword = "EDGE_WEIGHT_SECTION"
	name, n := f.word("EDGE_WEIGHT_FORMAT"), len(nodes)
	switch kind := f.word("EDGE_WEIGHT_TYPE"); {
	case kind != "EXPLICIT" && kind != "":
		return f.fault(keyword, fmt.Errorf("it needs EDGE_WEIGHT_TYPE EXPLICIT, not %s", text.Quote(kind)))
	case !f.has(keyword):
		return f.Errorf(source.Whole, "it has no %s; is it cut off?", keyword)
	case name == "":
		return f.fault(keyword, errors.New("it needs an EDGE_WEIGHT_FORMAT, such as FULL_MATRIX"))
	case layouts[name] == nil:
		return f.fault("EDGE_WEIGHT_FORMAT", fmt.Errorf("%s is not supported", text.Quote(name)))
	}
	if err := b.CheckMatrix(n); err != nil {
		return f.fault(keyword, err)
	}
	section, needed, found := f.entries[keyword], 0, 0
	for i := range n {
		first, end := layouts[name](i, n)
		needed += end - first
	}
	for range text.Words(section.text, section.line) {
		found++
	}
	if found != needed {
		return f.fault(keyword, fmt.Errorf("a %s of %d nodes has %d numbers, but there are %d", name, n, needed, found))
	}

	position := make([]int, n)
	for i, node := range nodes {
		position[node.rank] = i
	}
	costs := make([]float64, n*n)
	b.Instance.Costs = &pb.Matrix{Values: costs}
	cell := cursor{columns: layouts[name], n: n, row: -1}
	for line, word := range text.Words(section.text, section.line) {
		i, j := cell.next()
		cost, err := parseCost(word, i == j)
		if err != nil {
			return f.Wrap(line, err)
		}
		from, to := position[i], position[j]
		if costs[from*n+to] = cost; !strings.HasPrefix(name, "FULL") {
			costs[to*n+from] = cost
		}
	}
	return nil
}

// parseCost reads a cell of a matrix. Files fill the diagonal with anything, to
// mean that it is never driven.
func parseCost(word string, diagonal bool) (float64, error) {
	switch {
	case diagonal:
		return 0, nil
	case text.IsInfinity(word):
		return math.Inf(1), nil
	}
	cost, err := text.ParseNumber(word)
	if cost < 0 {
		return 0, fmt.Errorf("the cost %s is negative", word)
	}
	return cost, err
}

// cursor walks the cells that a layout lists.
type cursor struct {
	columns             func(i, n int) (first, end int)
	n, row, column, end int
}

func (c *cursor) next() (row, column int) {
	for c.column++; c.column >= c.end; {
		c.row++
		c.column, c.end = c.columns(c.row, c.n)
	}
	return c.row, c.column
}
