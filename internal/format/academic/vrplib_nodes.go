package academic

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// vrplibNode is a depot or a customer of a VRPLIB file.
type vrplibNode struct {
	*pb.Customer
	// rank is its place among the node numbers, and so its row in a matrix.
	rank    int
	isDepot bool
	// lines holds the line of each field that a section gave.
	lines map[string]int
	// prize is earned by serving the whole order. Zero means that it must be served.
	prize float64
}

// nodeSections have a row for each node. A later one overrides an earlier.
var nodeSections = []struct {
	keyword, field string
	width          int
	set            func(*vrplibNode, []float64)
}{
	{"DISPLAY_DATA_SECTION", "point", 2, func(c *vrplibNode, v []float64) { c.Location = source.AtPoint(v[0], v[1]) }},
	{"NODE_COORD_SECTION", "point", 2, func(c *vrplibNode, v []float64) { c.Location = source.AtPoint(v[0], v[1]) }},
	{"DEMAND_SECTION", "demand", 1, func(c *vrplibNode, v []float64) { c.Demand = v[0] }},
	{"SERVICE_TIME_SECTION", "service_time", 1, func(c *vrplibNode, v []float64) { c.ServiceTime = v[0] }},
	{"TIME_WINDOW_SECTION", "window", 2, func(c *vrplibNode, v []float64) { c.Window = &pb.TimeWindow{Start: v[0], End: &v[1]} }},
	{"RELEASE_TIME_SECTION", "release_time", 1, func(c *vrplibNode, v []float64) { c.ReleaseTime = v[0] }},
	{"PRIZE_SECTION", "unserved_penalty", 1, func(c *vrplibNode, v []float64) { c.prize = v[0] }},
}

// nodes returns the depots and then the customers, each in the order of their
// numbers.
func (f *vrplibFile) nodes() ([]*vrplibNode, error) {
	dimension := f.dimension
	if dimension == 0 {
		return nil, f.fault("DIMENSION", errors.New("must be at least 1"))
	}
	if kind := f.word("EDGE_WEIGHT_TYPE"); strings.HasSuffix(kind, "_3D") {
		return nil, f.fault("EDGE_WEIGHT_TYPE", fmt.Errorf("%s is not supported", text.Quote(kind)))
	}
	byNumber := map[int]*vrplibNode{}
	add := func(number int) {
		byNumber[number] = &vrplibNode{Customer: &pb.Customer{Id: strconv.Itoa(number)}, lines: map[string]int{}}
	}
	for _, section := range nodeSections {
		if !f.has(section.keyword) {
			continue
		}
		rows, err := f.rows(section.keyword, dimension, section.width)
		if err != nil {
			return nil, err
		}
		for _, number := range slices.Sorted(maps.Keys(rows)) {
			if byNumber[number] == nil && len(byNumber) == dimension {
				return nil, f.Errorf(rows[number].line, "node %d is in %s but not in the other sections", number, section.keyword)
			} else if byNumber[number] == nil {
				add(number)
			}
			section.set(byNumber[number], rows[number].values)
			byNumber[number].lines[section.field] = rows[number].line
		}
	}
	for len(byNumber) < dimension { // A bare matrix does not number its nodes.
		add(len(byNumber) + 1)
	}
	return f.depotsFirst(byNumber)
}

func (f *vrplibFile) depotsFirst(byNumber map[int]*vrplibNode) ([]*vrplibNode, error) {
	numbers := slices.Sorted(maps.Keys(byNumber))
	section, found := f.entries["DEPOT_SECTION"], false
	for line, word := range text.Words(section.text, section.line) {
		if word == "-1" {
			continue
		}
		number, err := text.ParseCount(word)
		if err != nil || byNumber[number] == nil {
			return nil, f.Errorf(line, "the depot %s is not the number of a node", text.Quote(word))
		}
		byNumber[number].isDepot, found = true, true
	}
	if !found {
		byNumber[numbers[0]].isDepot = true
	}
	service, serviceErr := f.number("SERVICE_TIME")
	release, releaseErr := f.number("RELEASE_TIME")
	var depots, customers []*vrplibNode
	for rank, number := range numbers {
		node := byNumber[number]
		if node.rank = rank; node.isDepot {
			depots = append(depots, node)
			continue
		}
		if f.has("SERVICE_TIME") {
			node.ServiceTime = service
		}
		if f.has("RELEASE_TIME") {
			node.ReleaseTime = release
		}
		if !f.has("DEMAND_SECTION") {
			node.Demand = 1
		}
		customers = append(customers, node)
	}
	return append(depots, customers...), cmp.Or(serviceErr, releaseErr)
}

// priceLeaving makes each prize the penalty for leaving an order, which then comes
// whole or not at all.
func (f *vrplibFile) priceLeaving(nodes []*vrplibNode) error {
	for _, node := range nodes {
		switch {
		case node.prize == 0 || node.isDepot:
		case node.Demand <= 0:
			return f.Errorf(node.lines["unserved_penalty"], "node %s has a prize but no demand, and only deliveries are planned", node.GetId())
		default:
			node.UnservedPenalty, node.MinDelivery = new(node.prize/node.Demand), node.Demand
		}
	}
	return nil
}
