package sheet_test

import "testing"

func TestMeasures(t *testing.T) {

	run(t, map[string]sample{
		"weight beside pallets": {
			orders: measured("Pallets,Gross weight,Cube", "3,700,1.5"), fleet: "Type,Capacity,Max weight,Max volume|van,8,1200,9",
			has: has("demand:3", "loads:{volume:1.5,weight:700}", "capacity:8", "loadLimits:{volume:9,weight:1200}"),
		},
		"a capacity in kg limits the weight": {
			orders: measured("Qty,Weight (kg)", "3,700"), fleet: "Type,Capacity (kg)|van,1200",
			has: has("demand:700", "details:{Qty:3}"), note: `no vehicle has a limit for "Qty"`,
		},
		"a capacity in pallets limits the pallets": {
			orders: measured("Quantity,No. of pallets", "90,3"), fleet: "Truck,Pallet spaces|A,8", has: has("demand:3", "capacity:8"),
		},
		"a payload is a weight": {orders: measured("Qty,Weight", "3,700"), fleet: "Type,Payload|van,1200", has: has("demand:700")},
		"another measure":       {orders: measured("Weight", "700"), fleet: "Type,Capacity (pallets)|van,8", asks: "it limits pallets"},
		"a limit with nothing to hold": {
			orders: measured("Pallets", "3"), fleet: "Type,Pallets,Payload (kg)|van,8,1200", lacks: "loadLimits", note: "limits nothing",
		},
		"a limit that may be for another column": {
			orders: measured("Pallets,Litres", "3,50"), fleet: "Type,Pallets,Payload (kg)|van,8,1200", asks: "no column of the orders measures weight",
		},
		"two measures and a plain capacity": {orders: measured("Pallets,Weight", "3,700"), options: "capacity=9", asks: `both "Pallets" and "Weight"`},
		"tonnes against kg":                 {orders: measured("Tonnes", "3"), fleet: "Type,Payload (kg)|van,7500", has: has("demand:3", "capacity:7.5", "unit:0.1")},
		"pounds and litres": {
			orders: measured("Qty,weight_lbs,Volume (l)", "3,100,500"), fleet: "Type,Capacity,MaxKg,Max m³|van,8,453.59237,2",
			has: has("loads:{l:500,lb:100}", "loadLimits:{l:2000,lb:1000}"),
		},
		"units in the cells":       {orders: measured("Load", "2 t|Bar,1,1,500 kg"), options: "capacity=9", has: has("demand:2}", "demand:0.5}")},
		"units in a column":        {orders: measured("Qty,Unit", "2,t|Bar,1,1,500,kg"), fleet: "Payload (kg)|9000", has: has("demand:0.5}", "capacity:9")},
		"units that do not add up": {orders: measured("Qty,Unit", "2,pallets|Bar,1,1,500,kg"), options: "capacity=9", asks: `"kg" cannot be added to pallets`},
		"units under the header":   {orders: "Name,X,Y,Load|,-,-,t|Depot,0,0,|Inn,3,4,2", fleet: "Payload (kg)|9000", has: has("capacity:9}")},
		"a weight for each": {
			orders: measured("Pallets,Weight per pallet (kg)", "3,250"), fleet: "Pallets,Payload (kg)|8,1200", has: has("loads:{kg:750}"),
		},
		"a weight for each or for all": {orders: measured("Pallets,Pallet weight", "3,250"), fleet: "Pallets,Payload|8,1200", asks: "for each of the pallets"},
		"a package's weight":           {orders: measured("package_weight_kg", "3"), fleet: "Payload (t)|1", has: has("capacity:1000")},
		"a measure of one's own": {
			orders: measured("Qty,Rolls", "3,6"), fleet: "Capacity,Max rolls|8,20", has: has("loads:{rolls:6}", "loadLimits:{rolls:20}"),
		},
		"the demand is what every order has": {
			orders: measured("Pallets,Kg", "3,700|Bar,1,1,,20"), fleet: "Pallets,Kg|8,1200", has: has("demand:20}", "loads:{pallets:3}"),
		},
		"an order without the demand": {
			orders: measured("Pallets,Kg", "3,700|Bar,1,1,,20"), fleet: "Pallets,Kg|8,1200", options: "column=demand=Pallets", asks: "though the order has 20",
		},
		"an empty limit is none":   {orders: measured("Pallets,Kg", "3,700"), fleet: "Type,Pallets,Kg|a,8,|b,,900", has: has("{id:a,capacity:8}", "{id:b,capacity:3,loadLimits:{kg:900}}")},
		"money is no amount":       {orders: measured("Qty,Amount", "3,99.5"), options: "capacity=9", has: has("demand:3}")},
		"a computed weight":        {orders: measured("Weight", "4.123456789"), options: "capacity=9", has: has("demand:4.123457"), note: "rounded"},
		"half a tonne is used":     {orders: measured("Weight (t)", "5"), options: "capacity=2.5", has: has("unit:0.1"), note: "Capacities have decimals"},
		"half a pallet is not":     {orders: measured("Pallets", "5"), options: "capacity=2.5", lacks: "unit", note: "goes unused. --unit"},
		"a least drop in kg":       {orders: measured("Qty (t),Min delivery (kg)", "4,2000"), options: "capacity=9", has: has("minDelivery:2}")},
		"no demand":                {orders: "Name,X,Y|Depot,0,0|Inn,3,4", options: "capacity=9", asks: "--demand Q"},
		"one size for all":         {orders: "Name,X,Y|Depot,0,0|Inn,3,4", options: "capacity=9 demand=2", has: has("demand:2")},
		"the capacity in a column": {orders: oneOrder("Vehicle capacity,Number of vehicles", "12,3"), has: has("{capacity:12,count:3}")},
	})
}

