// Package plan holds a plan that is being changed: its routes and days, the edits that
// can be taken back, and the one evaluator that prices every change.
package plan

import (
	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/random"
)

// State is one plan being changed in place, by one thread. Changes pile up until
// [State.Commit] keeps them or [State.Undo] takes them back.
type State struct {
	// Problem is a copy, which saves every move a pointer to follow.
	model.Problem
	Rand random.Source
	// Prices may change only while nothing is uncommitted.
	Prices Prices
	// Thorough makes the evaluator pass over nothing by chance.
	Thorough bool

	// Routes and Days may be empty ones.
	Routes     []*Route
	Days       []*Day
	Deliveries []Delivery
	// Spare counts the vehicles not in use, by kind.
	Spare []int
	// Used counts the routes that are not empty.
	Used int
	// Cost is the true cost of the committed plan, and Breaches counts its days that are
	// too full or late.
	Cost     float64
	Breaches int

	journal
	idleRoutes []*Route // the empty ones that are not touched
	idleDays   []*Day
	// unused holds, by kind, a day without trips for trying out a new vehicle.
	unused []Day
	// stopsAt counts the stops at each rationed site.
	stopsAt []int

	flow
	rows       model.Rows
	candidates []candidate
	timetable  model.Timetable
	edited     []model.Visit
	trials     trials
}

// Delivery is how far an order is served.
type Delivery struct {
	Routes  []*Route
	Missing int64
	// Price is the cost of each missing unit, +Inf where none may be missing.
	Price float64
	// cheapestTrip is 0 until it is needed.
	cheapestTrip float64
	queued       bool
}

// Owed returns the penalty for what an order is missing.
func (d *Delivery) Owed() float64 { return d.owedFor(d.Missing) }

func (d *Delivery) owedFor(missing int64) float64 {
	if missing == 0 {
		return 0
	}
	return d.Price * float64(missing)
}

// New returns a state without routes.
func New(p *model.Problem) (s State) {
	s = State{Problem: *p, Deliveries: make([]Delivery, len(p.Nodes)), Spare: make([]int, len(p.Kinds)), unused: make([]Day, len(p.Kinds))}
	const usualRoutes = 4
	links := make([]*Route, usualRoutes*len(p.Nodes))
	for i := range s.Deliveries {
		s.Deliveries[i].Routes = links[usualRoutes*i:][:0:usualRoutes]
	}
	for i := range s.unused {
		s.unused[i].reset(&p.Kinds[i])
	}
	if p.Rationed {
		s.stopsAt = make([]int, len(p.Sites))
	}
	s.trials.byType = make([]trial, len(p.Instance.VehicleTypes))
	s.Clear()
	return s
}

// Clear empties the plan. What the state held before has no effect on what follows.
func (s *State) Clear() {
	s.forget()
	s.Routes, s.idleRoutes, s.Days, s.idleDays = s.Routes[:0], s.idleRoutes[:0], s.Days[:0], s.idleDays[:0]
	s.Used, s.wasUsed, s.Cost, s.Breaches = 0, 0, 0, 0
	clear(s.stopsAt)
	for i := range s.Kinds {
		s.Spare[i] = s.Kinds[i].Count
	}
	for i := range s.Deliveries {
		d := &s.Deliveries[i]
		d.Routes, d.Missing, d.Price = d.Routes[:0], s.Nodes[i].Demand, s.Nodes[i].Penalty
	}
}

// RandomOrder returns any order.
func (s *State) RandomOrder() int32 { return s.First + int32(s.Rand.Below(s.Size())) }

// recycle takes an idle item, or else adds one to all. Those that were cleared wait in
// its spare capacity, with their buffers.
func recycle[T any](all, idle *[]*T) *T {
	if last := len(*idle) - 1; last >= 0 {
		item := (*idle)[last]
		*idle = (*idle)[:last]
		return item
	}
	count := len(*all)
	if count == cap(*all) || (*all)[:count+1][count] == nil {
		*all = append(*all, new(T))
	}
	*all = (*all)[:count+1]
	return (*all)[count]
}
