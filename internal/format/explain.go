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
				return refusal.Message() + s.infeasibleHint(detail.GetMetadata()["customer_id"])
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

// infeasibleHint points to the customer at fault, or else to the size of the fleet.
func (s explainer) infeasibleHint(customerID string) string {
	in := s.Instance
	if customerID == "" {
		if len(in.GetVehicleTypes()) == 1 {
			return "\n" + s.naming(source.Vehicles.As("N|min|unlimited")) + " changes the number of vehicles."
		}
		return ""
	}
	index := slices.IndexFunc(in.GetCustomers(), func(c *pb.Customer) bool { return c.GetId() == customerID })
	if place := s.Locate(fmt.Sprintf("customers[%d]", index)); place != "" {
		return " (" + place + ")"
	}
	return ""
}
