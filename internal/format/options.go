package format

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Options say how to read an instance, and what to change in it. The zero value
// changes nothing. [Options.AddFlags] documents the fields.
type Options struct {
	Rounding        pb.Rounding
	ShortestPaths   bool
	Customers       *int
	Speed           *float64
	Unit            *float64
	UnservedPenalty *float64

	Vehicles    *Quota
	Capacity    *float64
	FixedCost   *float64
	MaxDuration *Span
	OpenRoutes  bool

	MaxVisits   *Quota
	MinDelivery *float64

	Encoding string
	Decimal  rune
	Sheet    string
	Depots   []string
	Columns  []string

	// Fleet, Costs and TravelTimes are spreadsheets that replace those parts.
	Fleet, Costs, TravelTimes *File
	// Limits bound what is read. Nil means the default limits.
	Limits *pb.Limits
}

// Quota is a number of vehicles or visits, or one of two special values.
type Quota int

const (
	// Fewest is as few as the demand needs.
	Fewest Quota = -1
	// Unlimited lifts the limit.
	Unlimited Quota = -2
)

// AddFlags adds a flag for each option, but for those that name files.
func (o *Options) AddFlags(flags *pflag.FlagSet) {
	flags.Var(NewChoice(&o.Rounding, Roundings), "rounding", "round distances: `exact|nearest|trunc1` (default: as the format says)")
	flags.BoolVar(&o.ShortestPaths, "shortest-paths", false, "replace each cost by that of the shortest path")
	flags.Func("customers", "keep only the first `N` customers", Into(&o.Customers, parseCount))
	flags.Func("speed", "distance `V` covered in an hour if times are clock times, otherwise in one time unit", Into(&o.Speed, parsePositive))
	flags.Func("unit", "the smallest amount `U` that can be delivered", Into(&o.Unit, parsePositive))
	flags.Func("unserved-penalty", "allow leaving demand unserved, at `COST` for an amount of 1", Into(&o.UnservedPenalty, ParseAmount))

	flags.Func("vehicles", "the most vehicles: `N|min|unlimited`", Into(&o.Vehicles, parseQuota))
	flags.Func("capacity", "the amount `Q` that a vehicle holds", Into(&o.Capacity, parsePositive))
	flags.Func("fixed-cost", "the `COST` of using a vehicle at all", Into(&o.FixedCost, ParseAmount))
	flags.Func("max-duration", "the longest `TIME` a route may last, such as 480, 8:00 or 8h", Into(&o.MaxDuration, parseSpanFlag))
	flags.BoolVar(&o.OpenRoutes, "open-routes", false, "end each route at its last customer")

	flags.Func("max-visits", "the most visits to any customer: `N|min|unlimited`", Into(&o.MaxVisits, parseQuota))
	flags.Func("min-delivery", "the least amount `Q` that any visit delivers", Into(&o.MinDelivery, ParseAmount))

	flags.StringVar(&o.Encoding, "encoding", "", "the `NAME` of the files' encoding, such as windows-1250")
	flags.Var(NewChoice(&o.Decimal, map[string]rune{"point": '.', "comma": ','}), "decimal", "a spreadsheet's decimal mark: `point|comma`")
	flags.StringVar(&o.Sheet, "sheet", "", "the `NAME` of the sheet that lists the stops")
	flags.StringArrayVar(&o.Depots, "depot", nil, "the `ID` of a spreadsheet row that is a depot (repeatable)")
	flags.StringArrayVar(&o.Columns, "column", nil, "say what a spreadsheet column holds, as `ROLE=HEADER` (repeatable)")
}

// ParseOptions reads options that are keyed by the names of their flags. An
// empty value is not given. No option names a file, so they may come from anyone.
func ParseOptions(values map[string]string) (Options, error) {
	var options Options
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	options.AddFlags(flags)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		value := strings.TrimSpace(values[name])
		if value == "" {
			continue
		}
		if flag := flags.Lookup(name); flag != nil && flag.Value.Type() == "bool" {
			if yes, err := parseYes(value); err == nil {
				value = fmt.Sprint(yes)
			}
		}
		if err := flags.Set(name, value); err != nil {
			return Options{}, err
		}
	}
	return options, nil
}

// Into returns the setter of a flag that may be absent.
func Into[T any](target **T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		*target = &value
		return err
	}
}

// ParseAmount reads a number that is finite and not negative.
func ParseAmount(text string) (float64, error) {
	value, err := parseNumber(text)
	if err == nil && value < 0 {
		return 0, errors.New("must not be negative")
	}
	return value, err
}

func parsePositive(text string) (float64, error) {
	value, err := parseNumber(text)
	if err == nil && value <= 0 {
		return 0, errors.New("must be above 0")
	}
	return value, err
}

func parseQuota(text string) (Quota, error) {
	switch strings.ToLower(text) {
	case "min":
		return Fewest, nil
	case "unlimited":
		return Unlimited, nil
	}
	count, err := parseCount(text)
	if err != nil || count == 0 {
		return 0, errors.New("must be a whole number above 0, min or unlimited")
	}
	return Quota(count), nil
}

func parseSpanFlag(text string) (Span, error) { return parseSpan(text, ParseAmount) }
