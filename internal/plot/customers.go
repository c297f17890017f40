package plot

import (
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/chart"
	"github.com/splitroute/splitroute/internal/roster"
)

// colorsOf gives each vehicle the least used of the colours that would not make its
// slice of an order look like its neighbours.
func colorsOf(r *roster.Roster) (colors []string) {
	var uses [chart.Colors]int
	inOrder := map[*pb.Customer][]int{}
	for _, vehicle := range r.Vehicles {
		var orders []*pb.Customer
		for _, trip := range vehicle.Trips {
			for _, drop := range trip.Drops {
				orders = append(orders, drop.Order)
			}
		}
		against := uses
		for _, order := range orders {
			earlier := inOrder[order]
			for _, color := range earlier[max(0, len(earlier)-chart.Colors+1):] {
				against[color] += len(r.Vehicles)
			}
		}
		chosen := slices.Index(against[:], slices.Min(against[:]))
		uses[chosen]++
		colors = append(colors, chart.Color(chosen))
		for _, order := range orders {
			inOrder[order] = append(inOrder[order], chosen)
		}
	}
	return colors
}

// drawCustomers gives each a disc that grows with its order. What no vehicle
// brings stays hollow.
func (d drawing) drawCustomers() {
	largest := math.SmallestNonzeroFloat64
	for _, customer := range d.Instance.GetCustomers() {
		largest = max(largest, customer.GetDemand())
	}
	var taken []box
	for _, customer := range d.Instance.GetCustomers() {
		at, radius := d.pixel(customer), d.radius*(0.4+0.6*math.Sqrt(customer.GetDemand()/largest))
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
	drops := d.DropsTo(customer.GetId())
	if len(drops) == 1 && !drops[0].IsPart() {
		d.Add(`<circle cx="%v" cy="%v" r="%v" fill="%v"/>`, at.x, at.y, radius, d.colors[drops[0].Trip.By.Index])
		return
	}
	d.Add(`<circle class="paper ring" cx="%v" cy="%v" r="%v" stroke-width="%v"/>`, at.x, at.y, radius*1.18, radius/8)
	angle := 0.0
	for _, drop := range drops {
		turn := 2 * math.Pi * drop.GetQuantity() / customer.GetDemand()
		// Two arcs, since one cannot tell nearly all of a circle from nearly none.
		middle, end := angle+turn/2, angle+turn
		d.Add(`<path d="M%v %vL%v %vA%v %[5]v 0 0 1 %v %vA%[5]v %[5]v 0 0 1 %[8]v %vz" fill="%v"/>`,
			at.x, at.y, at.x+radius*math.Sin(angle), at.y-radius*math.Cos(angle), radius,
			at.x+radius*math.Sin(middle), at.y-radius*math.Cos(middle),
			at.x+radius*math.Sin(end), at.y-radius*math.Cos(end), d.colors[drop.Trip.By.Index])
		angle = end
	}
}

type box struct{ left, top, right, bottom float64 }

func (a box) overlaps(b box) bool {
	return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

// drawNames writes each name on the first free side of its disc, if there is one.
func (d drawing) drawNames(discs []box) {
	const gap, height = 4, 12
	taken := slices.Clone(discs)
	for _, depot := range d.Instance.GetDepots() {
		at := d.pixel(depot)
		taken = append(taken, box{at.x - 8, at.y - 8, at.x + 8, at.y + 8})
	}
	written := map[string]bool{}
	for i, customer := range d.Instance.GetCustomers() {
		if site := customer.GetSite(); site != "" && written[site] {
			continue
		}
		written[customer.GetSite()] = true
		name, disc, at := chart.Shorten(roster.Label(customer), 24), discs[i], d.pixel(customer)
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
