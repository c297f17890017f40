package format

import (
	"fmt"
	"regexp"
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Source is an instance, with what is known about the files it came from.
type Source struct {
	Instance *pb.Instance
	// Notes tell the user what was assumed or ignored, one sentence each.
	Notes []string

	// positions is keyed by a list of the instance, such as "customers", or by one
	// field of its elements, such as "customers.demand".
	positions map[string]*positions
}

// positions holds the line or row of each element of a list.
type positions struct {
	origin
	numbers []int
}

func (s *Source) notef(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// mark records where the next element of a list stands.
func (s *Source) mark(list string, at origin, number int) {
	if s.positions[list] == nil {
		s.positions[list] = &positions{origin: at}
	}
	s.positions[list].numbers = append(s.positions[list].numbers, number)
}

var listField = regexp.MustCompile(`^(?:instance\.)?(\w+)\[(\d+)\](\.\w+)?`)

// locate returns the place of a field that a server complained of: for
// "instance.customers[2].demand", perhaps "orders.csv, row 5". It returns ""
// for a field that has no one place in a file.
func (s *Source) locate(field string) string {
	match := listField.FindStringSubmatch(field)
	if match == nil {
		return ""
	}
	index, err := strconv.Atoi(match[2])
	for _, key := range []string{match[1] + match[3], match[1]} {
		if known := s.positions[key]; err == nil && known != nil && index < len(known.numbers) {
			return known.place(known.numbers[index])
		}
	}
	return ""
}

// origin is a file or a sheet, for use in messages.
type origin struct {
	name string
	// counts is what it is made of: "line" or "row".
	counts string
}

// whole stands in for a line number where no one line is at fault.
const whole = 0

func (o origin) place(number int) string {
	if number == whole {
		return o.name
	}
	return fmt.Sprintf("%s, %s %d", o.name, o.counts, number)
}

func (o origin) errorf(number int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", o.place(number), fmt.Errorf(format, args...))
}

// wrap puts the place before an error, and returns nil for nil.
func (o origin) wrap(number int, err error) error {
	if err == nil {
		return nil
	}
	return o.errorf(number, "%w", err)
}
