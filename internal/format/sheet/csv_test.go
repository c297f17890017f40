package sheet_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

func TestSpreadsheetsAsPeopleSaveThem(t *testing.T) {
	for name, text := range map[string]string{
		"plain": filetest.CSV,
		"German": `sep=;
Tourenplan Montag;;;;;

Kunde;Breite;Länge;Menge (kg);Zeitfenster;Servicezeit
Depot;52,1;5,057;0;5.30 Uhr - 17 Uhr;
;;;;;
Café Noël;52,229;-5,5;1.250,5;9:00 bis 13:30;10
Smith, Jones;51,9;5,25;20;0:00–12:00;7,5
Summe;;;1.270,5;;`,
		"American": "\tQTY\tLONGITUDE\tLATITUDE\tCustomer Name\tReady time\tDue time\tservice_sec\n" +
			"\t-\t5.057\t52.1\tDepot\t5:30 AM\t5pm\t\n" +
			"\t1,250.50\t−5.5\t52.229\tCafé Noël\t9:00:00 a.m.\t1:30 PM\t600\n" +
			"\t20\t5.25\t51.9\t Smith, Jones \t\t12:00 PM\t450\n",
		"exported": `# day 355
id|type|lat|lng|demand|tw_start|tw_end|service_time|notes
Depot|Warehouse|52.1|5.057|0|2026-12-21T05:30|2026-12-21 17:00:00|0|5" ramp
Café Noël|shop|52.229|-5.5|1 250.5|9h|13h30|0:10|
id|type|lat|lng|demand|tw_start|tw_end|service_time|notes
Smith, Jones|shop|51.9|5.25|2e1|n/a|12:00|7.5 min
Total||156.229|4.807|1270.5|||
`,
	} {
		t.Run(name, func(t *testing.T) {
			filetest.WantInstance(t, filetest.MustRead(t, text, filetest.Options(t, filetest.SampleOptions)), filetest.CSVInstance)
		})
	}
}

func TestSpreadsheetTellsWhatItAssumed(t *testing.T) {
	source := filetest.MustRead(t, "ID,Name,Lat,Lon,Qty,Weight,Due,\n1,Main depot,1,1,,,,\n2,Home Depot,1,2,4,80,09:00,gate 2\n3,Total,1,3,,,,\n",
		filetest.Options(t, filetest.SampleOptions))
	filetest.WantNote(t, source, `ignored 1 column: "column 8"`)
	filetest.WantNote(t, source, `no vehicle has a limit for "Weight". The capacity counts "Qty"`)
	filetest.WantNote(t, source, `no demand get no visit: "3"`)
	filetest.WantNote(t, source, "Times are in minutes, distances in km, and the speed is 30 km an hour")
	if depots := source.Instance.GetDepots(); len(depots) != 1 || depots[0].GetId() != "1" {
		t.Errorf("got depots %v", depots)
	}
}

func TestOptionsNameColumnsAndDepots(t *testing.T) {
	options := filetest.Options(t, "capacity=5 depot=HQ column=demand=Kisten")
	filetest.WantInstance(t, filetest.MustRead(t, "id x y Kisten\nHQ  0 0 0\na   3 4 2\n", options), `{
		"depots": [{"id": "HQ", "point": {}}], "customers": [{"id": "a", "point": {"x": 3, "y": 4}, "demand": 2}],
		"vehicleTypes": [{"capacity": 5}]}`)
}

func TestCustomerNamedLikeAKeyword(t *testing.T) {
	source := filetest.MustRead(t, "name,x,y,demand\ndepot,0,0,0\nDimension Data,1,1,1\nVehicle,1,1,1\n", filetest.Options(t, "capacity=1"))
	if got := source.Instance.GetCustomers(); len(got) != 2 {
		t.Errorf("got %v", got)
	}
}

func TestThousandsOrDecimals(t *testing.T) {
	const ambiguous = -1
	for _, test := range []struct {
		separator, demand, other, options string
		want                              float64
	}{
		{",", "1.250", "2", "", 1.25},
		{",", `"1,250"`, "2", "", ambiguous},
		{",", `"1,250"`, "2.5", "", 1250},
		{",", `"1,250,000"`, "2", "", 1250000},
		{";", "1.250", "2", "", ambiguous},
		{";", "1.250", "2,5", "", 1250},
		{";", "1,250", "2,5", "", 1.25},
		{";", "1.250", "2", "decimal=comma", 1250},
		{";", "1.250", "2", "decimal=point", 1.25},
		{";", "0,250", "2", "", 0.25},
		{";", "1 234,567", "2", "", 1234.567},
		{";", "1'234.5", "2", "", 1234.5},
		{"\t", "1,250", "2", "", ambiguous},
	} {
		text := fmt.Sprintf(strings.ReplaceAll("id|x|y|demand\ndepot|0|0|0\na|0|0|%s\nb|0|0|%s\n", "|", test.separator), test.demand, test.other)
		source, err := format.Read(filetest.File(text), filetest.Options(t, "capacity=1 "+test.options))
		if test.want == ambiguous {
			filetest.WantError(t, err, `f, line 3: column "demand": "`+strings.Trim(test.demand, `"`)+`" may mean 1250 or 1.250`)
		} else if err != nil || source.Instance.GetCustomers()[0].GetDemand() != test.want {
			t.Errorf("%+v gave %v, %v", test, source, err)
		}
	}
}

