package render

import (
	"math"
	"slices"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

// view is a result, with what is worth showing of it and how its numbers are written.
type view struct {
	*roster.Roster
	result *pb.Result
	// unit is that of distances, or "".
	unit string
	// days is set if the plan numbers its vehicles.
	days bool
	// timed is set if the plan's times say more than its distances do.
	timed bool
	// These are set if some order has a window, or a name.
	windows, named bool
}

func newView(in *pb.Instance, result *pb.Result) *view {
	v := &view{Roster: roster.New(in, result.GetSolution()), result: result, unit: source.DistanceUnit(in, "")}
	v.days = v.HasDays()
	v.windows = source.HasWindows(in) || v.anyOrder(func(c *pb.Customer) bool { return len(c.GetWindows()) > 0 })
	v.named = v.anyOrder(func(c *pb.Customer) bool { return c.GetName() != "" && c.GetName() != c.GetId() })
	v.timed = v.days || v.windows || source.HasDeadlines(in) || in.GetClockTimes() ||
		in.GetSpeed() != 0 || in.GetTravelTimes() != nil || in.GetRoads() != nil
	return v
}

func (v *view) anyOrder(test func(*pb.Customer) bool) bool {
	return slices.ContainsFunc(v.Instance.GetCustomers(), test)
}

// Moment writes a time in the way that the instance's own were written.
func Moment(in *pb.Instance, t float64) string {
	if in.GetClockTimes() {
		return text.Clock(t)
	}
	return text.Rounded(t)
}

func (v *view) moment(t float64) string { return Moment(v.Instance, t) }

func (v *view) hours(start, end float64) string { return v.moment(start) + " to " + v.moment(end) }

// windowsOf lists the times at which an order may be served, and is "" for any time.
func (v *view) windowsOf(order *pb.Customer) string {
	var spans []string
	for _, window := range roster.Windows(order) {
		if end := window.GetEnd(); window.End != nil && !math.IsInf(end, 1) {
			spans = append(spans, v.moment(window.GetStart())+"-"+v.moment(end))
		} else {
			spans = append(spans, "from "+v.moment(window.GetStart()))
		}
	}
	return strings.Join(spans, ", ")
}

// breaksOf writes no "10-12", which a spreadsheet would take for a date.
func (v *view) breaksOf(trip *roster.Trip) string {
	var spans []string
	for _, rest := range trip.GetBreaks() {
		spans = append(spans, v.hours(rest.GetStartTime(), rest.GetEndTime()))
	}
	return strings.Join(spans, ", ")
}

// distance writes a total, with its unit.
func (v *view) distance(length float64) string {
	return strings.TrimSpace(text.Rounded(length) + " " + v.unit)
}

// leg gives kilometres one decimal throughout, so that they line up.
func (v *view) leg(length float64) string {
	if v.unit != "" {
		return strconv.FormatFloat(length, 'f', 1, 64)
	}
	return text.Rounded(length)
}

// withoutNoise drops the last digits of a sum or a share, which arithmetic leaves.
func withoutNoise(value float64) float64 {
	const trusted = 12
	return text.Significant(value, trusted)
}
