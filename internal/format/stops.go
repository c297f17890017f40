package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

var stopSchema = schema{
	label("id", "id customerid stopid locationid siteid nodeid storeid",
		"orderid orderno ordernumber customerno customernumber custno no nr number code ref reference node kundennr kundennummer"),
	label("name", "name customername stopname locationname storename", "customer stop client location site store kunde nom nombre cliente naam"),
	column("x", "x xcoord xcoordinate coordx posx easting"),
	column("y", "y ycoord ycoordinate coordy posy northing"),
	column("lat", "lat latitude breite breitengrad latitud"),
	column("lon", "lon lng long longitude lange langengrad longitud"),
	column("demand", "demand quantity qty orderquantity orderqty menge bedarf quantite demande cantidad demanda", //nolint:misspell // French.
		"amount load weight volume units pallets crates boxes cases kg litres liters gewicht"),
	column("start", "windowstart timewindowstart twstart starttime readytime ready earliest earliesttime earliestarrival "+
		"windowfrom timefrom deliverfrom deliveryfrom deliverystart deliverafter notbefore windowopen opentime openingtime", "start from open opens opening von desde"),
	column("end", "windowend timewindowend twend endtime duedate duetime due latest latesttime latestarrival "+
		"windowto windowuntil timeto timeuntil deliverby deliverto deliveruntil deliverbefore deliveryby deliveryto deliveryuntil "+
		"deliveryend notafter windowclose closetime closingtime deadline", "end to until close closes closing bis hasta"),
	column("window", "window timewindow deliverywindow tw timeslot slot openinghours zeitfenster"),
	column("service", "service servicetime serviceduration unloadtime unloadingtime unloading stoptime dwelltime servicezeit", "duration"),
	column("max-visits", "maxvisits maximumvisits maxdeliveries maxdrops"),
	column("min-delivery", "mindelivery minimumdelivery mindrop minquantity minqty"),
	label("type", "type kind role stoptype locationtype typ tipo"),
	column("depot", "depot isdepot"),
}

var (
	depotWords  = strings.Fields("depot warehouse hub dc lager entrepot almacen deposito")
	pickupWords = strings.Fields("pickup collection backhaul return abholung")
	totalWords  = strings.Fields("total totals grandtotal sum summe gesamt")
)

// stopColumns returns the schema with the options' own headers in it.
func (r *reader) stopColumns() schema { return r.withColumns(stopSchema) }

func (r *reader) withColumns(s schema) schema {
	for _, choice := range r.Columns {
		name, header, _ := strings.Cut(choice, "=")
		s, _ = s.with(strings.ToLower(name), strings.TrimSpace(header))
	}
	return s
}

// readStops reads a table with a row for each depot and customer.
func (r *reader) readStops(t *table) error {
	s, err := r.stopColumns().apply(t)
	if err != nil {
		return err
	}
	if err := cmp.Or(r.checkStopColumns(s), r.checkUnits(s, "demand", "min-delivery")); err != nil {
		return err
	}
	geographic := s.has("lat")
	numeric := []string{"demand", "x", "y", "service", "min-delivery", "start", "end"}
	if t.separator != ';' { // Latitudes are often pasted in from a map, with points.
		numeric = append(numeric, "lat", "lon")
	}
	t.learnDecimal(s.body, s.isOneOf(numeric...))
	if t.decimal == 0 && t.separator == ';' {
		if t.learnDecimal(s.body, s.isOneOf("lat", "lon")); t.decimal == '.' {
			t.decimal = 0
		}
	}

	r.rowOrder, r.perHour = []string{}, geographic
	isDepot, times, total := r.depotTest(s), &windowReader{}, 0.0
	for _, body := range s.body {
		c := s.record(body)
		// A customer may be called Total too, but does not order what all others do.
		if c.isTotal() && (c.isBlank("x") && c.isBlank("lat") || significant(c.amount("demand"), 9) == significant(total, 9)) {
			r.notef("%s was taken for a total and ignored.", t.place(body.number))
			continue
		}
		stop, depot := r.readStop(c, times), isDepot(c)
		if c.err != nil {
			return c.err
		}
		total += stop.GetDemand()
		r.addSite(stop, depot, t.origin, body.number)
		r.rowOrder = append(r.rowOrder, stop.GetId())
	}
	if err := r.checkCustomers(len(r.Instance.GetCustomers())); err != nil {
		return t.wrap(whole, err)
	}
	if err := cmp.Or(r.checkDepots(s), times.finish(r)); err != nil {
		return err
	}
	if s.has("id") {
		delete(s.columns, "name")
	}
	r.noteIgnored(s)
	r.noteZeroDemands()
	return nil
}

