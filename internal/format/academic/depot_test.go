package academic

import (
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

func TestLoadingTimeShortensTheDay(t *testing.T) {
	in := withoutDepotService(vrp.Instance{
		Depots:       []vrp.Site{{ServiceTime: 15, Window: &vrp.Window{Start: 100, End: 900}}},
		VehicleTypes: []vrp.VehicleType{{MaxDuration: new(480.0)}},
	})
	if depot := in.Depots[0]; *depot.Window != (vrp.Window{Start: 115, End: 900}) || depot.ServiceTime != 0 || *in.VehicleTypes[0].MaxDuration != 450 {
		t.Errorf("got %+v, %v", depot, *in.VehicleTypes[0].MaxDuration)
	}
}
