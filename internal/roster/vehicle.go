package roster

import (
	"cmp"
	"fmt"
	"unicode"
	"unicode/utf8"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Vehicle is one vehicle's day.
type Vehicle struct {
	// Index is its place among the roster's vehicles, from 0.
	Index int
	Type  *pb.VehicleType
	// Number counts from 1 within the type, and is 0 unless the plan is for a day.
	Number int
	Trips  []*Trip
}

// Name is "truck 2", or "Route 5" for a vehicle without a number. A type of one
// vehicle, such as a number plate, is its own name.
func (v *Vehicle) Name() string {
	kind := v.Type.GetId()
	last, _ := utf8.DecodeLastRuneInString(kind)
	switch {
	case v.Number == 0:
		return fmt.Sprintf("Route %d", v.Trips[0].InPlan)
	case kind != "" && v.Type.GetCount() == 1:
		return kind
	case unicode.IsDigit(last):
		return fmt.Sprintf("%s #%d", kind, v.Number)
	default:
		return fmt.Sprintf("%s %d", cmp.Or(kind, "Vehicle"), v.Number)
	}
}

// Title is the name, and the type where the name does not show it.
func (v *Vehicle) Title() string {
	if v.Number == 0 && v.Type.GetId() != "" {
		return v.Name() + " · " + v.Type.GetId()
	}
	return v.Name()
}

// Start is when the first trip starts loading.
func (v *Vehicle) Start() float64 { return v.Trips[0].GetStartTime() }

// End is when the last trip ends.
func (v *Vehicle) End() float64 { return v.Trips[len(v.Trips)-1].GetEndTime() }

// Distance is that of all trips.
func (v *Vehicle) Distance() float64 { return total(v.Trips, (*Trip).GetDistance) }

// Delivered is the amount that all trips carry.
func (v *Vehicle) Delivered() float64 { return total(v.Trips, (*Trip).GetLoad) }

// Stops counts the stops of all trips.
func (v *Vehicle) Stops() int { return total(v.Trips, (*Trip).Stops) }

// Cost is the vehicle's part of the plan's cost.
func (v *Vehicle) Cost() float64 {
	perDistance := 1.0
	if v.Type != nil && v.Type.CostPerDistance != nil {
		perDistance = v.Type.GetCostPerDistance()
	}
	return v.Type.GetFixedCost() + perDistance*v.Distance() + v.Type.GetCostPerTime()*(v.End()-v.Start())
}

func total[N int | float64](trips []*Trip, of func(*Trip) N) (sum N) {
	for _, trip := range trips {
		sum += of(trip)
	}
	return sum
}
