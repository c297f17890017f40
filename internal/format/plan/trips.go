package plan

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// trips gathers a table's rows into routes.
type trips struct {
	*source.Builder
	customers            map[string]*pb.Customer
	customerIDs, typeIDs spellings
	gathered             map[tripKey]*trip
}

// tripKey tells a trip from the table's others.
type tripKey struct {
	kind   string
	number int32
	name   string
}

type trip struct {
	*pb.Route
	// stops gives the place of each visit in the order driven.
	stops map[*pb.Visit]float64
	// isTimed is set once a row has given the start.
	isTimed bool
	// place is that of its first row.
	place string
}

func newTrips(b *source.Builder) *trips {
	in := b.Instance
	return &trips{b, source.ByID(in.GetCustomers()), spellingsOf(in.GetCustomers()), spellingsOf(in.GetVehicleTypes()), map[tripKey]*trip{}}
}

func (t *trips) named(c *table.Record, key tripKey) *trip {
	if key.name == "" {
		c.Fail("route", errors.New("it is empty"))
	}
	if t.gathered[key] == nil {
		t.gathered[key] = &trip{Route: &pb.Route{}, stops: map[*pb.Visit]float64{}, place: c.Place(c.Number)}
	}
	return t.gathered[key]
}

func (t *trips) addVisit(c *table.Record, to *trip) {
	id := t.customerIDs.id(c.Text("customer"))
	visit := &pb.Visit{CustomerId: id, Quantity: t.customers[id].GetDemand()}
	if c.Has("quantity") {
		visit.Quantity = c.Required("quantity", c.NumberIn("quantity"))
	}
	if c.Has("stop") {
		to.stops[visit] = c.Required("stop", c.NumberIn("stop"))
	}
	to.Visits = append(to.Visits, visit)
}

// addStart takes a trip's start from the first of its rows that has one. A row that
// was moved from another trip still has that trip's, so a difference is only noted.
func (t *trips) addStart(c *table.Record, to *trip) {
	if c.IsBlank("start") {
		return
	}
	start, err := t.startIn(c)
	switch {
	case err != nil && !c.Has("exact-start"): // Only planning again needs the time.
		t.Notef("%s: the start was ignored: %s.", c.Place(c.Number), err)
	case err != nil:
		c.Fail("start", err)
	case !to.isTimed:
		to.StartTime, to.isTimed = start, true
	case start != to.StartTime:
		t.Notef("%s: the route's first row gives another start, which was taken.", c.Place(c.Number))
	}
}

// startIn reads the start that a row shows. That is rounded, and a locked trip may not
// bear the difference, so the exact one counts unless the shown one was changed.
func (t *trips) startIn(c *table.Record) (float64, error) {
	const halfMinute, halfHundredth, hoursPerDay = 0.5, 0.005, 24
	written, rounding := c.Text("start"), halfMinute
	moment, isClock := text.ParseClock(written)
	shown := moment.Minutes
	if !isClock {
		var err error
		if shown, err = c.NumberIn("start")(written); err != nil {
			return 0, fmt.Errorf("%s is not a time", text.Quote(written))
		}
		if t.Instance.GetClockTimes() && shown <= hoursPerDay {
			return 0, fmt.Errorf("%s is not a clock time such as 08:30", text.Quote(written))
		}
		rounding = halfHundredth
	}
	// Of the two readings of 400.125, only one can be near what is shown.
	for _, mark := range []string{".", ","} {
		const noise = 1e-9
		if exact, err := table.ParseEither(c.Text("exact-start"), mark); err == nil && math.Abs(exact-shown) <= rounding+noise {
			return exact, nil
		}
	}
	return shown, nil
}

// moveTo adds the trips to a plan in the order of their names, and forgets them.
func (t *trips) moveTo(plan *Plan) {
	// Shorter names go first, so that route 10 follows route 9.
	byName := func(a, b tripKey) int {
		return cmp.Or(strings.Compare(a.kind, b.kind), cmp.Compare(a.number, b.number), len(a.name)-len(b.name), strings.Compare(a.name, b.name))
	}
	someAreTimed := slices.ContainsFunc(slices.Collect(maps.Values(t.gathered)), func(trip *trip) bool { return trip.isTimed })
	for _, key := range slices.SortedFunc(maps.Keys(t.gathered), byName) {
		trip := t.gathered[key]
		slices.SortStableFunc(trip.Visits, trip.byStop)
		plan.add(trip.Route)
		if someAreTimed && !trip.isTimed && len(trip.Visits) > 0 {
			t.Notef("%s: the trip has no start, so in planning again it counts as having left.", trip.place)
		}
	}
	clear(t.gathered)
}

func (t *trip) byStop(a, b *pb.Visit) int { return cmp.Compare(t.stops[a], t.stops[b]) }
