package jsondoc

import (
	"math"
	"strconv"

	"github.com/splitroute/splitroute/internal/format/text"
)

// Grid is a square matrix, row by row. The zero value stands for none.
type Grid struct {
	Side   int
	Values []float64
}

// At returns one cell.
func (g Grid) At(row, column int) float64 { return g.Values[row*g.Side+column] }

// Grid reads a list of as many lists as each has cells, up to a side.
func (v Value) Grid(mostSide int, read func(cell Value) (float64, error)) (Grid, error) {
	rows, err := v.Elements(mostSide)
	if err != nil {
		return Grid{}, err
	}
	if len(rows) > mostSide {
		return Grid{}, v.Faultf("%s has more locations than the limit of %d", v.Name, mostSide)
	}
	const leastBytesInCell = len("0,")
	g := Grid{len(rows), make([]float64, 0, min(len(rows)*len(rows), len(v.text)/leastBytesInCell))}
	for i, row := range rows {
		if !row.IsList() {
			return Grid{}, row.Faultf("%s must be a list of lists", v.Name)
		}
		for cell := range row.parts {
			value, err := read(cell)
			if err != nil {
				return Grid{}, err
			}
			g.Values = append(g.Values, value)
		}
		if cells := len(g.Values) - i*g.Side; cells != g.Side {
			return Grid{}, row.Faultf("%s must hold the way from each place to each, but has %s and %s in row %d",
				v.Name, text.Count(g.Side, "row"), text.Count(cells, "value"), i+1)
		}
	}
	return g, nil
}

// Amount reads a number that is not negative.
func (v Value) Amount() (float64, error) {
	value, err := strconv.ParseFloat(v.text, 64)
	if err != nil || value < 0 {
		return 0, v.Faultf("%s has %s, where a number is needed that is not negative", v.Name, text.Quote(v.text))
	}
	return value + 0, nil // Adding zero turns -0 into 0.
}

// AmountOrNever is [Value.Amount], with +Inf for null.
func (v Value) AmountOrNever() (float64, error) {
	if v.text == "null" {
		return math.Inf(1), nil
	}
	return v.Amount()
}
