package lkh

import (
	"context"
	"math"
)

// LKH-3 keeps weights in C ints, and at PRECISION = 1 uses 2^30 for an arc of its
// own that it rules out. It adds them up in 64 bits.
const (
	longestWeight = 1_000_000
	barredWeight  = 100 * longestWeight
	latestTime    = 1e13
)

// weights are a problem's costs and times as whole numbers. One matrix serves for
// both, so a time is counted as the cost of driving that long.
type weights struct {
	*problem
	// place numbers the different locations, by node up to the last stop. The depot is 0.
	place  []int
	places []int // the customer at each place
	// matrix holds blurred weights. Others are worked out as they are needed.
	matrix []int32
	// symmetric problems take LKH-3 half the nodes.
	symmetric bool
	scale     float64
	// launch is the fixed cost, as a weight on each arc from the depot.
	launch int32
	// folded says, by place, that the service time is on the arcs that leave.
	folded []bool
}

func newWeights(ctx context.Context, p *problem) (*weights, error) {
	w := &weights{problem: p, place: make([]int, firstStop+len(p.stops)), places: []int{depot}, folded: []bool{false}}
	known := map[int]int{}
	for i, stop := range p.stops {
		place, repeated := known[stop.Customer]
		if !repeated {
			place, known[stop.Customer] = len(w.places), len(w.places)
			w.places, w.folded = append(w.places, stop.Customer), append(w.folded, false)
		}
		w.place[firstStop+i], w.folded[place] = place, repeated && p.timed && !p.serviceOnStops
	}
	if err := w.chooseScale(ctx); err != nil {
		return nil, err
	}
	if p.noise == 0 {
		return w, nil
	}
	return w, w.blur(ctx)
}

// length is an arc's cost with any service folded in, or +Inf if it is of no use.
func (w *weights) length(from, to int) float64 {
	cost := w.cost(w.places[from], w.places[to])
	switch {
	case w.ceiling > 0 && cost > w.ceiling, w.vast > 0 && cost > w.vast:
		return math.Inf(1)
	case w.folded[from] && from != to:
		return cost + w.service(w.places[from])*w.speed
	}
	return cost
}

// chooseScale takes a power of ten, so that decimal data stays exact.
func (w *weights) chooseScale(ctx context.Context) error {
	longest, lastOpening := 0.0, 0.0
	w.symmetric = !w.timed
	for from, customer := range w.places {
		if err := ctx.Err(); err != nil {
			return err
		}
		for to := range from {
			out, back := w.length(from, to), w.length(to, from)
			w.symmetric = w.symmetric && out == back
			for _, length := range [...]float64{out, back} {
				if !math.IsInf(length, 1) {
					longest = max(longest, length)
				}
			}
		}
		if w.timed {
			lastOpening = max(lastOpening, (w.hours(customer).Start-w.departure+w.service(customer))*w.speed)
		}
	}
	const finest = 1e-290 // keeps the scale finite
	w.scale = math.Pow(10, math.Floor(math.Log10(longestWeight/max(longest, lastOpening*longestWeight/latestTime, finest))))
	// Past ten times the longest arc, a fixed cost says no more than "save a vehicle".
	w.launch = int32(min(math.Round(w.kind.FixedCost*w.scale), 10*longestWeight))
	return nil
}

func (w *weights) blur(ctx context.Context) error {
	n := len(w.places)
	w.matrix = make([]int32, n*n)
	for from := range n {
		if err := ctx.Err(); err != nil {
			return err
		}
		for to := range from {
			change := w.noise * (2*w.random.Float64() - 1)
			w.matrix[from*n+to], w.matrix[to*n+from] = w.weigh(from, to, change), w.weigh(to, from, change)
		}
	}
	return nil
}

// weigh changes the cost of an arc by the given share.
func (w *weights) weigh(from, to int, change float64) int32 {
	length := w.length(from, to)
	if math.IsInf(length, 1) {
		return barredWeight
	}
	length += change * w.cost(w.places[from], w.places[to])
	weight := int32(roundUp(length * w.scale))
	switch {
	case w.symmetric && (from == 0 || to == 0):
		return weight + w.launch/2
	case from == 0:
		return weight + w.launch
	}
	return weight
}

func (w *weights) between(from, to int) int32 {
	if w.matrix == nil {
		return w.weigh(from, to, 0)
	}
	return w.matrix[from*len(w.places)+to]
}

// window is a node's hours, counted from the departure and after the launch. Times
// round to the safe side, so that a tour on time for LKH-3 is truly on time.
func (w *weights) window(node int) (earliest, latest int64) {
	hours := w.hours(w.customer(node))
	weigh := func(time float64) float64 {
		return max(0, min((time-w.departure)*w.speed*w.scale, 100*latestTime)) + float64(w.launch)
	}
	latest = roundDown(weigh(hours.End))
	if w.customer(node) == depot {
		return 0, latest
	}
	return min(roundUp(weigh(hours.Start)), latest), latest
}

// dwell is the service time that a node itself carries.
func (w *weights) dwell(node int) int64 {
	customer := w.customer(node)
	if w.folded[w.place[node]] || w.customer(node+1) == customer && w.serviceOnStops {
		return 0
	}
	return roundUp(w.service(customer) * w.speed * w.scale)
}

// slop forgives the error of a floating-point product, such as 0.1*3*10.
const slop = 1e-6

func roundUp(x float64) int64   { return int64(math.Ceil(x - slop)) }
func roundDown(x float64) int64 { return int64(math.Floor(x + slop)) }
