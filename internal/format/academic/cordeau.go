package academic

import (
	"cmp"
	"iter"
	"regexp"
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// A row of Cordeau's starts with a number, x, y, service time, demand, the visits in
// a period, and the length of a list that follows. A window comes last.
const cordeauColumns = 7

// cordeauKinds are by the first number of a file.
var cordeauKinds = []struct {
	// unsupported names a problem that is not read.
	unsupported            string
	severalDepots, windows bool
}{
	{},
	{unsupported: "a periodic problem, which plans several days"},
	{severalDepots: true},
	{unsupported: "a site-dependent problem; PyVRP has these as VRPLIB, which is read"},
	{windows: true},
	{unsupported: "a periodic problem, which plans several days"},
	{severalDepots: true, windows: true},
	{unsupported: "a site-dependent problem; PyVRP has these as VRPLIB, which is read"},
}

var cordeauHeading = regexp.MustCompile(`^[0-7](?:[\s\pZ]+\d+){2}[\s\pZ]+([1-9]\d{0,3})$`)

// OpensCordeau tells Cordeau's format from DIMACS, which also has only numbers, by
// the shape of its first lines.
func OpensCordeau(head string) bool {
	fleets, seen := 0, 0
	for _, line := range text.Lines(head, 1) {
		switch words := text.Fields(line, cordeauColumns); {
		case seen == 0:
			heading := cordeauHeading.FindStringSubmatch(line)
			if heading == nil {
				return false
			}
			fleets, _ = strconv.Atoi(heading[1]) // four digits at most
		case seen > fleets:
			return len(words) >= cordeauColumns
		case len(words) != 2:
			return false
		}
		seen++
	}
	return false
}

// cordeauFile yields the numbers of one line after another.
type cordeauFile struct {
	source.Origin
	lines func() (int, string, bool)
	line  int
}

// next reads a line that OpensCordeau or the heading has promised.
func (f *cordeauFile) next() ([]float64, error) {
	const longestRow = 1000
	line, content, ok := f.lines()
	if !ok {
		return nil, f.Errorf(source.Whole, "it is cut off: it has fewer rows than the heading of Cordeau's format states")
	}
	values, err := text.ParseNumbers(text.Fields(content, longestRow))
	f.line = line
	return values, f.Wrap(line, err)
}

// ReadCordeau reads what [OpensCordeau] accepts: the kind of problem and the numbers
// of vehicles at a depot, of customers and of depots; each depot's longest duration
// and capacity; and the sites. One depot comes before the customers, several after.
func ReadCordeau(b *source.Builder, at source.Origin, content string) error {
	lines, stop := iter.Pull2(text.Lines(content, 1))
	defer stop()
	f := &cordeauFile{Origin: at, lines: lines}
	heading, err := f.next()
	if err != nil {
		return err
	}
	kind, depots := cordeauKinds[int(heading[0])], int(heading[3])
	vehicles, vehiclesErr := text.ToCount(heading[1])
	customers, customersErr := text.ToCount(heading[2])
	if err := cmp.Or(vehiclesErr, customersErr, b.CheckCustomers(customers)); err != nil {
		return at.Wrap(f.line, err)
	}
	if kind.unsupported != "" {
		return at.Errorf(f.line, "it is in Cordeau's format, of a kind that is not read: %s", kind.unsupported)
	}
	if depots > 1 && !kind.severalDepots {
		return at.Errorf(f.line, "a problem of this kind in Cordeau's format has one depot, not %d", depots)
	}
	if err := f.readFleets(b, depots, vehicles); err != nil {
		return err
	}
	for i := range depots + customers {
		stop, err := f.readSite(kind.windows)
		if err != nil {
			return err
		}
		b.AddSite(stop, kind.severalDepots && i >= customers || !kind.severalDepots && i == 0, at, f.line)
	}
	if line, rest, more := lines(); more {
		return at.Errorf(line, "%s follows the last row that the heading of Cordeau's format states", text.Quote(rest))
	}
	for i, depot := range b.Instance.GetDepots() {
		if fleet := b.Instance.VehicleTypes[i]; depots > 1 {
			fleet.Id, fleet.DepotId = depot.GetId(), depot.GetId()
		}
	}
	b.NoteZeroDemands()
	return nil
}

func (f *cordeauFile) readFleets(b *source.Builder, depots, vehicles int) error {
	for range depots {
		row, err := f.next()
		if err != nil {
			return err
		}
		fleet := &pb.VehicleType{Capacity: row[1], Count: new(int32(vehicles))}
		if row[0] != 0 {
			fleet.MaxDuration = &row[0]
		}
		b.Instance.VehicleTypes = append(b.Instance.VehicleTypes, fleet)
		b.Mark("vehicle_types", f.Origin, f.line)
	}
	b.SharedFleet = true
	return nil
}

func (f *cordeauFile) readSite(hasWindow bool) (*pb.Customer, error) {
	row, err := f.next()
	if err != nil {
		return nil, err
	}
	width := cordeauColumns
	if len(row) >= width {
		listed, err := text.ToCount(row[cordeauColumns-1])
		if width += listed; err != nil {
			return nil, f.Wrap(f.line, err)
		}
	}
	if hasWindow {
		width += 2
	}
	if len(row) != width {
		return nil, f.Errorf(f.line, "this row of Cordeau's format needs %d numbers, and has %d", width, len(row))
	}
	if visits := row[5]; visits > 1 {
		return nil, f.Errorf(f.line, "the customer needs visits on %s days, and a plan is for one", text.Exact(visits))
	}
	stop := &pb.Customer{Id: text.Exact(row[0]), Location: source.AtPoint(row[1], row[2]), ServiceTime: row[3], Demand: row[4]}
	if hasWindow {
		stop.Window = &pb.TimeWindow{Start: row[width-2], End: &row[width-1]}
	}
	return stop, nil
}
