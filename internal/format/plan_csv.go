package format

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// unservedRoute stands in the route column of an amount that is not delivered.
const unservedRoute = "unserved"

// writeCSV writes a row for each visit, and one for each shortfall.
func writeCSV(w io.Writer, in *pb.Instance, result *pb.Result) error {
	header := []string{"route", "vehicle_type", "depot_id", "stop", "customer_id", "quantity", "demand", "distance"}
	timed, located := showsTimes(in), isGeographic(in)
	if timed {
		header = append(header, "route_start_time", "arrival_time", "start_time", "route_end_time")
	}
	if located {
		header = append(header, "latitude", "longitude")
	}
	records, customers := [][]string{header}, byID(in.GetCustomers())
	for i, route := range result.GetSolution().GetRoutes() {
		for j, visit := range route.GetVisits() {
			customer := customers[visit.GetCustomerId()]
			record := []string{
				strconv.Itoa(i + 1), TextCell(route.GetVehicleType()), TextCell(route.GetDepotId()), strconv.Itoa(j + 1),
				TextCell(visit.GetCustomerId()), Exact(visit.GetQuantity()), Exact(customer.GetDemand()), Rounded(visit.GetDistance()),
			}
			if timed {
				for _, t := range []float64{route.GetStartTime(), visit.GetArrivalTime(), visit.GetStartTime(), route.GetEndTime()} {
					record = append(record, moment(in, t))
				}
			}
			if located {
				record = append(record, Exact(customer.GetLatLng().GetLatitude()), Exact(customer.GetLatLng().GetLongitude()))
			}
			records = append(records, record)
		}
	}
	for _, short := range result.GetSolution().GetUnserved() {
		record := make([]string, len(header))
		id := short.GetCustomerId()
		copy(record, []string{unservedRoute, "", "", "", TextCell(id), Exact(short.GetQuantity()), Exact(customers[id].GetDemand())})
		records = append(records, record)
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

var (
	plainInteger = regexp.MustCompile(`^(0|[1-9]\d{0,10})$`)
	// convertible matches what a spreadsheet turns into a number, a date or a truth value.
	convertible = regexp.MustCompile(`(?i)^(true|false|([^\pL]|\de[-+]?\d|[ap]m\b|` +
		`(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?)+)$`)
)

// TextCell returns a name as a CSV cell that a spreadsheet keeps as text: after an
// apostrophe, if it would otherwise be run as a formula or turned into a value.
func TextCell(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	runs := strings.ContainsRune(`=+-@'＝＋－＠`, first) || unicode.IsSpace(first) || unicode.IsControl(first)
	converts := convertible.MatchString(name) && (strings.ContainsAny(name, "0123456789") || len(name) > 3) && !plainInteger.MatchString(name)
	if runs || converts {
		return "'" + name
	}
	return name
}

var planSchema = schema{
	column("route", "route routeid routeno routenumber trip tour", "vehicle truck"),
	column("vehicle-type", "vehicletype type"),
	column("stop", "stop sequence seq position stopno"),
	label("customer", "customer customerid", "id name"),
	column("quantity", "quantity qty delivered amount"),
}

// readPlanTable reads a row for each visit. The rows may have been sorted since
// they were written.
func (r *reader) readPlanTable(t *table, plan *Plan) error {
	s, err := planSchema.apply(t)
	if err != nil {
		return err
	}
	if !s.has("route") || !s.has("customer") {
		return t.errorf(whole, "it is not a plan: not JSON, nor a .sol file, nor a table with the columns route and customer")
	}
	t.learnDecimal(s.body, s.isOneOf("quantity"))
	customers := byID(r.Instance.GetCustomers())
	customerIDs, typeIDs := spellingsOf(r.Instance.GetCustomers()), spellingsOf(r.Instance.GetVehicleTypes())
	routes, order := map[string]*pb.Route{}, map[*pb.Visit]float64{}
	for _, body := range s.body {
		c := s.record(body)
		name := c.text("route")
		if strings.EqualFold(name, unservedRoute) || c.isTotal() && c.isBlank("customer") {
			continue
		}
		if name == "" {
			c.fail("route", errors.New("it is empty"))
		}
		kind := typeIDs.id(c.text("vehicle-type"))
		if routes[name] == nil {
			routes[name] = &pb.Route{}
		}
		route := routes[name]
		if route.VehicleType = cmp.Or(route.VehicleType, kind); kind != "" && kind != route.VehicleType {
			c.fail("vehicle-type", errors.New("the route's other rows say "+quote(route.VehicleType)))
		}

		id := customerIDs.id(c.text("customer"))
		visit := &pb.Visit{CustomerId: id, Quantity: customers[id].GetDemand()}
		if s.has("quantity") {
			visit.Quantity = c.required("quantity", c.numberIn("quantity"))
		}
		if s.has("stop") {
			order[visit] = c.required("stop", c.numberIn("stop"))
		}
		if c.err != nil {
			return c.err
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
	for _, spell := range []func(string) string{norm.NFC.String, norm.NFD.String, strings.TrimSpace, func(id string) string { return strings.TrimSpace(TextCell(id)) }, TextCell} {
		for _, item := range list {
			ids[spell(item.GetId())] = item.GetId()
		}
	}
	return ids
}

// id returns the cell itself if it stands for no known id.
func (s spellings) id(cell string) string { return cmp.Or(s[cell], cell) }
