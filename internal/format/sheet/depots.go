package sheet

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// depotNamed returns the depot with an id or a name, or nil.
func (r *Reader) depotNamed(name string) *line {
	for _, isSame := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		if i := slices.IndexFunc(r.depotLines, func(s *line) bool { return isSame(s.GetId(), name) || s.label != "" && isSame(s.label, name) }); i >= 0 {
			return r.depotLines[i]
		}
	}
	return nil
}

// mostDepots is how many the API takes.
const mostDepots = 1000

// readDepots reads a list of nothing but depots.
func (r *Reader) readDepots() {
	l := r.depots
	if len(l.body) == 0 || len(l.body) > mostDepots {
		l.fail(source.Whole, "it needs from 1 to %d depots below a header such as: name, lat, lon", mostDepots)
		return
	}
	for _, row := range l.rows() {
		if first, _ := row.Span(); table.SaysTotal(row.Cells[first]) && len(r.depotLines) > 0 && row.Number == l.body[len(l.body)-1].Number {
			r.Notef("%s was taken for a total and ignored.", l.Place(row.Number))
			continue
		}
		s := l.newLine(row)
		if !l.has(roleID) && !l.has(roleName) {
			s.Id = r.nextDepotID()
		}
		r.addDepot(s)
	}
}

func (r *Reader) nextDepotID() string {
	if len(r.depotLines) == 0 {
		return "Depot"
	}
	return "Depot " + strconv.Itoa(len(r.depotLines)+1)
}

// addDepot reads the hours and times of a depot. If another list has it too, each adds
// what the other leaves out.
func (r *Reader) addDepot(s *line) {
	l, row := s.from, s.row
	s.Window, s.ServiceTime = l.oneWindow(row, "a depot"), l.cell(row, roleService).handling()
	s.loading = l.cell(row, roleLoading).handling()
	s.loadingPerAmount = r.timePerAmount(l.cell(row, roleLoadingPerAmount), nil) + r.timePerAmount(l.cell(row, roleServicePerAmount), nil)
	switch same := r.depotNamed(s.GetId()); {
	case same != nil && same.from != l:
		same.Location, same.Window = cmp.Or(same.Location, s.Location), cmp.Or(same.Window, s.Window)
		same.ServiceTime, same.loading = cmp.Or(same.ServiceTime, s.ServiceTime), cmp.Or(same.loading, s.loading)
		same.loadingPerAmount, s.Id = cmp.Or(same.loadingPerAmount, s.loadingPerAmount), same.GetId()
	case len(r.depotLines) == mostDepots:
		l.fail(row.Number, "it is one depot more than the limit of %d", mostDepots)
	default:
		r.depotLines = append(r.depotLines, s)
	}
}

// depotAt returns the depot at a place, and adds one if there is none.
func (r *Reader) depotAt(at *pb.Customer, from *list, row table.Row, name string) *line {
	if i := slices.IndexFunc(r.depotLines, func(s *line) bool { return spotOf(s) == spotOf(at) }); i >= 0 {
		return r.depotLines[i]
	}
	if len(r.depotLines) == mostDepots {
		from.fail(row.Number, "it is one depot more than the limit of %d", mostDepots)
		return r.depotLines[0]
	}
	if at.Id = name; name == "" || r.depotNamed(name) != nil {
		at.Id = r.nextDepotID()
	}
	s := &line{Customer: at, from: from, row: row, written: at.GetId()}
	r.depotLines = append(r.depotLines, s)
	return s
}

// placeDepots adds the depots that only have a place: in the options, beside the orders
// that they serve, or beside the vehicles that start there.
func (r *Reader) placeDepots() {
	if at := r.DepotAt; at != nil {
		r.placeDepot(at[0], at[1])
	}
	for _, s := range r.lines {
		if lat, lon := r.orders.cell(s.row, roleDepotLat), r.orders.cell(s.row, roleDepotLon); r.DepotAt == nil && lat.column != nil && lon.column != nil && !lat.isBlank() {
			at := &pb.Customer{Location: source.AtLatLng(lat.degrees(lat.text, pole), lon.degrees(lon.text, dateLine))}
			s.depot = r.depotAt(at, r.orders, s.row, r.orders.cell(s.row, roleFromDepot).text).GetId()
		}
	}
	if r.fleet.isPlaced() {
		r.homes = map[int]string{}
		for _, row := range r.fleet.body {
			at := &pb.Customer{}
			if r.fleet.locate(row, at); at.Location != nil {
				r.homes[row.Number] = r.depotAt(at, r.fleet, row, r.fleet.cell(row, roleHome).text).GetId()
			}
		}
	}
	var ids []string
	for _, s := range r.depotLines {
		r.AddSite(s.Customer, true, s.from.Origin, s.row.Number)
		depot := r.Instance.Depots[len(ids)]
		depot.LoadingTime, depot.LoadingTimePerAmount, ids = s.loading, s.loadingPerAmount, append(ids, s.GetId())
	}
	if len(ids) > 1 && !r.hasOtherDepots() {
		r.Notef("%s has %d depots: %s. If one is a customer, name the others with %s.", r.orders.Name(), len(ids), text.SomeOf(ids), source.Depot)
	}
}

// placeDepot applies the option [source.DepotAt].
func (r *Reader) placeDepot(first, second float64) {
	at := &pb.Customer{Location: source.AtLatLng(first, second)}
	if r.orders.isPlaced() && !r.orders.isOnEarth() {
		at.Location = source.AtPoint(first, second)
	} else if math.Abs(first) > pole || math.Abs(second) > dateLine {
		r.Fail(source.Say("%s needs a latitude from -90 to 90, and then a longitude from -180 to 180", source.DepotAt))
	}
	switch len(r.depotLines) {
	case 0:
		r.depotAt(at, r.orders, table.Row{}, "")
	case 1:
		if depot := r.depotLines[0]; depot.Location != nil {
			r.Notef("%s moved the depot %s.", source.DepotAt, text.Quote(depot.GetId()))
		}
		r.depotLines[0].Location = at.Location
	default:
		r.Fail(source.Say("%s does not say which of the %d depots it is for", source.DepotAt, len(r.depotLines)))
	}
}
