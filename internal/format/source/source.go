package source

import (
	"regexp"
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Source is an instance, with what is known about the files it came from.
type Source struct {
	Instance *pb.Instance
	// Notes tell the user what was assumed or ignored, one sentence each.
	Notes []Message
	// VisitsAwaitRoads says that the fewest visits were asked for, and depend on travel
	// times that a road service is yet to give. The caller must limit them then, or refuse.
	VisitsAwaitRoads bool

	// positions is keyed by a list of the instance, such as "customers", or by one
	// field of its elements, such as "customers.demand".
	positions map[string]*positions
}

// positions holds the line or row of each element of a list.
type positions struct {
	Origin
	numbers []int
}

// Mark records where the next element of a list stands.
func (s *Source) Mark(list string, at Origin, number int) {
	if s.positions[list] == nil {
		s.positions[list] = &positions{Origin: at}
	}
	s.positions[list].numbers = append(s.positions[list].numbers, number)
}

var listField = regexp.MustCompile(`^(?:instance\.)?(\w+)\[(\d+)\](\.\w+)?`)

// Locate returns the place of a field that a server complained of: for
// "instance.customers[2].demand", perhaps "orders.csv, row 5". It returns ""
// for a field that has no one place in a file.
func (s *Source) Locate(field string) string {
	at, number, _ := s.Find(field)
	return at.Place(number)
}

// Find is [Source.Locate] with the place as values.
func (s *Source) Find(field string) (at Origin, number int, found bool) {
	match := listField.FindStringSubmatch(field)
	if match == nil {
		return Origin{}, Whole, false
	}
	index, err := strconv.Atoi(match[2])
	for _, key := range []string{match[1] + match[3], match[1]} {
		if known := s.positions[key]; err == nil && known != nil && index < len(known.numbers) {
			return known.Origin, known.numbers[index], true
		}
	}
	return Origin{}, Whole, false
}

// Notef adds a note. Its arguments are as for [Say].
func (s *Source) Notef(format string, args ...any) { s.Notes = append(s.Notes, Say(format, args...)) }

// Unmark forgets where the elements of a list stood.
func (s *Source) Unmark(list string) { delete(s.positions, list) }
