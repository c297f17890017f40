package vroom

import (
	"cmp"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/jsondoc"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// reader turns a problem into an instance.
type reader struct {
	*source.Builder
	*problem
	// depots and stops hold the place of each depot and of each customer.
	depots, stops []place
	measures      measures
	// secondsPerUnit is that of the instance's times.
	secondsPerUnit float64
}

// Read reads what [Opens] accepts. With matrices, times stay in seconds and a plan
// costs what it does in VROOM. Without, times become minutes and distances km.
func Read(b *source.Builder, at source.Origin, content string) error {
	p, err := parse(b, at, content)
	if err != nil {
		return err
	}
	r := &reader{Builder: b, problem: p, secondsPerUnit: 1}
	if !r.hasMatrices() {
		r.secondsPerUnit, b.PerHour = secondsPerHour/text.MinutesPerHour, true
	}
	if r.hasMatrices() && (b.Costs != nil || b.TravelTimes != nil) {
		return at.Errorf(source.Whole, "it has matrices of its own, by which its costs and times go; leave out %s and %s", source.Costs, source.TravelTimes)
	}
	if r.measures, err = chooseMeasures(p); err != nil {
		return cmp.Or(p.refusal(), err)
	}
	prices, pricingErr := r.choosePricing()
	r.notePriorities()
	if err := cmp.Or(r.addJobs(), r.addVehicles(prices)); err != nil {
		return cmp.Or(p.refusal(), err)
	}
	if err := cmp.Or(p.refusal(), pricingErr); err != nil {
		return err
	}
	return r.addPlaces(prices)
}

func (r *reader) time(seconds number) float64 { return float64(seconds) / r.secondsPerUnit }

func (r *reader) window(pair []number, in jsondoc.Value) (*pb.TimeWindow, error) {
	if len(pair) != 2 {
		return nil, in.Faultf("a time window is a start and an end, not %s", text.Count(len(pair), "number"))
	}
	return &pb.TimeWindow{Start: r.time(pair[0]), End: new(r.time(pair[1]))}, nil
}

// notePriorities tells what becomes of VROOM's unassigned jobs. Priorities choose only
// those, and so decide nothing where all are delivered.
func (r *reader) notePriorities() {
	if r.UnservedPenalty == nil {
		r.Notef("VROOM may leave jobs unassigned. Here all are delivered, unless %s is given.", source.UnservedPenalty)
		return
	}
	for _, j := range r.jobs {
		r.lackIf(j.Priority != r.jobs[0].Priority, "priority, where jobs may be left", j.in)
	}
}

func (r *reader) addJobs() error {
	for _, j := range r.jobs {
		at, err := r.placeOf(j.LocationIndex, j.Location, "location", j.in)
		if err != nil {
			return err
		}
		if at == nil {
			return j.in.Faultf("job %d has no %s", *j.ID, r.placeKey("location"))
		}
		c := &pb.Customer{Id: j.ID.String(), ServiceTime: r.time(j.Setup + j.Service), Skills: names(j.Skills)}
		c.Demand, c.Loads = r.measures.ofJob(j)
		describe(c, j.Description)
		for _, pair := range j.TimeWindows {
			window, err := r.window(pair, j.in)
			if err != nil {
				return err
			}
			c.Windows = append(c.Windows, window)
		}
		if len(c.Windows) == 1 {
			c.Window, c.Windows = c.Windows[0], nil
		}
		r.stops = append(r.stops, *at)
		r.AddSite(c, false, r.Origin, j.in.Line)
	}
	r.shareSetups()
	return nil
}

func describe(c *pb.Customer, description string) {
	const longestName = 256
	if len(description) <= longestName {
		c.Name = description
	} else {
		c.Details = map[string]string{"description": description}
	}
}

func names(skills []whole) (list []string) {
	for _, skill := range slices.Compact(slices.Sorted(slices.Values(skills))) {
		list = append(list, skill.String())
	}
	return list
}

// shareSetups makes a site of the jobs at one place that have a setup, which VROOM
// spends once for all. A site has one service time, so theirs goes by the amount.
func (r *reader) shareSetups() {
	together := map[placeKey][]int{}
	for i, at := range r.stops {
		together[at.key] = append(together[at.key], i)
	}
	countsTasks := slices.ContainsFunc(r.vehicles, func(v *vehicle) bool { return v.MaxTasks != nil })
	var unshared []string
	for i, j := range r.jobs {
		others, c := together[r.stops[i].key], r.Instance.GetCustomers()[i]
		if len(others) == 1 || j.Setup == 0 {
			continue
		}
		if countsTasks || slices.ContainsFunc(others, func(other int) bool { return r.jobs[other].Setup != j.Setup }) {
			unshared = append(unshared, c.GetId())
			continue
		}
		c.Site = "at job " + r.Instance.GetCustomers()[others[0]].GetId()
		c.ServiceTime, c.ServiceTimePerAmount = r.time(j.Setup), r.time(j.Service)/c.GetDemand()
		r.stops[i] = r.stops[others[0]]
	}
	if unshared != nil {
		r.Notef("The jobs %s are given their setup even after another job at the same place, which VROOM would save.", text.SomeOf(unshared))
	}
}
