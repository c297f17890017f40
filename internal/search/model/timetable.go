package model

import (
	"math"
	"math/bits"
	"slices"

	"github.com/splitroute/splitroute/internal/search/segment"
	"github.com/splitroute/splitroute/vrp"
)

// MaxBreaks is the most breaks in a day.
const MaxBreaks = 6

// The work for each stop is bounded. A day beyond these bounds still gets a timetable that
// can be driven, though it may not be the shortest.
const (
	// mostInAnyOrder is the most breaks that are tried in every order. More are taken as they fall due.
	mostInAnyOrder = 3
	// mostCourses is how many courses are followed for each set of breaks taken, and
	// fewestCourses the same where there are more breaks than that.
	mostCourses, fewestCourses = 6, 2
)

func (s *Shift) width() int {
	if len(s.breaks) > mostInAnyOrder {
		return fewestCourses
	}
	return mostCourses
}

// Course is one way through a day so far: a choice of windows, and of places for breaks.
type Course struct {
	time segment.Time
	// rested has a bit for each break that is taken, or lies before the day.
	rested uint8
}

// open lets the day start at a time, or later, when some breaks lie before it.
func (s *Shift) open(first float64) {
	s.Opening, s.Courses = notBefore(first), nil
	from := func(start float64) {
		c := Course{time: notBefore(start)}
		for i, b := range s.breaks {
			if b.Window.Start+b.Duration <= start+Grace {
				c.rested |= 1 << i
			}
		}
		s.Courses = append(s.Courses, c)
	}
	from(first)
	for _, b := range s.breaks {
		if over := b.Window.Start + b.Duration; over > first {
			from(over)
		}
	}
}

func notBefore(time float64) segment.Time {
	return segment.Task(vrp.Window{Start: time, End: math.Inf(1)}, 0)
}

// Timetable times a day whose breaks and windows leave choices that one segment cannot
// hold. It follows the courses that may turn out best, and of late ones the least late.
type Timetable struct {
	// Courses have come as far as the last trip added.
	Courses []Course

	kind *Kind
	// next holds the courses after the task in hand, by the breaks taken, of which
	// reached has a bit for each.
	next      [1 << MaxBreaks][]segment.Time
	reached   uint64
	leastWarp float64
}

// task is work that nothing interrupts, and the drive that leads to it.
type task struct {
	drive float64
	work  segment.Time
	// windows, if not nil, are the parts of the work's hours in which it may start.
	windows []vrp.Window
}

// Resume goes on from some courses of a vehicle's day.
func (t *Timetable) Resume(k *Kind, courses []Course) {
	t.kind, t.Courses = k, append(t.Courses[:0], courses...)
}

// Add adds a trip that ends at a terminal.
func (t *Timetable) Add(p *Problem, stops []Visit, end int32) {
	units := int64(0)
	for _, v := range stops {
		units += v.Quantity
	}
	t.add(p, t.kind.Load(units, p.Release(stops)), stops, end)
}

func (t *Timetable) add(p *Problem, loading segment.Time, stops []Visit, end int32) {
	at, pending := t.kind.Start, task{work: loading}
	for _, v := range stops {
		if call := p.Call(at, v.Node, v.Quantity); p.OneVisit(at, v.Node) {
			pending.work = pending.work.Then(0, call)
		} else {
			t.do(&pending)
			pending = task{p.Drive(t.kind, at, v.Node, p.Arc(at, v.Node)), call, p.Nodes[v.Node].windows}
		}
		at = v.Node
	}
	t.do(&pending)
	t.do(&task{drive: p.Drive(t.kind, at, end, p.Arc(at, end)), work: p.Nodes[end].Stop(0)})
}

// Timing judges the day, which ends here.
func (t *Timetable) Timing() Timing {
	best := Timing{Lateness: math.Inf(1)}
	for _, c := range t.Courses {
		timing := t.kind.Timing(c.time.Then(0, t.kind.Closing))
		if timing.Lateness < best.Lateness || timing.Lateness == best.Lateness && timing.Duration < best.Duration {
			best = timing
		}
	}
	return best
}

