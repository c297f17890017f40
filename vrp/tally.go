package vrp

// tally counts what a plan's days use up between them.
type tally struct {
	in        *Instance
	vehicles  []int64 // by vehicle type
	delivered []int64 // by customer
	stops     []int64 // by customer, where a site's first order stands for all
	firstAt   map[string]int
	// changes are those since the latest call to add.
	changes []change
}

type change struct {
	counter *int64
	by      int64
}

func newTally(in *Instance) *tally {
	return &tally{
		in:        in,
		vehicles:  make([]int64, len(in.VehicleTypes)),
		delivered: make([]int64, len(in.Customers)),
		stops:     make([]int64, len(in.Customers)),
		firstAt:   map[string]int{},
	}
}

// add counts a day's trips from the given one on, until one breaks a rule.
func (t *tally) add(d *day, from int) *breach {
	t.changes = t.changes[:0]
	for trip := from; trip < len(d.trips); trip++ {
		for _, r := range planRules {
			if broken := r.checkPlan(t, d, trip); broken != nil {
				return broken.on(trip)
			}
		}
	}
	return nil
}

// raise returns the counter's new value.
func (t *tally) raise(counter *int64, by int64) int64 {
	t.changes = append(t.changes, change{counter, by})
	*counter += by
	return *counter
}

// undo takes back the latest call to add.
func (t *tally) undo() {
	for _, c := range t.changes {
		*c.counter -= c.by
	}
	t.changes = t.changes[:0]
}
