package sheet_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

func TestLinesOfOneCustomer(t *testing.T) {
	const lines = "Customer,X,Y,Qty,Service,Max visits|Depot,0,0,,,|Inn,3,4,4,10,|Bar,1,1,1,5,|Inn,3,4,2,25,2"
	run(t, map[string]sample{
		"one site": {
			orders: lines, options: "capacity=9", note: "longest service time",
			has: has("demand:4,serviceTime:25,maxVisits:2,site:Inn}", "{id:Inn #2,", "demand:2,serviceTime:25,maxVisits:2,name:Inn,site:Inn}", "serviceTime:5}"),
		},
		"visits count by site": {orders: lines, options: "capacity=5 max-visits=min", has: has("demand:4,serviceTime:25,maxVisits:2", "serviceTime:5,maxVisits:1")},
		"orders of one account": {
			orders: "Customer ID,Order ID,X,Y,Qty|depot,0,0,0,|K1,71,3,4,4|K1,72,3,4,2", options: "capacity=9 depot=0", has: has("{id:72,point:{x:3,y:4},demand:2,site:K1}"),
		},
		"one name at two places": {
			orders: "drop_id,client_name,x,y,qty|0,Depot,0,0,|a,Inn,3,4,4|b,Inn,4,3,2", options: "capacity=9", has: has("{id:b,", "name:Inn"), lacks: "site",
		},
		"one id at two places": {orders: "ID,X,Y,Qty|depot,0,0,|a,3,4,4|a,4,3,2", options: "capacity=9", asks: "already the id of another place, in row 3"},
		"a matrix by customer": {
			orders: "Order no,Customer,Qty|0,Depot,|1,Inn,4|2,Inn,2", costs: ",Depot,Inn|Depot,0,5|Inn,6,0", options: "capacity=9",
			has: has("values:[0,5,5,6,0,0,6,0,0]", "site:Inn"),
		},
		"a matrix that parts them": {
			orders: "Order no,Customer,Qty|0,Depot,|1,Inn,4|2,Inn,2", costs: "0,5,5|5,0,2|5,2,0", options: "capacity=9", lacks: "site",
		},
		"details": {
			orders: oneOrder("Street address,Tel.,Driver notes,Price", "1 High St,0123,=SUM(1),99"), options: "capacity=9",
			has: has("details:{Driver notes:=SUM(1),Street address:1 High St,Tel.:0123}"), note: `ignored 1 column: "Price"`,
		},
	})
}

func TestNoRuleIsPassedOver(t *testing.T) {
	const days = "Name,X,Y,Qty,Delivery date,Status|Depot,0,0,,,|Inn,3,4,4,2026-05-04,open|Bar,1,1,1,2026-05-05,open|Pub,2,2,1,2026-05-05,cancelled"
	run(t, map[string]sample{
		"pickups":             {orders: oneOrder("Empties to collect", "2"), options: "capacity=9", asks: "pickups are not supported"},
		"no pickups today":    {orders: oneOrder("Pickup qty", "0"), options: "capacity=9", has: has("demand:4")},
		"a pickup by type":    {orders: oneOrder("Type", "Pick-up"), options: "capacity=9", asks: "every stop is a delivery"},
		"a negative demand":   {orders: plainOrder + "|Bar,1,1,-2", options: "capacity=9", asks: "pickups are not supported"},
		"a priority":          {orders: oneOrder("Priority", "high|Bar,1,1,1,low"), options: "capacity=9 unserved-penalty=5", asks: "does not say what it costs"},
		"an idle priority":    {orders: oneOrder("Priority", "high|Bar,1,1,1,low"), options: "capacity=9", note: "changes nothing"},
		"a penalty":           {orders: oneOrder("Penalty per unit", "$7"), options: "capacity=9", has: has("unservedPenalty:7")},
		"an order's penalty":  {orders: oneOrder("Penalty per order", "10"), options: "capacity=9", has: has("unservedPenalty:2.5")},
		"no splitting":        {orders: oneOrder("Split allowed", "no"), options: "capacity=9", has: has("minDelivery:4")},
		"access":              {orders: oneOrder("Max vehicle height", "3.2"), options: "capacity=9", asks: "looks like a rule"},
		"a temperature":       {orders: oneOrder("Temperature", "chilled"), options: "capacity=9", asks: "looks like a rule"},
		"several days":        {orders: days, options: "capacity=9", asks: "--only Delivery date=2026-05-05"},
		"closed orders":       {orders: days, options: "capacity=9", asks: "--only Status=open"},
		"one day's open ones": {orders: days, options: "capacity=9 only=delivery~date=2026-05-05 only=Status=open", has: has("customers:[{id:Bar,point:{x:1,y:1},demand:1}]")},
		"a role by position":  {orders: oneOrder(",", "7,8"), options: "capacity=9 column=service=#6", has: has("serviceTime:8")},
		"a later choice":      {orders: oneOrder("A,B", "7,8"), options: "capacity=9 column=service=A column=service=B", has: has("serviceTime:8")},
		"a role for none":     {orders: oneOrder("Due", "7"), options: "capacity=9 column=end=", lacks: "window"},
		"an unknown header":   {orders: plainOrder, options: "capacity=9 column=end=Due", asks: "no such header"},
		"unknown words":       {orders: "Name,geocoded_lat,geocoded_lng,Qty|Depot,1,1,|Inn,1,2,4", options: "capacity=9", has: has("latitude:1,longitude:2"), note: "was taken for the lat"},
	})
}

