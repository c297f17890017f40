package academic_test

import (
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

const cordeau = `6 3 2 2
0 40
300 50
 1  4.5 -2  7 12 1 2 1 2 100 180
 2 30    8  5  9 1 2 1 2  20  90
 3  0    0  0  0 0 0   0 500
 4 25   10  0  0 0 0   0 400
`

func TestCordeau(t *testing.T) {
	filetest.WantInstance(t, filetest.MustRead(t, cordeau, format.Options{}), `{
		"depots": [{"id": "3", "point": {}, "window": {"end": 500}}, {"id": "4", "point": {"x": 25, "y": 10}, "window": {"end": 400}}],
		"customers": [
			{"id": "1", "point": {"x": 4.5, "y": -2}, "serviceTime": 7, "demand": 12, "window": {"start": 100, "end": 180}},
			{"id": "2", "point": {"x": 30, "y": 8}, "serviceTime": 5, "demand": 9, "window": {"start": 20, "end": 90}}],
		"vehicleTypes": [
			{"id": "3", "depotId": "3", "capacity": 40, "count": 3},
			{"id": "4", "depotId": "4", "capacity": 50, "count": 3, "maxDuration": 300}]}`)
	filetest.WantInstance(t, filetest.MustRead(t, "0 2 1 1\n0 10\n0 1 1 0 0 0 0\n1 4 5 0 6 1 1 1\n", format.Options{}), `{
		"depots": [{"id": "0", "point": {"x": 1, "y": 1}}], "customers": [{"id": "1", "point": {"x": 4, "y": 5}, "demand": 6}],
		"vehicleTypes": [{"capacity": 10, "count": 2}]}`)
}

func TestCordeauRefusesByName(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{"6 3 2 2", "5 3 2 2", "line 1: it is in Cordeau's format, of a kind that is not read: a periodic"},
		{"6 3 2 2", "7 3 2 2", "site-dependent"},
		{"6 3 2 2", "4 3 2 2", "has one depot, not 2"},
		{"6 3 2 2", "6 3 3 2", "cut off"},
		{"6 3 2 2", "6 3 1 2", `line 7: "4 25   10  0  0 0 0   0 400" follows the last row`},
		{"  20  90", "  20", "line 5: this row of Cordeau's format needs 11 numbers, and has 10"},
		{"12 1 2", "12 2 2", "line 4: the customer needs visits on 2 days"},
	} {
		filetest.WantRefusal(t, strings.Replace(cordeau, test.old, test.new, 1), format.Options{}, test.want)
	}
}

func TestDIMACSOnOtherLinesIsNotCordeau(t *testing.T) {
	if in := filetest.MustRead(t, "2 10 7 2\n0 0\n3 4\n5 6\n", format.Options{}).Instance; len(in.GetCustomers()) != 2 {
		t.Errorf("got %v", in)
	}
}

func FuzzCordeau(f *testing.F) { filetest.Fuzz(f, "", cordeau) }
