package vrptest

import (
	"math/rand/v2"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Pieces cuts each demand at random, as [vrp.Options] wants it.
func Pieces(seed uint64, in *vrp.Instance) [][]int64 {
	rng := rand.New(rand.NewPCG(seed, 3))
	pieces := make([][]int64, len(in.Customers))
	for i := range pieces {
		pieces[i] = cut(rng, &in.Customers[i], in.MaxCapacity())
		slices.Sort(pieces[i])
		slices.Reverse(pieces[i])
	}
	return pieces
}

func cut(rng *rand.Rand, c *vrp.Customer, capacity int64) (pieces []int64) {
	deliverable := func(amount int64, visitsUsed int) bool {
		loads := (amount + capacity - 1) / capacity
		return loads <= amount/c.LeastDelivery() && (c.MaxVisits == 0 || visitsUsed+int(loads) <= c.MaxVisits)
	}
	whole := deliverable(c.Demand, 0)
	for left := c.Demand; left > 0; {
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
