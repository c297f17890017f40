package plan

import (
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

var (
	solHeading = regexp.MustCompile(`(?i)^route[\s\pZ#]*(\d+)[\s\pZ]*("(?:[^"\\]|\\.)*")?[\s\pZ]*:`)
	solStop    = regexp.MustCompile(`^[-,>\s\pZ]*(\d+)(?:[\s\pZ]*\([\s\pZ]*([^)\s\pZ]*)[\s\pZ]*\))?`)
	solCost    = regexp.MustCompile(`(?i)^(cost[\s\pZ:=]*)?(\S*\d)$`)
)

// readSol reads routes with quantities, or CVRPLIB's routes without.
func readSol(b *source.Builder, at source.Origin, content string, plan *Plan) error {
	for number, line := range text.Lines(content, 1) {
		var err error
		if heading := solHeading.FindStringSubmatch(line); heading != nil {
			err = readSolRoute(b, plan, heading[1], heading[2], line[len(heading[0]):])
		} else if cost := solCost.FindStringSubmatch(line); cost != nil && (cost[1] != "" || plan.StatedCost == "" && text.IsDigits(line[:1])) {
			plan.StatedCost = cost[2]
			_, err = text.ParseNumber(cost[2])
		} else if cost == nil && text.IsDigits(line[:1]) || strings.HasPrefix(strings.ToLower(line), "route ") {
			err = fmt.Errorf("%s is not a route such as \"Route #1: 3 1 2\"", text.Quote(line))
		}
		if err != nil {
			return at.Wrap(number, err)
		}
	}
	return nil
}

func readSolRoute(b *source.Builder, plan *Plan, number, quotedType, stops string) (err error) {
	route := &pb.Route{}
	if quotedType == "" {
		route.VehicleType = typeOfVehicle(b, number)
	} else if route.VehicleType, err = strconv.Unquote(quotedType); err != nil {
		return fmt.Errorf("the vehicle type %s is badly quoted", text.Quote(quotedType))
	}
	returned := false
	for stops != "" {
		stop := solStop.FindStringSubmatch(stops)
		if stop == nil {
			return fmt.Errorf("%s is not a stop such as 7 or 7 ( 25 )", text.Quote(strings.TrimSpace(stops)))
		}
		stops = stops[len(stop[0]):]
		location, err := text.ParseCount(stop[1])
		switch {
		case err != nil:
			return err
		case location < len(b.Instance.GetDepots()):
			returned = len(route.Visits) > 0
			continue
		case returned:
			return errors.New("the route goes on after a return to the depot, and a vehicle makes one trip")
		}
		visit := wholeOrder(b, location)
		if stop[2] != "" {
			if visit.Quantity, err = text.ParseNumber(stop[2]); err != nil {
				return err
			}
		}
		route.Visits = append(route.Visits, visit)
	}
	plan.add(route)
	return nil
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

// readTour reads a TSPLIB tour as LKH-3 writes it. Node 1 is the depot, and each
// node past the last customer is a copy of it.
func readTour(b *source.Builder, at source.Origin, content string, plan *Plan) error {
	if len(b.Instance.GetDepots()) != 1 {
		return at.Errorf(source.Whole, "a tour needs an instance with one depot")
	}
	start := tourStart.FindStringIndex(content)[1]
	trips := []*pb.Route{{}}
	for line, word := range text.Words(content[start:], source.LineAt(content, start)) {
		if word == "-1" {
			// The tour is a cycle, so what precedes the first depot ends the last trip.
			last := trips[len(trips)-1]
			if len(trips) > 1 {
				last.Visits, trips = append(last.Visits, trips[0].Visits...), trips[1:]
			}
			for _, trip := range trips {
				plan.add(trip)
			}
			return nil
		}
		node, err := text.ParseCount(word)
		switch {
		case err != nil || node == 0:
			return at.Errorf(line, "%s is not a node, which are numbered from 1", text.Quote(word))
		case node == 1 || node > source.Locations(b.Instance):
			trips = append(trips, &pb.Route{})
		default:
			trip := trips[len(trips)-1]
			trip.Visits = append(trip.Visits, wholeOrder(b, node-1))
		}
	}
	return at.Errorf(source.Whole, "it is cut off: the tour does not end with -1")
}