func TestDepotsAndPlaces(t *testing.T) {
	const noDepot = "id,lat,lon,qty|a,48.2,16.3,4"
	samples := map[string]sample{
		"none":                {orders: noDepot, options: "capacity=9", asks: "no row is the depot: give its place with --depot-at LAT,LON"},
		"by its place":        {orders: noDepot, options: "capacity=9 depot-at=48.1,-16", has: has("depots:[{id:Depot,latLng:{latitude:48.1,longitude:-16}}]")},
		"in a plane":          {orders: "id,x,y,qty|a,3,4,4", options: "capacity=9 depot-at=200,1", has: has("point:{x:200,y:1}")},
		"in a file":           {orders: noDepot, depots: "Depot,Lat,Lon,Hours,Loading|Mill,48,16,6:00-15:00,20", options: timed, has: has("{id:Mill,", "window:{start:360,end:900},loadingTime:20")},
		"beside each order":   {orders: "id,lat,lon,qty,pickup_lat,pickup_lon|a,48.2,16.3,4,48,16", options: "capacity=9", has: has("depots:[{id:Depot,latLng:{latitude:48,longitude:16}}]")},
		"by its row's number": {orders: "x,y,qty|3,4,4|0,0,0", options: "capacity=9", asks: "--depot 3 if that is it"},
		"number 0":            {orders: "id,x,y,qty|0,0,0,0|1,3,4,4", options: "capacity=9", has: has("depots:[{id:0,"), note: "taken for the depot"},
		"a warehouse that orders": {
			orders: "Name,Kind,X,Y,Qty|Ours,depot,0,0,|Theirs,warehouse,3,4,4", options: "capacity=9", has: has("customers:[{id:Theirs"),
		},
		"degrees as x and y": {orders: "id,x,y,qty|depot,16.37,48.21,|a,16.52,48.05,4", options: "capacity=9", note: "look like degrees"},
		"a total to the right": {
			orders: "Qty,X,Y,Name|,0,0,Depot|4,3,4,Inn|4,,,Inn total|4,,,", options: "capacity=9", has: has("demand:4}],"), note: "line 5 was taken for a total",
		},
		"off the globe": {orders: "id,lat,lon,qty|depot,148,16,", options: "capacity=9", asks: "is not from -90 to 90"},
	}
	for _, cell := range []string{
		"48.25, -16.5", "(48.25 -16.5)", "48,25; -16,5", "POINT (-16.5 48.25)", `48°15'0""N, 16°30'W`, "https://maps.example/@48.25,-16.5,12z",
	} {
		samples[cell] = sample{
			orders: `Name,Location,Qty|Depot,"1.5, 1.5",|Inn,"` + cell + `",4`, options: "capacity=9", has: has("latLng:{latitude:48.25,longitude:-16.5}"),
		}
	}
	run(t, samples)
}

