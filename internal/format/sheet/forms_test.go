package sheet_test

import (
	"strings"
	"testing"
)

// These are further ways in which firms write the same rules.

func oneVan(headers, cells string) string { return "Type,Capacity," + headers + "|van,9," + cells }

func measured(headers, cells string) string {
	return "Name,X,Y," + headers + "|Depot,0,0,|Inn,3,4," + cells
}

func TestBreaksInOneCell(t *testing.T) {
	samples := map[string]sample{}
	for cell, want := range map[string]string{
		"12:00-13:00 30 min":             "[{window:{start:720,end:750},duration:30}]",
		"30 min between 11:30 and 13:30": "[{window:{start:690,end:780},duration:30}]",
		"12:00 (45 min)":                 "[{window:{start:720,end:720},duration:45}]",
		"10:00-10:15; 12:30-13:00":       "[{window:{start:600,end:600},duration:15},{window:{start:750,end:750},duration:30}]",
	} {
		samples[cell] = sample{orders: plainOrder, fleet: oneVan("Lunch", cell), options: "speed=60", has: has("breaks:" + want)}
	}
	samples["after driving"] = sample{orders: plainOrder, fleet: oneVan("Break", "45 min after 4.5 h"), options: "speed=60", asks: "is not a break"}
	run(t, samples)
}

func TestMoreFormsOfFleet(t *testing.T) {
	run(t, map[string]sample{
		"up to so many trips":    {orders: plainOrder, fleet: oneVan("Trips", "up to 3"), has: has("maxTrips:3")},
		"reloads are not trips":  {orders: plainOrder, fleet: oneVan("max_reloads", "2"), has: has("maxTrips:3")},
		"tasks":                  {orders: plainOrder, fleet: oneVan("max_tasks", "5"), has: has("maxStops:5")},
		"a rate with its unit":   {orders: onEarth("Notes", ""), fleet: oneVan("Rate", "45p/km"), has: has("costPerDistance:0.45")},
		"a day in seconds":       {orders: onEarth("Notes", ""), fleet: oneVan("max_duration", "28800"), options: "speed=60", asks: "looks like seconds"},
		"loads and a date":       {orders: plainOrder, fleet: oneVan("Loads,MOT due", "2,2027-01-01"), has: has("maxTrips:2")},
		"headers downwards":      {orders: plainOrder, depots: "Name,Mill|Latitude,52|Longitude,5", options: "capacity=9", asks: "run down its first column"},
		"pots":                   {orders: plainOrder, fleet: oneVan("Pot sizes", "5/3/1"), asks: "compartments are not supported"},
		"off the road in words":  {orders: plainOrder, fleet: oneVan("Notes", "off the road until Monday"), asks: "off the road"},
		"numbered vehicles":      {orders: plainOrder, fleet: "No,Capacity|1,9|2,8", has: has("{id:2,capacity:8,count:1}")},
		"a vehicle's own weight": {orders: measured("Weight", "700"), fleet: "Vehicle weight,Payload|3500,900", has: has("capacity:900")},
	})
}

func TestMoreFormsOfAmount(t *testing.T) {
	const twoOrders = "3,700|Bar,1,1,2,600"
	run(t, map[string]sample{
		"cubic feet":                        {orders: measured("Pallets,Cube (cu ft)", "3,40"), fleet: "Pallet positions,Cubic capacity (cu ft)|12,800", has: has("loadLimits:{ft3:800}")},
		"loading metres":                    {orders: measured("Pallets,Loading metres", "3,1.2"), fleet: "Pallets,LDM|12,7.2", has: has("loads:{ldm:1.2}")},
		"a unit that is not known":          {orders: measured("Weight (cwt)", "14"), fleet: "Payload (kg)|9000", asks: "its unit is not known"},
		"thousands":                         {orders: measured("Weight ('000 kg)", "14"), fleet: "Payload (kg)|9000", asks: "its unit is not known"},
		"tons against pounds":               {orders: measured("Tons", "14"), fleet: "Payload (lbs)|40000", asks: "--column demand:shortton=Tons"},
		"short tons":                        {orders: measured("Weight (US tons)", "14"), fleet: "Payload (lbs)|40000", has: has("capacity:20}")},
		"spaces taken":                      {orders: measured("Quantity,Pallet spaces", "300,2"), fleet: "Pallet spaces|7", has: has("demand:2,")},
		"gross, not net":                    {orders: measured("Net weight,Gross weight", "700,750"), fleet: "Payload (kg)|900", has: has("demand:750")},
		"a payload against pallets":         {orders: measured("Pallets", "3"), fleet: "Tipper,Payload|A,7000", asks: "it looks like a weight"},
		"a payload in pallets":              {orders: measured("Pallets", "3"), fleet: "Tipper,Payload|A,12", has: has("id:A,capacity:12")},
		"a capacity of the weight's size":   {orders: measured("Qty,Weight", twoOrders), options: "capacity=1000", asks: "the capacity may count this instead"},
		"a capacity of the quantity's size": {orders: measured("Qty,Weight", twoOrders), options: "capacity=9", has: has("demand:3")},
	})
}

