package sheet_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

func FuzzCSV(f *testing.F) {
	filetest.Fuzz(f, filetest.SampleOptions, filetest.CSV, "sep=;\nid;x;y;qty;window;type\nd;1,5;2;;8am-13h30;depot\n\xe9;1.234;0;2\n")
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
		source, err := format.Read(format.File{Name: "f", Data: changed.Bytes()}, format.Options{Speed: new(30.0), Limits: filetest.FuzzLimits})
		filetest.SurvivesJSON(t, source, err)
	})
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
