package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// line is an order or a depot, with where it came from.
type line struct {
	*pb.Customer
	from *list
	row  table.Row
	// written is the id before it was made unique, and label the name.
	written, label string
	// siteKey is what tells its customer from others.
	siteKey string
	// depot is the id of the depot whose place stands beside an order, or "".
	depot string
	// loading and loadingPerAmount are a depot's.
	loading, loadingPerAmount float64
}

// newLine reads what orders and depots have in common.
func (l *list) newLine(row table.Row) *line {
	s := &line{Customer: &pb.Customer{}, from: l, row: row, label: l.cell(row, roleName).text}
	s.written = cmp.Or(l.cell(row, roleID).text, s.label, strconv.Itoa(row.Number))
	s.Id, s.siteKey = s.written, cmp.Or(l.cell(row, roleSite).text, s.label, l.at(row, l.street).text, s.written)
	l.locate(row, s.Customer)
	return s
}

// readOrders reads a list with a row for each order, and perhaps for depots.
func (r *Reader) readOrders() {
	l := r.orders
	l.findStreet()
	var lines []*line
	total := 0.0
	for _, row := range l.rows() {
		if r.isTotal(row, total) {
			r.Notef("%s was taken for a total and ignored.", l.Place(row.Number))
			continue
		}
		if l.isPlaced() && !slices.ContainsFunc(l.all(essentialRoles...), func(c *column) bool { return !l.at(row, c).isBlank() }) && r.Demand == nil {
			r.Notef("%s was ignored: it has no name, place or amount.", l.Place(row.Number))
			continue
		}
		if kind := l.cell(row, roleType); hasWord(kind.text, isPickup) || isPickup(table.Key(kind.text)) {
			kind.fail("%s is not supported: every stop is a delivery", text.Quote(kind.text))
		}
		s := l.newLine(row)
		s.Demand = l.at(row, r.demand.amount).amount()
		lines, total = append(lines, s), total+s.Demand
	}
	if len(l.body) == 0 {
		l.fail(source.Whole, "it has no rows below the header")
		return
	}
	isDepot := r.findDepots(lines)
	for _, s := range lines {
		if isDepot[s] {
			r.addDepot(s)
		} else {
			r.readOrder(s)
			r.lines = append(r.lines, s)
		}
	}
	r.makeIDsUnique()
	for _, s := range lines {
		r.RowOrder = append(r.RowOrder, s.GetId())
	}
	for _, s := range r.lines {
		r.AddSite(s.Customer, false, l.Origin, s.row.Number)
	}
	r.Fail(l.Wrap(source.Whole, r.CheckCustomers(len(r.lines))))
}

// essentialRoles are those of which an order or a depot has at least one.
var essentialRoles = append([]table.Role{roleID, roleName, roleDemand, roleLoad, roleDetail}, placeRoles...)

func (r *Reader) readOrder(s *line) {
	l, row := r.orders, s.row
	if r.demand.amount == nil && r.Demand != nil {
		s.Demand = *r.Demand
	}
	if s.label != s.written {
		s.Name = clip(s.label, longestName)
	}
	r.readLoads(s)
	r.readTerms(s)
	if windows := l.whileOpen(row, l.windows(row)); len(windows) == 1 {
		s.Window = windows[0]
	} else if len(windows) > 1 {
		s.Windows = windows
	}
	release := l.cell(row, roleRelease)
	s.ReleaseTime = *cmp.Or(release.moment(release.text, false), new(0.0))
	s.ServiceTime = l.cell(row, roleService).handling()
	s.ServiceTimePerAmount = r.timePerAmount(l.cell(row, roleServicePerAmount), s)
	for _, c := range l.all(roleLoading, roleLoadingPerAmount) {
		if loading := l.at(row, c); !loading.isBlank() && !isZeroOrNo(loading.text) {
			loading.askOnce("a loading time is a depot's, but this row is an order; give %s if it is the time spent there, or %s",
				l.assign(c, table.Role(strings.Replace(string(c.role), "loading", "service", 1))), l.assign(c, roleIgnore))
		}
	}
	s.Skills = r.skillsOf(l, row)
	s.Details = l.details(row)
}

func (r *Reader) readLoads(s *line) {
	for _, m := range r.loads {
		amount := r.orders.at(s.row, m.amount)
		load := amount.amount()
		if load == 0 {
			continue
		}
		if s.Loads == nil {
			s.Loads = map[string]float64{}
		}
		if s.Loads[m.name()] = load; s.GetDemand() == 0 && r.demand.amount.faults == nil {
			r.orders.at(s.row, r.demand.amount).fail("it is empty or 0, though the order has %s in %s", text.Exact(load), text.Quote(m.amount.header))
		}
	}
}

// readTerms reads how an order may be split, and what it costs to leave it.
func (r *Reader) readTerms(s *line) {
	l, row := r.orders, s.row
	if s.MaxVisits = l.cell(row, roleMaxVisits).limitOrZero(); l.cell(row, roleSplittable).says(false) || l.cell(row, roleWhole).says(true) {
		s.MinDelivery = s.GetDemand()
	}
	if least := l.cell(row, roleMinDelivery); !least.isBlank() {
		each, ok := r.inDemand(s, 1, least.unit)
		if !ok {
			least.askOnce("it is in %s, and the orders are not; give all amounts in one measure", least.unit.Name)
		} else if each > 0 {
			s.MinDelivery = max(s.MinDelivery, text.Significant(least.amount()/each, text.SheetDigits))
		}
	}
	if penalty := l.cell(row, rolePenalty); !penalty.isUnlimited() {
		cost := r.rate(penalty, penalty.money(), penalty.phrase.Per, s)
		if penalty.phrase.Has("per-order", "per-stop") && s.GetDemand() > 0 {
			cost /= s.GetDemand()
		}
		s.UnservedPenalty = &cost
	}
}

// timePerAmount reads minutes for each pallet, or pallets in an hour.
func (r *Reader) timePerAmount(c cell, s *line) float64 {
	if c.isBlank() {
		return 0
	}
	if hour, isInverse := text.UnitNamed(c.phrase.Per, text.Time); isInverse {
		handled := c.read(c.text)
		if handled == 0 || !c.inMinutes() {
			return 0
		}
		return r.rate(c, hour.To(text.Minute, 1)/handled, c.phrase.Goods().Name, s)
	}
	span, per := cutPer(c.text)
	return r.rate(c, c.part(span).handling(), cmp.Or(per.Name, c.phrase.Per), s)
}

// rate converts a cell's value for each of some unit to one for an amount of 1 of the demand.
func (r *Reader) rate(c cell, value float64, per string, s *line) float64 {
	unit, _ := text.UnitNamed(per)
	if !unit.Of.IsGoods() {
		return value
	}
	converted, ok := r.inDemand(s, value, unit)
	if !ok {
		c.askOnce("it is for each of %s, but the demand is %s; give it for that, or %s",
			unit.Name, text.Quote(r.demand.amount.header), c.list.assign(c.column, roleIgnore))
	}
	return converted
}
