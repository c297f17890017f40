package sheet_test

import (
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

func FuzzCSV(f *testing.F) {
	filetest.Fuzz(f, filetest.SampleOptions, filetest.CSV, "sep=;\nid;x;y;qty;window;type\nd;1,5;2;;8am-13h30;depot\n\xe9;1.234;0;2\n")
}

func FuzzSideFiles(f *testing.F) {
	const fleet, timedFleet = "type,capacity,count\nvan,5,2\n", "type,capacity,count,max duration\nvan,5,2,8:00\n"
	f.Add(fleet, ",depot,a,b\ndepot,0,1,2\na,1,0,x\nb,2,3,0\n")
	f.Add(fleet, "0 1 2\n1 0 3\n2 3 0\n")
	f.Add(timedFleet, "from,to,cost,time\ndepot,a,1,0:05\ndepot,b,2,3\na,b,3,4 min\n")
	f.Fuzz(func(t *testing.T, fleet, costs string) {
		source, err := format.Read(filetest.File(filetest.Unplaced), format.Options{Fleet: new(filetest.File(fleet)), Costs: new(filetest.File(costs)), Limits: filetest.FuzzLimits})
		filetest.SurvivesJSON(t, source, err)
	})
}

// FuzzXLSX changes a part inside the archive, since the archive's checksums would stop
// nearly every other change.
func FuzzXLSX(f *testing.F) {
	book := workbookOf(f, stopsSheet, fleetSheet)
	parts := []string{firstSheet, "xl/styles.xml", "xl/sharedStrings.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"}
	for i, part := range parts {
		edited(f, book, part, func(seed string) string {
			f.Add(uint8(i), seed)
			return seed
		})
	}
	f.Fuzz(func(t *testing.T, part uint8, content string) {
		changed := edited(t, book, parts[int(part)%len(parts)], func(string) string { return content })
		read, err := format.Read(filetest.File(changed), format.Options{Speed: new(30.0), Limits: filetest.FuzzLimits})
		filetest.SurvivesJSON(t, read, err)
	})
}

// FuzzDay changes the orders, the fleet and the depots of a day, and an option.
func FuzzDay(f *testing.F) {
	f.Add("Order no,Customer,Location,Pallets,Kg each,Unit,Window,Min per pallet,Release,Needs,Vehicle,Depot,Penalty,Min drop (kg)\n"+
		"1,Inn,\"48°1'N, 16.2\",4,70,pallets,\"7-9am, after 2 pm\",2,6:30,crane,van,Mill,$5,70\n2,Inn,\"48°1'N, 16.2\",1,9,,AM,,,,,,,\nTotal,,,5\n",
		"Type,Pallets,Payload (t),Has,Shift,Break,Break (min),Trips,€/km,Cost per hour,Speed (mph),Range,Available,End depot\n"+
			"van,3,1,crane,6:00-17:00,12:00-13:00,30,2,1,20,30,300 km,yes,Mill\n",
		"Name,Lat,Lon,Open,Close,Loading (min/t)\nMill,48,16,2026-05-04T06:00+02:00,2026-05-04 18:00,3\n", "ignore=Loading (min/t)")
	f.Add("id,x,y,qty,from,to,date,pickup_lat,vehicle capacity,priority\n0,0,0,0,800,1330,2026-05-04,1,9,1\n1,1,1,2 kg,8.30,1777888800,5 May 2026,1,9,2\n",
		"Capacity,Start X,Start Y,Max rolls\n9,1,1,4\n", "", "load:rolls=#4")
	f.Fuzz(func(t *testing.T, orders, fleet, depots, column string) {
		options := format.Options{Limits: filetest.FuzzLimits}
		if column != "" {
			options.Columns = []string{column}
		}
		if depots != "" {
			options.DepotFile = &format.File{Name: "depots", Data: []byte(depots)}
		}
		files := []format.File{{Name: "orders", Data: []byte(orders)}}
		if fleet != "" {
			files = append(files, format.File{Name: "fleet", Data: []byte(fleet)})
		}
		seen := format.Inspect(files, options)
		if seen.Questions == nil {
			filetest.SurvivesJSON(t, seen.Source, nil)
		} else if strings.Contains(seen.Questions.Error(), "%!") && !strings.Contains(orders+fleet+depots+column, "%") {
			t.Error(seen.Questions)
		}
	})
}
