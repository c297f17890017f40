package sheet_test

import (
	"testing"

	"github.com/splitroute/splitroute/internal/format/filetest"
)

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
