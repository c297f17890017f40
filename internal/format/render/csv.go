package render

import (
	"bytes"
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

// column is one of the CSV file's, with its cell for a visit and for a shortfall.
type column struct {
	header string
	visit  func(*roster.Drop) string
	short  func(*pb.Shortfall) string
}

// writeCSV writes a row for each visit, and one for each shortfall.
func writeCSV(w io.Writer, v *view) error {
	columns := v.columns()
	var records [][]string
	add := func(cell func(column) string) {
		record := make([]string, len(columns))
		for i, c := range columns {
			record[i] = cell(c)
		}
		records = append(records, record)
	}
	add(func(c column) string { return c.header })
	for _, trip := range v.Trips {
		for _, drop := range trip.Drops {
			add(func(c column) string { return c.visit(drop) })
		}
	}
	for _, short := range v.Solution.GetUnserved() {
		add(func(c column) string { return c.short(short) })
	}

	var out bytes.Buffer
	if err := csv.NewWriter(&out).WriteAll(records); err != nil {
		return err
	}
	// Excel needs the mark to read UTF-8, and other programs are better off without.
	mark := ""
	if utf8.RuneCount(out.Bytes()) != out.Len() {
		mark = "\ufeff"
	}
	_, err := io.WriteString(w, mark+out.String())
	return err
}

// columns returns those that say something for this plan. Programs rely on their
// order, so a new one goes at the end.
func (v *view) columns() []column {
	columns := []column{
		{"route", func(d *roster.Drop) string { return strconv.Itoa(d.Trip.InPlan) }, func(*pb.Shortfall) string { return plan.Unserved }},
		ofTrip("vehicle_type", func(t *roster.Trip) string { return text.Cell(t.GetVehicleType()) }),
		ofTrip("depot_id", func(t *roster.Trip) string { return text.Cell(t.GetDepotId()) }),
		ofVisit("stop", func(d *roster.Drop) string { return strconv.Itoa(d.InTrip) }),
		{"customer_id", func(d *roster.Drop) string { return text.Cell(d.GetCustomerId()) }, func(s *pb.Shortfall) string { return text.Cell(s.GetCustomerId()) }},
		{"quantity", func(d *roster.Drop) string { return text.Exact(d.GetQuantity()) }, func(s *pb.Shortfall) string { return text.Exact(s.GetQuantity()) }},
		v.ofOrder("demand", func(c *pb.Customer) string { return text.Exact(c.GetDemand()) }),
		ofVisit("distance", func(d *roster.Drop) string { return text.Rounded(d.GetDistance()) }),
	}
	addIf := func(wanted bool, more ...column) {
		if wanted {
			columns = append(columns, more...)
		}
	}
	addIf(v.timed,
		ofTrip("route_start_time", func(t *roster.Trip) string { return v.moment(t.GetStartTime()) }),
		ofVisit("arrival_time", func(d *roster.Drop) string { return v.moment(d.GetArrivalTime()) }),
		ofVisit("start_time", func(d *roster.Drop) string { return v.moment(d.GetStartTime()) }),
		ofTrip("route_end_time", func(t *roster.Trip) string { return v.moment(t.GetEndTime()) }))
	addIf(source.IsGeographic(v.Instance),
		ofVisit("latitude", func(d *roster.Drop) string { return text.Exact(d.Order.GetLatLng().GetLatitude()) }),
		ofVisit("longitude", func(d *roster.Drop) string { return text.Exact(d.Order.GetLatLng().GetLongitude()) }))
	addIf(v.days, v.dayColumns()...)
	addIf(v.timed, ofTrip("exact_start", func(t *roster.Trip) string { return text.Exact(withoutNoise(t.GetStartTime())) }))
	addIf(v.named, v.ofOrder("customer_name", func(c *pb.Customer) string { return text.Cell(c.GetName()) }))
	for i, measure := range v.Measures {
		columns = append(columns, measureColumns(measure, i)...)
	}
	addIf(v.Instance.UnservedPenalty != nil || v.anyOrder(func(c *pb.Customer) bool { return c.UnservedPenalty != nil }),
		ofShortfall("reason", reasonCode),
		ofShortfall("proven", func(s *pb.Shortfall) string { return yesOrNo(s.GetProven()) }),
		ofShortfall("explanation", func(s *pb.Shortfall) string { return text.Cell(s.GetExplanation()) }))
	return columns
}

func (v *view) dayColumns() []column {
	return []column{
		ofTrip("vehicle_number", func(t *roster.Trip) string {
			if t.By.Number == 0 {
				return ""
			}
			return strconv.Itoa(t.By.Number)
		}),
		ofTrip("trip_number", func(t *roster.Trip) string { return strconv.Itoa(t.InDay) }),
		ofTrip("locked", func(t *roster.Trip) string { return yesOrNo(t.GetLocked()) }),
		ofTrip("departure_time", func(t *roster.Trip) string { return v.moment(t.GetDepartureTime()) }),
		ofVisit("end_time", func(d *roster.Drop) string { return v.moment(d.GetEndTime()) }),
		ofTrip("breaks", func(t *roster.Trip) string { return v.breaksOf(t) }),
		ofTrip("aboard", func(t *roster.Trip) string { return text.Exact(t.GetLoad()) }),
		ofTrip("capacity", func(t *roster.Trip) string { return text.Exact(t.By.Type.GetCapacity()) }),
	}
}

// measureColumns give what a visit delivers of a measure, what its trip carries, and the limit.
func measureColumns(measure string, index int) []column {
	load := func(t *roster.Trip) roster.Load { return t.Aboard[1+index] }
	return []column{
		ofVisit("load_"+measure, func(d *roster.Drop) string { return text.Exact(withoutNoise(d.Carries(measure))) }),
		ofTrip("aboard_"+measure, func(t *roster.Trip) string { return text.Exact(withoutNoise(load(t).Amount)) }),
		ofTrip("limit_"+measure, func(t *roster.Trip) string {
			if !load(t).Limited {
				return ""
			}
			return text.Exact(load(t).Limit)
		}),
	}
}

func ofVisit(header string, cell func(*roster.Drop) string) column {
	return column{header, cell, func(*pb.Shortfall) string { return "" }}
}

func ofTrip(header string, cell func(*roster.Trip) string) column {
	return ofVisit(header, func(d *roster.Drop) string { return cell(d.Trip) })
}

func ofShortfall(header string, cell func(*pb.Shortfall) string) column {
	return column{header, func(*roster.Drop) string { return "" }, cell}
}

func (v *view) ofOrder(header string, cell func(*pb.Customer) string) column {
	return column{header, func(d *roster.Drop) string { return cell(d.Order) }, func(s *pb.Shortfall) string { return cell(v.Order(s.GetCustomerId())) }}
}

// reasonCode is a shortfall's reason for programs, such as "no_skill".
func reasonCode(short *pb.Shortfall) string {
	if short.GetReason() == pb.ShortfallReason_SHORTFALL_REASON_UNSPECIFIED {
		return ""
	}
	return strings.ToLower(strings.TrimPrefix(short.GetReason().String(), "SHORTFALL_REASON_"))
}

func yesOrNo(holds bool) string {
	if holds {
		return "yes"
	}
	return "no"
}
