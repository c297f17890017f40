// Package roads asks a road service, OSRM or Valhalla, for the distances and times
// between the locations of an instance, and for the paths of a plan.
//
// Errors that leave the package are gRPC status errors, except for those about a
// configuration. None holds more of a service's URL than its scheme and host.
package roads

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// service is one kind of road service. Distances are in kilometres. A place is
// moved to a road within reach, by preference one of the main network.
type service interface {
	// locate returns how far each place would be moved if reach had no limit, which
	// is +Inf where the service finds no road.
	locate(ctx context.Context, places []place) ([]float64, error)
	// nearest returns how far the nearest road is, even one that leads nowhere.
	nearest(ctx context.Context, p place) (float64, error)
	table(ctx context.Context, from, to []place, reach float64) (*table, error)
	// route returns the path from each stop to the next.
	route(ctx context.Context, stops []place, reach float64) ([]path, error)
}

// Refusals of a whole call, after which its parts may still be answered.
var (
	errTooBig = errors.New("too big")
	errNoWay  = errors.New("no way")
)

// refusal is a service's own explanation of why it gave no answer.
type refusal struct {
	message string
	kind    error // errTooBig, errNoWay or nil
}

func (r *refusal) Error() string { return "refused a call: " + r.message }
func (r *refusal) Unwrap() error { return r.kind }

func rubbish(format string, args ...any) error {
	return fmt.Errorf("gave an answer that makes no sense: "+format, args...)
}

const (
	metresPerKilometre = 1000
	secondsPerMinute   = 60
)

// reachInMetres has a margin, as each service measures in a way of its own.
func reachInMetres(reach float64) int {
	const margin, aroundTheEarth = 1.02, 40_000
	return int(min(reach, aroundTheEarth)*margin*metresPerKilometre) + 1
}

// path is a line of latitudes and longitudes.
type path = [][]float64

// table has a row for each origin and a column for each destination.
type table struct {
	Distances [][]cell `json:"distances"`
	Seconds   [][]cell `json:"durations"`
	// perKilometre is how many of the distances' unit make a kilometre.
	perKilometre float64
}

// tableBytes bounds the answer for a table, however it is indented.
func tableBytes(rows, columns int) int64 {
	const perCell, perPlace = 256, 4096
	return smallAnswerBytes + int64(perCell*rows*columns+perPlace*(rows+columns))
}

func (t *table) check(rows, columns int) error {
	for _, matrix := range [][][]cell{t.Distances, t.Seconds} {
		if len(matrix) != rows {
			return rubbish("a table of %d rows, where %d were asked for", len(matrix), rows)
		}
		for _, row := range matrix {
			if len(row) != columns {
				return rubbish("a row of %d values, where %d were asked for", len(row), columns)
			}
		}
	}
	return nil
}

// leg returns kilometres and minutes, which are both +Inf if there is no way.
func (t *table) leg(row, column int) (distance, minutes float64) {
	distance, minutes = float64(t.Distances[row][column])/t.perKilometre, float64(t.Seconds[row][column])/secondsPerMinute
	if math.IsInf(distance+minutes, 1) {
		return math.Inf(1), math.Inf(1)
	}
	return distance, minutes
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
		return fmt.Errorf("%.20q is not a distance or a time", text)
	}
	*c = cell(max(value, 0))
	return nil
}
