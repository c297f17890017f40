package format

import (
	"cmp"
	"math"
	"slices"
	"sort"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/vrp"
)

// workClock tells how much there is time to load and unload on a direct trip.
type workClock struct {
	in *pb.Instance
	// depots and orders hold locations by id.
	depots, orders map[string]int
}

// newWorkClock returns nil if no time goes by the amount.
func newWorkClock(in *pb.Instance) *workClock {
	loads := slices.ContainsFunc(in.GetDepots(), func(d *pb.Depot) bool { return d.GetLoadingTimePerAmount() > 0 })
	unloads := slices.ContainsFunc(in.GetCustomers(), func(c *pb.Customer) bool { return c.GetServiceTimePerAmount() > 0 })
	if !loads && !unloads || len(in.GetDepots()) == 0 {
		return nil
	}
	w := &workClock{in, map[string]int{}, map[string]int{}}
	for i, depot := range in.GetDepots() {
		w.depots[depot.GetId()] = i
	}
	for i, order := range in.GetCustomers() {
		w.orders[order.GetId()] = len(in.GetDepots()) + i
	}
	return w
}

// mostInTime returns so many units, up to the room, of an order. Where there is not
// even time for one, fewer visits are not what is wrong, and it returns the room.
func (w *workClock) mostInTime(vehicle *pb.VehicleType, order *pb.Customer, room float64) float64 {
	if w == nil || room < 1 || room > math.MaxInt64/2 || math.IsNaN(room) {
		return room
	}
	trip := w.directTrip(vehicle, order)
	most := sort.Search(int(room), func(less int) bool {
		_, err := vrp.EvaluateRoute(trip, vrp.Route{Visits: []vrp.Visit{{Quantity: int64(less) + 1}}})
		return err != nil
	})
	return cmp.Or(float64(most), room)
}

// directTrip is an instance of all that times one vehicle's trip to one order.
func (w *workClock) directTrip(vehicle *pb.VehicleType, order *pb.Customer) *vrp.Instance {
	home := w.depots[vehicle.GetDepotId()]
	end, ends := w.depots[vehicle.GetEndDepotId()]
	if !ends {
		end = home
	}
	trip := &vrp.Instance{Speed: w.in.GetSpeed(), Unit: w.in.GetUnit(), Now: w.in.GetNow(), Rounding: roundings[w.in.GetRounding()]}
	if order.GetLatLng() != nil {
		trip.Geometry = vrp.Sphere
	}
	for _, depot := range []*pb.Depot{w.in.GetDepots()[home], w.in.GetDepots()[end]} {
		site := siteOf(depot)
		site.Window = windowOf(depot.GetWindow())
		site.LoadingTime, site.LoadingTimePerAmount = depot.GetLoadingTime(), depot.GetLoadingTimePerAmount()
		trip.Depots = append(trip.Depots, site)
	}
	trip.Customers = []vrp.Customer{{
		Site: siteOf(order), Demand: math.MaxInt64, ReleaseTime: order.GetReleaseTime(),
		ServiceTimePerAmount: order.GetServiceTimePerAmount(),
	}}
	for _, window := range append([]*pb.TimeWindow{order.GetWindow()}, order.GetWindows()...) {
		if window != nil {
			trip.Customers[0].Windows = append(trip.Customers[0].Windows, *windowOf(window))
		}
	}
	slices.SortFunc(trip.Customers[0].Windows, func(a, b vrp.Window) int { return cmp.Compare(a.Start, b.Start) })
	kind := vrp.VehicleType{
		Capacity: math.MaxInt64, OpenRoute: vehicle.GetOpenRoute(), MaxDuration: vehicle.MaxDuration,
		Shift: windowOf(vehicle.GetShift()), SpeedFactor: vehicle.GetSpeedFactor(),
	}
	if !kind.OpenRoute {
		kind.EndDepot = new(1)
	}
	const mostBreaks = 6 // the server refuses more, and they are slow to try
	for _, rest := range vehicle.GetBreaks()[:min(len(vehicle.GetBreaks()), mostBreaks)] {
		if rest.GetWindow() != nil {
			kind.Breaks = append(kind.Breaks, vrp.Break{Window: *windowOf(rest.GetWindow()), Duration: rest.GetDuration()})
		}
	}
	trip.VehicleTypes = []vrp.VehicleType{kind}
	locations := []int{home, end, w.orders[order.GetId()]}
	trip.Costs, trip.TravelTimes = w.among(w.in.GetCosts(), locations), w.among(w.in.GetTravelTimes(), locations)
	return trip
}

var roundings = map[pb.Rounding]vrp.Rounding{pb.Rounding_ROUNDING_NEAREST: vrp.Nearest, pb.Rounding_ROUNDING_TRUNC1: vrp.Trunc1}

// among returns the cells between some locations, or nil if there is no whole matrix.
func (w *workClock) among(matrix *pb.Matrix, locations []int) (cells []float64) {
	n := source.Locations(w.in)
	if len(matrix.GetValues()) != n*n {
		return nil
	}
	for _, from := range locations {
		for _, to := range locations {
			cells = append(cells, matrix.GetValues()[from*n+to])
		}
	}
	return cells
}

func siteOf(s source.Site) vrp.Site {
	return vrp.Site{
		X: s.GetPoint().GetX() + s.GetLatLng().GetLongitude(), Y: s.GetPoint().GetY() + s.GetLatLng().GetLatitude(),
		ServiceTime: s.GetServiceTime(),
	}
}

func windowOf(window *pb.TimeWindow) *vrp.Window {
	if window == nil {
		return nil
	}
	return &vrp.Window{Start: window.GetStart(), End: *cmp.Or(window.End, new(math.Inf(1)))}
}
