package lkh

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/splitroute/splitroute/vrp"
)

// readTour returns the trips of the tour in a file, having made sure that it is
// a whole tour of this problem and within the capacity that LKH-3 was told.
func (p *problem) readTour(path string) ([][]vrp.Visit, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	const header, perNode = 4096, 16
	content, err := io.ReadAll(io.LimitReader(file, int64(header+perNode*p.nodes())))
	if err != nil {
		return nil, err
	}
	tour, err := parseTour(string(content), p.nodes())
	if err != nil {
		return nil, err
	}
	trips := p.trips(tour)
	divisor := p.loadDivisor()
	capacity := max(1, p.capacity()/divisor)
	for _, stops := range trips {
		var load int64
		for _, stop := range stops {
			load += stop.Quantity / divisor
		}
		if load > capacity {
			return nil, fmt.Errorf("a vehicle carries %d and holds %d", load, capacity)
		}
	}
	return trips, nil
}

// parseTour reads an order of the nodes 1 to n from a TSPLIB tour file.
func parseTour(content string, n int) ([]int, error) {
	_, section, _ := strings.Cut(content, "TOUR_SECTION")
	tour, seen := make([]int, 0, n), make([]bool, n+1)
	for field := range strings.FieldsSeq(section) {
		node, err := strconv.Atoi(field)
		switch {
		case node == -1 && len(tour) == n:
			return tour, nil
		case node == -1:
			return nil, fmt.Errorf("it has %d of the %d nodes", len(tour), n)
		case err != nil || node < 1 || node > n:
			return nil, fmt.Errorf("%.20q is not one of the %d nodes", field, n)
		case seen[node]:
			return nil, fmt.Errorf("node %d comes twice", node)
		}
		tour, seen[node] = append(tour, node), true
	}
	return nil, errors.New("it is cut off")
}

// trips cuts a tour at the depots, and leaves out the vehicles that stay there.
func (p *problem) trips(tour []int) (trips [][]vrp.Visit) {
	first := slices.Index(tour, 1)
	var stops []vrp.Visit
	for _, node := range slices.Concat(tour[first:], tour[:first+1]) {
		if p.customer(node) != depot {
			stops = append(stops, p.stops[node-firstStop])
		} else if stops != nil {
			trips, stops = append(trips, stops), nil
		}
	}
	return trips
}
