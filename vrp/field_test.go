package vrp_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

// basics are the fields that every engine must honour, or that change no plan.
var basics = []string{
	"Name", "Costs", "Speed", "Geometry", "Rounding", "Unit", "ClockTimes",
	"Depots.ID", "Depots.X", "Depots.Y",
	"Customers.Site.ID", "Customers.Site.X", "Customers.Site.Y", "Customers.Demand", "Customers.Name", "Customers.Details",
	"Customers.Site.LoadingTime", "Customers.Site.LoadingTimePerAmount", // only a depot's count
	"VehicleTypes.ID", "VehicleTypes.Capacity",
}

// fill gives a value something other than its default.
func fill(v reflect.Value) {
	const two = 2
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(reflect.Zero(v.Type().Key()), reflect.Zero(v.Type().Elem()))
	case reflect.Struct:
		fill(v.Field(0))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.String:
		v.SetString("x")
	default:
		v.Set(reflect.ValueOf(two).Convert(v.Type()))
	}
}

// eachField calls visit once for each field, with only that one filled.
func eachField(v reflect.Value, path string, visit func(path string)) {
	for i := range v.NumField() {
		name, field := v.Type().Field(i).Name, v.Field(i)
		saved := reflect.ValueOf(field.Interface())
		switch name {
		case "Depots", "Customers", "VehicleTypes":
			eachField(field.Index(0), path+name+".", visit)
		case "Site":
			eachField(field, path+name+".", visit)
		default:
			fill(field)
			visit(path + name)
		}
		field.Set(saved)
	}
}

func TestEveryFieldIsBasicOrSwitchesARuleOn(t *testing.T) {
	in, paths := corner(), map[string]string{}
	eachField(reflect.ValueOf(in).Elem(), "", func(path string) {
		refusal, refused := errors.AsType[*vrp.UnsupportedError](vrp.Fields{}.Refuse(in, "no"))
		if refused == slices.Contains(basics, path) {
			t.Errorf("%s must be either among a rule's fields or among the basics, but: %v", path, refusal)
		}
		if !refused {
			return
		}
		if other := paths[refusal.Field]; other != "" {
			t.Errorf("%s and %s are both refused as %s", path, other, refusal.Field)
		}
		paths[refusal.Field] = path
		field := vrp.Field(strings.NewReplacer("instance.", "", "[0]", "").Replace(refusal.Field))
		if err := (vrp.Fields{field}).Refuse(in, "no"); err != nil || !in.Uses(field) {
			t.Errorf("%s: honouring %s leaves %v", path, field, err)
		}
	})
	if got := paths["instance.vehicle_types[0].max_trips"]; got != "VehicleTypes.MaxTrips" {
		t.Errorf("got %q in %v", got, paths)
	}
}

func TestAFieldAtItsDefaultIsNotInUse(t *testing.T) {
	in := corner()
	always := in.Depots[0].Hours()
	in.VehicleTypes[0] = vrp.VehicleType{Capacity: 10, MaxTrips: new(1), CostPerDistance: new(1.0), SpeedFactor: 1, EndDepot: new(0), Shift: &always}
	in.Customers[0].Windows, in.Customers[0].MinDelivery = []vrp.Window{always}, 1
	in.Customers = append(in.Customers, vrp.Customer{ReleaseTime: 5}) // wants nothing
	if err := (vrp.Fields{}).Refuse(in, "no"); err != nil {
		t.Error(err)
	}
}
