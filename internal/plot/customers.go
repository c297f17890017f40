package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/chart"
	"github.com/splitroute/splitroute/internal/format/text"
)

// share is what one route brings to a customer.
type share struct {
	route    int
	quantity float64
}

// shareOut returns the shares by customer, and a colour for each route: the least
// used of those that would not make a slice look like its neighbours.
func shareOut(routes []*pb.Route) (shares map[string][]share, colors []string) {
	shares = map[string][]share{}
	var uses [chart.Colors]int
	chosen := make([]int, len(routes))
	for r, route := range routes {
		against := uses
		for _, visit := range route.GetVisits() {
			earlier := shares[visit.GetCustomerId()]
			for _, s := range earlier[max(0, len(earlier)-chart.Colors+1):] {
				against[chosen[s.route]] += len(routes)
			}
		}
		chosen[r] = slices.Index(against[:], slices.Min(against[:]))
		uses[chosen[r]]++
		colors = append(colors, chart.Color(chosen[r]))
		for _, visit := range route.GetVisits() {
			shares[visit.GetCustomerId()] = append(shares[visit.GetCustomerId()], share{r, visit.GetQuantity()})
		}
	}
	return shares, colors
}

// drawCustomers gives each a disc that grows with its order. What no vehicle
// brings stays hollow.
func (d drawing) drawCustomers() {
	largest := math.SmallestNonzeroFloat64
	for _, customer := range d.in.GetCustomers() {
		largest = max(largest, customer.GetDemand())
	}
	var taken []box
	for _, customer := range d.in.GetCustomers() {
		at, radius := d.customers[customer.GetId()], d.radius*(0.4+0.6*math.Sqrt(customer.GetDemand()/largest))
		d.Add(`<g><title>%v</title>`, d.tip(customer))
		d.drawDisc(at, radius, customer)
		d.Add(`</g>`)
		taken = append(taken, box{at.x - radius, at.y - radius, at.x + radius, at.y + radius})
	}
	if len(taken) <= labelled {
		d.drawNames(taken)
	}
}

func (d drawing) drawDisc(at point, radius float64, customer *pb.Customer) {
	shares := d.shares[customer.GetId()]
	if len(shares) == 1 && shares[0].quantity == customer.GetDemand() {
		d.Add(`<circle cx="%v" cy="%v" r="%v" fill="%v"/>`, at.x, at.y, radius, d.colors[shares[0].route])
		return
	}
	d.Add(`<circle class="paper ring" cx="%v" cy="%v" r="%v" stroke-width="%v"/>`, at.x, at.y, radius*1.18, radius/8)
	angle := 0.0
	for _, s := range shares {
		turn := 2 * math.Pi * s.quantity / customer.GetDemand()
		// Two arcs, since one cannot tell nearly all of a circle from nearly none.
		middle, end := angle+turn/2, angle+turn
		d.Add(`<path d="M%v %vL%v %vA%v %[5]v 0 0 1 %v %vA%[5]v %[5]v 0 0 1 %[8]v %vz" fill="%v"/>`,
			at.x, at.y, at.x+radius*math.Sin(angle), at.y-radius*math.Cos(angle), radius,
			at.x+radius*math.Sin(middle), at.y-radius*math.Cos(middle),
			at.x+radius*math.Sin(end), at.y-radius*math.Cos(end), d.colors[s.route])
		angle = end
	}
}

func (d drawing) tip(customer *pb.Customer) string {
	lines := []string{fmt.Sprintf("%s wants %s", customer.GetId(), text.Rounded(customer.GetDemand()))}
	for _, s := range d.shares[customer.GetId()] {
		lines = append(lines, fmt.Sprintf("%s from route %d", text.Rounded(s.quantity), s.route+1))
	}
	return strings.Join(lines, "\n")
}

type box struct{ left, top, right, bottom float64 }

func (a box) overlaps(b box) bool {
	return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

// drawNames writes each name on the first free side of its disc, if there is one.
func (d drawing) drawNames(discs []box) {
	const gap, height = 4, 12
	taken := slices.Clone(discs)
	for _, at := range d.depots {
		taken = append(taken, box{at.x - 8, at.y - 8, at.x + 8, at.y + 8})
	}
	for i, customer := range d.in.GetCustomers() {
		name, disc, at := chart.Shorten(customer.GetId(), 24), discs[i], d.customers[customer.GetId()]
		width := chart.TextWidth(name)
		centred := max(gap, min(at.x-width/2, d.width-width-gap))
		for _, corner := range []point{
			{centred, disc.top - gap - height}, {centred, disc.bottom + gap},
			{disc.right + gap, at.y - height/2}, {disc.left - gap - width, at.y - height/2},
		} {
			label := box{corner.x, corner.y, corner.x + width, corner.y + height}
			if label.left > 0 && label.right < d.width && !slices.ContainsFunc(taken, label.overlaps) {
				d.Add(`<text class="ink halo" x="%v" y="%v" text-anchor="middle" font-size="11" stroke-width="3" stroke-linejoin="round" paint-order="stroke">%v</text>`,
					label.left+width/2, label.bottom-2, name)
				taken = append(taken, label)
				break
			}
		}
	}
}
