package lkh

import (
	"slices"

	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// cut turns visits into stops. What some customers get on these trips is pooled
// and cut into lossless pieces, which Lemma 1 deals back to the visits.
//
// The paper's threshold is a soft one here: customers are drawn until there are
// enough pieces, large orders and shared ones with the better odds.
func (im *improver) cut(trips [][]vrp.Visit) [][]vrp.Visit {
	shares := sharesOf(trips)
	groups := make(map[int][][]int64, len(shares))
	var customers []int
	stops := 0
	for _, v := range slices.Concat(trips...) {
		if stops++; groups[v.Customer] == nil {
			customers = append(customers, v.Customer)
		}
		groups[v.Customer] = append(groups[v.Customer], []int64{v.Quantity})
	}
	enough := stops + im.widen(morePieces)
	for customer := range cheapestFirst(customers, func(c int) float64 {
		odds := float64(im.in.Customers[c].Demand)
		if len(shares[c]) > 1 {
			odds *= sharedOdds
		}
		return im.random.ExpFloat64() / odds
	}) {
		if stops >= enough {
			break
		}
		cut := im.piecesFor(customer, shares[customer])
		if more := len(slices.Concat(cut...)) - len(shares[customer]); cut != nil && stops+more <= im.engine.config.MaxPieces {
			groups[customer], stops = cut, stops+more
		}
	}
	return inPieces(trips, groups)
}

// piecesFor returns the pieces of each of a customer's shares, or nil.
func (im *improver) piecesFor(customer int, shares []int64) (groups [][]int64) {
	c := &im.in.Customers[customer]
	if len(shares) == 1 && im.visits[customer] == c.MaxVisits {
		return nil
	}
	var pooled int64
	for _, share := range shares {
		pooled += share
	}
	trucks := max(len(shares), 2)
	if im.random.Float64() < moreTrucksChance*im.width() {
		trucks++
	}
	least := c.LeastDelivery()
	if least > 1 || split.Size(pooled, trucks) > mostPiecesOfOrder {
		return im.halves(shares, least)
	}
	groups = regroup(split.Lossless(pooled, trucks), shares)
	// LKH-3 moves stretches of a tour, so the order decides which sums move easily.
	for _, pieces := range groups {
		im.random.Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })
	}
	return groups
}

// halves cuts each share once, at random, where lossless pieces would be too small
// for the customer or too many for a short call.
func (im *improver) halves(shares []int64, least int64) (groups [][]int64) {
	for _, share := range shares {
		if share/2 < least {
			groups = append(groups, []int64{share})
			continue
		}
		part := least + im.random.Int64N(share-2*least+1)
		groups = append(groups, []int64{part, share - part})
	}
	return groups
}
