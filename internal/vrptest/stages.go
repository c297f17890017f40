package vrptest

import (
	"fmt"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// stage is a point part way through the delivery of one order.
type stage struct {
	left int64
	next []uint16 // the stages that one more visit can lead to
}

// stagesOf lists every stage of an order, the untouched one first.
func stagesOf(in *vrp.Instance, customer int, pieces []int64) (stages []stage) {
	c := &in.Customers[customer]
	known := map[string]uint16{}
	var reach func(left []int64, visits int) uint16
	reach = func(left []int64, visits int) uint16 {
		if c.MaxVisits == 0 || len(left) == 0 {
			visits = 0 // the count no longer matters
		}
		key := fmt.Sprint(left, visits)
		if id, ok := known[key]; ok {
			return id
		}
		id := uint16(len(stages))
		known[key] = id
		stages = append(stages, stage{left: sum(left)})
		if c.MaxVisits > 0 && visits == c.MaxVisits {
			return id
		}
		for _, rest := range subsets(left) {
			if quantity := sum(left) - sum(rest); quantity >= c.LeastDelivery() && quantity <= in.MaxCapacity() {
				next := reach(rest, visits+1)
				stages[id].next = append(stages[id].next, next)
			}
		}
		return id
	}
	reach(slices.Sorted(slices.Values(pieces)), 0)
	return stages
}

// subsets lists the different selections from sorted pieces.
func subsets(pieces []int64) (all [][]int64) {
	if len(pieces) == 0 {
		return [][]int64{nil}
	}
	equal := 1
	for equal < len(pieces) && pieces[equal] == pieces[0] {
		equal++
	}
	for _, rest := range subsets(pieces[equal:]) {
		for taken := range equal + 1 {
			all = append(all, slices.Concat(pieces[:taken], rest))
		}
	}
	return all
}

func sum(pieces []int64) (total int64) {
	for _, piece := range pieces {
		total += piece
	}
	return total
}
