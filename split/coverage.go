package split

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
)

// Coverage is the share of the ways to divide an order among at most k vehicles
// that a set of pieces can form. A way is a partition: the vehicles have no names.
type Coverage struct {
	// Known is false if the work allowed did not suffice even for an estimate.
	Known bool
	// Share runs from 0 to 1.
	Share float64
	// Samples is the number of ways drawn uniformly at random to estimate Share,
	// or 0 if it is exact.
	Samples int
}

// Work is counted in elementary steps rather than time, so results repeat.
const (
	workPerOrder    = 4 << 20
	workPerInstance = 32 << 20
	leastWork       = 64 << 10

	mostEnumerated = 20_000
	mostSamples    = 1000
	leastSamples   = 20
)

// Cover measures the coverage of positive pieces in any order: exactly if the ways
// are few or the pieces lossless, and otherwise from a sample with a fixed seed.
func Cover(pieces []int64, k int) Coverage {
	largestFirst := slices.SortedFunc(slices.Values(pieces), func(a, b int64) int { return cmp.Compare(b, a) })
	coverage, _ := cover(largestFirst, k, workPerOrder)
	return coverage
}

// Coverage returns [Cover] of each customer's pieces for Report.MaxTrucks. The
// work for the whole instance is bounded, so many different orders get smaller
// samples and, at the extreme, none.
func (e *Expansion) Coverage() []Coverage {
	keys, pending := make([]string, len(e.Pieces)), map[string]bool{}
	for i, pieces := range e.Pieces {
		keys[i] = fmt.Sprint(pieces)
		pending[keys[i]] = true
	}
	all, known := make([]Coverage, len(keys)), map[string]Coverage{}
	left := int64(workPerInstance)
	for i, key := range keys {
		if pending[key] {
			coverage, used := cover(e.Pieces[i], e.Report.MaxTrucks, min(left, workPerOrder, max(leastWork, left/int64(len(pending)))))
			known[key], left = coverage, left-used
			delete(pending, key)
		}
		all[i] = known[key]
	}
	return all
}

func cover(pieces []int64, k int, work int64) (_ Coverage, used int64) {
	var demand int64
	for _, piece := range pieces {
		demand += piece
	}
	parts := min(int64(max(k, 1)), demand)
	if formsAll(pieces, parts) {
		return Coverage{Known: true, Share: 1}, 0
	}
	if parts*leastSamples > work {
		return Coverage{}, 0
	}
	p := newPacker(pieces, work/2)
	coverage := p.enumerate(demand, int(parts))
	if p.work += work - work/2; !coverage.Known {
		coverage = p.sample(demand, int(parts))
	}
	return coverage, work - p.work
}

func (p *packer) enumerate(demand int64, k int) Coverage {
	if !fewPartitions(demand, k, min(mostEnumerated, p.work/int64(k))) {
		return Coverage{}
	}
	var ways, formed float64
	for shares := range partitions(demand, k) {
		if ways++; p.forms(shares) {
			formed++
		}
		if p.work < 0 {
			return Coverage{}
		}
	}
	return Coverage{Known: true, Share: formed / ways}
}

func (p *packer) sample(demand int64, k int) Coverage {
	sampler := newSampler(demand, k, rand.New(rand.NewPCG(uint64(demand), uint64(k))))
	samples, formed := 0, 0
	for samples < mostSamples {
		p.work -= sampler.work()
		shares, accepted := sampler.try()
		forms := accepted && p.forms(shares)
		if p.work < 0 {
			break
		}
		if accepted {
			samples++
		}
		if forms {
			formed++
		}
	}
	if samples < leastSamples {
		return Coverage{}
	}
	return Coverage{Known: true, Share: float64(formed) / float64(samples), Samples: samples}
}
