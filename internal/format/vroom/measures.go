package vroom

import (
	"fmt"
	"slices"
)

// measures says how VROOM's lists of amounts become a demand and loads.
type measures struct {
	// demand is the index of the first amount that every job and vehicle has some of.
	// If it is none, all amounts are loads, and capacity is enough for all demand.
	demand   int
	capacity float64
}

const none = -1

func chooseMeasures(p *problem) (measures, error) {
	size := len(p.vehicles[0].Capacity)
	for _, v := range p.vehicles {
		if len(v.Capacity) != size {
			return measures{}, v.in.Faultf("capacity has a length of %d, and the first vehicle's of %d", len(v.Capacity), size)
		}
	}
	m := measures{demand: none}
	for _, j := range p.jobs {
		if len(j.Delivery) != size && len(j.Delivery) > 0 {
			return m, j.in.Faultf("delivery has a length of %d, and the vehicles' capacity of %d", len(j.Delivery), size)
		}
		m.capacity += steps(j)
	}
	for i := 0; i < size && m.demand == none; i++ {
		if !slices.ContainsFunc(p.jobs, func(j *job) bool { return len(j.Delivery) == 0 || j.Delivery[i] <= 0 }) &&
			!slices.ContainsFunc(p.vehicles, func(v *vehicle) bool { return v.Capacity[i] <= 0 }) {
			m.demand = i
		}
	}
	return m, nil
}

// steps is a job's first amount above 0, or else 1: VROOM visits a job that has none.
func steps(j *job) float64 {
	if i := slices.IndexFunc(j.Delivery, func(n number) bool { return n > 0 }); i >= 0 {
		return float64(j.Delivery[i])
	}
	return 1
}

func (m measures) ofJob(j *job) (demand float64, loads map[string]float64) {
	return m.divide(j.Delivery, steps(j))
}

func (m measures) ofVehicle(v *vehicle) (capacity float64, limits map[string]float64) {
	return m.divide(v.Capacity, max(m.capacity, 1))
}

func (m measures) divide(amounts []number, otherwise float64) (main float64, others map[string]float64) {
	main, others = otherwise, map[string]float64{}
	for i, amount := range amounts {
		if i == m.demand {
			main = float64(amount)
		} else {
			others[fmt.Sprint("amount ", i+1)] = float64(amount)
		}
	}
	return main, others
}
