package academic

import (
	"strings"
	"unicode"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// solomonColumns are a row's number, x, y, demand, ready time, due date and
// service time.
const solomonColumns = 7

// ReadSolomon reads Solomon's format: a name, the number of vehicles and their
// capacity, and a table whose first row is the depot.
func ReadSolomon(b *source.Builder, at source.Origin, content string) error {
	var fleet solomonFleet
	inTable := false
	for number, line := range text.Lines(content, 1) {
		var err error
		switch upper := strings.ToUpper(line[:min(len(line), len("CAPACITY"))]); {
		case strings.HasPrefix(upper, "CUST") && len(b.Instance.GetDepots()) == 0 && (fleet.seen || len(text.Fields(line, 1)) > 1):
			inTable = true
		case inTable && upper == "EOF":
		case inTable:
			err = readSolomonRow(b, at, number, line)
		case fleet.seen || strings.HasPrefix(upper, "VEHICLE"):
			err = at.Wrap(number, fleet.read(number, line))
		case b.Instance.GetName() == "":
			b.Instance.Name = line
		}
		if err != nil {
			return err
		}
	}

	customers := len(b.Instance.GetCustomers())
	switch {
	case len(b.Instance.GetDepots()) == 0:
		return at.Errorf(source.Whole, "it is cut off: the table of customers is missing")
	case endsMidRow(content):
		return at.Errorf(source.LineAt(content, len(content)), "it is cut off: the last row is shorter than the others")
	case customers%25 != 0 || customers == 0:
		b.Notef("%s has %s. A Solomon file does not state its size, so check that none are missing.",
			at.Name(), text.Count(customers, "customer"))
	}
	if !fleet.seen {
		return nil
	}
	if len(fleet.values) != 2 {
		return at.Errorf(fleet.line, "expected the number of vehicles and their capacity")
	}
	count, err := text.ToCount(fleet.values[0])
	b.OneKindOfVehicle(fleet.values[1])
	b.Instance.VehicleTypes[0].Count = new(int32(count))
	b.Mark("vehicle_types", at, fleet.line)
	return at.Wrap(fleet.line, err)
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
	for _, word := range text.Fields(line, solomonColumns) {
		if unicode.IsLetter(rune(word[0])) || word == ":" || len(f.values) > 2 {
			continue
		}
		value, err := text.ParseNumber(word)
		if err != nil {
			return err
		}
		f.values = append(f.values, value)
	}
	return nil
}

func readSolomonRow(b *source.Builder, at source.Origin, number int, line string) error {
	row := text.Fields(line, solomonColumns)
	if len(row) != solomonColumns {
		return at.Errorf(number, "expected %d numbers (customer, x, y, demand, ready time, due date, service time) but found %s",
			solomonColumns, text.Quote(line))
	}
	values, err := text.ParseNumbers(row)
	if err != nil {
		return at.Wrap(number, err)
	}
	b.AddSite(&pb.Customer{
		Id:          text.Exact(values[0]),
		Location:    source.AtPoint(values[1], values[2]),
		Demand:      values[3],
		Window:      &pb.TimeWindow{Start: values[4], End: &values[5]},
		ServiceTime: values[6],
	}, len(b.Instance.GetDepots()) == 0, at, number)
	return at.Wrap(source.Whole, b.CheckCustomers(len(b.Instance.GetCustomers())))
}

// endsMidRow reports whether a table in aligned columns ends, with no line break,
// short of the width of the rows above: its last number has lost digits.
func endsMidRow(content string) bool {
	const rowsAbove = 3
	var widths [1 + rowsAbove]int
	for i := range widths {
		start := strings.LastIndexByte(content, '\n') + 1
		row := strings.TrimRight(content[start:], " \t")
		if !strings.Contains(row, "  ") {
			return false
		}
		widths[i], content = len(row), content[:max(0, start-1)]
	}
	return widths[0] < widths[1] && widths[1] == widths[2] && widths[2] == widths[3]
}
