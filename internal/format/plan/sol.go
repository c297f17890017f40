package plan

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// A .sol file names locations by number, from 0: the depots and then the customers.

// solHeadingPattern is a line's number, and perhaps its vehicle's type and number.
const solHeadingPattern = `route[\s\pZ#]*(\d+)[\s\pZ]*("(?:[^"\\]|\\.)*")?[\s\pZ]*(?:vehicle[\s\pZ]*(\d{1,9})[\s\pZ]*)?:`

var (
	solHeading = regexp.MustCompile(`(?i)^` + solHeadingPattern)
	solStop    = regexp.MustCompile(`^[-,>\s\pZ]*(\d+)(?:[\s\pZ]*\([\s\pZ]*([^)\s\pZ]*)[\s\pZ]*\))?`)
	solCost    = regexp.MustCompile(`(?i)^(cost[\s\pZ:=]*)?(\S*\d)$`)
)

// solReader reads lines that each hold the trips of one vehicle.
type solReader struct {
	*source.Builder
	plan *Plan
	// highest is, by type, the highest number of a vehicle so far.
	highest map[string]int
	// arcs is the number driven, each times its vehicle's cost per distance.
	arcs float64
}

// readSol reads routes with quantities, or CVRPLIB's and PyVRP's routes without.
func readSol(b *source.Builder, at source.Origin, content string, plan *Plan) error {
	r, byPyVRP := solReader{Builder: b, plan: plan, highest: map[string]int{}}, false
	for number, line := range text.Lines(content, 1) {
		var err error
		if heading := solHeading.FindStringSubmatch(line); heading != nil {
			err = r.readVehicle(heading[1], heading[2], heading[3], line[len(heading[0]):])
		} else if cost := solCost.FindStringSubmatch(line); cost != nil && (cost[1] != "" || plan.StatedCost == "" && text.IsDigits(line[:1])) {
			plan.StatedCost, byPyVRP = cost[2], strings.Contains(cost[1], ":")
			_, err = text.ParseNumber(cost[2])
		} else if cost == nil && text.IsDigits(line[:1]) || strings.HasPrefix(strings.ToLower(line), "route ") {
			err = fmt.Errorf("%s is not a route such as \"Route #1: 3 1 2\"", text.Quote(line))
		}
		if err != nil {
			return at.Wrap(number, err)
		}
	}
	if byPyVRP {
		plan.scaledArcs = r.arcs
	}
	return nil
}

func (r *solReader) readVehicle(number, quotedType, vehicle, stops string) (err error) {
	id := typeOfVehicle(r.Builder, number)
	if quotedType != "" {
		if id, err = strconv.Unquote(quotedType); err != nil {
			return fmt.Errorf("the vehicle type %s is badly quoted", text.Quote(quotedType))
		}
	}
	kind := r.vehicleType(id)
	trips, err := r.readTrips(kind, stops)
	if err != nil || trips == nil {
		return err
	}
	numbered, _ := strconv.Atoi(vehicle) // 0 if the line states none
	if numbered == 0 && reloads(kind) {
		numbered = r.highest[kind.GetId()] + 1
	}
	r.highest[kind.GetId()] = max(r.highest[kind.GetId()], numbered)
	for _, visits := range trips {
		r.plan.add(&pb.Route{VehicleType: id, Vehicle: int32(numbered), Visits: visits})
		r.arcs += float64(len(visits)+1) * *cmp.Or(kind.CostPerDistance, new(1.0))
	}
	return nil
}

// vehicleType leaves it to the server to refuse an id that names none.
func (r *solReader) vehicleType(id string) *pb.VehicleType {
	types := r.Instance.GetVehicleTypes()
	for _, kind := range types {
		if kind.GetId() == id || len(types) == 1 {
			return kind
		}
	}
	return &pb.VehicleType{}
}

func reloads(kind *pb.VehicleType) bool { return kind.MaxTrips != nil && kind.GetMaxTrips() != 1 }

// readTrips cuts a vehicle's stops at each return to the depot.
func (r *solReader) readTrips(kind *pb.VehicleType, stops string) (trips [][]*pb.Visit, _ error) {
	var returnedTo *pb.Depot
	for stops != "" {
		stop := solStop.FindStringSubmatch(stops)
		if stop == nil {
			return nil, fmt.Errorf("%s is not a stop such as 7 or 7 ( 25 )", text.Quote(strings.TrimSpace(stops)))
		}
		stops = stops[len(stop[0]):]
		location, err := text.ParseCount(stop[1])
		depots := r.Instance.GetDepots()
		switch {
		case err != nil:
			return nil, err
		case location < len(depots):
			returnedTo = depots[location]
			continue
		case trips == nil:
			trips = append(trips, nil)
		case returnedTo == nil:
		case !reloads(kind):
			return nil, errors.New("the route goes on after a return to the depot, and its vehicle makes one trip")
		case returnedTo.GetId() != cmp.Or(kind.GetDepotId(), depots[0].GetId()):
			return nil, fmt.Errorf("the vehicle loads again at depot %s, which is not its own", text.Quote(returnedTo.GetId()))
		default:
			trips = append(trips, nil)
		}
		visit := wholeOrder(r.Builder, location)
		if stop[2] != "" {
			if visit.Quantity, err = text.ParseNumber(stop[2]); err != nil {
				return nil, err
			}
		}
		trips[len(trips)-1], returnedTo = append(trips[len(trips)-1], visit), nil
	}
	return trips, nil
}

// wholeOrder returns a visit that delivers all that a location ordered. Past the
// last customer, its id is one that the server will name as unknown.
func wholeOrder(b *source.Builder, location int) *pb.Visit {
	index := location - len(b.Instance.GetDepots())
	if index >= len(b.Instance.GetCustomers()) {
		return &pb.Visit{CustomerId: "#" + strconv.Itoa(location)}
	}
	customer := b.Instance.GetCustomers()[index]
	return &pb.Visit{CustomerId: customer.GetId(), Quantity: customer.GetDemand()}
}

// typeOfVehicle follows PyVRP, in whose files route k is driven by the k-th
// vehicle. It returns "" where that names no type.
func typeOfVehicle(b *source.Builder, number string) string {
	k, _ := strconv.Atoi(number) // Too large a number names no vehicle either way.
	for _, vehicle := range b.Instance.GetVehicleTypes() {
		if k -= int(vehicle.GetCount()); vehicle.Count == nil {
			break
		} else if k <= 0 {
			return vehicle.GetId()
		}
	}
	return ""
}

// add keeps a route unless it is empty.
func (p *Plan) add(route *pb.Route) {
	if len(route.GetVisits()) > 0 {
		p.Solution.Routes = append(p.Solution.Routes, route)
	}
}
