package main

import (
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/source"
)

// addReadingFlags adds a flag for each option of reading that names no file.
func addReadingFlags(flags *pflag.FlagSet, options *format.Options) {
	add := func(option source.Option, usage string) {
		flags.Func(string(option), usage, func(value string) error { return format.Set(options, option, value) })
	}
	flags.Var(format.NewChoice(&options.Rounding, format.Roundings), string(source.Rounding), "round distances: `exact|nearest|trunc1` (default: as the format says)")
	flags.BoolVar(&options.ShortestPaths, string(source.ShortestPaths), false, "replace each cost by that of the shortest path")
	add(source.Customers, "keep only the first `N` customers")
	add(source.Speed, "distance `V` covered in an hour if times are clock times, otherwise in one time unit")
	add(source.Unit, "the smallest amount `U` that can be delivered")
	add(source.UnservedPenalty, "allow leaving demand unserved, at `COST` for an amount of 1")

	add(source.Vehicles, "the most vehicles: `N|min|unlimited`")
	add(source.Capacity, "the amount `Q` that a vehicle holds")
	add(source.FixedCost, "the `COST` of using a vehicle at all")
	add(source.MaxDuration, "the longest `TIME` a vehicle's day may last, such as 480, 8:00 or 8h")
	add(source.MaxTrips, "the most trips of a vehicle in a day: `N|unlimited` (default 1)")
	flags.BoolVar(&options.OpenRoutes, string(source.OpenRoutes), false, "end each vehicle's last trip at its last customer")

	add(source.MaxVisits, "the most stops at any customer: `N|min|unlimited`")
	add(source.MinDelivery, "the least amount `Q` that any visit delivers")

	add(source.Encoding, "the `NAME` of the files' encoding, such as windows-1250")
	flags.Var(format.NewChoice(&options.Decimal, format.DecimalMarks), string(source.Decimal), "a spreadsheet's decimal mark: `point|comma`")
	add(source.Sheet, "the `NAME` of the sheet that lists the stops")
	add(source.Depot, "the `ID` of a spreadsheet row that is a depot (repeatable)")
	add(source.DepotAt, "the place of the depot, as `LAT,LON` or X,Y")
	add(source.Column, "say what a spreadsheet column holds, as `ROLE=HEADER` (repeatable)")
	add(source.Table, "say what a sheet holds, as `KIND=NAME`: orders, depots, fleet, costs, travel-times or ignore (repeatable)")
	add(source.Only, "keep only the orders with this `HEADER=VALUE` (repeatable)")
	add(source.Demand, "the amount `Q` of each order, if the spreadsheet has no column for it")
	add(source.TimesIn, "the `UNIT` of a spreadsheet's plain times: ms, seconds, minutes, hours, days, or clock for 830 and 8.30")
}

// withFlags words a reader's notes for the command line.
func withFlags(notes []source.Message) []string {
	worded := make([]string, len(notes))
	for i, note := range notes {
		worded[i] = note.In(asFlag)
	}
	return worded
}

// asFlag words a setting as it is typed on the command line.
func asFlag(s source.Setting) string {
	if s.Value == "" {
		return "--" + string(s.Option)
	}
	if s.Open && s.Option != source.Column && s.Option != source.Table {
		return "--" + string(s.Option) + " " + s.Value
	}
	return "--" + string(s.Option) + " " + shellWord(s.Value)
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./:,=+@-]+$`)

// shellWord quotes a text so that a shell hands it on as it is. It prefers the double quotes
// that Windows knows too.
func shellWord(word string) string {
	switch {
	case plainWord.MatchString(word):
		return word
	case !strings.ContainsAny(word, "\"$`\\!%"):
		return `"` + word + `"`
	default:
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
}
