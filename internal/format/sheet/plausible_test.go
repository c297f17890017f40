package sheet_test

import (
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

func TestAmountsAreInOneUnit(t *testing.T) {
	stops := func(header string) string { return "name,x,y," + header + "\ndepot,0,0,,\na,1,1,4,1\n" }
	fleet := func(header string) format.Options {
		return format.Options{Fleet: new(filetest.File("type," + header + "\nvan,1000\n"))}
	}
	filetest.WantRefusal(t, stops("Weight (t),Notes"), fleet("Capacity (kg)"), `"Capacity (kg)" and "Weight (t)" are in different units`)
	filetest.WantRefusal(t, stops("Pallets,Notes"), fleet("capacity_kg"), "different units")
	filetest.WantRefusal(t, stops("Qty (t),Min delivery (kg)"), fleet("Capacity"), "different units")
	filetest.MustRead(t, stops("Weight (t),Min delivery"), fleet("Capacity in tonnes"))
	filetest.MustRead(t, stops("Qty (today),Notes"), fleet("Capacity (kg)"))
}

func TestStopsFarFromAllOthersAreNamed(t *testing.T) {
	const near = "name,lat,lon,qty\ndepot,52.1,5.1,\na,52.4,4.9,1\nb,51.9,4.5,1\nc,50.8,4.4,1\n"
	filetest.WantNote(t, filetest.MustRead(t, near+"lost,0,0,1\nswapped,5.2,52.2,1\n", filetest.Options(t, "capacity=9")), `others: "lost", "swapped".`)
	if notes := filetest.MustRead(t, near, filetest.Options(t, "capacity=9")).Notes; notes != nil {
		t.Errorf("got the notes %q", notes)
	}
}

func TestAFormulaNeedsItsResult(t *testing.T) {
	rows := [][]any{{"name", "x", "y", "qty", "note"}, {"depot", 0, 0, 0, formula("1+1")}, {"a", 1, 1, 4}}
	filetest.MustRead(t, workbookOf(t, testSheet{"Stops", rows}), filetest.Options(t, "capacity=9"))
	rows[2][3] = formula("2+2")
	filetest.WantRefusal(t, workbookOf(t, testSheet{"Stops", rows}), filetest.Options(t, "capacity=9"), `row 4: column "qty": its formula has no stored result`)
}
