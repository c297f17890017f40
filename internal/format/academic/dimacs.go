// Package academic reads the formats of the benchmarks, and writes pieces as VRPLIB.
package academic

import (
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// ReadDIMACS reads the split-delivery format of the 12th DIMACS Challenge: the
// number of customers and the capacity, the demands, and then x and y for the
// depot and for each customer. Line breaks mean nothing.
func ReadDIMACS(b *source.Builder, at source.Origin, content string) error {
	var (
		values    []float64
		lineOf    []int
		customers int
	)
	needed := func() int { return 2 + customers + 2*(customers+1) }
	for line, word := range text.Words(content, 1) {
		if len(values) == needed() {
			return at.Errorf(line, "a DIMACS file of %s ends after %d numbers, but %s follows",
				text.Count(customers, "customer"), needed(), text.Quote(word))
		}
		value, err := text.ParseNumber(word)
		if err == nil && values == nil {
			if customers, err = text.ToCount(value); err == nil {
				err = b.CheckCustomers(customers)
			}
		}
		if err != nil {
			return at.Wrap(line, err)
		}
		values, lineOf = append(values, value), append(lineOf, line)
	}
	if len(values) < needed() {
		return at.Errorf(source.Whole, "it is cut off: a DIMACS file of %s has %d numbers, and this has %d",
			text.Count(customers, "customer"), needed(), len(values))
	}

	for i := range customers + 1 {
		x := 2 + customers + 2*i
		stop := &pb.Customer{Id: strconv.Itoa(i), Location: source.AtPoint(values[x], values[x+1])}
		if i > 0 {
			stop.Demand = values[1+i]
			b.Mark("customers.demand", at, lineOf[1+i])
		}
		b.AddSite(stop, i == 0, at, lineOf[x])
	}
	b.OneKindOfVehicle(values[1])
	b.Mark("vehicle_types", at, lineOf[1])
	b.Instance.Rounding = pb.Rounding_ROUNDING_NEAREST
	noteCoarseRounding(b, at)
	return nil
}