func (t *Timetable) do(to *task) {
	if c := &t.Courses[0]; len(t.Courses) == 1 && to.windows == nil && bits.OnesCount8(c.rested) == len(t.kind.breaks) {
		c.time = c.time.Then(to.drive, to.work) // nothing to choose
		return
	}
	t.leastWarp = math.Inf(1)
	for _, c := range t.Courses {
		t.work(c.time.Driving(to.drive), c.rested, to)
		t.rest(c.time, segment.Anytime, c.rested, to)
	}
	t.Courses = t.Courses[:0]
	for ; t.reached != 0; t.reached &= t.reached - 1 {
		rested := bits.TrailingZeros64(t.reached)
		for _, time := range t.next[rested] {
			if time.Warp <= t.leastWarp+Grace {
				t.Courses = append(t.Courses, Course{time, uint8(rested)})
			}
		}
		t.next[rested] = t.next[rested][:0]
	}
}

// rest goes on to a task with one more break on the way, and then with each further one.
func (t *Timetable) rest(from, rests segment.Time, rested uint8, to *task) {
	breaks := t.kind.breaks
	for i := bits.TrailingZeros8(^rested); i < len(breaks); i++ {
		if rested&(1<<i) != 0 {
			continue
		}
		more := rests.Then(0, segment.Task(breaks[i].Window, breaks[i].Duration))
		if arrived := from.Then(0, more.OnTheWay(to.drive)); arrived.Warp <= t.leastWarp+Grace {
			t.work(arrived, rested|1<<i, to)
			t.rest(from, more, rested|1<<i, to)
		}
		if len(breaks) > mostInAnyOrder {
			return
		}
	}
}

// work does a task in each window that some start needs.
func (t *Timetable) work(arrived segment.Time, rested uint8, to *task) {
	if to.windows == nil {
		t.keep(arrived.Then(0, to.work), rested)
	}
	tried := 0
	for i, window := range to.windows {
		if window.End+Grace < arrived.EarliestEnd && i < len(to.windows)-1 {
			continue
		}
		t.keep(arrived.Then(0, segment.Task(window, to.work.Span)), rested)
		if tried++; tried == t.kind.width() || arrived.LatestStart+arrived.Span <= window.End {
			return
		}
	}
}

// keep adds a course, which must still be able to take or outlast its other breaks.
func (t *Timetable) keep(time segment.Time, rested uint8) {
	if due := bits.TrailingZeros8(^rested); due < len(t.kind.breaks) {
		time = time.Then(0, segment.Time{LatestStart: t.kind.breaks[due].Window.End})
	}
	if time.Warp > t.leastWarp+Grace {
		return
	}
	t.leastWarp, t.reached = min(t.leastWarp, time.Warp), t.reached|1<<rested
	others := t.next[rested]
	for i := len(others) - 1; i >= 0; i-- {
		if others[i].Warp > t.leastWarp+Grace || absorb(&time, others[i]) {
			others[i] = others[len(others)-1]
			others = others[:len(others)-1]
		}
	}
	if others = append(others, time); len(others) > t.kind.width() {
		idlest := idlest(others)
		others = slices.Delete(others, idlest, idlest+1)
	}
	t.next[rested] = others
}

// absorb makes a course stand for another too, if one course can be the better of the
// two from every start.
func absorb(course *segment.Time, other segment.Time) bool {
	const noise = Grace / 1000 // what the order of a sum can change
	first, second := *course, other
	if second.EarliestEnd < first.EarliestEnd {
		first, second = second, first
	}
	switch {
	case first.Span > second.Span+noise:
		return false
	case first.LatestStart >= second.LatestStart:
	case first.Span >= second.Span-noise && second.EarliestEnd <= max(first.LatestStart+first.Span, first.EarliestEnd):
		first.LatestStart = second.LatestStart // the second takes over without a wait
	default:
		return false
	}
	*course = first
	return true
}

// idlest returns the longest course but for the one that ends first, which keeps most windows.
func idlest(courses []segment.Time) (index int) {
	first, longest := 0, -1.0
	for i, c := range courses {
		if c.EarliestEnd < courses[first].EarliestEnd {
			first = i
		}
	}
	for i, c := range courses {
		if i != first && c.Duration() > longest {
			index, longest = i, c.Duration()
		}
	}
	return index
}
