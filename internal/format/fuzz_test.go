package format

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

var fuzzLimits = wire.WithDefaults(&pb.Limits{MaxCustomers: 100, MaxMatrixLocations: 50, MaxMessageBytes: 1 << 20})

// survivesJSON holds any valid instance to this: its JSON reads back the same.
func survivesJSON(t *testing.T, source *Source, err error) {
	if err != nil {
		return
	}
	if _, err := wire.ReadInstance(source.Instance, fuzzLimits); err != nil {
		return
	}
	var text bytes.Buffer
	if err := WriteJSON(&text, source.Instance); err != nil {
		t.Fatal(err)
	}
	if back := mustRead(t, text.String(), Options{}); !proto.Equal(back.Instance, source.Instance) {
		t.Errorf("the instance changed on its way through:\n%s", &text)
	}
}

func fuzzInstance(f *testing.F, options string, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	given := flags(f, options)
	given.Limits = fuzzLimits
	f.Fuzz(func(t *testing.T, data []byte) {
		source, err := Read(File{"f", data}, given)
		survivesJSON(t, source, err)
	})
}

func FuzzDIMACS(f *testing.F) {
	fuzzInstance(f, "vehicles=min", dimacsSample, "\xff\xfe0\x00 \x001\x00")
}
func FuzzSolomon(f *testing.F) { fuzzInstance(f, "max-visits=min", solomonSample) }
func FuzzJSON(f *testing.F) {
	fuzzInstance(f, "customers=1", jsonSample, csvInstance, `{"costs": {"values": [0, "Infinity", 1.5, 0]}}`)
}
func FuzzCSV(f *testing.F) {
	fuzzInstance(f, sampleOptions, csvSample, "sep=;\nid;x;y;qty;window;type\nd;1,5;2;;8am-13h30;depot\n\xe9;1.234;0;2\n")
}

func FuzzVRPLIB(f *testing.F) {
	fuzzInstance(f, "", vrplibSample, twoDepots,
		"TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nEOF",
		"TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1.3 2\nEOF")
}

// FuzzXLSX changes a sheet inside the archive, since the archive's checksums would
// stop nearly every other change.
func FuzzXLSX(f *testing.F) {
	const path = "xl/worksheets/sheet1.xml"
	book := workbookOf(f, stopsSheet, fleetSheet)
	archive, err := zip.NewReader(strings.NewReader(book), int64(len(book)))
	if err != nil {
		f.Fatal(err)
	}
	seed, err := fs.ReadFile(archive, path)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, sheet []byte) {
		var changed bytes.Buffer
		out := zip.NewWriter(&changed) // Writing to memory cannot fail.
		for _, entry := range archive.File {
			if entry.Name != path {
				_ = out.Copy(entry)
			}
		}
		entry, _ := out.CreateHeader(&zip.FileHeader{Name: path})
		_, _ = entry.Write(sheet)
		_ = out.Close()
		source, err := Read(File{"f", changed.Bytes()}, Options{Speed: new(30.0), Limits: fuzzLimits})
		survivesJSON(t, source, err)
	})
}

func FuzzSideFiles(f *testing.F) {
	const fleet, timedFleet = "type,capacity,count\nvan,5,2\n", "type,capacity,count,max duration\nvan,5,2,8:00\n"
	f.Add(fleet, ",depot,a,b\ndepot,0,1,2\na,1,0,x\nb,2,3,0\n")
	f.Add(fleet, "0 1 2\n1 0 3\n2 3 0\n")
	f.Add(timedFleet, "from,to,cost,time\ndepot,a,1,0:05\ndepot,b,2,3\na,b,3,4 min\n")
	f.Fuzz(func(t *testing.T, fleet, costs string) {
		source, err := Read(file(unplaced), Options{Fleet: new(file(fleet)), Costs: new(file(costs)), Limits: fuzzLimits})
		survivesJSON(t, source, err)
	})
}

func FuzzPlan(f *testing.F) {
	in, solution := fromJSON(f, &pb.Instance{}, csvInstance), fromJSON(f, &pb.Solution{}, sampleSolution)
	for _, output := range []string{"json", "csv", "sol"} {
		f.Add(written(f, output, in, solution))
	}
	f.Add("TOUR_SECTION\n1\n2\n4\n3\n-1\n")
	f.Add(`{"sequence":"1","incumbent":{"solution":{}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		if plan, err := ReadPlan(file(text), in, Options{Limits: fuzzLimits}); err == nil && plan.Solution == nil {
			t.Error("there is neither a plan nor an error")
		}
	})
}
