package format_test

import (
	"testing"

	"github.com/splitroute/splitroute/internal/format/filetest"
)

func TestFewestVisitsCountLockedStopsAndUnloading(t *testing.T) {
	for name, test := range map[string]struct {
		depot, order, rest string
		want               int32
	}{
		"one load":                         {"", "", "", 1},
		"unloading until the depot closes": {`, "window": {"end": 25}`, `, "serviceTimePerAmount": 3`, "", 2},
		"loading until the window ends":    {`, "loadingTimePerAmount": 1`, `, "windows": [{"start": 7, "end": 8}, {"end": 2}]`, "", 4},
		"out of reach":                     {`, "window": {"end": 9}`, `, "serviceTimePerAmount": 3`, "", 1},
		"a part is under way":              {"", "", `, "lockedRoutes": [{"vehicle": 1, "visits": [{"customerId": "P", "quantity": 4}]}]`, 2},
		"all is under way": {"", "", `, "lockedRoutes": [{"vehicle": 1, "visits": [{"customerId": "P", "quantity": 4}]},
			{"vehicle": 2, "visits": [{"customerId": "P", "quantity": 6}]}]`, 2},
	} {
		text := `{"depots": [{"id": "d", "point": {}` + test.depot + `}], "vehicleTypes": [{"capacity": 10}],
			"customers": [{"id": "P", "point": {"x": 3, "y": 4}, "demand": 10` + test.order + `}]` + test.rest + `}`
		if got := filetest.MustRead(t, text, filetest.Options(t, "max-visits=min")).Instance.GetCustomers()[0].GetMaxVisits(); got != test.want {
			t.Errorf("%s: got %d visits, want %d", name, got, test.want)
		}
	}
}
