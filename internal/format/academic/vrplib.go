package academic

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

var (
	// tourTypes have no demands: one vehicle visits every node.
	tourTypes  = []string{"TSP", "ATSP", "TSPTW"}
	fleetTypes = strings.Fields(`CVRP VRP ACVRP DCVRP ADCVRP DVRP CVRPTW VRPTW OVRP OVRPTW SDVRP SDVRPTW
		MDVRP MDVRPTW HVRP HFVRP MTVRP MTVRPTW MTVRPTWR PCVRP PCVRPTW`)
)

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
	f.dimension = dimension
	nodes, err := f.nodes()
	if err != nil {
		return err
	}
	if err := readVRPLIBCosts(b, f, nodes); err != nil {
		return err
	}

	if err := f.priceLeaving(nodes); err != nil {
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
	if f.roundsStraightLines() {
		noteCoarseRounding(b, at)
	}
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
	if strings.HasSuffix(strings.TrimSuffix(kind, "R"), "TW") {
		needed = append(needed, "TIME_WINDOW_SECTION")
	}
	if strings.HasSuffix(kind, "TWR") && !f.has("RELEASE_TIME") {
		needed = append(needed, "RELEASE_TIME_SECTION")
	}
	if strings.HasPrefix(kind, "MT") && !f.has("VEHICLES_RELOAD_DEPOT") {
		needed = append(needed, "VEHICLES_RELOAD_DEPOT_SECTION")
	}
	if strings.HasPrefix(kind, "PC") {
		needed = append(needed, "PRIZE_SECTION")
	}
	for _, keyword := range needed {
		if !f.has(keyword) {
			return f.Errorf(source.Whole, "it has no %s; is it cut off?", keyword)
		}
	}
	if !f.hasEOF && f.last == "DEPOT_SECTION" && !strings.Contains(f.entries[f.last].text, "-1") {
		return f.fault(f.last, errors.New("it is cut off: neither -1 nor EOF follows"))
	}
	for _, keyword := range []string{"SERVICE_TIME", "RELEASE_TIME"} {
		if f.has(keyword) && f.has(keyword+"_SECTION") {
			return f.fault(keyword, fmt.Errorf("there is a %s_SECTION too; keep one of them", keyword))
		}
	}
	return nil
}
