package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

var stopSchema = table.Schema{
	table.Label("id", "id customerid stopid locationid siteid nodeid storeid",
		"orderid orderno ordernumber customerno customernumber custno no nr number code ref reference node kundennr kundennummer"),
	table.Label("name", "name customername stopname locationname storename", "customer stop client location site store kunde nom nombre cliente naam"),
	table.Column("x", "x xcoord xcoordinate coordx posx easting"),
	table.Column("y", "y ycoord ycoordinate coordy posy northing"),
	table.Column("lat", "lat latitude breite breitengrad latitud"),
	table.Column("lon", "lon lng long longitude lange langengrad longitud"),
	table.Column("demand", "demand quantity qty orderquantity orderqty menge bedarf quantite demande cantidad demanda", //nolint:misspell // French.
		"amount load weight volume units pallets crates boxes cases kg litres liters gewicht"),
	table.Column("start", "windowstart timewindowstart twstart starttime readytime ready earliest earliesttime earliestarrival "+
		"windowfrom timefrom deliverfrom deliveryfrom deliverystart deliverafter notbefore windowopen opentime openingtime", "start from open opens opening von desde"),
	table.Column("end", "windowend timewindowend twend endtime duedate duetime due latest latesttime latestarrival "+
		"windowto windowuntil timeto timeuntil deliverby deliverto deliveruntil deliverbefore deliveryby deliveryto deliveryuntil "+
		"deliveryend notafter windowclose closetime closingtime deadline", "end to until close closes closing bis hasta"),
	table.Column("window", "window timewindow deliverywindow tw timeslot slot openinghours zeitfenster"),
	table.Column("service", "service servicetime serviceduration unloadtime unloadingtime unloading stoptime dwelltime servicezeit", "duration"),
	table.Column("max-visits", "maxvisits maximumvisits maxdeliveries maxdrops"),
	table.Column("min-delivery", "mindelivery minimumdelivery mindrop minquantity minqty"),
	table.Label("type", "type kind role stoptype locationtype typ tipo"),
	table.Column("depot", "depot isdepot"),
}

var (
	depotWords  = strings.Fields("depot warehouse hub dc lager entrepot almacen deposito")
	pickupWords = strings.Fields("pickup collection backhaul return abholung")
)

// stopColumns returns the schema with the options' own headers in it.
func (r *Reader) stopColumns() table.Schema { return r.withColumns(stopSchema) }

func (r *Reader) withColumns(s table.Schema) table.Schema {
	for _, choice := range r.Columns {
		name, header, _ := strings.Cut(choice, "=")
		s, _ = s.With(strings.ToLower(name), strings.TrimSpace(header))
	}
	return s
}

// readStops reads a table with a row for each depot and customer.
func (r *Reader) readStops(t *table.Table) error {
	s, err := r.stopColumns().Apply(t)
	if err != nil {
		return err
	}
	if err := cmp.Or(r.checkStopColumns(s), r.checkUnits(s, "demand", "min-delivery")); err != nil {
		return err
	}
	geographic := s.Has("lat")
	numeric := []string{"demand", "x", "y", "service", "min-delivery", "start", "end"}
	if t.Separator != ';' { // Latitudes are often pasted in from a map, with points.
		numeric = append(numeric, "lat", "lon")
	}
	t.LearnDecimal(s.Body, s.IsOneOf(numeric...))
	if t.Decimal == 0 && t.Separator == ';' {
		if t.LearnDecimal(s.Body, s.IsOneOf("lat", "lon")); t.Decimal == '.' {
			t.Decimal = 0
		}
	}

	r.RowOrder, r.PerHour = []string{}, geographic
	isDepot, times, total := r.depotTest(s), &windowReader{}, 0.0
	for _, body := range s.Body {
		c := s.Record(body)
		// A customer may be called Total too, but does not order what all others do.
		if c.IsTotal() && (c.IsBlank("x") && c.IsBlank("lat") || text.Significant(c.Amount("demand"), 9) == text.Significant(total, 9)) {
			r.Notef("%s was taken for a total and ignored.", t.Place(body.Number))
			continue
		}
		stop, depot := r.readStop(c, times), isDepot(c)
		if c.Err != nil {
			return c.Err
		}
		total += stop.GetDemand()
		r.AddSite(stop, depot, t.Origin, body.Number)
		r.RowOrder = append(r.RowOrder, stop.GetId())
	}
	if err := r.CheckCustomers(len(r.Instance.GetCustomers())); err != nil {
		return t.Wrap(source.Whole, err)
	}
	if err := cmp.Or(r.checkDepots(s), times.finish(r)); err != nil {
		return err
	}
	if s.Has("id") {
		delete(s.Columns, "name")
	}
	table.NoteIgnored(r.Builder, s)
	r.NoteZeroDemands()
	return nil
}

