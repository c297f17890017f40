package wire

import (
	"fmt"
	"maps"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// notes points out what is valid but likely a mistake.
func (r *instanceReader) notes(in *vrp.Instance) []string {
	return append(measureNotes(in, r.measures), breakNotes(in)...)
}

// breakNotes points out the breaks that no day has to take, as when one is given in
// hours and its shift in minutes.
func breakNotes(in *vrp.Instance) []string {
	var types Tally
	for i := range in.VehicleTypes {
		kind := &in.VehicleTypes[i]
		for _, b := range kind.Breaks {
			if shift := kind.Hours(); b.Window.End+b.Duration <= shift.Start || b.Window.Start >= shift.End {
				types.Add(kind.ID)
			}
		}
	}
	if types.Len() == 0 {
		return nil
	}
	whose := "the vehicles"
	if len(in.VehicleTypes) > 1 {
		whose = types.Names("vehicle type")
	}
	return []string{fmt.Sprintf("A break of %s lies outside the shift, and is never taken: are its times right?", whose)}
}

// measureNotes points out the names of loads that only one side has.
func measureNotes(in *vrp.Instance, ordered names) (notes []string) {
	limited := names{}
	for i := range in.VehicleTypes {
		for name := range in.VehicleTypes[i].LoadLimits {
			limited[name] = true
		}
	}
	if only := ordered.without(limited); only.Len() > 0 {
		notes = append(notes, fmt.Sprintf("No vehicle type limits the orders' %s: is a name misspelled?", only.Names("load")))
	}
	if only := limited.without(ordered); only.Len() > 0 {
		notes = append(notes, fmt.Sprintf("No order has the %s that the fleet limits: is a name misspelled?", only.Names("load")))
	}
	return notes
}

func (n names) without(others names) (rest Tally) {
	for _, name := range slices.Sorted(maps.Keys(n)) {
		if !others[name] {
			rest.Add(name)
		}
	}
	return rest
}
