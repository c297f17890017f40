package vroom

import (
	"fmt"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/jsondoc"
	"github.com/splitroute/splitroute/internal/format/source"
)

// place is a row of the matrices, coordinates, or both.
type place struct {
	key    placeKey
	latLng *pb.LatLng
}

// placeKey is an index where there are matrices, and else coordinates.
type placeKey struct {
	index               int
	longitude, latitude number
}

// anywhere is where a vehicle without a start is: no way from it takes or costs anything.
var anywhere = place{key: placeKey{index: none}}

func (r *reader) hasMatrices() bool { return r.durations.Side > 0 }

// placeKey returns the key that the file needs to place something.
func (r *reader) placeKey(name string) string {
	if r.hasMatrices() {
		return name + "_index"
	}
	return name
}

// placeOf returns nil if the file gives no such place.
func (r *reader) placeOf(index *whole, coordinates []number, name string, in jsondoc.Value) (*place, error) {
	at := &place{}
	switch {
	case index == nil && coordinates == nil:
		return nil, nil
	case coordinates == nil:
	case len(coordinates) < 2:
		return nil, in.Faultf("%s must be a longitude and a latitude", name)
	default:
		at.latLng = &pb.LatLng{Longitude: float64(coordinates[0]), Latitude: float64(coordinates[1])}
	}
	switch {
	case r.hasMatrices() && index == nil:
		return nil, in.Faultf("%s needs a %[1]s_index, since there are matrices", name)
	case r.hasMatrices():
		for _, grid := range []jsondoc.Grid{r.durations, r.distances, r.costs} {
			if grid.Side > 0 && *index >= whole(grid.Side) {
				return nil, in.Faultf("%s_index is %d, but a matrix has only the rows 0 to %d", name, *index, grid.Side-1)
			}
		}
		at.key.index = int(*index)
	case coordinates == nil:
		return nil, in.Faultf("there is a %s_index but no matrices", name)
	default:
		at.key.longitude, at.key.latitude = coordinates[0], coordinates[1]
	}
	return at, nil
}

// depotAt returns the id of the depot at a place, which it adds if need be.
func (r *reader) depotAt(at place, in jsondoc.Value) string {
	i := slices.IndexFunc(r.depots, func(depot place) bool { return depot.key == at.key })
	if i >= 0 {
		return r.Instance.GetDepots()[i].GetId()
	}
	id := fmt.Sprint("depot ", len(r.depots)+1)
	if at == anywhere {
		id = "anywhere"
	} else if r.hasMatrices() {
		id = fmt.Sprint("location ", at.key.index)
	}
	r.depots = append(r.depots, at)
	r.AddSite(&pb.Customer{Id: id}, true, r.Origin, in.Line)
	return id
}

// addPlaces gives the instance its matrices, and its coordinates if it has them all.
func (r *reader) addPlaces(prices pricing) error {
	in, places := r.Instance, slices.Concat(r.depots, r.stops)
	if !slices.ContainsFunc(places, func(at place) bool { return at.latLng == nil }) {
		for i, depot := range in.GetDepots() {
			depot.Location = &pb.Depot_LatLng{LatLng: r.depots[i].latLng}
		}
		for i, customer := range in.GetCustomers() {
			customer.Location = &pb.Customer_LatLng{LatLng: r.stops[i].latLng}
		}
	}
	if !r.hasMatrices() {
		return nil
	}
	if err := r.CheckMatrix(len(places)); err != nil {
		return r.Wrap(source.Whole, err)
	}
	in.Costs = matrixOver(places, prices.arc)
	if !prices.isDuration() || r.Roads { // a road service would give minutes
		in.TravelTimes = matrixOver(places, r.durations.At)
	}
	return nil
}

func matrixOver(places []place, value func(from, to int) float64) *pb.Matrix {
	values := make([]float64, len(places)*len(places))
	for i, from := range places {
		for j, to := range places {
			if from.key != to.key && from != anywhere && to != anywhere {
				values[i*len(places)+j] = value(from.key.index, to.key.index)
			}
		}
	}
	return &pb.Matrix{Values: values}
}
