package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Option is something that a user can set beside the files. Its value is a key:
// the command line makes a flag of it, and the page a field.
type Option string

// The options that set the fields of [Options].
const (
	Rounding        Option = "rounding"
	ShortestPaths   Option = "shortest-paths"
	Customers       Option = "customers"
	Speed           Option = "speed"
	Roads           Option = "roads"
	Unit            Option = "unit"
	UnservedPenalty Option = "unserved-penalty"
	Vehicles        Option = "vehicles"
	Capacity        Option = "capacity"
	FixedCost       Option = "fixed-cost"
	MaxDuration     Option = "max-duration"
	OpenRoutes      Option = "open-routes"
	MaxVisits       Option = "max-visits"
	MinDelivery     Option = "min-delivery"
	Encoding        Option = "encoding"
	Decimal         Option = "decimal"
	Sheet           Option = "sheet"
	Depot           Option = "depot"
	Column          Option = "column"
	DepotAt         Option = "depot-at"
	DepotFile       Option = "depots"
	Table           Option = "table"
	Only            Option = "only"
	Demand          Option = "demand"
	TimesIn         Option = "times-in"
	MaxTrips        Option = "max-trips"
	Fleet           Option = "fleet"
	Costs           Option = "costs"
	TravelTimes     Option = "travel-times"
)

// The options of splitting that a writer of pieces advises.
const (
	MaxTrucks Option = "max-trucks"
	Threshold Option = "threshold"
)

// Setting is an option as a message advises it.
type Setting struct {
	Option Option
	// Value is "" if the message only names the option.
	Value string
	// Open is set if the user has to supply the value, or a part of it. Value then
	// shows its form, such as "LAT,LON".
	Open bool
}

// To advises a value that can be used as it stands.
func (o Option) To(value string) Setting { return Setting{o, value, false} }

// As advises a value that only the user knows, by its form.
func (o Option) As(form string) Setting { return Setting{o, form, true} }

// Naming words a setting as its user knows it: as a flag, or as a field of the page.
type Naming func(Setting) string

// plainly is the naming of those who have none of their own.
func plainly(s Setting) string {
	return "the option " + strings.TrimSpace(string(s.Option)+" "+s.Value)
}

// Message is a note or the cause of an error, whose options are yet to be named.
type Message struct { //nolint:errname // It is a note as often as an error.
	format string
	args   []any
}

// Say is like [fmt.Errorf], but leaves each [Option] and [Setting] among the
// arguments, and those of any error among them, for [Message.In] to name.
func Say(format string, args ...any) Message { return Message{format, args} }

// In words the message.
func (m Message) In(naming Naming) string {
	args := slices.Clone(m.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Option:
			args[i] = naming(Setting{Option: arg})
		case Setting:
			args[i] = naming(arg)
		case error:
			args[i] = Word(arg, naming)
		}
	}
	return fmt.Sprintf(m.format, args...)
}

func (m Message) Error() string { return m.In(plainly) }

// Settings returns what the message advises, the likeliest first.
func (m Message) Settings() (settings []Setting) {
	m.In(func(s Setting) string {
		settings = append(settings, s)
		return ""
	})
	return settings
}

// worded is an error that leaves its options to a naming.
type worded interface {
	error
	In(Naming) string
}

// Word returns the text of any error, with its options named.
func Word(err error, naming Naming) string {
	if inner, ok := errors.AsType[worded](err); ok {
		return strings.Replace(err.Error(), inner.Error(), inner.In(naming), 1)
	}
	return err.Error()
}
