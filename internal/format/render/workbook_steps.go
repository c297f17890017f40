package render

import (
	"cmp"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/roster"
)

// tripStep is a row of a vehicle's sheet.
type tripStep struct {
	trip *roster.Trip
	roster.Step
}

// stepColumns returns those of a vehicle's sheet that say something for this plan.
func (v *view) stepColumns() (columns []sheetColumn[tripStep]) {
	add := func(wanted bool, f field, value func(tripStep) any) {
		if wanted {
			columns = append(columns, sheetColumn[tripStep]{f, value})
		}
	}
	const always = true
	add(always, field{"Trip", narrowWidth, false}, func(s tripStep) any { return s.trip.InDay })
	add(always, field{"Stop", narrowWidth, false}, ofDrop(func(d *roster.Drop) any { return d.Stop }))
	add(v.timed, field{"Start", narrowWidth, false}, func(s tripStep) any { return v.timeCell(s.Start) })
	add(v.timed, field{"End", narrowWidth, false}, func(s tripStep) any { return v.timeCell(s.End) })
	add(always, field{"What", nameWidth, true}, whatHappens)
	add(always, field{"Order", labelWidth, true}, func(s tripStep) any {
		if s.Drop == nil {
			return ""
		}
		return s.Drop.GetCustomerId()
	})
	add(always, field{"Quantity", numberWidth, false}, ofDrop(func(d *roster.Drop) any { return d.GetQuantity() }))
	add(always, field{"Ordered", numberWidth, false}, ofDrop(func(d *roster.Drop) any { return d.Order.GetDemand() }))
	for _, measure := range v.Measures {
		title := "Load, " + measure
		add(always, field{title, max(numberWidth, min(nameWidth, float64(len(title)))), false}, ofDrop(func(d *roster.Drop) any { return rounded(d.Carries(measure)) }))
	}
	add(always, field{"Remarks", nameWidth, true}, v.remarks)
	add(v.windows, field{"Window", labelWidth, true}, ofDrop(func(d *roster.Drop) any { return v.windowsOf(d.Order) }))
	add(always, field{cmp.Or(v.unit, "Distance"), numberWidth, false}, func(s tripStep) any {
		if s.Activity == roster.Loading || s.Activity == roster.Resting {
			return nil
		}
		return rounded(s.Distance)
	})
	detailed := v.anyOrder(func(c *pb.Customer) bool { return len(c.GetDetails()) > 0 })
	add(detailed, field{"Address", nameWidth, true}, ofDrop(func(d *roster.Drop) any { return contactOf(d.Order).Address }))
	add(detailed, field{"Phone", labelWidth, true}, ofDrop(func(d *roster.Drop) any { return contactOf(d.Order).Phone }))
	add(detailed, field{"Notes", nameWidth, true}, ofDrop(func(d *roster.Drop) any { return contactOf(d.Order).Notes }))
	add(v.timed, field{plan.ExactStart, hidden, false}, func(s tripStep) any {
		if s.Activity != roster.Loading {
			return nil
		}
		return withoutNoise(s.Start)
	})
	return columns
}

// ofDrop leaves a column empty but for deliveries.
func ofDrop(value func(*roster.Drop) any) func(tripStep) any {
	return func(s tripStep) any {
		if s.Drop == nil {
			return nil
		}
		return value(s.Drop)
	}
}

func whatHappens(s tripStep) any {
	if s.Drop == nil {
		return errand(s.Step)
	}
	return cmp.Or(nameBeside(s.Drop.Order), "Deliver")
}

func (v *view) remarks(s tripStep) any {
	switch {
	case s.Drop != nil:
		return v.remainder(s.Drop)
	case s.Activity != roster.Loading:
		return nil
	case s.trip.GetLocked():
		return aboard(s.trip) + ", locked"
	default:
		return aboard(s.trip)
	}
}