func TestFleetRules(t *testing.T) {
	const twoDepots = "Name,X,Y,Qty|North depot,0,0,|South depot,0,9,|Inn,3,4,4"
	run(t, map[string]sample{
		"trips":         {orders: plainOrder, fleet: oneVan("Trips per day", "2|lorry,20,unlimited|bike,1,"), has: has("maxTrips:2", "maxTrips:0", "capacity:1}")},
		"reloading":     {orders: plainOrder, fleet: oneVan("Can reload", "yes"), has: has("maxTrips:0")},
		"trips for all": {orders: plainOrder, options: "capacity=1 max-trips=3 vehicles=min", has: has("count:2,maxTrips:3")},
		"stops":         {orders: plainOrder, fleet: oneVan("Max drops", "6"), has: has("maxStops:6")},
		"rates": {
			orders: onEarth("Notes", ""), fleet: oneVan("Day rate,€/km,Cost per hour", "€ 80,0.4,£30"), options: "speed=50",
			has: has("fixedCost:80", "costPerDistance:0.4", "costPerTime:0.5"),
		},
		"miles on Earth": {
			orders: onEarth("Notes", ""), fleet: oneVan("Cost per mile,Range (miles),Speed (mph)", "1.609344,100,37.2822715342401"),
			has: has("costPerDistance:1,", "maxDistance:160.9344", "speed:1"),
		},
		"km against a matrix in metres": {
			orders: plainOrder, fleet: oneVan("Cost per km", "2"), costs: "From,To,Distance (m)|Depot,Inn,5000", has: has("costPerDistance:0.002"),
		},
		"a rate for some only": {orders: plainOrder, fleet: oneVan("Cost per km", "2|bike,1,"), asks: "other vehicles have a rate"},
		"speeds":               {orders: onEarth("Notes", ""), fleet: oneVan("Avg speed km/h", "60|bike,1,15"), has: has("speedFactor:0.25", "speed:1")},
		"a shift":              {orders: plainOrder, fleet: oneVan("Shift from,Shift until", "6:00,2 pm"), options: "speed=60", has: has("shift:{start:360,end:840}")},
		"a shift in one cell":  {orders: plainOrder, fleet: oneVan("Working hours", "06:00-14:00"), options: "speed=60", has: has("shift:{start:360,end:840}")},
		"a shift needs speed":  {orders: plainOrder, fleet: oneVan("Shift", "06:00-14:00"), asks: "a speed is needed"},
		"a fixed break": {
			orders: plainOrder, fleet: oneVan("Lunch start,Lunch end", "12:00,12:45"), options: "speed=60", has: has("breaks:[{window:{start:720,end:720},duration:45}]"),
		},
		"breaks within spans": {
			orders: plainOrder, fleet: oneVan("Break,Break (min),Break 2 earliest,Break 2 latest,Break 2 duration", "9:00-10:00,15,12:00,13:00,0:30"), options: "speed=60",
			has: has("{window:{start:540,end:585},duration:15}", "{window:{start:720,end:780},duration:30}"),
		},
		"a break at no time":    {orders: plainOrder, fleet: oneVan("Break (min)", "30"), asks: "a break needs a time"},
		"a break after driving": {orders: plainOrder, fleet: oneVan("Max driving before rest", "4.5"), asks: "looks like a rule"},
		"off the road": {
			orders: plainOrder, fleet: "Truck,Capacity,In service,Status|A,9,no,|B,9,yes,workshop|C,9,yes,OK",
			has: has("{id:A,capacity:9,count:0}", "{id:B,capacity:9,count:0}", "{id:C,capacity:9,count:1}"),
		},
		"a row for each of one type": {orders: plainOrder, fleet: "Type,Capacity|van,9|van,8", has: has("{id:van #2,capacity:8,count:1}")},
		"depots":                     {orders: twoDepots, fleet: oneVan("Start depot,End depot", "south depot,North depot"), has: has("depotId:South depot", "endDepotId:North depot")},
		"an unknown depot":           {orders: twoDepots, fleet: oneVan("Depot", "West"), asks: `there is no depot "West"`},
		"no return":                  {orders: plainOrder, fleet: oneVan("Return to depot", "no"), has: has("openRoute:true")},
		"a start place":              {orders: "Name,X,Y,Qty|Inn,3,4,4", fleet: oneVan("Start X,Start Y", "1,2"), has: has("depots:[{id:Depot,point:{x:1,y:2}}]")},
		"compartments by product":    {orders: oneOrder("Product", "Kerosene"), fleet: oneVan("Kerosene", "5"), asks: "compartments are not supported"},
		"compartments by name":       {orders: plainOrder, fleet: oneVan("Compartment 1", "5"), asks: "compartments are not supported"},
		"an unknown number":          {orders: plainOrder, fleet: oneVan("Axles", "3"), asks: "--column fleet.ignore=Axles"},
		"what limits nothing":        {orders: plainOrder, fleet: oneVan("Year,Make,Fuel consumption", "2021,Iveco,11"), note: "ignored 3 columns"},
		"headers from a database": {
			orders: "CUST_CODE,GEO_LAT,GEO_LNG,DELIVERY_WINDOW_START_MIN,DELIVERY_WINDOW_END_MIN,TOTAL_WEIGHT_KG|DEPOT,1,1,,,|17,1,2,540,600,80",
			fleet:  "VehicleName,MaxPayloadKg,FixedCostPerDay|van,900,55", options: "speed=60",
			has: has("id:17", "demand:80,window:{start:540,end:600}", "capacity:900,count:1,fixedCost:55"),
		},
	})
}