func (r *Reader) checkStopColumns(s *table.Headed) error {
	for _, choice := range r.Columns {
		name, header, paired := strings.Cut(choice, "=")
		if _, known := slices.Concat(stopSchema, fleetSchema).With(strings.ToLower(name), ""); !known || !paired {
			return source.Say("%s %s is not ROLE=HEADER with a role such as id, lat, lon, demand, start, end or service", source.Column, text.Quote(choice))
		}
		if _, ofStops := stopSchema.With(strings.ToLower(name), ""); ofStops && header != "" && !s.Has(strings.ToLower(name)) {
			return s.Errorf(s.Header.Number, "%s names %s, but there is no such header", source.Column, text.Quote(header))
		}
	}
	if len(s.Columns) < 2 {
		return s.Errorf(source.Whole, "it is not JSON, VRPLIB, Solomon or DIMACS, nor a spreadsheet "+
			"with a header such as: name, lat, lon, demand. %s names other headers", source.Column.As("ROLE=HEADER"))
	}
	if s.Has("lat") && s.Has("lon") {
		delete(s.Columns, "x")
		delete(s.Columns, "y")
	}
	for _, needs := range [][2]string{{"lat", "lon"}, {"lon", "lat"}, {"x", "y"}, {"y", "x"}, {"demand", "demand"}} {
		if (s.Has(needs[0]) || needs[0] == "demand") && !s.Has(needs[1]) {
			return s.Errorf(s.Header.Number, "no column is the %s; rename one, or give %s", needs[1], source.Column.As(needs[1]+"=HEADER"))
		}
	}
	if s.Has("window") && (s.Has("start") || s.Has("end")) {
		return s.Errorf(s.Header.Number, "windows are given both in %s and by their start or end; keep one", text.Quote(s.Heading("window")))
	}
	return nil
}

func (r *Reader) readStop(c *table.Record, times *windowReader) *pb.Customer {
	stop := &pb.Customer{
		Id:          cmp.Or(c.Text("id"), c.Text("name"), strconv.Itoa(c.Number)),
		Demand:      c.Amount("demand"),
		MinDelivery: c.Amount("min-delivery"),
		MaxVisits:   *cmp.Or(c.Limit("max-visits"), new(int32)),
	}
	// Degrees never reach a thousand, so any mark in them is a decimal one.
	degrees := func(content string) (float64, error) {
		return table.ParseEither(strings.Replace(strings.TrimSuffix(content, "°"), ",", ".", 1), ".")
	}
	switch {
	case c.Has("lat") && (!c.IsBlank("lat") || !c.IsBlank("lon")):
		stop.Location = source.AtLatLng(c.Required("lat", degrees), c.Required("lon", degrees))
	case c.Has("x") && (!c.IsBlank("x") || !c.IsBlank("y")):
		stop.Location = source.AtPoint(c.Required("x", c.NumberIn("x")), c.Required("y", c.NumberIn("y")))
	}
	stop.Window, stop.ServiceTime = times.window(c), times.service(c)
	if kind, _ := table.HeaderKey(c.Text("type")); slices.Contains(pickupWords, kind) {
		c.Fail("type", fmt.Errorf("%s is not supported: every stop is a delivery", text.Quote(c.Text("type"))))
	}
	return stop
}

