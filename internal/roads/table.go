package roads

import (
	"bytes"
	"errors"
	"math"
	"strconv"
)

// table has a row for each origin and a column for each destination.
type table struct {
	Distances []row `json:"distances"`
	Seconds   []row `json:"durations"`
	// perKilometre is how many of the distances' unit make a kilometre.
	perKilometre float64
}

// tableBytes bounds the answer for a table, however it is indented.
func tableBytes(rows, columns int) int64 {
	const perCell, perPlace = 256, 4096
	return smallAnswerBytes + int64(perCell*rows*columns+perPlace*(rows+columns))
}

func (t *table) check(rows, columns int) error {
	for _, matrix := range [][]row{t.Distances, t.Seconds} {
		if len(matrix) != rows {
			return rubbish("a table of %d rows, where %d were asked for", len(matrix), rows)
		}
		for _, cells := range matrix {
			if len(cells) != columns {
				return rubbish("a row of %d values, where %d were asked for", len(cells), columns)
			}
		}
	}
	return nil
}

// leg returns kilometres and minutes, which are both +Inf if there is no way.
func (t *table) leg(from, to int) (distance, minutes float64) {
	distance, minutes = float64(t.Distances[from][to])/t.perKilometre, float64(t.Seconds[from][to])/secondsPerMinute
	if math.IsInf(distance+minutes, 1) {
		return math.Inf(1), math.Inf(1)
	}
	const millimetres = 1e6 // rounding keeps 8.4 m from becoming 0.008400000000000001 km
	return math.Round(distance*millimetres) / millimetres, minutes
}

// row decodes itself, in a fraction of the time that reflection takes.
type row []cell

func (r *row) UnmarshalJSON(text []byte) error {
	list, isList := bytes.CutPrefix(text, []byte("["))
	if !isList {
		return errors.New("a row is not a list")
	}
	*r = make(row, bytes.Count(list, []byte(","))+1)
	list = bytes.TrimSuffix(list, []byte("]"))
	for i := range *r {
		var value []byte
		value, list, _ = bytes.Cut(list, []byte(","))
		if err := (*r)[i].UnmarshalJSON(bytes.TrimSpace(value)); err != nil {
			return err
		}
	}
	return nil
}

// cell is a distance or a time, and +Inf for null.
type cell float64

func (c *cell) UnmarshalJSON(text []byte) error {
	// OSRM's rounding can take the way between two close places just below 0.
	const least, most = -1, 1e9
	if string(text) == "null" {
		*c = cell(math.Inf(1))
		return nil
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil || value < least || value > most {
		return errors.New("a value is not a distance or a time")
	}
	*c = cell(max(value, 0))
	return nil
}
