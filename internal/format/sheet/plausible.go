package sheet

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/vrp"
)

// amountUnits gives the usual name for each way to write a unit of goods.
var amountUnits = map[string]string{
	"kg": "kg", "kgs": "kg", "kilos": "kg", "g": "g", "lb": "lb", "lbs": "lb",
	"t": "t", "ton": "t", "tons": "t", "tonne": "t", "tonnes": "t",
	"l": "l", "litres": "l", "liters": "l", "hl": "hl", "gal": "gal", "gallons": "gal", "m3": "m3", "cbm": "m3",
	"pallets": "pallets", "boxes": "boxes", "cases": "cases", "crates": "crates",
}

// statedUnit is a unit of goods, and the header that states it.
type statedUnit struct{ name, header string }

// checkUnits refuses columns of amounts whose headers state different units. A
// plan compares their numbers as they are.
func (r *Reader) checkUnits(s *table.Headed, roles ...string) error {
	for _, role := range roles {
		if !s.Has(role) {
			continue
		}
		key, unit := table.HeaderKey(s.Heading(role))
		stated := statedUnit{cmp.Or(amountUnits[unit], amountUnits[key]), s.Heading(role)}
		if r.amountUnit.name == "" {
			r.amountUnit = stated
		} else if stated.name != "" && stated.name != r.amountUnit.name {
			return s.Errorf(s.Header.Number, "%s and %s are in different units; give all amounts in one",
				text.Quote(stated.header), text.Quote(r.amountUnit.header))
		}
	}
	return nil
}

// NoteStrays names the stops of a spreadsheet that lie far from all others, as
// after a failed look-up of an address, or with latitude and longitude swapped.
func (r *Reader) NoteStrays() {
	if r.RowOrder == nil || source.DistanceUnit(r.Instance, "") == "" {
		return
	}
	places := &vrp.Instance{Geometry: vrp.Sphere, Depots: []vrp.Site{{}}}
	var east, north []float64
	for s := range source.Sites(r.Instance) {
		x, y := s.GetLatLng().GetLongitude(), s.GetLatLng().GetLatitude()
		places.Depots, east, north = append(places.Depots, vrp.Site{ID: s.GetId(), X: x, Y: y}), append(east, x), append(north, y)
	}
	places.Depots[0] = vrp.Site{X: median(east), Y: median(north)}
	km := make([]float64, len(east))
	for i := range km {
		km[i] = places.Cost(0, 1+i)
	}
	const leastKm, timesTheUsual = 500, 20
	limit := max(leastKm, timesTheUsual*median(km))
	var strays []string
	for i, distance := range km {
		if distance > limit {
			strays = append(strays, places.Depots[1+i].ID)
		}
	}
	if strays != nil {
		r.Notef("Check the latitudes and longitudes of these stops, which are over %.0f km from most others: %s.", limit, text.SomeOf(strays))
	}
}

func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}