func TestMoreFormsOfOrder(t *testing.T) {
	const fleet, both = "Type,Capacity|van,5|truck,9", "windows:[{start:480,end:720},{start:780,end:1020}]"
	run(t, map[string]sample{
		"only, in a cell":          {orders: oneOrder("Access", "van only"), fleet: fleet, has: has("{id:van,capacity:5,skills:[vehicle van]}")},
		"no, in a header":          {orders: oneOrder("No trucks", "x"), fleet: fleet, has: has("{id:van,capacity:5,skills:[not trucks]}")},
		"the largest vehicle":      {orders: oneOrder("Max vehicle", "van"), fleet: fleet, asks: "no order of size"},
		"closed for lunch":         {orders: oneOrder("From,To,Lunch closed", "8:00,17:00,12:00-13:00"), options: timed, has: has(both)},
		"a list of lists":          {orders: oneOrder("time_windows", `"[[480,720], [780,1020]]"`), options: timed, has: has(both)},
		"a header twice":           {orders: oneOrder("From,To,From.1,To.1", "8:00,12:00,13:00,17:00"), options: timed, has: has(both)},
		"seconds by a letter":      {orders: onEarth("tw_start_s,tw_close_s", "28800,36000"), options: timed, has: has("window:{start:480,end:600}")},
		"padded clocks":            {orders: onEarth("From,To", "0830,1200"), options: timed, has: has("window:{start:510,end:720}"), note: "clock times"},
		"padded or not":            {orders: oneOrder("From,To", "0830,990"), options: timed, asks: "write 08:30 or 830"},
		"a drop time":              {orders: oneOrder("Drop time (mins)", "20"), options: timed, has: has("serviceTime:20")},
		"pickups by a letter":      {orders: oneOrder("Type", "P|Bar,1,1,1,D"), options: "capacity=9", asks: "pickups are not supported"},
		"collections":              {orders: oneOrder("Del/Col", "C|Bar,1,1,1,D"), options: "capacity=9", asks: "pickups are not supported"},
		"express orders":           {orders: oneOrder("Express", "Y|Bar,1,1,1,N"), options: "capacity=9 unserved-penalty=5", asks: "a priority"},
		"a point of GeoJSON":       {orders: `Name,geometry,Qty|Depot,"[5,52]",|Inn,"[5.2, 52.1]",4`, options: "capacity=9", has: has("latitude:52.1")},
		"pairs in a plane":         {orders: `Name,Coordinates,Qty|Depot,"(40, 50)",|Inn,"(45, 68)",4`, options: "capacity=9", has: has("point:{x:45,y:68}"), note: "x and y"},
		"exchanged headers":        {orders: "Name,Lat,Lon,Qty|Depot,151.2,-33.8,|Inn,151.1,-33.9,4", options: "capacity=9", has: has("latitude:-33.9"), note: "taken for the lon"},
		"one day at midnight":      {orders: oneOrder("Dispatch date,Invoice no", "2026-05-04 00:00:00,77"), options: "capacity=9", has: has("details:{Invoice no:77}")},
		"a total of depots":        {orders: plainOrder, depots: "Name,Loading|Depot,4|Total,4", options: "capacity=9", note: "taken for a total"},
		"a depot's unknown number": {orders: plainOrder, depots: "Name,Q|Depot,3", options: "capacity=9", asks: "looks like a rule"},
		"a stray row":              {orders: oneOrder("Due", "9|,,,,99"), options: "capacity=9", lacks: "99", note: "line 4 was ignored"},
		"a depot in floats":        {orders: "x,y,qty,service|0,0,0.0,0.0|1,1,2.0,5.0|2,2,1.0,5.0", options: "capacity=9", note: "line 2 was taken for the depot"},
		"a driver":                 {orders: oneOrder("Driver", "Al"), fleet: "Truck,Driver,Capacity|A,Bo,9|B,Al,9", has: has("{id:B,capacity:9,count:1,skills:[vehicle Al]}")},
		"hours under any name":     {orders: oneOrder("Rampe", "8-12 Uhr"), options: timed, asks: "looks like a rule"},
		"days of the week":         {orders: oneOrder("Mon,Tue", "x,|Bar,1,1,1,,x"), options: "capacity=9", asks: "which rows to plan"},
		"a number for the driver":  {orders: oneOrder("SO number", "S1"), options: "capacity=9", has: has("details:{SO number:S1}")},
		"names under any header":   {orders: "Ref,Farm,X,Y,Qty|depot,,0,0,|1,Elm,1,1,1|2,Oak,2,2,1", options: "capacity=9", has: has("details:{Farm:Elm}")},
		"stock enough":             {orders: plainOrder, depots: "Name,Stock|Depot,4", options: "capacity=9", note: "more than is ordered"},
		"too little stock":         {orders: plainOrder, depots: "Name,Stock|Depot,3", options: "capacity=9", asks: "looks like a rule"},
		"too many windows":         {orders: oneOrder(strings.Repeat("From,", 17)+"Notes", "1"), options: timed, asks: "limit of 16 windows"},
		"one address": {
			orders: "Order,Address,X,Y,Qty|Depot,,0,0,|1,1 High St,3,4,4|2,1 High St,3,4,3", options: "capacity=9", has: has("site:1 High St"),
		},
	})
}
