package plan

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Unserved stands in the route column of an amount that is not delivered.
const Unserved = "unserved"

var planSchema = table.Schema{
	table.Column("route", "route routeid routeno routenumber trip tour", "vehicle truck"),
	table.Column("vehicle-type", "vehicletype type"),
	table.Column("stop", "stop sequence seq position stopno"),
	table.Label("customer", "customer customerid", "id name"),
	table.Column("quantity", "quantity qty delivered amount"),
}

// readPlanTable reads a row for each visit. The rows may have been sorted since
// they were written.
func readPlanTable(b *source.Builder, t *table.Table, plan *Plan) error {
	s, err := planSchema.Apply(t)
	if err != nil {
		return err
	}
	if !s.Has("route") || !s.Has("customer") {
		return t.Errorf(source.Whole, "it is not a plan: not JSON, nor a .sol file, nor a table with the columns route and customer")
	}
	t.LearnDecimal(s.Body, s.IsOneOf("quantity"))
	customers := source.ByID(b.Instance.GetCustomers())
	customerIDs, typeIDs := spellingsOf(b.Instance.GetCustomers()), spellingsOf(b.Instance.GetVehicleTypes())
	routes, order := map[string]*pb.Route{}, map[*pb.Visit]float64{}
	for _, body := range s.Body {
		c := s.Record(body)
		name := c.Text("route")
		if strings.EqualFold(name, Unserved) || c.IsTotal() && c.IsBlank("customer") {
			continue
		}
		if name == "" {
			c.Fail("route", errors.New("it is empty"))
		}
		kind := typeIDs.id(c.Text("vehicle-type"))
		if routes[name] == nil {
			routes[name] = &pb.Route{}
		}
		route := routes[name]
		if route.VehicleType = cmp.Or(route.VehicleType, kind); kind != "" && kind != route.VehicleType {
			c.Fail("vehicle-type", errors.New("the route's other rows say "+text.Quote(route.VehicleType)))
		}

		id := customerIDs.id(c.Text("customer"))
		visit := &pb.Visit{CustomerId: id, Quantity: customers[id].GetDemand()}
		if s.Has("quantity") {
			visit.Quantity = c.Required("quantity", c.NumberIn("quantity"))
		}
		if s.Has("stop") {
			order[visit] = c.Required("stop", c.NumberIn("stop"))
		}
		if c.Err != nil {
			return c.Err
		}
		route.Visits = append(route.Visits, visit)
	}
	// Shorter names go first, so that route 10 follows route 9.
	byName := func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }
	for _, name := range slices.SortedFunc(maps.Keys(routes), byName) {
		slices.SortStableFunc(routes[name].Visits, func(a, b *pb.Visit) int { return cmp.Compare(order[a], order[b]) })
		plan.add(routes[name])
	}
	return nil
}

// spellings leads back to an id from each cell that may stand for it: what TextCell
// wrote, or what a spreadsheet or another system has made of that.
type spellings map[string]string

func spellingsOf[T interface{ GetId() string }](list []T) spellings {
	ids := spellings{}
	for _, spell := range []func(string) string{norm.NFC.String, norm.NFD.String, strings.TrimSpace, func(id string) string { return strings.TrimSpace(text.Cell(id)) }, text.Cell} {
		for _, item := range list {
			ids[spell(item.GetId())] = item.GetId()
		}
	}
	return ids
}

// id returns the cell itself if it stands for no known id.
func (s spellings) id(cell string) string { return cmp.Or(s[cell], cell) }
