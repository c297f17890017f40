package format

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/wire"
)

// Explain words a server's refusal of the instance with the lines of its files.
// Keys, which may be nil, gives the option for each field of a request's options.
func Explain(from *Source, refusal *status.Status, keys map[string]string, naming source.Naming) string {
	s := explainer{from, keys, naming}
	for _, detail := range refusal.Details() {
		switch detail := detail.(type) {
		case *errdetails.BadRequest:
			if faults := detail.GetFieldViolations(); len(faults) > 0 {
				return s.listFaults(faults, refusal.Message())
			}
		case *errdetails.ErrorInfo:
			if detail.GetReason() == wire.ReasonInfeasible {
				return s.listCauses(refusal.Message())
			}
		}
	}
	return refusal.Message()
}

type explainer struct {
	*Source
	keys   map[string]string
	naming source.Naming
}

// moreFaults ends the message of a status whose faults are too many to quote.
var moreFaults = regexp.MustCompile(`; and (\d+) more$`)

func (s explainer) listFaults(faults []*errdetails.BadRequest_FieldViolation, message string) string {
	const shown, quotedInMessage = 10, 3
	var lines []string
	for _, fault := range faults[:min(len(faults), shown)] {
		lines = append(lines, s.nameField(fault.GetField())+": "+s.nameElement(fault.GetDescription()))
	}
	total := len(faults)
	if match := moreFaults.FindStringSubmatch(message); match != nil {
		more, _ := strconv.Atoi(match[1])
		total = max(total, quotedInMessage+more)
	}
	if total == 1 {
		return lines[0]
	}
	if total > len(lines) {
		lines = append(lines, fmt.Sprintf("and %d more", total-len(lines)))
	}
	return fmt.Sprintf("%d faults in the input:\n  %s", total, strings.Join(lines, "\n  "))
}

// nameField names a field of a request as the user knows it.
func (s explainer) nameField(field string) string {
	if key := s.keys[field[strings.LastIndex(field, ".")+1:]]; key != "" && strings.HasPrefix(field, "options.") {
		return s.naming(source.Setting{Option: source.Option(key)})
	}
	place := s.Locate(field)
	field = strings.TrimPrefix(field, "instance.")
	if place == "" {
		return field
	}
	if _, within, found := strings.Cut(field, "]."); found {
		return place + ": " + within
	}
	return place
}

// otherElement matches where a fault's description ends by pointing to another element.
var otherElement = regexp.MustCompile(`instance\.\w+\[\d+\](;[^"]*)$`)

// nameElement puts its place in the file for the element that a description points to.
func (s explainer) nameElement(description string) string {
	at := otherElement.FindStringSubmatchIndex(description)
	if at == nil {
		return description
	}
	element := description[at[0]:at[2]]
	return description[:at[0]] + cmp.Or(s.Locate(element), element) + description[at[2]:]
}

// cause matches one of the causes in a message, which semicolons outside quotes divide.
var cause = regexp.MustCompile(`(?:"(?:[^"\\]|\\.)*"|[^;])+`)

// listCauses gives each cause of infeasibility a line, with the place of its customer.
func (s explainer) listCauses(message string) string {
	const opening = "infeasible: "
	lines, hint := cause.FindAllString(strings.TrimPrefix(message, opening), -1), ""
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
		if quoted, isCustomer := strings.CutPrefix(lines[i], "customer "); isCustomer {
			lines[i] += s.placeOf(quoted)
		} else if strings.Contains(lines[i], "the fleet") && len(s.Instance.GetVehicleTypes()) == 1 {
			hint = "\n" + s.naming(source.Vehicles.As("N|min|unlimited")) + " changes the number of vehicles."
		}
	}
	if len(lines) == 1 {
		return opening + lines[0] + hint
	}
	return "infeasible, for several reasons:\n  " + strings.Join(lines, "\n  ") + hint
}

// placeOf points to the customer whose quoted id a text starts with.
func (s explainer) placeOf(text string) string {
	quoted, _ := strconv.QuotedPrefix(text)
	id, _ := strconv.Unquote(quoted) // Without one, no customer is found.
	index := slices.IndexFunc(s.Instance.GetCustomers(), func(c *pb.Customer) bool { return c.GetId() == id })
	if place := s.Locate(fmt.Sprintf("customers[%d]", index)); index >= 0 && place != "" {
		return " (" + place + ")"
	}
	return ""
}