func TestFormsOfMatrix(t *testing.T) {
	samples := map[string]sample{}
	for name, costs := range map[string]string{
		"numbered from 0":     ",0,1,2|0,0,3,4|1,1,0,2|2,5,6,0",
		"numbered as floats":  ",0.0,1.0,2.0|0.0,0,3,4|1.0,1,0,2|2.0,5,6,0",
		"numbered from 1":     ",1,2,3|1,0,3,4|2,1,0,2|3,5,6,0",
		"numbered above only": "0,1,2|0,3,4|1,0,2|5,6,0",
		"ids above only":      "a,depot,b|0,3,4|1,0,2|5,6,0",
	} {
		samples[name] = sample{orders: "id,qty|a,1|depot,|b,2", costs: costs, options: "capacity=9", has: has("values:[0,1,2,3,0,4,6,5,0]")}
	}
	samples["a total below, and a stop numbered 0"] = sample{
		orders: "id,qty|0,0|7,1", costs: "Stop,0,7.0|0,0,3|7,4,0|Total,4,3", options: "capacity=9", has: has("values:[0,3,4,0]"),
	}
	run(t, samples)
}

// A long grid is not held as cells, and has a quicker way for rows of plain numbers.
func TestLongGridsReadLikeShortOnes(t *testing.T) {
	const n = 45
	ids, want := []string{"depot"}, []float64{}
	for i := 1; i < n; i++ {
		ids = append(ids, fmt.Sprint("c", i))
	}
	for _, form := range []struct{ separator, mark, quote string }{{",", ".", ""}, {";", ",", ""}, {",", ".", `"`}, {"\t", ".", ""}} {
		label := func(id string) string { return form.quote + id + form.quote }
		lines := []string{""}
		want = want[:0]
		for i, id := range ids {
			lines[0] += form.separator + label(id)
			cells := []string{label(id)}
			for j := range n {
				value := float64((i-j)*(i-j)*(i+1)) / 8
				if want = append(want, value); i == 40 && j == 2 {
					value, want[len(want)-1] = math.Inf(1), math.Inf(1)
				}
				cells = append(cells, strings.NewReplacer(".", form.mark, "+", "").Replace(text.Exact(value)))
			}
			lines = append(lines, strings.Join(cells, form.separator))
		}
		s := sample{orders: "id,qty|" + strings.Join(ids, ",0|") + ",1", costs: strings.Join(lines, "|"), options: "capacity=9"}
		if read, err := s.read(t); err != nil || !slices.Equal(read.Instance.GetCosts().GetValues(), want) {
			t.Errorf("%+v: got other values, or %v", form, err)
		}
		s.costs += form.separator + "7"
		_, err := s.read(t)
		filetest.WantError(t, err, "costs, line 46: it has 46 values")
	}
}

func TestAllFaultsComeAtOnce(t *testing.T) {
	_, err := sample{
		orders: "Name,Lat,Lon,Qty,Due,Pickup|Inn,1,1,few,9:00,1|Bar,1,,2,soon,|Pub,1,1,3,soon,|Hut,1,1,4,9:00,|Spa,1,1,4,9:00,", fleet: "Capacity,Count|9,2.5",
	}.read(t)
	var got []string
	for _, fault := range source.ErrorsOf(err) {
		got = append(got, fmt.Sprint(fault.File, ":", fault.Row, ":", fault.Column))
	}
	want := []string{"orders:1:Pickup", "orders:2:Qty", "orders:3:Lon", "orders:3:Due", "orders:0:", "orders:0:", "fleet:2:Count"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q, from %v", got, want, err)
	}
	filetest.WantError(t, err, "(also in 4)")
}

