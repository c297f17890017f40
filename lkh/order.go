package lkh

import (
	"slices"

	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// order is what is left to plan of one customer's demand.
type order struct {
	*vrp.Customer
	rest   int64
	visits int
	// pieces, if not nil, are what the rest consists of, largest first.
	pieces []int64
}

// portion returns the most of the order that a vehicle with the given room can
// take, such that the rest can still be delivered. It changes nothing.
func (o *order) portion(m *model, room int64) int64 {
	if o.rest <= room {
		return o.rest
	}
	if o.pieces != nil {
		left := room
		for _, piece := range o.pieces {
			if piece <= left {
				left -= piece
			}
		}
		return room - left
	}
	least, later := o.LeastDelivery(), m.fewestLoads(o.rest-room)
	if o.MaxVisits > 0 && later >= int64(o.MaxVisits-o.visits) || later >= o.rest/least || room < least {
		return 0
	}
	return min(room, o.rest-later*least)
}

// take removes a portion from the order, and returns it as one or more stops.
func (o *order) take(portion int64) (quantities []int64) {
	o.rest, o.visits = o.rest-portion, o.visits+1
	if o.pieces == nil {
		return []int64{portion}
	}
	o.pieces = slices.DeleteFunc(o.pieces, func(piece int64) bool {
		if piece > portion {
			return false
		}
		quantities, portion = append(quantities, piece), portion-piece
		return true
	})
	return quantities
}

// adopt takes the given deliveries out of a fresh order, and returns the stops of
// each. It returns nil, and takes nothing, if they cannot be formed from the
// order's pieces or leave a rest that cannot be delivered.
func (o *order) adopt(m *model, deliveries []int64) (stops [][]int64) {
	rest := o.rest
	for _, quantity := range deliveries {
		rest -= quantity
	}
	if o.pieces != nil {
		if stops = regroup(o.pieces, append(deliveries, rest)); stops != nil {
			o.rest, o.pieces = rest, stops[len(deliveries)]
		}
		return stops
	}
	if later := m.fewestLoads(rest); rest > 0 &&
		(later > rest/o.LeastDelivery() || o.MaxVisits > 0 && later > int64(o.MaxVisits-len(deliveries))) {
		return nil
	}
	for _, quantity := range deliveries {
		stops = append(stops, o.take(quantity))
	}
	return stops
}

// regroup returns the pieces that make up each share by Lemma 1, or nil.
func regroup(pieces, shares []int64) [][]int64 {
	owners, ok := split.Coalesce(pieces, shares)
	if !ok {
		return nil
	}
	groups := make([][]int64, len(shares))
	for i, owner := range owners {
		groups[owner] = append(groups[owner], pieces[i])
	}
	return groups
}

// sharesOf lists what each customer gets from each visit, in the trips' order.
func sharesOf(trips [][]vrp.Visit) map[int][]int64 {
	shares := map[int][]int64{}
	for _, visits := range trips {
		for _, v := range visits {
			shares[v.Customer] = append(shares[v.Customer], v.Quantity)
		}
	}
	return shares
}

// inPieces replaces the nth visit to each customer by stops of the quantities in
// the customer's nth group. It drops customers with no groups, and empty trips.
func inPieces(trips [][]vrp.Visit, groups map[int][][]int64) (cut [][]vrp.Visit) {
	seen := map[int]int{}
	for _, visits := range trips {
		var stops []vrp.Visit
		for _, v := range visits {
			if groups[v.Customer] == nil {
				continue
			}
			for _, quantity := range groups[v.Customer][seen[v.Customer]] {
				stops = append(stops, vrp.Visit{Customer: v.Customer, Quantity: quantity})
			}
			seen[v.Customer]++
		}
		if stops != nil {
			cut = append(cut, stops)
		}
	}
	return cut
}
