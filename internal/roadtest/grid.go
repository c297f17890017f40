// Package roadtest starts the real OSRM and Valhalla for tests, on a made-up town.
package roadtest

import (
	"fmt"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// The town is a square grid of streets, large enough for both services to take it
// for a main network. Positions are counted in blocks east and north of its corner.
const (
	Streets = 20
	// BlockKilometres is the side of a block, to within a percent.
	BlockKilometres = 0.2

	// OneWayColumn is the street that runs only north.
	OneWayColumn = 5
	// LowRow passes under a bridge of 3 m, between columns 10 and 11.
	LowRow = 8
	// WeakRow has a limit of 7.5 t, between the same columns.
	WeakRow = 12

	// Island is the column at which a street of one block starts, on row 0.
	Island = 30
	// NearIsland is the same, within the default snap distance of the town.
	NearIsland = 21
	// FarIsland is the same, in what Valhalla calls another region.
	FarIsland = 400
	// Estate is a column west of the town on row 0, in a street that is reached only
	// over a private drive.
	Estate = -2.5
)

// At returns a position on Earth.
func At(east, north float64) *pb.LatLng {
	const south, west, degreesNorth, degreesEast = 48.1, 5.1, 0.0018, 0.00269
	return &pb.LatLng{Latitude: south + north*degreesNorth, Longitude: west + east*degreesEast}
}

// Instance has a depot at the first position, and an order of 1 at each of the
// others, with the ids "1", "2" and so on. One vehicle could carry them all.
func Instance(profile string, positions ...*pb.LatLng) *pb.Instance {
	in := &pb.Instance{
		Depots:       []*pb.Depot{{Id: "depot", Location: &pb.Depot_LatLng{LatLng: positions[0]}}},
		VehicleTypes: []*pb.VehicleType{{Capacity: float64(len(positions))}},
		Roads:        &pb.Roads{Profile: profile},
	}
	for i, at := range positions[1:] {
		in.Customers = append(in.Customers, &pb.Customer{Id: fmt.Sprint(i + 1), Location: &pb.Customer_LatLng{LatLng: at}, Demand: 1})
	}
	return in
}

// Spread returns up to 380 different positions all over the town, between corners.
func Spread(count int) (positions []*pb.LatLng) {
	const blocks, stride = Streets * (Streets - 1), 137 // which have no common factor
	for i := range count {
		block := i * stride % blocks
		positions = append(positions, At(float64(block/Streets)+0.5, float64(block%Streets)))
	}
	return positions
}

type corner struct{ east, north int }

// osm collects a map in OpenStreetMap's XML.
type osm struct {
	ids         map[corner]int
	nodes, ways strings.Builder
	wayCount    int
}

func (m *osm) node(c corner) int {
	if m.ids[c] == 0 {
		m.ids[c] = len(m.ids) + 1
		at := At(float64(c.east), float64(c.north))
		fmt.Fprintf(&m.nodes, `<node id="%d" version="1" lat="%.7f" lon="%.7f"/>`+"\n", m.ids[c], at.GetLatitude(), at.GetLongitude())
	}
	return m.ids[c]
}

// street adds a street, with a tag of the form KEY=VALUE unless that is empty.
func (m *osm) street(from, to corner, tag string) {
	m.wayCount++
	fmt.Fprintf(&m.ways, `<way id="%d" version="1"><nd ref="%d"/><nd ref="%d"/><tag k="highway" v="residential"/>`, m.wayCount, m.node(from), m.node(to))
	if key, value, found := strings.Cut(tag, "="); found {
		fmt.Fprintf(&m.ways, `<tag k=%q v=%q/>`, key, value)
	}
	m.ways.WriteString("</way>\n")
}

func town() string {
	m := &osm{ids: map[corner]int{}}
	eastward := map[corner]string{{10, LowRow}: "maxheight=3", {10, WeakRow}: "maxweight=7.5"}
	northward := map[int]string{OneWayColumn: "oneway=yes"}
	for street := range Streets {
		for block := range Streets - 1 {
			m.street(corner{block, street}, corner{block + 1, street}, eastward[corner{block, street}])
			m.street(corner{street, block}, corner{street, block + 1}, northward[street])
		}
	}
	for _, east := range []int{NearIsland, Island, FarIsland} {
		m.street(corner{east, 0}, corner{east + 1, 0}, "")
	}
	m.street(corner{0, 0}, corner{-1, 0}, "")
	m.street(corner{-1, 0}, corner{-2, 0}, "access=destination")
	m.street(corner{-2, 0}, corner{-3, 0}, "")
	return `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<osm version="0.6">` + "\n" + m.nodes.String() + m.ways.String() + "</osm>\n"
}