// These are the headers that were known by their exact text, before they were read by their words.
func TestHeadersKeepTheirRoles(t *testing.T) {
	//nolint:misspell // Several languages.
	for _, test := range []struct {
		kind           sheet.Kind
		role           table.Role
		value, headers string
	}{
		{sheet.Orders, "id", "7", "id customerid stopid locationid siteid nodeid storeid orderid orderno ordernumber customerno customernumber custno no nr number code ref reference node kundennr kundennummer"},
		{sheet.Orders, "name", "Inn", "name customername stopname locationname storename customer stop client location site store kunde nom nombre cliente naam"},
		{sheet.Orders, "x", "7", "x xcoord xcoordinate coordx posx easting"},
		{sheet.Orders, "lat", "7", "lat latitude breite breitengrad latitud"},
		{sheet.Orders, "demand", "7", "demand quantity qty orderquantity orderqty menge bedarf quantite demande cantidad demanda amount load weight volume units pallets crates boxes cases kg litres liters gewicht"},
		{sheet.Orders, "start", "7", "windowstart timewindowstart twstart starttime readytime ready earliest earliesttime earliestarrival windowfrom timefrom deliverfrom deliveryfrom deliverystart deliverafter notbefore windowopen opentime openingtime start from open opens opening von desde"},
		{sheet.Orders, "end", "7", "windowend timewindowend twend endtime duedate duetime due latest latesttime latestarrival windowto windowuntil timeto timeuntil deliverby deliverto deliveruntil deliverbefore deliveryby deliveryto deliveryuntil deliveryend notafter windowclose closetime closingtime deadline end to until close closes closing bis hasta"},
		{sheet.Orders, "window", "7-9", "window timewindow deliverywindow tw timeslot slot openinghours zeitfenster"},
		{sheet.Orders, "service", "7", "service servicetime serviceduration unloadtime unloadingtime unloading stoptime dwelltime servicezeit duration"},
		{sheet.Orders, "max-visits", "7", "maxvisits maximumvisits maxdeliveries maxdrops"},
		{sheet.Orders, "min-delivery", "7", "mindelivery minimumdelivery mindrop minquantity minqty"},
		{sheet.Orders, "type", "shop", "type kind role stoptype locationtype typ tipo"},
		{sheet.Orders, "depot", "1", "depot isdepot"},
		{sheet.Fleet, "vehicle", "A", "id vehicleid name vehiclename vehicle truck plate fahrzeug vehiculo camion"},
		{sheet.Fleet, "vehicle-type", "A", "type vehicletype kind class typ tipo"},
		{sheet.Fleet, "capacity", "7", "capacity vehiclecapacity maxload payload kapazitat capacite capacidad"},
		{sheet.Fleet, "count", "7", "count available vehicles numberofvehicles numvehicles maxvehicles anzahl number quantity qty"},
		{sheet.Fleet, "fixed-cost", "7", "fixedcost fixedcosts costperday dailycost fixkosten"},
		{sheet.Fleet, "open-route", "1", "openroute open oneway"},
		{sheet.Fleet, "max-duration", "7", "maxduration maximumduration maxtime maxroutetime shiftlength maxhours shifthours"},
		{sheet.Fleet, "home", "Depot", "depot depotid homedepot home base"},
	} {
		for header := range strings.FieldsSeq(test.headers) {
			beside := map[table.Role]string{"x": "y", "lat": "lon", "demand": "id", "capacity": "type"}[test.role]
			files, options := []format.File{*csvFile("f", header+","+cmp.Or(beside, "qty")+"|"+test.value+",1")}, format.Options{}
			if test.kind == sheet.Fleet {
				options.Fleet, files[0] = csvFile("g", header+","+cmp.Or(beside, "capacity")+"|"+test.value+",1"), *csvFile("f", plainOrder)
			}
			tables := format.Inspect(files, options).Tables
			if got := tables[len(tables)-1].Columns; len(got) == 0 || got[0].Role != test.role {
				t.Errorf("%s: got %+v, want %s", header, got, test.role)
			}
		}
	}
}
