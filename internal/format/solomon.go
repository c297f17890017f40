package format

import (
	"strings"
	"unicode"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// solomonColumns are a row's number, x, y, demand, ready time, due date and
// service time.
const solomonColumns = 7

// readSolomon reads Solomon's format: a name, the number of vehicles and their
// capacity, and a table whose first row is the depot.
func (r *reader) readSolomon(at origin, text string) error {
	var fleet solomonFleet
	inTable := false
	for number, line := range lines(text, 1) {
		var err error
		switch upper := strings.ToUpper(line[:min(len(line), len("CAPACITY"))]); {
		case strings.HasPrefix(upper, "CUST") && len(r.Instance.GetDepots()) == 0 && (fleet.seen || len(fields(line, 1)) > 1):
			inTable = true
		case inTable && upper == "EOF":
		case inTable:
			err = r.readSolomonRow(at, number, line)
		case fleet.seen || strings.HasPrefix(upper, "VEHICLE"):
			err = at.wrap(number, fleet.read(number, line))
		case r.Instance.GetName() == "":
			r.Instance.Name = line
		}
		if err != nil {
			return err
		}
	}

	customers := len(r.Instance.GetCustomers())
	switch {
	case len(r.Instance.GetDepots()) == 0:
		return at.errorf(whole, "it is cut off: the table of customers is missing")
	case endsMidRow(text):
		return at.errorf(lineAt(text, len(text)), "it is cut off: the last row is shorter than the others")
	case customers%25 != 0 || customers == 0:
		r.notef("%s has %s. A Solomon file does not state its size, so check that none are missing.",
			at.name, Count(customers, "customer"))
	}
	if !fleet.seen {
		return nil
	}
	if len(fleet.values) != 2 {
		return at.errorf(fleet.line, "expected the number of vehicles and their capacity")
	}
	count, err := toCount(fleet.values[0])
	r.oneKindOfVehicle(fleet.values[1])
	r.Instance.VehicleTypes[0].Count = new(int32(count))
	r.mark("vehicle_types", at, fleet.line)
	return at.wrap(fleet.line, err)
}

// solomonFleet collects the numbers between VEHICLE and CUSTOMER. Some copies put
// them under their labels and some beside them.
type solomonFleet struct {
	seen   bool
	line   int
	values []float64
}

func (f *solomonFleet) read(number int, line string) error {
	f.seen, f.line = true, number
	for _, word := range fields(line, solomonColumns) {
		if unicode.IsLetter(rune(word[0])) || word == ":" || len(f.values) > 2 {
			continue
		}
		value, err := parseNumber(word)
		if err != nil {
			return err
		}
		f.values = append(f.values, value)
	}
	return nil
}

func (r *reader) readSolomonRow(at origin, number int, line string) error {
	row := fields(line, solomonColumns)
	if len(row) != solomonColumns {
		return at.errorf(number, "expected %d numbers (customer, x, y, demand, ready time, due date, service time) but found %s",
			solomonColumns, quote(line))
	}
	values, err := parseNumbers(row)
	if err != nil {
		return at.wrap(number, err)
	}
	r.addSite(&pb.Customer{
		Id:          Exact(values[0]),
		Location:    atPoint(values[1], values[2]),
		Demand:      values[3],
		Window:      &pb.TimeWindow{Start: values[4], End: &values[5]},
		ServiceTime: values[6],
	}, len(r.Instance.GetDepots()) == 0, at, number)
	return at.wrap(whole, r.checkCustomers(len(r.Instance.GetCustomers())))
}

// endsMidRow reports whether a table in aligned columns ends, with no line break,
// short of the width of the rows above: its last number has lost digits.
func endsMidRow(text string) bool {
	const rowsAbove = 3
	var widths [1 + rowsAbove]int
	for i := range widths {
		start := strings.LastIndexByte(text, '\n') + 1
		row := strings.TrimRight(text[start:], " \t")
		if !strings.Contains(row, "  ") {
			return false
		}
		widths[i], text = len(row), text[:max(0, start-1)]
	}
	return widths[0] < widths[1] && widths[1] == widths[2] && widths[2] == widths[3]
}