func TestSkillsAndAccess(t *testing.T) {
	const fleet = "Name,Type,Capacity,Equipment,Tail lift|A,lorry,9,\"Crane, ADR\",no|B,van,5,,yes"
	run(t, map[string]sample{
		"by name":          {orders: oneOrder("Requires", "hiab; adr"), fleet: fleet, has: has("demand:4,skills:[adr,hiab]", "count:1,skills:[adr,hiab]")},
		"by yes and no":    {orders: oneOrder("Needs tail-lift?", "Y"), fleet: fleet, has: has("demand:4,skills:[tail lift]", "capacity:5,count:1,skills:[tail lift]")},
		"by a shared word": {orders: oneOrder("Keys", "yes"), fleet: "Capacity,Keys|9,yes", has: has("demand:4,skills:[Keys]", "capacity:9,skills:[Keys]")},
		"that none has":    {orders: oneOrder("Needs", "crane"), options: "capacity=9", asks: "nothing says which vehicles meet"},
		"that is a type":   {orders: oneOrder("Needs", "van"), fleet: "Type,Capacity|van,5|lorry,9", has: has("{id:van,capacity:5,skills:[van]}")},
		"allowed":          {orders: oneOrder("Allowed trucks", "vans"), fleet: "Type,Capacity|van,5|lorry,9", has: has("demand:4,skills:[vehicle vans]", "{id:van,capacity:5,skills:[vehicle vans]},{id:lorry,capacity:9}")},
		"excluded":         {orders: oneOrder("Excluded vehicles", "van"), fleet: "Type,Capacity|van,5|lorry,9", has: has("{id:van,capacity:5},{id:lorry,capacity:9,skills:[not van]}")},
		"all are allowed":  {orders: oneOrder("Vehicle", "A or B"), fleet: "Name,Capacity|A,5|B,9", lacks: "skills"},
		"an unknown one":   {orders: oneOrder("Vehicle type", "bike"), fleet: fleet, asks: `no vehicle or type "bike"`},
		"without a fleet":  {orders: oneOrder("Vehicle type", "van"), options: "capacity=9", asks: "it names vehicles"},
		"from one depot": {
			orders: "Name,X,Y,Qty,Warehouse|Inn,3,4,4,South", depots: "Name,X,Y|North,0,0|South,0,9", options: "capacity=9",
			has: has("demand:4,skills:[from South]", "depotId:North}", "depotId:South,skills:[from South]"),
		},
		"a word that both lists have": {orders: oneOrder("Zone", "east"), fleet: "Capacity,Zone|9,west", asks: "looks like a rule"},
	})
}
