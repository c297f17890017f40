package format

import (
	"cmp"
	"maps"
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
)

// Inspection shows how some files were read, and what they leave open.
type Inspection struct {
	// Source has as much of the instance as could be read.
	*Source
	// Main is the name of the file of orders.
	Main string
	// Sorted has the settings under which [Read] takes the other files as they were taken here.
	Sorted []source.Setting
	Tables []sheet.Preview
	Totals []Total
	// Questions is empty if the instance is ready to solve.
	Questions source.Errors
}

// Total holds what is ordered against what the fleet can carry, in one measure.
type Total struct {
	Measure string
	// Ordered is the sum of all orders, and Largest the largest one.
	Ordered, Largest float64
	// Capacity is that of all vehicles on all their trips. It may be infinite.
	Capacity float64
}

// Inspect reads as far as it can. It tells from their content which of the files hold the
// orders, the fleet, the depots and the matrices.
func Inspect(files []File, options Options) *Inspection {
	seen := &Inspection{Source: source.NewBuilder(options).Source}
	main, found := seen.sort(files, &options)
	if !found {
		seen.Questions = append(seen.Questions, source.ErrorsOf(source.Say("no file holds orders"))...)
		return seen
	}
	b, sheets := build(main, options)
	seen.Source, seen.Main = b.Source, main.Name
	seen.Tables, seen.Questions = append(sheets.Previews(), seen.Tables...), append(seen.Questions, b.Faults()...)
	seen.Totals = totals(b.Instance, sheets.DemandName())
	return seen
}

// sort puts each file but the main one into the options.
func (seen *Inspection) sort(files []File, options *Options) (main File, found bool) {
	isChosen := func(i int) bool { return sheet.ChosenKind(*options, files[i].Name) != "" }
	kinds := make([]sheet.Kind, len(files))
	for i, file := range files {
		if kinds[i] = sheet.Orders; len(files) > 1 || isChosen(i) {
			kinds[i] = sheet.KindOf(file, *options)
		}
	}
	// Orders in another format, or under headers that are not known, look like nothing.
	for i := range kinds {
		if kinds[i] == sheet.Ignored && !isChosen(i) && !slices.Contains(kinds, sheet.Orders) {
			kinds[i] = sheet.Orders
		}
	}
	var orders *File
	places := map[sheet.Kind]**File{
		sheet.Orders: &orders, sheet.Depots: &options.DepotFile, sheet.Fleet: &options.Fleet,
		sheet.Costs: &options.Costs, sheet.TravelTimes: &options.TravelTimes,
	}
	for i, file := range files {
		place, passed := places[kinds[i]], sheet.Preview{Origin: source.Lines(file.Name), Kind: sheet.Ignored}
		if place != nil && *place == nil {
			if *place = &file; place != &orders {
				seen.Sorted = append(seen.Sorted, source.Option(kinds[i]).To(file.Name))
			}
			continue
		}
		if seen.Tables = append(seen.Tables, passed); place != nil || !isChosen(i) {
			seen.Questions = append(seen.Questions, passed.At(source.Whole, "", source.Say(
				"it is not clear what it adds to the other files; give %s, or say what it holds with %s",
				passed.Use(sheet.Ignored), source.Table.As("KIND="+file.Name))))
		}
	}
	if orders == nil {
		return File{}, false
	}
	return *orders, true
}

func totals(in *pb.Instance, demand string) []Total {
	list := []Total{total(in, demand, (*pb.Customer).GetDemand, (*pb.VehicleType).GetCapacity)}
	names := map[string]bool{}
	for _, customer := range in.GetCustomers() {
		for name := range customer.GetLoads() {
			names[name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		list = append(list, total(in, name, func(c *pb.Customer) float64 { return c.GetLoads()[name] }, func(v *pb.VehicleType) float64 {
			if limit, limited := v.GetLoadLimits()[name]; limited {
				return limit
			}
			return math.Inf(1)
		}))
	}
	return list
}

func total(in *pb.Instance, measure string, ordered func(*pb.Customer) float64, holds func(*pb.VehicleType) float64) Total {
	t := Total{Measure: measure}
	for _, customer := range in.GetCustomers() {
		t.Ordered, t.Largest = t.Ordered+ordered(customer), max(t.Largest, ordered(customer))
	}
	for _, vehicle := range in.GetVehicleTypes() {
		switch trips := *cmp.Or(vehicle.MaxTrips, new(int32(1))); {
		case vehicle.Count != nil && vehicle.GetCount() == 0, holds(vehicle) == 0:
		case vehicle.Count == nil, trips == 0:
			t.Capacity = math.Inf(1)
		default:
			t.Capacity += holds(vehicle) * float64(vehicle.GetCount()) * float64(trips)
		}
	}
	return t
}
