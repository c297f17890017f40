package vrp_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func TestEachShortfallIsExplained(t *testing.T) {
	const proven, found = true, false
	for _, test := range []struct {
		change func(dayParts)
		reason vrp.Reason
		proven bool
		text   string
	}{
		{func(d dayParts) { d.b.Skills = []string{"cold"} },
			vrp.ReasonNoSkill, proven, `Customer "B" needs the skill "cold", which no vehicle has.`},
		{func(d dayParts) { d.b.Demand, d.b.MinDelivery = 11, 11 },
			vrp.ReasonTooHeavy, proven, `Customer "B" takes no less than 11, and a vehicle holds 10.`},
		{func(d dayParts) { d.b.Windows = []vrp.Window{{End: 4}} },
			vrp.ReasonOutOfTime, proven, `Customer "B" cannot be reached in time: no vehicle arrives before 5, and the window ends at 4.`},
		{func(d dayParts) { d.b.UnservedPenalty = new(1.0) },
			vrp.ReasonCheaperToLeave, proven, `Customer "B" is cheaper to leave: any visit adds at least 6 to the cost, and saves at most 5 in penalty.`},
		{func(d dayParts) { d.b.UnservedPenalty, d.van.CostPerTime = new(2.0), 1 },
			vrp.ReasonCheaperToLeave, found, `Customer "B" is cheaper to leave: the best way found to deliver 5 adds 12 to the cost, and saves 10 in penalty.`},
		{func(d dayParts) { d.b.UnservedPenalty, d.van.CostPerTime = new(2.4), 1 },
			vrp.ReasonCheaperToLeave, found, `Customer "B" is as cheap to leave: the best way found to deliver 5 adds 12 to the cost, and saves 12 in penalty.`},
		// By way of A the road to B is free, so that the direct arc proves nothing.
		{func(d dayParts) { d.b.UnservedPenalty, d.Costs = new(1.0), []float64{0, 3, 99, 3, 0, 0, 3, 99, 0} },
			vrp.ReasonNotPlanned, found, `Customer "B" is 5 short, though the plan has room: delivering 5 adds 0 to the cost, and saves 5 in penalty.`},
		{func(d dayParts) {
			d.van.Count, d.b.Loads, d.van.LoadLimits = new(1), map[string]float64{"kg": 50}, map[string]float64{"kg": 35}
		}, vrp.ReasonNotPlanned, found, `Customer "B" is 5 short, though the plan has room: delivering 3 adds 6 to the cost, and saves 300 in penalty.`},
		{func(d dayParts) { d.van.Count, d.van.MaxDuration = new(1), new(17.0) },
			vrp.ReasonFleetFull, found, `Customer "B" is 5 short: no vehicle that may serve it was found to have room and time left.`},
		{func(d dayParts) {
			d.b.Demand, d.a.Demand, d.a.MaxVisits, d.van.Capacity = 0, 21, 2, 10
			d.trips[0].Visits[0].Quantity, d.trips[1].Visits[0].Quantity = 10, 10
		},
			vrp.ReasonVisitLimits, proven, `Customer "A" needs 3 visits for a demand of 21, as a vehicle holds 10, but accepts at most 2.`},
	} {
		in, trips := spoiledDay(test.change)
		in.UnservedPenalty, trips[1].Visits = new(100.0), trips[1].Visits[:1]
		evaluation, err := vrp.Evaluate(in, trips)
		if err != nil {
			t.Fatal(err)
		}
		want := vrp.Explanation{Reason: test.reason, Proven: test.proven, Text: test.text}
		if got := vrp.NewExplainer(in).Unserved(trips, evaluation.Unserved); !slices.Equal(got, []vrp.Explanation{want}) {
			t.Errorf("got  %+v\nwant %+v", got, want)
		}
	}
}

// shortInBest returns what the best plan leaves of an order.
func shortInBest(t *testing.T, in *vrp.Instance, customer int) int64 {
	best, _ := vrptest.DayOptimum(in)
	evaluation, err := vrp.Check(in, best)
	if err != nil {
		t.Fatalf("%s: %v", in.Name, err)
	}
	for _, short := range evaluation.Unserved {
		if short.Customer == customer {
			return short.Quantity
		}
	}
	return 0
}

func TestWhatIsProvenHoldsForTheBestPlan(t *testing.T) {
	proofs := map[vrp.Reason]int{}
	for seed := range uint64(150) {
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed))
		in.UnservedPenalty = new(float64(seed % 4))
		explainer := vrp.NewExplainer(in)
		for customer, open := range in.OpenDemands() {
			for quantity := open; quantity > 0; quantity-- {
				why := explainer.Unplanned([]vrp.Shortfall{{Customer: customer, Quantity: quantity}})[0]
				if !why.Proven {
					continue
				}
				proofs[why.Reason]++
				tempted := *in
				if why.Reason != vrp.ReasonCheaperToLeave { // then no penalty can change it
					tempted.Customers = slices.Clone(in.Customers)
					tempted.Customers[customer].UnservedPenalty = new(1e6)
				}
				if short := shortInBest(t, &tempted, customer); short < quantity {
					t.Errorf("%s: the best plan leaves %d, not %d: %s", in.Name, short, quantity, why.Text)
				}
				break
			}
		}
	}
	if len(proofs) < 3 {
		t.Errorf("too few kinds of proof: %v", proofs)
	}
}

func TestTheBestPlanHasNoRoomToGain(t *testing.T) {
	for seed := range uint64(150) {
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed)&^(vrptest.NonMetric|vrptest.Unreachable|vrptest.Rounded|vrptest.Breaks|vrptest.TravelTimes))
		in.UnservedPenalty = new(float64(seed % 8))
		best, _ := vrptest.DayOptimum(in)
		evaluation, err := vrp.Check(in, best)
		if err != nil {
			t.Fatal(err)
		}
		for _, why := range vrp.NewExplainer(in).Unserved(best.Routes, evaluation.Unserved) {
			if why.Reason == vrp.ReasonNotPlanned || why.Reason == 0 {
				t.Errorf("%s: %+v", in.Name, why)
			}
		}
	}
}

func BenchmarkUnserved(b *testing.B) {
	for _, customers := range []int{300, 3000, 50_000} {
		b.Run(fmt.Sprint(customers), func(b *testing.B) {
			in := vrptest.Realistic(1, customers, vrptest.Trips|vrptest.Windows|vrptest.Loads|vrptest.Shifts|vrptest.Breaks|vrptest.Penalty)
			routes := vrptest.DirectTrips(in)
			routes, _ = vrp.Trim(b.Context(), in, routes[:len(routes)/2])
			evaluation, err := vrp.Evaluate(in, routes)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				vrp.NewExplainer(in).Unserved(routes, evaluation.Unserved)
			}
		})
	}
}
