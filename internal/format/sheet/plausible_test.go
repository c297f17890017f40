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
