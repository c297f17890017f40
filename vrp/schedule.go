package vrp

// schedule writes the timetable out, into the schedule of each trip. From the
// day's start on, everything happens as early as it can.
func (d *day) schedule(of func(trip int) *Schedule) {
	times := d.times()
	now, rests := clock{since: times.start}, times.rests
	var s *Schedule
	for i := range d.tasks {
		t := &d.tasks[i]
		driving := t.driving
		arrival := now.time() + driving
		// Until the next trip is loading, s is still the one before, which lists these breaks.
		for ; len(rests) > 0 && rests[0].task == i; rests = rests[1:] {
			b, free := d.kind().Breaks[rests[0].index], now.time()
			start := now.waitUntil(b.Window.Start)
			if driving -= min(driving, start-free); driving > 0 {
				arrival += b.Duration
			}
			s.Breaks = append(s.Breaks, BreakTaken{Index: rests[0].index, StartTime: start})
			now.busy += b.Duration
		}
		now.busy += driving
		start := now.waitUntil(nextWindow(t.windows(), now.time()).Start)
		now.busy += t.lasts

		if t.visit == loading {
			route := d.trips[t.trip]
			s = of(t.trip)
			*s = Schedule{Load: route.load(), StartTime: start, Stops: make([]Stop, len(route.Visits)), Locked: t.trip < len(d.locks)}
			if s.Locked {
				s.StartTime = d.locks[t.trip].StartTime // to the last bit
			}
		} else if t.visit != homecoming {
			s.Stops[t.visit] = Stop{Distance: t.distance, ArrivalTime: min(arrival, start), StartTime: start}
		}
		s.Distance, s.EndTime = s.Distance+t.distance, now.time()
	}
}

// clock holds a time as a start plus the time spent since, as a label does.
type clock struct{ since, busy float64 }

func (c *clock) time() float64 { return c.since + c.busy }

// waitUntil returns the time after the wait.
func (c *clock) waitUntil(time float64) float64 {
	c.since = max(c.since, time-c.busy)
	return max(c.time(), time)
}

// nextWindow returns the first window that has not ended, or else the last.
func nextWindow(windows []Window, time float64) Window {
	for len(windows) > 1 && late(time, windows[0].End) {
		windows = windows[1:]
	}
	return windows[0]
}
