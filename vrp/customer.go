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
	// Terms may be nil.
	Terms *OrderTerms
}

// OrderTerms are the lists and maps of a [Customer]. They stand apart so that
// customers can be compared.
type OrderTerms struct {
	// Windows, in order and apart, take the place of the customer's Window, which
	// must then be nil. Service starts in one of them.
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

// Windows returns the spans in which service may start, in order. There is at
// least one.
func (c *Customer) Windows() []Window {
	if c.Terms == nil || len(c.Terms.Windows) == 0 {
		return []Window{c.Hours()}
	}
	return c.Terms.Windows
}

// Loads returns those of the order's Terms.
func (c *Customer) Loads() map[string]float64 {
	if c.Terms == nil {
		return nil
	}
	return c.Terms.Loads
}

// Skills returns those of the order's Terms.
func (c *Customer) Skills() []string {
	if c.Terms == nil {
		return nil
	}
	return c.Terms.Skills
}
