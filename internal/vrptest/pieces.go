package vrptest

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Pieces cuts each open demand at random, as [vrp.Options] wants it.
func Pieces(seed uint64, in *vrp.Instance) [][]int64 {
	rng := rand.New(rand.NewPCG(seed, 3))
	pieces := make([][]int64, len(in.Customers))
	for i, open := range in.OpenDemands() {
		pieces[i] = cut(rng, &in.Customers[i], open, largestDelivery(in, i))
		slices.Sort(pieces[i])
		slices.Reverse(pieces[i])
	}
	return pieces
}

// largestDelivery is the most of an order that any vehicle takes there directly,
// or else that any holds.
func largestDelivery(in *vrp.Instance, customer int) int64 {
	var holds, delivers int64
	for i := range in.VehicleTypes {
		kind := &in.VehicleTypes[i]
		if kind.Available() == 0 || !hasSkills(kind, &in.Customers[customer]) {
			continue
		}
		quantity := room(kind, &in.Customers[customer])
		holds = max(holds, quantity)
		for ; quantity > delivers && takesTimeByAmount(in, customer, kind); quantity-- {
			if _, err := evaluateAlone(in, direct(i, customer, quantity)); err == nil {
				break
			}
		}
		delivers = max(delivers, quantity)
	}
	return cmp.Or(delivers, holds, 1)
}

func takesTimeByAmount(in *vrp.Instance, customer int, kind *vrp.VehicleType) bool {
	return in.Customers[customer].ServiceTimePerAmount > 0 || in.Depots[kind.Depot].LoadingTimePerAmount > 0
}

func cut(rng *rand.Rand, c *vrp.Customer, demand, capacity int64) (pieces []int64) {
	deliverable := func(amount int64, visitsUsed int) bool {
		loads := (amount + capacity - 1) / capacity
		return loads <= amount/c.LeastDelivery() && (c.MaxVisits == 0 || visitsUsed+int(loads) <= c.MaxVisits)
	}
	whole := deliverable(demand, 0)
	for left := demand; left > 0; {
		piece := min(left, capacity)
		if whole {
			if piece -= rng.Int64N(piece); piece < c.LeastDelivery() || !deliverable(left-piece, len(pieces)+1) {
				continue
			}
		}
		pieces = append(pieces, piece)
		left -= piece
	}
	return pieces
}
