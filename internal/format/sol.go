package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// A .sol file names locations by number, from 0: the depots and then the customers.

// writeSol writes routes as the DIMACS challenge does, with each visit's quantity
// in brackets.
func writeSol(w io.Writer, in *pb.Instance, result *pb.Result) error {
	depots, customers := numbersOf(in.GetDepots(), 0), numbersOf(in.GetCustomers(), len(in.GetDepots()))
	out := bufio.NewWriter(w)
	for i, route := range result.GetSolution().GetRoutes() {
		fmt.Fprintf(out, "Route %d", i+1)
		if len(in.GetVehicleTypes()) > 1 {
			fmt.Fprintf(out, " %q", route.GetVehicleType())
		}
		fmt.Fprintf(out, ": %d", depots[route.GetDepotId()])
		for _, visit := range route.GetVisits() {
			fmt.Fprintf(out, " - %d ( %s )", customers[visit.GetCustomerId()], Exact(visit.GetQuantity()))
		}
		if !vehicleOf(in, route).GetOpenRoute() {
			fmt.Fprintf(out, " - %d", depots[route.GetDepotId()])
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "Cost", Exact(significant(result.GetSolution().GetCost(), 12)))
	return out.Flush()
}

func numbersOf[S Site](list []S, first int) map[string]int {
	numbers := make(map[string]int, len(list))
	for i, s := range list {
		numbers[s.GetId()] = first + i
	}
	return numbers
}

var (
	solHeading = regexp.MustCompile(`(?i)^route[\s\pZ#]*(\d+)[\s\pZ]*("(?:[^"\\]|\\.)*")?[\s\pZ]*:`)
	solStop    = regexp.MustCompile(`^[-,>\s\pZ]*(\d+)(?:[\s\pZ]*\([\s\pZ]*([^)\s\pZ]*)[\s\pZ]*\))?`)
	solCost    = regexp.MustCompile(`(?i)^(cost[\s\pZ:=]*)?(\S*\d)$`)
)

// readSol reads routes with quantities, or CVRPLIB's routes without.
func (r *reader) readSol(at origin, text string, plan *Plan) error {
	for number, line := range lines(text, 1) {
		var err error
		if heading := solHeading.FindStringSubmatch(line); heading != nil {
			err = r.readSolRoute(plan, heading[1], heading[2], line[len(heading[0]):])
		} else if cost := solCost.FindStringSubmatch(line); cost != nil && (cost[1] != "" || plan.StatedCost == "" && isDigits(line[:1])) {
			plan.StatedCost = cost[2]
			_, err = parseNumber(cost[2])
		} else if cost == nil && isDigits(line[:1]) || strings.HasPrefix(strings.ToLower(line), "route ") {
			err = fmt.Errorf("%s is not a route such as \"Route #1: 3 1 2\"", quote(line))
		}
		if err != nil {
			return at.wrap(number, err)
		}
	}
	return nil
}

func (r *reader) readSolRoute(plan *Plan, number, quotedType, stops string) (err error) {
	route := &pb.Route{}
	if quotedType == "" {
		route.VehicleType = r.typeOfVehicle(number)
	} else if route.VehicleType, err = strconv.Unquote(quotedType); err != nil {
		return fmt.Errorf("the vehicle type %s is badly quoted", quote(quotedType))
	}
	returned := false
	for stops != "" {
		stop := solStop.FindStringSubmatch(stops)
		if stop == nil {
			return fmt.Errorf("%s is not a stop such as 7 or 7 ( 25 )", quote(strings.TrimSpace(stops)))
		}
		stops = stops[len(stop[0]):]
		location, err := parseCount(stop[1])
		switch {
		case err != nil:
			return err
		case location < len(r.Instance.GetDepots()):
			returned = len(route.Visits) > 0
			continue
		case returned:
			return errors.New("the route goes on after a return to the depot, and a vehicle makes one trip")
		}
		visit := r.wholeOrder(location)
		if stop[2] != "" {
			if visit.Quantity, err = parseNumber(stop[2]); err != nil {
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
func (r *reader) wholeOrder(location int) *pb.Visit {
	index := location - len(r.Instance.GetDepots())
	if index >= len(r.Instance.GetCustomers()) {
		return &pb.Visit{CustomerId: "#" + strconv.Itoa(location)}
	}
	customer := r.Instance.GetCustomers()[index]
	return &pb.Visit{CustomerId: customer.GetId(), Quantity: customer.GetDemand()}
}

// typeOfVehicle follows PyVRP, in whose files route k is driven by the k-th
// vehicle. It returns "" where that names no type.
func (r *reader) typeOfVehicle(number string) string {
	k, _ := strconv.Atoi(number) // Too large a number names no vehicle either way.
	for _, vehicle := range r.Instance.GetVehicleTypes() {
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
func (r *reader) readTour(at origin, text string, plan *Plan) error {
	if len(r.Instance.GetDepots()) != 1 {
		return at.errorf(whole, "a tour needs an instance with one depot")
	}
	start := tourStart.FindStringIndex(text)[1]
	trips := []*pb.Route{{}}
	for line, word := range words(text[start:], lineAt(text, start)) {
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
		node, err := parseCount(word)
		switch {
		case err != nil || node == 0:
			return at.errorf(line, "%s is not a node, which are numbered from 1", quote(word))
		case node == 1 || node > locations(r.Instance):
			trips = append(trips, &pb.Route{})
		default:
			trip := trips[len(trips)-1]
			trip.Visits = append(trip.Visits, r.wholeOrder(node-1))
		}
	}
	return at.errorf(whole, "it is cut off: the tour does not end with -1")
}
