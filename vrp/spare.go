package vrp

import "math"

// spare is what the vehicles of one type can still do after their locked trips.
type spare struct {
	trips int64
	// back is the soonest that one of them can start a trip.
	back hold
}

// sparesOf returns a spare for each vehicle type.
func sparesOf(in *Instance) []spare {
	spares := make([]spare, len(in.VehicleTypes))
	unused := make([]int, len(in.VehicleTypes))
	for i := range in.VehicleTypes {
		unused[i] = in.VehicleTypes[i].Available()
		spares[i].back = hold{until: math.Inf(1), words: "no vehicle is back from its locked trips before %[1]s"}
	}
	d := &day{in: in}
	for v, locks := range locksByVehicle(in) {
		unused[v.kind]--
		d.reset(tripsOf(locks), locks)
		d.goesOn = true
		if s := &spares[v.kind]; len(locks) < d.kind().Trips() && d.check() == nil {
			s.trips = plus(s.trips, int64(d.kind().Trips()-len(locks)))
			s.back.until = min(s.back.until, d.times().end)
		}
	}
	for i := range spares {
		if s := &spares[i]; unused[i] > 0 {
			s.trips, s.back = plus(s.trips, times(int64(unused[i]), int64(in.VehicleTypes[i].Trips()))), hold{}
		}
	}
	return spares
}