// CheckLocations refuses a spreadsheet's stop that nothing places, in the
// spreadsheet's own terms.
func (r *Reader) CheckLocations() error {
	if r.RowOrder == nil || r.Instance.GetCosts() != nil {
		return nil
	}
	nowhere := func(s source.Site) bool { return s.GetPoint() == nil && s.GetLatLng() == nil }
	i, field := slices.IndexFunc(r.Instance.GetDepots(), func(d *pb.Depot) bool { return nowhere(d) }), "depots"
	if i < 0 {
		i, field = slices.IndexFunc(r.Instance.GetCustomers(), func(c *pb.Customer) bool { return nowhere(c) }), "customers"
	}
	if i < 0 {
		return nil
	}
	return source.Say("%s: it has no coordinates; give lat and lon, or x and y, or a matrix with %s", r.Locate(fmt.Sprintf("%s[%d]", field, i)), source.Costs)
}

// depotTest returns the test for a depot's row: the options name it, or else a
// column marks it, or else its name says so.
func (r *Reader) depotTest(s *table.Headed) func(*table.Record) bool {
	if len(r.Depots) > 0 {
		return func(c *table.Record) bool {
			return slices.Contains(r.Depots, c.Text("id")) || slices.Contains(r.Depots, c.Text("name"))
		}
	}
	marked := func(c *table.Record) bool { return c.Yes("depot") || saysDepot(c.Text("type")) }
	if slices.ContainsFunc(s.Body, func(body table.Row) bool { return marked(s.Record(body)) }) {
		return marked
	}
	return func(c *table.Record) bool {
		// A "Home Depot" that orders something is a customer.
		return !c.Yes("depot") && c.Amount("demand") == 0 && (saysDepot(c.Text("id")) || saysDepot(c.Text("name")))
	}
}

func saysDepot(content string) bool {
	for word := range strings.FieldsFuncSeq(content, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsMark(c) }) {
		if key, _ := table.HeaderKey(word); slices.Contains(depotWords, key) {
			return true
		}
	}
	return false
}

func (r *Reader) checkDepots(s *table.Headed) error {
	depots, customers := r.Instance.GetDepots(), r.Instance.GetCustomers()
	switch {
	case len(depots) < len(r.Depots):
		return s.Errorf(source.Whole, "%s names %s, which matches %s", source.Depot, text.SomeOf(r.Depots), text.Count(len(depots), "row"))
	case len(depots) == 0 && len(customers) == 0:
		return s.Errorf(source.Whole, "it has no rows below the header")
	case len(depots) == 0:
		likeliest := max(0, slices.IndexFunc(customers, func(c *pb.Customer) bool { return c.GetDemand() == 0 }))
		return s.Errorf(source.Whole, "no row is the depot: name one Depot and give it no demand, or mark it in a column Type, or give %s %s",
			source.Depot, text.Quote(customers[likeliest].GetId()))
	case len(depots) > 1:
		var ids []string
		for _, depot := range depots {
			ids = append(ids, depot.GetId())
		}
		r.Notef("%s has %d depots: %s. If one is a customer, name the others with %s.", s.Name(), len(ids), text.SomeOf(ids), source.Depot)
	}
	return nil
}

// ReadCSV reads a table of stops.
func (r *Reader) ReadCSV(name, content string) error {
	stops, err := table.ParseCSV(r.Builder, name, content, r.stopColumns(), table.MaxRows(r.Builder))
	if err != nil {
		return err
	}
	return r.readStops(stops)
}

// Opens reports whether text starts like a table of stops.
func Opens(content string) bool {
	return stopSchema.Heads(content)
}