func (r *reader) checkStopColumns(s *sheet) error {
	for _, choice := range r.Columns {
		name, header, paired := strings.Cut(choice, "=")
		if _, known := slices.Concat(stopSchema, fleetSchema).with(strings.ToLower(name), ""); !known || !paired {
			return fmt.Errorf("--column %s is not ROLE=HEADER with a role such as id, lat, lon, demand, start, end or service", quote(choice))
		}
		if _, ofStops := stopSchema.with(strings.ToLower(name), ""); ofStops && header != "" && !s.has(strings.ToLower(name)) {
			return s.errorf(s.header.number, "--column names %s, but there is no such header", quote(header))
		}
	}
	if len(s.columns) < 2 {
		return s.errorf(whole, "it is not JSON, VRPLIB, Solomon or DIMACS, nor a spreadsheet "+
			"with a header such as: name, lat, lon, demand. --column ROLE=HEADER names other headers")
	}
	if s.has("lat") && s.has("lon") {
		delete(s.columns, "x")
		delete(s.columns, "y")
	}
	for _, needs := range [][2]string{{"lat", "lon"}, {"lon", "lat"}, {"x", "y"}, {"y", "x"}, {"demand", "demand"}} {
		if (s.has(needs[0]) || needs[0] == "demand") && !s.has(needs[1]) {
			return s.errorf(s.header.number, "no column is the %[1]s; rename one, or give --column %[1]s=HEADER", needs[1])
		}
	}
	if s.has("window") && (s.has("start") || s.has("end")) {
		return s.errorf(s.header.number, "windows are given both in %s and by their start or end; keep one", quote(s.heading("window")))
	}
	return nil
}

func (r *reader) readStop(c *record, times *windowReader) *pb.Customer {
	stop := &pb.Customer{
		Id:          cmp.Or(c.text("id"), c.text("name"), strconv.Itoa(c.number)),
		Demand:      c.amount("demand"),
		MinDelivery: c.amount("min-delivery"),
		MaxVisits:   *cmp.Or(c.limit("max-visits"), new(int32)),
	}
	// Degrees never reach a thousand, so any mark in them is a decimal one.
	degrees := func(text string) (float64, error) {
		return parseEither(strings.Replace(strings.TrimSuffix(text, "°"), ",", ".", 1), ".")
	}
	switch {
	case c.has("lat") && (!c.isBlank("lat") || !c.isBlank("lon")):
		stop.Location = atLatLng(c.required("lat", degrees), c.required("lon", degrees))
	case c.has("x") && (!c.isBlank("x") || !c.isBlank("y")):
		stop.Location = atPoint(c.required("x", c.numberIn("x")), c.required("y", c.numberIn("y")))
	}
	stop.Window, stop.ServiceTime = times.window(c), times.service(c)
	if kind, _ := headerKey(c.text("type")); slices.Contains(pickupWords, kind) {
		c.fail("type", fmt.Errorf("%s is not supported: every stop is a delivery", quote(c.text("type"))))
	}
	return stop
}

// isTotal reports whether the row calls itself a total.
func (c *record) isTotal() bool {
	first, _ := c.span()
	key, _ := headerKey(c.cells[first])
	return slices.Contains(totalWords, key)
}

// checkLocations refuses a spreadsheet's stop that nothing places, in the
// spreadsheet's own terms.
func (r *reader) checkLocations() error {
	if r.rowOrder == nil || r.Instance.GetCosts() != nil {
		return nil
	}
	nowhere := func(s Site) bool { return s.GetPoint() == nil && s.GetLatLng() == nil }
	i, field := slices.IndexFunc(r.Instance.GetDepots(), func(d *pb.Depot) bool { return nowhere(d) }), "depots"
	if i < 0 {
		i, field = slices.IndexFunc(r.Instance.GetCustomers(), func(c *pb.Customer) bool { return nowhere(c) }), "customers"
	}
	if i < 0 {
		return nil
	}
	return fmt.Errorf("%s: it has no coordinates; give lat and lon, or x and y, or a matrix with --costs", r.locate(fmt.Sprintf("%s[%d]", field, i)))
}

// depotTest returns the test for a depot's row: the options name it, or else a
// column marks it, or else its name says so.
func (r *reader) depotTest(s *sheet) func(*record) bool {
	if len(r.Depots) > 0 {
		return func(c *record) bool {
			return slices.Contains(r.Depots, c.text("id")) || slices.Contains(r.Depots, c.text("name"))
		}
	}
	marked := func(c *record) bool { return c.yes("depot") || saysDepot(c.text("type")) }
	if slices.ContainsFunc(s.body, func(body row) bool { return marked(s.record(body)) }) {
		return marked
	}
	return func(c *record) bool {
		// A "Home Depot" that orders something is a customer.
		return !c.yes("depot") && c.amount("demand") == 0 && (saysDepot(c.text("id")) || saysDepot(c.text("name")))
	}
}

func saysDepot(text string) bool {
	for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsMark(c) }) {
		if key, _ := headerKey(word); slices.Contains(depotWords, key) {
			return true
		}
	}
	return false
}

func (r *reader) checkDepots(s *sheet) error {
	depots, customers := r.Instance.GetDepots(), r.Instance.GetCustomers()
	switch {
	case len(depots) < len(r.Depots):
		return s.errorf(whole, "--depot names %s, which matches %s", someOf(r.Depots), Count(len(depots), "row"))
	case len(depots) == 0 && len(customers) == 0:
		return s.errorf(whole, "it has no rows below the header")
	case len(depots) == 0:
		likeliest := max(0, slices.IndexFunc(customers, func(c *pb.Customer) bool { return c.GetDemand() == 0 }))
		return s.errorf(whole, "no row is the depot: name one Depot and give it no demand, or mark it in a column Type, or give --depot %s",
			quote(customers[likeliest].GetId()))
	case len(depots) > 1:
		var ids []string
		for _, depot := range depots {
			ids = append(ids, depot.GetId())
		}
		r.notef("%s has %d depots: %s. If one is a customer, name the others with --depot.", s.name, len(ids), someOf(ids))
	}
	return nil
}
