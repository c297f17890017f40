package vrp

// FieldSite puts orders at one address.
const FieldSite Field = "customers.site"

// siteRule cannot be broken by itself. It says what a stop is, for the rules that
// count and time stops.
var siteRule = rule{fields: []field{customerField(FieldSite, func(c *Customer) bool { return c.Address != "" })}}

// startsStop reports whether a visit is the first of a stop.
func (in *Instance) startsStop(route Route, visit int) bool {
	address := in.Customers[route.Visits[visit].Customer].Address
	return address == "" || visit == 0 || in.Customers[route.Visits[visit-1].Customer].Address != address
}
