package split

import (
	"math"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

func TestRules(t *testing.T) {
	for name, c := range map[string]struct {
		rule  Rule
		order Order
		want  []int64
	}{
		"lossless":             {LosslessRule, Order{7, 10, 3}, []int64{3, 2, 1, 1}},
		"above the capacity":   {LosslessRule, Order{40, 30, 2}, []int64{20, 10, 5, 3, 1, 1}},
		"above k loads":        {LosslessRule, Order{45, 10, 2}, []int64{10, 10, 10, 8, 4, 2, 1}},
		"20/10/5/1":            {Coins20, Order{157, 200, 0}, []int64{40, 40, 40, 20, 10, 2, 2, 2, 1}},
		"25/10/5/1":            {Coins25, Order{87, 100, 0}, []int64{25, 25, 25, 10, 1, 1}},
		"coins of whole units": {Coins20, Order{11, 30, 0}, []int64{6, 3, 1, 1}},
		"coins of a huge load": {Coins25, Order{math.MaxInt64 / 4, math.MaxInt64, 0}, []int64{math.MaxInt64 / 4}},
		"units":                {Unit, Order{3, 10, 0}, []int64{1, 1, 1}},
		"none":                 {None, Order{25, 10, 0}, []int64{10, 10, 5}},
		"no demand":            {LosslessRule, Order{0, 10, 2}, nil},
		"a small budget":       {Budget(3), Order{70, 100, 2}, []int64{40, 20, 10}},
		"a middling budget":    {Budget(4), Order{7, 10, 7}, []int64{3, 2, 1, 1}},
		"a budget and loads":   {Budget(4), Order{250, 100, 3}, []int64{100, 86, 43, 21}},
	} {
		if got := slices.Collect(c.rule.Cut(c.order)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// deliverable reports whether any number of visits suits the customer.
func deliverable(c vrp.Customer, capacity int64) bool {
	for n := int64(1); n <= c.Demand && (c.MaxVisits == 0 || n <= int64(c.MaxVisits)); n++ {
		if n*c.LeastDelivery() <= c.Demand && c.Demand <= n*capacity {
			return true
		}
	}
	return false
}

func TestPiecesKeepTheCustomersTerms(t *testing.T) {
	const capacity = 10
	in := plain(capacity)
	for demand := int64(1); demand <= 45; demand++ {
		for least := range int64(13) {
			for visits := range 6 {
				in.Customers = append(in.Customers, vrp.Customer{Demand: demand, MinDelivery: least, MaxVisits: visits})
			}
		}
	}
	for _, rule := range []Rule{LosslessRule, Coins20, Unit, None, Budget(11_000), Budget(100_000)} {
		for i, pieces := range expand(t, in, Options{Rule: rule, MaxTrucks: 3}).Pieces {
			c := in.Customers[i]
			keeps := slices.Min(pieces) >= c.LeastDelivery() && (c.MaxVisits == 0 || len(pieces) <= c.MaxVisits)
			if sum(pieces) != c.Demand || pieces[0] != slices.Max(pieces) || pieces[0] > capacity || keeps != deliverable(c, capacity) {
				t.Fatalf("%+v is cut into %v", c, pieces)
			}
		}
	}
}

func TestBudgetIsKeptAndSpent(t *testing.T) {
	in := plain(100, 90, 64, 37, 37, 8, 1, 0, 230)
	full := expand(t, in, Options{MaxTrucks: 4})
	const fewest = 9
	before := 0.0
	for budget := fewest; budget < full.Report.Size; budget++ {
		e := expand(t, in, Options{Rule: Budget(budget), MaxTrucks: 4})
		// What is left over is less than one order needs for one more vehicle.
		if used := e.Report.Size - 1; used > budget || used < budget-4 {
			t.Errorf("a budget of %d makes %d pieces", budget, used)
		}
		twoWays := 0.0
		for _, pieces := range e.Pieces {
			twoWays += Cover(pieces, 2).Share
		}
		if twoWays < before {
			t.Errorf("a budget of %d keeps less than a smaller one: %v", budget, e.Pieces)
		}
		if before = twoWays; budget == full.Report.Size-1 && !slices.EqualFunc(e.Pieces, full.Pieces, slices.Equal) {
			t.Errorf("the lossless size buys %v, want %v", e.Pieces, full.Pieces)
		}
	}
}

func TestBudgetKeepsMoreThanCoinsOfTheSameSize(t *testing.T) {
	in := plain(160, 143, 121, 97, 88, 64, 45, 31, 17)
	logWays := func(e *Expansion) (total float64) {
		for _, coverage := range e.Coverage() {
			total += math.Log(coverage.Share)
		}
		return total
	}
	for _, k := range []int{2, 3} {
		coins := expand(t, in, Options{Rule: Coins20, MaxTrucks: k})
		budget := expand(t, in, Options{Rule: Budget(coins.Report.Size - 1), MaxTrucks: k})
		if logWays(budget) <= logWays(coins) {
			t.Errorf("k=%d: the budget keeps %v, and the coins %v", k, budget.Coverage(), coins.Coverage())
		}
	}
}
