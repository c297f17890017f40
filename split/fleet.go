package split

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

const unlimited = math.MaxInt64

func defaultTrucks(in *vrp.Instance) int {
	trucks := sharesByFleet(in)
	if trucks == unlimited {
		trucks = sharesByLoad(in)
	}
	return int(min(trucks, math.MaxInt32))
}

// sharesByFleet is the most shares of an order if no route visits it twice: one
// for each vehicle, and one that may be left unserved.
func sharesByFleet(in *vrp.Instance) int64 {
	shares := unservedShares(in)
	for i := range in.VehicleTypes {
		count := in.VehicleTypes[i].Available()
		if count >= math.MaxInt32 {
			return unlimited
		}
		shares += int64(count)
	}
	return max(shares, 1)
}

// sharesByLoad is the most shares of an order that a best plan needs, if no
// detour is a shortcut. Where two vehicles that share an order both have room,
// one can take over from the other until it is full or the other's visit is gone;
// and a vehicle with room can take what is unserved. So all shares but one ride
// in full vehicles, and the total demand fills only so many.
func sharesByLoad(in *vrp.Instance) int64 {
	smallestFirst := slices.SortedFunc(slices.Values(in.VehicleTypes), func(a, b vrp.VehicleType) int {
		return cmp.Compare(a.Capacity, b.Capacity)
	})
	full, rest := int64(0), max(in.TotalDemand()-1, 0)
	for _, kind := range smallestFirst {
		if kind.Capacity > 0 {
			filled := min(int64(kind.Available()), rest/kind.Capacity)
			full, rest = full+filled, rest-filled*kind.Capacity
		}
	}
	return full + 1
}

func unservedShares(in *vrp.Instance) int64 {
	if in.UnservedPenalty == nil {
		return 0
	}
	return 1
}
