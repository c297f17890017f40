package search

import (
	"fmt"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func eachShape(b *testing.B, bench func(b *testing.B, s *state)) {
	for _, shape := range []struct {
		name  string
		rules vrptest.Rules
	}{{"plain", 0}, {"windows", vrptest.Windows}, {"road", vrptest.Road}, {"day", distributor}, {"breaks", distributor | vrptest.Breaks}} {
		b.Run(shape.name, func(b *testing.B) {
			s := started(vrptest.Realistic(1, 300, shape.rules), true)
			b.ReportAllocs()
			bench(b, s)
		})
	}
}

func BenchmarkStep(b *testing.B) {
	eachShape(b, func(b *testing.B, s *state) {
		for b.Loop() {
			s.step(s.randomOrder(), s.scale*s.rng.exponential()/4)
		}
	})
}

func BenchmarkCheapestGap(b *testing.B) {
	eachShape(b, func(b *testing.B, s *state) {
		for b.Loop() {
			if r, order := s.deliveries[s.randomOrder()].routes[0], s.randomOrder(); r.find(order) < 0 {
				s.positionFor(r, order, 1)
			}
		}
	})
}

func BenchmarkRoom(b *testing.B) {
	eachShape(b, func(b *testing.B, s *state) {
		for b.Loop() {
			s.full++
			s.room(s.deliveries[s.randomOrder()].routes[0], s.randomOrder(), s.maxCapacity)
		}
	})
}

// BenchmarkFirstPlan shows that setting up grows about as fast as the instance.
func BenchmarkFirstPlan(b *testing.B) {
	for _, customers := range []int{200, 2000, 20_000} {
		b.Run(fmt.Sprint(customers), func(b *testing.B) {
			in := vrptest.Realistic(1, customers, 0)
			b.ReportAllocs()
			for b.Loop() {
				if err := (Engine{}).Solve(b.Context(), in, vrp.Options{IterationLimit: 1}, func(vrp.Incumbent) {}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
