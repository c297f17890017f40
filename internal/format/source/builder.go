package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/limits"
)

// Builder holds an instance while its files are read.
type Builder struct {
	Options
	*Source
	// Literal is set for the API's own format, which is taken at its word.
	Literal bool
	// RowOrder holds the ids of a spreadsheet's stops as it lists them, and is nil
	// for other formats.
	RowOrder []string
	// PerHour is set when times are minutes, so that a speed is given per hour.
	PerHour bool
	// SharedFleet is set when the vehicle types are one kind of vehicle, repeated
	// for each depot.
	SharedFleet bool
	// Length is the unit of distances, where a file has stated it.
	Length text.Unit

	faults   Errors
	unlisted int
}

// NewBuilder starts an empty instance.
func NewBuilder(options Options) *Builder {
	options.Limits = limits.WithDefaults(options.Limits)
	return &Builder{Options: options, Source: &Source{Instance: &pb.Instance{}, positions: map[string]*positions{}}}
}

// Fail records an error, if there is one, so that reading can go on to find the rest.
func (b *Builder) Fail(err error) {
	const mostListed = 100
	switch {
	case err == nil:
	case len(b.faults) >= mostListed:
		b.unlisted++
	default:
		b.faults = append(b.faults, ErrorsOf(err)...)
	}
}

// Faults returns what [Builder.Fail] recorded, by table and row, or nil.
func (b *Builder) Faults() Errors {
	faults, rank := slices.Clone(b.faults), map[Origin]int{}
	for i, fault := range slices.Backward(faults) {
		rank[fault.Origin] = i
	}
	// What is about a whole table follows its rows.
	row := func(e *Error) int { return cmp.Or(e.Row, math.MaxInt) }
	slices.SortStableFunc(faults, func(a, b *Error) int { return cmp.Or(rank[a.Origin]-rank[b.Origin], cmp.Compare(row(a), row(b))) })
	if b.unlisted > 0 {
		faults = append(faults, &Error{Cause: Say("and %d more", b.unlisted)})
	}
	return faults
}

// AddSite adds a stop to the instance as a depot or as a customer, and records
// its place. Readers describe both as customers.
func (b *Builder) AddSite(stop *pb.Customer, isDepot bool, at Origin, number int) {
	if !isDepot {
		b.Instance.Customers = append(b.Instance.Customers, stop)
		b.Mark("customers", at, number)
		return
	}
	if stop.GetDemand() != 0 {
		b.Notef("%s: the depot's demand of %s was ignored.", at.Place(number), text.Exact(stop.GetDemand()))
	}
	depot := &pb.Depot{Id: stop.GetId(), Window: stop.GetWindow(), ServiceTime: stop.GetServiceTime()}
	if point := stop.GetPoint(); point != nil {
		depot.Location = &pb.Depot_Point{Point: point}
	} else if latLng := stop.GetLatLng(); latLng != nil {
		depot.Location = &pb.Depot_LatLng{LatLng: latLng}
	}
	b.Instance.Depots = append(b.Instance.Depots, depot)
	b.Mark("depots", at, number)
}

// OneKindOfVehicle stations an unlimited number of vehicles at each depot.
func (b *Builder) OneKindOfVehicle(capacity float64) {
	b.SharedFleet = true
	for _, depot := range b.Instance.GetDepots() {
		vehicle := &pb.VehicleType{Capacity: capacity}
		if len(b.Instance.GetDepots()) > 1 {
			vehicle.Id, vehicle.DepotId = depot.GetId(), depot.GetId()
		}
		b.Instance.VehicleTypes = append(b.Instance.VehicleTypes, vehicle)
	}
}

// CheckCustomers refuses a number of customers that is past the limit.
func (b *Builder) CheckCustomers(count int) error {
	if limit := int(b.Limits.GetMaxCustomers()); count > limit {
		return fmt.Errorf("it has more customers than the limit of %d", limit)
	}
	return nil
}

// CheckMatrix refuses a matrix whose number of locations is past the limit.
func (b *Builder) CheckMatrix(locations int) error {
	if limit := int(b.Limits.GetMaxMatrixLocations()); locations > limit {
		return fmt.Errorf("it needs a matrix of more locations than the limit of %d", limit)
	}
	return nil
}

// InTimeUnits returns a span in the instance's time unit. A span with a unit makes
// that minutes for a spreadsheet; other formats have their own.
func (b *Builder) InTimeUnits(span text.Span) (float64, error) {
	if span.InMinutes && !b.PerHour {
		if b.RowOrder == nil {
			return 0, errors.New("it has a unit, but the instance's times have none; give a plain number")
		}
		b.PerHour = true
	}
	return span.Length, nil
}

// RouteDuration is InTimeUnits for the length of a route, which people tend to
// give in hours.
func (b *Builder) RouteDuration(span text.Span) (float64, error) {
	if b.PerHour && !span.InMinutes && span.Length <= text.HoursPerDay {
		return 0, fmt.Errorf("%[1]s may be hours or minutes; write %[1]sh or %[1]smin", text.Exact(span.Length))
	}
	return b.InTimeUnits(span)
}

// NoteZeroDemands warns of customers that other solvers would visit, or whose
// order was left blank.
func (b *Builder) NoteZeroDemands() {
	var ids []string
	for _, customer := range b.Instance.GetCustomers() {
		if customer.GetDemand() == 0 {
			ids = append(ids, customer.GetId())
		}
	}
	if ids != nil {
		b.Notef("Customers with no demand get no visit: %s.", text.SomeOf(ids))
	}
}
