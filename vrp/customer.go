package vrp

// Customer is one order.
type Customer struct {
	Site
	Demand int64
	// MaxVisits limits the stops at the customer, or at its whole Address. Zero
	// means no limit.
	MaxVisits int
	// MinDelivery is the least that a visit delivers, unless Demand is less.
	MinDelivery int64

	// Name is a label for people.
	Name string
	// Address, the API's site, is shared by the orders at one place. They have the
	// same location, ServiceTime and MaxVisits. Visits to them in a row are one
	// stop, and only its first pays ServiceTime. Empty means that each visit is a stop.
	Address string
	// ReleaseTime is the earliest start of a trip that carries any of the order.
	ReleaseTime float64
	// ServiceTimePerAmount is added to a visit for each amount of 1 (not one Unit).
	ServiceTimePerAmount float64
	// UnservedPenalty, if not nil, takes the place of the instance's.
	UnservedPenalty *float64
	// Windows are in order and apart, and service starts in one of them. Empty means
	// any time.
	Windows []Window
	// Loads are further measures of the whole order by name, such as its weight. A
	// visit carries the same share of each as of the Demand.
	Loads map[string]float64
	// Skills are what a vehicle must have to deliver here.
	Skills []string
	// Details are for people: an address, a phone number, notes.
	Details map[string]string
}

// LeastDelivery returns the smallest quantity that a visit may deliver.
func (c *Customer) LeastDelivery() int64 {
	return max(1, min(c.MinDelivery, c.Demand))
}

// Hours runs from the start of the first window to the end of the last, or from 0
// to +Inf if there is none.
func (c *Customer) Hours() Window {
	if len(c.Windows) == 0 {
		return orAlways(nil)
	}
	return Window{c.Windows[0].Start, c.Windows[len(c.Windows)-1].End}
}
