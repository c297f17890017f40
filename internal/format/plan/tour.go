package plan

import (
	"slices"
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// readTour reads a TSPLIB tour as LKH-3 writes it. Each node past the last is a
// copy of the depot.
func readTour(b *source.Builder, at source.Origin, content string, plan *Plan) error {
	if len(b.Instance.GetDepots()) != 1 {
		return at.Errorf(source.Whole, "a tour needs an instance with one depot")
	}
	start := tourStart.FindStringIndex(content)[1]
	locations, trips := locationsOfNodes(b.Instance), []*pb.Route{{}}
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
		case node > len(locations) || locations[node-1] == 0:
			trips = append(trips, &pb.Route{})
		default:
			trip := trips[len(trips)-1]
			trip.Visits = append(trip.Visits, wholeOrder(b, locations[node-1]))
		}
	}
	return at.Errorf(source.Whole, "it is cut off: the tour does not end with -1")
}

// locationsOfNodes returns the location of each node of a tour, from node 1. Where
// the ids are the numbers from 1, as in a VRPLIB file, they are the nodes, and the
// depot may be any of them. Otherwise the depot comes first.
func locationsOfNodes(in *pb.Instance) []int {
	const none = -1
	inOrder, byID := []int{}, slices.Repeat([]int{none}, source.Locations(in))
	for site := range source.Sites(in) {
		if node, err := strconv.Atoi(site.GetId()); err == nil && node >= 1 && node <= len(byID) {
			byID[node-1] = len(inOrder)
		}
		inOrder = append(inOrder, len(inOrder))
	}
	if slices.Contains(byID, none) {
		return inOrder
	}
	return byID
}
