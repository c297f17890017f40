package academic

import (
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

var (
	// tourTypes have no demands: one vehicle visits every node.
	tourTypes  = []string{"TSP", "ATSP", "TSPTW"}
	fleetTypes = strings.Fields(`CVRP VRP ACVRP DCVRP ADCVRP DVRP CVRPTW VRPTW OVRP OVRPTW SDVRP SDVRPTW
		MDVRP MDVRPTW HVRP HFVRP`)
)

// vrplibNode is a depot or a customer of a VRPLIB file.
type vrplibNode struct {
	*pb.Customer
	// rank is its place among the node numbers, and so its row in a matrix.
	rank    int
	isDepot bool
	// lines holds the line of each field that a section gave.
	lines map[string]int
}

// ReadVRPLIB reads the TSPLIB format as VRPLIB, LKH-3 and PyVRP extend it.
func ReadVRPLIB(b *source.Builder, at source.Origin, content string) error {
	f, err := scanVRPLIB(at, content)
	if err != nil {
		return err
	}
	if err := f.checkComplete(); err != nil {
		return err
	}
	if !f.hasEOF {
		b.Notef("%s has no EOF line, so check that no section is missing from its end.", at.Name())
	}
	dimension, err := f.count("DIMENSION")
	if err != nil {
		return err
	}
	if err := b.CheckCustomers(dimension - 1); err != nil {
		return f.fault("DIMENSION", err)
	}
	nodes, err := f.nodes(dimension)
	if err != nil {
		return err
	}
	if err := readVRPLIBCosts(b, f, nodes); err != nil {
		return err
	}

	b.Instance.Name = strings.Trim(f.entries["NAME"].text, `"`)
	for _, node := range nodes {
		b.AddSite(node.Customer, node.isDepot, at, node.lines["point"])
		list := "customers."
		if node.isDepot {
			list = "depots."
		}
		for field, line := range node.lines {
			b.Mark(list+field, at, line)
		}
	}
	b.NoteZeroDemands()
	return readVRPLIBFleet(b, f)
}

func (f *vrplibFile) isTour() bool { return slices.Contains(tourTypes, f.word("TYPE")) }

// checkComplete makes sure that the file has what its TYPE needs.
func (f *vrplibFile) checkComplete() error {
	kind := f.word("TYPE")
	if kind != "" && !f.isTour() && !slices.Contains(fleetTypes, kind) {
		return f.fault("TYPE", fmt.Errorf("%s is not supported", text.Quote(kind)))
	}
	needed := []string{"DIMENSION"}
	if !f.isTour() {
		needed = append(needed, "DEMAND_SECTION")
		if !f.hasEOF {
			needed = append(needed, "DEPOT_SECTION")
		}
	}
	if strings.HasSuffix(kind, "TW") {
		needed = append(needed, "TIME_WINDOW_SECTION")
	}
	for _, keyword := range needed {
		if !f.has(keyword) {
			return f.Errorf(source.Whole, "it has no %s; is it cut off?", keyword)
		}
	}
	if !f.hasEOF && f.last == "DEPOT_SECTION" && !strings.Contains(f.entries[f.last].text, "-1") {
		return f.fault(f.last, errors.New("it is cut off: neither -1 nor EOF follows"))
	}
	if f.has("SERVICE_TIME") && f.has("SERVICE_TIME_SECTION") {
		return f.fault("SERVICE_TIME", errors.New("there is a SERVICE_TIME_SECTION too; keep one of them"))
	}
	return nil
}

// nodeSections have a row for each node. A later one overrides an earlier.
var nodeSections = []struct {
	keyword, field string
	width          int
	set            func(*pb.Customer, []float64)
}{
	{"DISPLAY_DATA_SECTION", "point", 2, func(c *pb.Customer, v []float64) { c.Location = source.AtPoint(v[0], v[1]) }},
	{"NODE_COORD_SECTION", "point", 2, func(c *pb.Customer, v []float64) { c.Location = source.AtPoint(v[0], v[1]) }},
	{"DEMAND_SECTION", "demand", 1, func(c *pb.Customer, v []float64) { c.Demand = v[0] }},
	{"SERVICE_TIME_SECTION", "service_time", 1, func(c *pb.Customer, v []float64) { c.ServiceTime = v[0] }},
	{"TIME_WINDOW_SECTION", "window", 2, func(c *pb.Customer, v []float64) { c.Window = &pb.TimeWindow{Start: v[0], End: &v[1]} }},
}

// nodes returns the depots and then the customers, each in the order of their
// numbers.
func (f *vrplibFile) nodes(dimension int) ([]*vrplibNode, error) {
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
			section.set(byNumber[number].Customer, rows[number].values)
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
	service, err := f.number("SERVICE_TIME")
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
		if !f.has("DEMAND_SECTION") {
			node.Demand = 1
		}
		customers = append(customers, node)
	}
	return append(depots, customers...), err
}
