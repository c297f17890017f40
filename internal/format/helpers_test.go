package format

import (
	"bytes"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func file(text string) File { return File{"f", []byte(text)} }

// flags reads options written as "name=value name=value".
func flags(t testing.TB, text string) Options {
	t.Helper()
	values := map[string]string{}
	for flag := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(flag, "=")
		values[name] = value
	}
	options, err := ParseOptions(values)
	if err != nil {
		t.Fatal(err)
	}
	return options
}

func mustRead(t testing.TB, text string, options Options) *Source {
	t.Helper()
	source, err := Read(file(text), options)
	if err != nil {
		t.Fatalf("%v, reading:\n%s", err, text)
	}
	return source
}

func fromJSON[M proto.Message](t testing.TB, message M, text string) M {
	t.Helper()
	if err := protojson.Unmarshal([]byte(text), message); err != nil {
		t.Fatal(err)
	}
	return message
}

func wantEqual(t testing.TB, got, want proto.Message) {
	t.Helper()
	if !proto.Equal(got, want) {
		var both bytes.Buffer
		_, _ = WriteJSONLine(&both, got), WriteJSONLine(&both, want)
		t.Errorf("got, then want:\n%s", &both)
	}
}

func wantInstance(t testing.TB, got *Source, want string) {
	t.Helper()
	wantEqual(t, got.Instance, fromJSON(t, &pb.Instance{}, want))
}

func wantError(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

func wantNote(t testing.TB, source *Source, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(source.Notes, "\n"), part) {
		t.Errorf("got notes %q, want one with %q", source.Notes, part)
	}
}

// One small sample of each text format.
const (
	dimacsSample = "2 10\n7 25\n0 0\n3 4\n-1.5 20\n"

	solomonSample = `T1

VEHICLE
NUMBER     CAPACITY
   4         30

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE TIME

    0       5       5       0       0     900       0
    1       8       9      12     100     200      15
    2       1       2      35      50     400      15
    3       7       0       4       0     800      20
`

	vrplibSample = `NAME : tiny
TYPE : CVRPTW
DIMENSION : 3
VEHICLES : 4
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 18
DEMAND_SECTION
1 0
2 7
3 25
DEPOT_SECTION
1
-1
TIME_WINDOW_SECTION
1 0 500
2 10 50
3 20 400
SERVICE_TIME_SECTION
1 0
2 5
3 15
EOF
`

	jsonSample = `{
  "depots": [{"id": "d", "point": {}}],
  "customers": [
    {"id": "a]\"{", "point": {"x": 3, "y": 4}, "demand": 7},
    {"id": "b", "point": {"x": 6}, "demand": 25}
  ],
  "vehicleTypes": [{"capacity": 10}]
}
`

	csvSample = `Name,Lat,Lon,Demand,From,To,Service
Depot,52.1,5.057,,05:30,17:00,
Café Noël,52.229,-5.5,1250.5,09:00,13:30,10
"Smith, Jones",51.9,5.25,20,,12:00,7.5
`
)

var samples = []string{dimacsSample, solomonSample, vrplibSample, jsonSample, csvSample}

// sampleOptions supply what the spreadsheet lacks.
const sampleOptions = "capacity=2000 speed=30"