func TestSpreadsheetFaultsNameTheCell(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{"1250.5", "12 kg", `f, line 3: column "Demand": "12 kg" has a unit, but the header has none`},
		{"1250.5", "1250,5", "f, line 3: it has 8 cells, but the header has 7"},
		{"-5.5", "", `f, line 3: column "Lon": it is empty`},
		{"52.229,-5.5", ",", "f, line 3: it has no coordinates"},
		{"09:00", "9", `f, line 3: column "From": 9 is a plain number among clock times`},
		{"09:00", "9:75", "neither a number nor a time"},
		{"09:00", "22:00", "for the next day write 37:30"},
		{"09:00,13:30", "1/2/26 09:00,2/2/26 13:30", "plan one day"},
		{",10\n", ",15:00\n", `"15:00" may be hours or minutes`},
		{"Service", "Quantity", `f, line 1: both "Demand" and "Quantity" could be the demand`},
		{"Demand", "Wishes", "give --column demand=Wishes"},
		{"Lon", "Lung", "no column is the lon"},
		{"Depot,52.1,5.057,,05:30,17:00,", "Ours,52.1,5.057,,05:30,17:00,5", `give --depot Ours if that is it`},
		{`Jones"`, "Jones", "f, line 4: a quotation mark is not closed"},
		{",,12:00,7.5\n", "", "f, line 4: it is cut off"},
		{"Service\nDepot,52.1,5.057,,05:30,17:00,", "Type\nDepot,52.1,5.057,,05:30,17:00,pickup", `"pickup" is not supported`},
	} {
		_, err := format.Read(filetest.File(strings.Replace(filetest.CSV, test.old, test.new, 1)), filetest.Options(t, filetest.SampleOptions))
		filetest.WantError(t, err, test.want)
	}
	for options, want := range map[string]string{
		"capacity=1":                        "give --speed V in km per hour",
		"speed=1":                           "add --capacity Q",
		"capacity=1 speed=1 max-duration=8": "write 8h or 8min",
	} {
		_, err := format.Read(filetest.File(filetest.CSV), filetest.Options(t, options))
		filetest.WantError(t, err, want)
	}
	_, err := format.Read(filetest.File("id,lat,lon,demand,due\ndepot,1,1,0,17\n"), filetest.Options(t, filetest.SampleOptions))
	filetest.WantError(t, err, "17 may be hours or minutes")
}

func TestFleetFile(t *testing.T) {
	for text, want := range map[string]string{
		"Type;Capacity;Count;Fixed cost;Open route;Max duration (h);Depot\ntruck;18;2;60,5;no;7,5;\nvan;6;;;ja;;Depot\n": `[
			{"id": "truck", "capacity": 18, "count": 2, "fixedCost": 60.5, "maxDuration": 450},
			{"id": "van", "capacity": 6, "openRoute": true, "depotId": "Depot"}]`,
		"Vehicle,Payload\nAnna,9\nBen,7\n": `[{"id": "Anna", "capacity": 9, "count": 1}, {"id": "Ben", "capacity": 7, "count": 1}]`,
		"Capacity\n9\n":                    `[{"id": "type1", "capacity": 9}]`,
	} {
		source := filetest.MustRead(t, filetest.CSV, format.Options{Speed: new(30.0), Fleet: new(filetest.File(text))})
		filetest.WantInstance(t, source, strings.Replace(filetest.CSVInstance, `[{"capacity": 2000}]`, want, 1))
	}
}

func TestMatrixFile(t *testing.T) {
	asymmetric, symmetric := []float64{0, 1, 2.5, 3, 0, math.Inf(1), 5, 6, 0}, []float64{0, 3, 5, 3, 0, 6, 5, 6, 0}
	for text, want := range map[string][]float64{
		"Road distances\n;b;old;depot;a\nb;-;9;5;6\nold;9;0;9;9\ndepot;2,5;9;;1\na;x;9;3;0\n": asymmetric,
		"0 3 inf\n1 0 2.5\n6 5 0\n": asymmetric,
		"from,to,km\ndepot,a,1\ndepot,b,2.5\na,depot,3\na,b,inf\nb,depot,5\nb,a,6\nb,gone,4\n": asymmetric,
		"km,depot,a,b\ndepot,0\na,3,0\nb,5,6,0\n":                                              symmetric,
	} {
		source := filetest.MustRead(t, filetest.Unplaced, format.Options{Capacity: new(1.0), Costs: new(filetest.File(text))})
		if got := source.Instance.GetCosts().GetValues(); !slices.Equal(got, want) {
			t.Errorf("got %v from:\n%s", got, text)
		}
	}
	for text, want := range map[string]string{
		",depot,a\ndepot,0,1\na,1,0\n":                `f, line 1: no column is headed "b"`,
		",depot,a,b\ndepot,0,1,2\na,1,0,3\n":          `no cost from "b" to "depot"`,
		",depot,a,b\ndepot,0,1,2\na,-1,0,3\n":         `f, line 3: from "a" to "depot": -1 is negative`,
		"0,1,2\n1,0,2\n":                              "exactly 3 rows of numbers",
		"from,to,cost\ndepot,a,1\ndepot,a,2\n":        "given before, as 1",
		",depot,a,b\ndepot,0,1,2\na,1,0,3,5\nb,1,1,0": "f, line 3: it has 4 values",
	} {
		_, err := format.Read(filetest.File(filetest.Unplaced), format.Options{Capacity: new(1.0), Costs: new(filetest.File(text))})
		filetest.WantError(t, err, want)
	}
}

func TestListOfArcsGivesTimesToo(t *testing.T) {
	arcs := filetest.File("origin,destination,distance,duration (s)\ndepot,a,1,90\ndepot,b,2,0:03\na,b,3,240\n")
	in := filetest.MustRead(t, filetest.Unplaced, format.Options{Capacity: new(1.0), Costs: &arcs}).Instance
	if got, want := in.GetTravelTimes().GetValues(), []float64{0, 1.5, 3, 1.5, 0, 4, 3, 4, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
