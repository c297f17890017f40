package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/text"
)

// mostInspected is how many depots or vehicle types are listed.
const mostInspected = 30

// describeInspection lays out an inspection as paragraphs, each with a heading.
func describeInspection(seen *format.Inspection, a advice) string {
	var paragraphs []string
	add := func(heading string, lines []string) {
		if lines != nil {
			for i, line := range lines {
				lines[i] = "\n  " + text.Printable(line)
			}
			paragraphs = append(paragraphs, text.Printable(heading)+strings.Join(lines, ""))
		}
	}
	for _, table := range seen.Tables {
		if table.Columns == nil {
			add(fmt.Sprintf("%s: %s", table.Name(), table.Kind), []string{})
		} else {
			add(fmt.Sprintf("%s: %s, %s", table.Name(), table.Kind, text.Count(table.Rows, "row")), columnLines(table))
		}
	}
	in := seen.Instance
	add("Depots", listLines(in.GetDepots(), func(d *pb.Depot) []string { return []string{d.GetId(), describeDepot(in, d)} }))
	add("Fleet", listLines(in.GetVehicleTypes(), func(v *pb.VehicleType) []string {
		return []string{cmp.Or(v.GetId(), "vehicles"), describeVehicle(in, v)}
	}))
	if orders := len(in.GetCustomers()); orders > 0 {
		add("Totals of "+text.Count(orders, "order"), totalLines(seen.Totals, len(in.GetVehicleTypes()) > 0))
	}
	if notes := withFlags(seen.Notes); len(notes) > 0 {
		add("Notes", notes)
	}
	var questions []string
	for i, question := range seen.Questions {
		questions = append(questions, fmt.Sprintf("%d. %s", i+1, question.In(asFlag)))
	}
	if add("Open questions", questions); questions == nil {
		add("Ready to solve", []string{a.command})
	} else {
		add("This takes the first answer to each that drops no rule. Check it, and fill in what is in capitals", []string{a.command})
	}
	if a.passing != nil {
		add(fmt.Sprintf("Mend the files for %s, or use this. It drops what is asked about there, so the plan may break it", strings.Join(a.passed, ", ")),
			[]string{a.command + " " + strings.Join(a.passing, " ")})
	}
	return strings.Join(paragraphs, "\n\n") + "\n"
}

func columnLines(table sheet.Preview) []string {
	rows := [][]string{{"Column", "Role", "Unit", "First values"}}
	for _, column := range table.Columns {
		role := string(column.Role)
		if column.Unsure {
			role += "?"
		}
		rows = append(rows, []string{column.Header, role, column.Unit, strings.Join(column.Values, " | ")})
	}
	return text.Align("llll", rows)
}

func listLines[T any](list []T, describe func(T) []string) (lines []string) {
	var rows [][]string
	for _, item := range list[:min(len(list), mostInspected)] {
		rows = append(rows, describe(item))
	}
	if rows != nil {
		lines = text.Align("ll", rows)
	}
	if more := len(list) - len(rows); more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return lines
}

func totalLines(totals []format.Total, hasFleet bool) []string {
	rows := [][]string{{"Measure", "Ordered", "Largest order", "The fleet carries", ""}}
	for _, total := range totals {
		carries, short := text.Rounded(total.Capacity), ""
		switch {
		case !hasFleet:
			carries = "?"
		case math.IsInf(total.Capacity, 1):
			carries = "no limit"
		case total.Capacity < total.Ordered:
			short = text.Rounded(total.Ordered-total.Capacity) + " short"
		}
		rows = append(rows, []string{total.Measure, text.Rounded(total.Ordered), text.Rounded(total.Largest), carries, short})
	}
	return text.Align("lrrrl", rows)
}

// facts collects what is said about a depot or a vehicle type.
type facts struct {
	in    *pb.Instance
	parts []string
}

func (f *facts) add(holds bool, format string, args ...any) {
	if holds {
		for i, arg := range args {
			if number, ok := arg.(float64); ok {
				args[i] = text.Rounded(number)
			}
		}
		f.parts = append(f.parts, fmt.Sprintf(format, args...))
	}
}

func (f *facts) hours(w *pb.TimeWindow) string {
	moment := text.Rounded
	if f.in.GetClockTimes() {
		moment = text.Clock
	}
	switch {
	case w == nil || w.End == nil:
		return "from " + moment(w.GetStart())
	case w.GetEnd() == w.GetStart():
		return "at " + moment(w.GetStart())
	default:
		return moment(w.GetStart()) + "-" + moment(w.GetEnd())
	}
}

func describeDepot(in *pb.Instance, d *pb.Depot) string {
	f := facts{in: in}
	f.add(d.GetLatLng() != nil, "at %v, %v", text.Exact(d.GetLatLng().GetLatitude()), text.Exact(d.GetLatLng().GetLongitude()))
	f.add(d.GetPoint() != nil, "at x %v, y %v", d.GetPoint().GetX(), d.GetPoint().GetY())
	f.add(d.GetWindow() != nil, "open %v", f.hours(d.GetWindow()))
	f.add(d.GetServiceTime() != 0, "service %v", d.GetServiceTime())
	f.add(d.GetLoadingTime() != 0, "loading %v", d.GetLoadingTime())
	f.add(d.GetLoadingTimePerAmount() != 0, "loading %v for each unit", d.GetLoadingTimePerAmount())
	return strings.Join(f.parts, "; ")
}

func describeVehicle(in *pb.Instance, v *pb.VehicleType) string {
	f := facts{in: in}
	f.add(v.Count == nil, "any number")
	f.add(v.Count != nil, "count %d", v.GetCount())
	f.add(true, "capacity %v", v.GetCapacity())
	for _, name := range slices.Sorted(maps.Keys(v.GetLoadLimits())) {
		f.add(true, "%v %v", v.GetLoadLimits()[name], name)
	}
	f.add(v.MaxTrips != nil && v.GetMaxTrips() == 0, "any number of trips")
	f.add(v.GetMaxTrips() > 1, "%d trips", v.GetMaxTrips())
	f.add(v.GetShift() != nil, "shift %v", f.hours(v.GetShift()))
	for _, rest := range v.GetBreaks() {
		f.add(true, "break of %v starting %v", rest.GetDuration(), f.hours(rest.GetWindow()))
	}
	f.add(v.MaxDuration != nil, "longest day %v", v.GetMaxDuration())
	f.add(v.MaxDistance != nil, "longest distance %v", v.GetMaxDistance())
	f.add(v.GetMaxStops() > 0, "%d stops", v.GetMaxStops())
	f.add(len(v.GetSkills()) > 0, "has %v", strings.Join(v.GetSkills(), ", "))
	f.add(v.SpeedFactor != nil, "speed factor %v", v.GetSpeedFactor())
	f.add(v.GetFixedCost() != 0, "fixed cost %v", v.GetFixedCost())
	f.add(v.CostPerDistance != nil, "%v per distance", v.GetCostPerDistance())
	f.add(v.GetCostPerTime() != 0 && in.GetClockTimes(), "%v per hour", v.GetCostPerTime()*text.MinutesPerHour)
	f.add(v.GetCostPerTime() != 0 && !in.GetClockTimes(), "%v per time unit", v.GetCostPerTime())
	f.add(v.GetDepotId() != "", "from %v", v.GetDepotId())
	f.add(v.GetEndDepotId() != "", "ends at %v", v.GetEndDepotId())
	f.add(v.GetOpenRoute(), "no return")
	return strings.Join(f.parts, "; ")
}
