package monitor

// How the page speaks of options: by its own fields and lists, and never by a flag.

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// fieldLabels are those of the form in index.html.
var fieldLabels = map[source.Option]string{
	source.Capacity:        "Capacity",
	source.Vehicles:        "Vehicles",
	source.MaxTrips:        "Trips a day",
	source.MaxDuration:     "Longest day",
	source.Speed:           "Speed",
	source.Roads:           "Roads",
	source.DepotAt:         "Depot at",
	source.Depot:           "Depot's row",
	source.FixedCost:       "Fixed cost",
	source.OpenRoutes:      "Open routes",
	source.UnservedPenalty: "Cost of leaving",
	source.MaxVisits:       "Most visits",
	source.MinDelivery:     "Least delivery",
	source.Demand:          "Each order's size",
	source.Unit:            "Unit",
	source.Rounding:        "Rounding",
	source.TimesIn:         "Times in",
	source.Sheet:           "Sheet",
	source.Decimal:         "Decimal",
	source.Encoding:        "Encoding",
}

// fileOptions are given by dropping one more file.
var fileOptions = map[source.Option]string{
	source.Fleet: "a fleet file", source.DepotFile: "a file of depots", source.Costs: "a file of distances", source.TravelTimes: "a file of travel times",
}

var kindLabels = map[sheet.Kind]string{
	sheet.Orders: "Orders", sheet.Depots: "Depots", sheet.Fleet: "Fleet", sheet.Costs: "Distances", sheet.TravelTimes: "Travel times", sheet.Ignored: "Not used",
}

// onPage is the page's [source.Naming].
func onPage(s source.Setting) string {
	isStated := s.Value != "" && !s.Open
	switch label := text.Quote(cmp.Or(fieldLabels[s.Option], string(s.Option))); {
	case fileOptions[s.Option] != "":
		return fileOptions[s.Option]
	case s.Option == source.Column:
		return columnChoiceOf(s).words(s.Open)
	case isStated && (s.Option == source.Table || s.Option == source.Only):
		return "the choice " + captionOf(s)
	case s.Option == source.Table:
		return "the list beside its name"
	case s.Option == source.Only:
		return "the choice of rows"
	case s.Option == source.DepotAt && s.Open:
		return "a click on the map or the field " + label
	case isStated:
		return fmt.Sprintf("%s in the field %s", text.Quote(s.Value), label)
	case s.Open:
		return "a value in the field " + label
	default:
		return "the field " + label
	}
}

// captionOf words a setting for a button. It is "" if no button can lead to it.
func captionOf(s source.Setting) string {
	left, right, _ := strings.Cut(s.Value, "=")
	switch label := fieldLabels[s.Option]; {
	case fileOptions[s.Option] != "":
		return "Add " + fileOptions[s.Option]
	case label != "" && (s.Open || s.Value == ""):
		return "Go to " + text.Quote(label)
	case label != "":
		return label + ": " + s.Value
	case s.Open || s.Value == "":
		return ""
	case s.Option == source.Column:
		c := columnChoiceOf(s)
		return text.Quote(c.header) + " → " + c.label()
	case s.Option == source.Table:
		return text.Quote(right) + " → " + kindLabels[sheet.Kind(left)]
	case s.Option == source.Only:
		return fmt.Sprintf("Only rows whose %s is %s", text.Quote(left), text.Quote(right))
	default:
		return ""
	}
}

// subjectOf is the same for two settings of which only the later can hold.
func subjectOf(s source.Setting) string {
	_, name, _ := strings.Cut(s.Value, "=")
	switch s.Option {
	case source.Column:
		return fmt.Sprint(s.Option, " ", columnChoiceOf(s).kind, " ", name)
	case source.Table:
		return fmt.Sprint(s.Option, " ", name)
	case source.Only:
		return fmt.Sprint(s.Option, " ", s.Value)
	default:
		return string(s.Option)
	}
}

// columnChoice is a value of [source.Column], taken apart.
type columnChoice struct {
	kind               sheet.Kind
	role, unit, header string
}

func columnChoiceOf(s source.Setting) columnChoice {
	c := columnChoice{kind: sheet.Orders}
	c.role, c.header, _ = strings.Cut(s.Value, "=")
	c.role, c.unit, _ = strings.Cut(c.role, ":")
	if kind, role, isScoped := strings.Cut(c.role, "."); isScoped {
		c.kind, c.role = sheet.Kind(kind), role
	}
	return c
}

// label is the role as the preview lists it, or "" if the user has to choose one.
func (c columnChoice) label() string {
	for _, known := range sheet.Roles(c.kind) {
		if string(known.Role) != c.role {
			continue
		}
		if c.unit != "" {
			return known.Label + " in " + c.unit
		}
		return known.Label
	}
	return ""
}

func (c columnChoice) words(isOpen bool) string {
	switch role := text.Quote(c.label()); {
	case c.label() == "":
		return "a role from the preview's lists"
	case isOpen:
		return "a column the role " + role
	default:
		return text.Quote(c.header) + " the role " + role
	}
}
