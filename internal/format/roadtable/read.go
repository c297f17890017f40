package roadtable

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/jsondoc"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/vrp"
)

// ReadCosts takes the distances of a saved table as the costs, in km. Its times
// become the travel times too, unless an option gives those.
func ReadCosts(b *source.Builder, file source.File) error {
	t, err := parse(b, file)
	if err != nil {
		return err
	}
	if t.distances.Side == 0 {
		return t.Errorf(source.Whole, "it has no distances; ask OSRM for annotations=distance,duration, or give the file as %s", source.TravelTimes)
	}
	rows, err := t.rows(b, t.distances.Side)
	if err != nil {
		return err
	}
	b.Instance.Costs = t.matrix(b, t.distances, rows, t.length, text.Kilometre)
	b.Instance.Rounding, b.Length = pb.Rounding_ROUNDING_UNSPECIFIED, text.Kilometre
	if t.seconds.Side == 0 || b.Speed != nil || b.TravelTimes != nil {
		return nil
	}
	if t.seconds.Side != t.distances.Side {
		return t.Errorf(source.Whole, "it has times for %s and distances for %d", text.Count(t.seconds.Side, "place"), t.distances.Side)
	}
	t.setTravelTimes(b, rows)
	return nil
}

// ReadTravelTimes takes the times of a saved table, in minutes.
func ReadTravelTimes(b *source.Builder, file source.File) error {
	t, err := parse(b, file)
	if err != nil {
		return err
	}
	if t.seconds.Side == 0 {
		return t.Errorf(source.Whole, "it has no durations; ask OSRM for annotations=distance,duration")
	}
	rows, err := t.rows(b, t.seconds.Side)
	if err == nil {
		t.setTravelTimes(b, rows)
	}
	return err
}

func (t *table) setTravelTimes(b *source.Builder, rows []int) {
	if b.RowOrder == nil && !b.PerHour {
		b.Notef("The times of %s became minutes, so the instance's own times must be minutes too.", t.Name())
	}
	b.Instance.Speed, b.PerHour = nil, b.PerHour || b.RowOrder != nil
	b.Instance.TravelTimes = t.matrix(b, t.seconds, rows, text.Second, text.Minute)
}

// matrix converts the cells between the given rows.
func (t *table) matrix(b *source.Builder, grid jsondoc.Grid, rows []int, from, to text.Unit) *pb.Matrix {
	// Dividing keeps 900 s at exactly 15 min.
	each, values := to.To(from, 1), make([]float64, 0, len(rows)*len(rows))
	for _, row := range rows {
		for _, column := range rows {
			if row == column {
				values = append(values, 0)
			} else {
				values = append(values, grid.At(row, column)/each)
			}
		}
	}
	if cell := slices.Index(values, math.Inf(1)); cell >= 0 && !slices.Contains(b.Instance.GetCosts().GetValues(), math.Inf(1)) {
		sites := slices.Collect(source.Sites(b.Instance))
		b.Notef("%s marks arcs that cannot be driven, the first from %s to %s.",
			t.Name(), text.Quote(sites[cell/len(rows)].GetId()), text.Quote(sites[cell%len(rows)].GetId()))
	}
	return &pb.Matrix{Values: values}
}

// rows returns the row of each location. The table has one for each stop, or for each
// different place, in the order of the file of orders.
func (t *table) rows(b *source.Builder, side int) ([]int, error) {
	sites := slices.Collect(source.Sites(b.Instance))
	if err := b.CheckMatrix(len(sites)); err != nil {
		return nil, t.Wrap(source.Whole, err)
	}
	byStop, byPlace, places := make([]int, len(sites)), make([]int, len(sites)), map[[2]float64]int{}
	for row, location := range listed(sites, b.RowOrder) {
		at := sites[location].GetLatLng()
		place := [2]float64{at.GetLatitude(), at.GetLongitude()}
		if _, seen := places[place]; !seen {
			places[place] = len(places)
		}
		byStop[location], byPlace[location] = row, places[place]
	}
	rows := byStop
	switch {
	case side == len(sites):
	case side == len(places) && source.IsGeographic(b.Instance):
		rows = byPlace
	default:
		return nil, t.Errorf(source.Whole, "it has %s, but there are %d depots and orders; ask the service for them all, in their order",
			text.Count(side, "place"), len(sites))
	}
	if t.sources == nil || !source.IsGeographic(b.Instance) {
		b.Notef("The rows and columns of %s were taken in the order of the stops.", t.Name())
	}
	if t.estimated > 0 {
		b.Notef("In %s, OSRM found no road for %s, and estimated them.", t.Name(), text.Count(t.estimated, "arc"))
	}
	return rows, cmp.Or(t.checkPlaces(sites, rows, t.sources, "row"), t.checkPlaces(sites, rows, t.targets, "column"))
}

// listed returns the locations in the order of their ids. Those whose id is not among
// them, such as a depot from an option, come first.
func listed(sites []source.Site, ids []string) []int {
	rank, locations := map[string]int{}, make([]int, len(sites))
	for i, id := range ids {
		rank[id] = i + 1
	}
	for i := range locations {
		locations[i] = i
	}
	slices.SortStableFunc(locations, func(a, b int) int { return rank[sites[a].GetId()] - rank[sites[b].GetId()] })
	return locations
}

// checkPlaces finds a table that was made for other stops, or in another order.
func (t *table) checkPlaces(sites []source.Site, rows []int, points []waypoint, noun string) error {
	// Valhalla may give the point on the road, and not say how far that was.
	const slackKm, untoldSlackKm, otherEarth = 0.05, 0.5, 1.01
	for location, row := range rows {
		at := sites[location].GetLatLng()
		if at == nil || row >= len(points) {
			continue
		}
		point := points[row]
		reach := untoldSlackKm
		if told := cmp.Or(point.Distance, point.SnappedDistance); told != nil {
			reach = slackKm + otherEarth*text.Metre.To(text.Kilometre, *told)
		}
		pair := vrp.Instance{Geometry: vrp.Sphere, Depots: []vrp.Site{{X: at.GetLongitude(), Y: at.GetLatitude()}, {X: *point.Lon, Y: *point.Lat}}}
		if apart := pair.Cost(0, 1); apart > reach {
			return t.Errorf(source.Whole, "its %s %d should be for %s, but is for a place %s km from there; ask the service for the stops in their order",
				noun, row+1, text.Quote(sites[location].GetId()), text.Rounded(apart))
		}
	}
	return nil
}
