package vrp

import (
	"fmt"
	"math"
)

// task is a piece of work that nothing interrupts, and the drive that leads to it.
type task struct {
	// visit is an index into the trip's visits, or loading or homecoming.
	trip, visit int
	location    int
	distance    float64
	driving     float64
	lasts       float64
	// The task starts in one of several windows or, if that is nil, in the only one.
	several []Window
	only    [1]Window
}

const (
	loading    = -1
	homecoming = -2
)

func (t *task) windows() []Window {
	if t.several != nil {
		return t.several
	}
	return t.only[:]
}

// closes returns the latest time at which the task may start.
func (t *task) closes() float64 { return t.windows()[len(t.windows())-1].End }

// customer returns the index of the customer that a task serves, or none.
func (d *day) customer(t *task) int { return max(t.location-len(d.in.Depots), none) }

// listTasks spells the trips out as tasks.
func (d *day) listTasks() {
	in, kind := d.in, d.kind()
	d.tasks, d.timed = d.tasks[:0], false
	for trip, route := range d.trips {
		t := d.addTask(trip, loading, kind.Depot)
		t.lasts, t.only[0] = in.LoadingTime(route), d.loadingWindow(trip)
		for i, v := range route.Visits {
			c := &in.Customers[v.Customer]
			t = d.addTask(trip, i, in.Location(v.Customer))
			t.lasts, t.only[0] = in.VisitTime(route, i), c.Hours()
			if len(c.Windows) > 1 {
				t.several = c.Windows
			}
		}
		end, returns := kind.Depot, true
		if trip == len(d.trips)-1 && !d.goesOn {
			end, returns = kind.LastDepot()
		}
		if returns {
			t = d.addTask(trip, homecoming, end)
			t.lasts, t.only[0] = in.Depots[end].ServiceTime, Window{End: in.Depots[end].Hours().End}
		}
	}
	d.listed += len(d.tasks)
}

func (d *day) addTask(trip, visit, location int) *task {
	d.tasks = append(d.tasks, task{trip: trip, visit: visit, location: location})
	t := &d.tasks[len(d.tasks)-1]
	if visit != loading {
		from := d.tasks[len(d.tasks)-2].location
		t.distance = d.in.Cost(from, location)
		t.driving = d.kind().drivingTime(d.in.travelTimeAt(from, location, t.distance))
	}
	return t
}

// hold keeps a trip from starting before a time.
type hold struct {
	until float64
	// words is a format for the time and then the subject.
	words, subject string
}

// latestHold returns what keeps a trip from starting the longest.
func (d *day) latestHold(trip int) hold {
	latest := d.held
	for _, r := range holdRules {
		if h := r.holds(d, trip); h.until > latest.until {
			latest = h
		}
	}
	return latest
}

func (d *day) loadingWindow(trip int) Window {
	if trip < len(d.locks) {
		return Window{d.locks[trip].StartTime, d.locks[trip].StartTime}
	}
	return Window{d.latestHold(trip).until, math.Inf(1)}
}

// whyNoSooner ends a sentence about lateness with what holds a trip back, unless
// that is only the depot's opening.
func (d *day) whyNoSooner(trip int) string {
	latest := d.latestHold(trip)
	switch {
	case trip < len(d.locks):
		return fmt.Sprintf(" (the trip is locked to start at %s)", d.in.moment(d.locks[trip].StartTime))
	case latest.until <= holdUntilOpen(d, trip).until:
		return ""
	}
	return fmt.Sprintf(" (%s)", d.in.holdWords(latest))
}

// opens returns the earliest start of the day.
func (d *day) opens() float64 { return d.tasks[0].only[0].Start }

// busy returns the time that the day's driving and tasks take, without waits or breaks.
func (d *day) busy() (busy float64) {
	for i := range d.tasks {
		busy += d.tasks[i].driving + d.tasks[i].lasts
	}
	return busy
}

func (d *day) distance() (distance float64) {
	for i := range d.tasks {
		distance += d.tasks[i].distance
	}
	return distance
}
