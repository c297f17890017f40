package plain

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// earliestStart is when the first trip may start loading, releases aside.
func (p *Problem) earliestStart() float64 {
	kind := p.Vehicle()
	return max(p.Depots[kind.Depot].Hours().Start, kind.Hours().Start, p.Now)
}

// dropBreaks keeps only the breaks that some day has to take.
func (p *Problem) dropBreaks() {
	kind := p.Vehicle()
	start, end := p.earliestStart(), kind.Hours().End
	if last := p.Depots[*cmp.Or(kind.EndDepot, &kind.Depot)]; !kind.OpenRoute {
		end = min(end, last.Hours().End+last.ServiceTime)
	}
	kind.Breaks = slices.DeleteFunc(slices.Clone(kind.Breaks), func(b vrp.Break) bool {
		return b.Window.Start+b.Duration <= start || b.Window.End >= end
	})
}

// dropIdleTimes drops loading at other depots and, where time decides nothing, all
// that only takes time or delays.
func (p *Problem) dropIdleTimes() {
	kind, timed := p.Vehicle(), p.Timed()
	for i := range p.Depots {
		if i != kind.Depot || !timed {
			p.Depots[i].LoadingTime, p.Depots[i].LoadingTimePerAmount = 0, 0
		}
	}
	if timed {
		return
	}
	p.Now, kind.Shift, kind.SpeedFactor = 0, nil, 0
	for c := range p.orders {
		if c.ReleaseTime, c.ServiceTimePerAmount = 0, 0; len(c.Windows) > 1 {
			c.Windows = nil
		}
	}
}

// foldHours makes the depot's hours of all that says when a day of one trip can
// start and must end. The day then starts once loading is over.
func (p *Problem) foldHours() {
	kind := p.Vehicle()
	depot, start := &p.Depots[kind.Depot], p.earliestStart()
	firstRelease, lastRelease := math.Inf(1), 0.0
	for c := range p.orders {
		firstRelease, lastRelease = min(firstRelease, c.ReleaseTime), max(lastRelease, c.ReleaseTime)
	}
	if lastRelease > max(start, firstRelease) || kind.Trips() > 1 || len(kind.Breaks) > 0 || kind.CostPerTime != 0 || p.Uses(vrp.FieldEndDepot) {
		return
	}
	hours := vrp.Window{Start: max(start, lastRelease) + depot.LoadingTime, End: depot.Hours().End}
	if !kind.OpenRoute {
		hours.End = min(hours.End, kind.Hours().End-depot.ServiceTime)
	} else if !p.endStopsBy(kind.Hours().End) {
		return
	}
	if hours != depot.Hours() {
		depot.Window = &hours
	}
	if kind.MaxDuration != nil {
		kind.MaxDuration = new(*kind.MaxDuration - depot.LoadingTime)
	}
	p.Now, kind.Shift, depot.LoadingTime = 0, nil, 0
	for c := range p.orders {
		c.ReleaseTime = 0
	}
}

// endStopsBy closes each window so that its service is over by a time. It changes
// nothing if some order's hours or service are too varied for that.
func (p *Problem) endStopsBy(end float64) bool {
	if math.IsInf(end, 1) {
		return true
	}
	for c := range p.orders {
		if len(c.Windows) > 1 || c.Address != "" || c.ServiceTimePerAmount > 0 || c.Hours().Start+c.ServiceTime > end {
			return false
		}
	}
	for c := range p.orders {
		c.Windows = []vrp.Window{{Start: c.Hours().Start, End: min(c.Hours().End, end-c.ServiceTime)}}
	}
	return true
}

// foldSpeed makes one speed of the instance's and the vehicles' factor.
func (p *Problem) foldSpeed() {
	if kind := p.Vehicle(); kind.SpeedFactor != 0 && p.TravelTimes == nil {
		p.Speed, kind.SpeedFactor = cmp.Or(p.Speed, 1)*kind.SpeedFactor, 0
	}
}
