package plot

// What a viewer shows when the pointer rests on a trip or a customer.

import (
	"fmt"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

func (d drawing) describe(trip *roster.Trip) string {
	if !d.days {
		return trip.By.Title()
	}
	lines := []string{
		trip.By.Title() + " · " + tripName(trip),
		d.hours(trip.GetStartTime(), trip.GetEndTime()),
		"Loading until " + render.Moment(d.Instance, trip.GetDepartureTime()),
	}
	for _, rest := range trip.GetBreaks() {
		lines = append(lines, "Break "+d.hours(rest.GetStartTime(), rest.GetEndTime()))
	}
	return strings.Join(lines, "\n")
}

func (d drawing) tip(customer *pb.Customer) string {
	lines := []string{fmt.Sprintf("%s wants %s", roster.Label(customer), text.Rounded(customer.GetDemand()))}
	for _, drop := range d.DropsTo(customer.GetId()) {
		line := text.Rounded(drop.GetQuantity()) + " from " + drop.Trip.By.Name()
		if d.days {
			line += " at " + render.Moment(d.Instance, drop.GetStartTime())
		}
		lines = append(lines, line)
	}
	if short := d.Shortfall(customer.GetId()); short != nil {
		lines = append(lines, strings.TrimSpace(text.Rounded(short.GetQuantity())+" not delivered. "+short.GetExplanation()))
	}
	return strings.Join(lines, "\n")
}

func (d drawing) hours(start, end float64) string {
	return render.Moment(d.Instance, start) + " to " + render.Moment(d.Instance, end)
}
