package format

import (
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// readDIMACS reads the split-delivery format of the 12th DIMACS Challenge: the
// number of customers and the capacity, the demands, and then x and y for the
// depot and for each customer. Line breaks mean nothing.
func (r *reader) readDIMACS(at origin, text string) error {
	var (
		values    []float64
		lineOf    []int
		customers int
	)
	needed := func() int { return 2 + customers + 2*(customers+1) }
	for line, word := range words(text, 1) {
		if len(values) == needed() {
			return at.errorf(line, "a DIMACS file of %s ends after %d numbers, but %s follows",
				Count(customers, "customer"), needed(), quote(word))
		}
		value, err := parseNumber(word)
		if err == nil && values == nil {
			if customers, err = toCount(value); err == nil {
				err = r.checkCustomers(customers)
			}
		}
		if err != nil {
			return at.wrap(line, err)
		}
		values, lineOf = append(values, value), append(lineOf, line)
	}
	if len(values) < needed() {
		return at.errorf(whole, "it is cut off: a DIMACS file of %s has %d numbers, and this has %d",
			Count(customers, "customer"), needed(), len(values))
	}

	for i := range customers + 1 {
		x := 2 + customers + 2*i
		stop := &pb.Customer{Id: strconv.Itoa(i), Location: atPoint(values[x], values[x+1])}
		if i > 0 {
			stop.Demand = values[1+i]
			r.mark("customers.demand", at, lineOf[1+i])
		}
		r.addSite(stop, i == 0, at, lineOf[x])
	}
	r.oneKindOfVehicle(values[1])
	r.mark("vehicle_types", at, lineOf[1])
	r.Instance.Rounding = pb.Rounding_ROUNDING_NEAREST
	return nil
}
