package wire

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

func (r *instanceReader) readCustomers(messages []*pb.Customer, in *vrp.Instance, needsLocation bool) {
	in.Customers = make([]vrp.Customer, len(messages))
	firstAt := map[string]int{}
	for i, message := range messages {
		s := r.at("customers", i)
		claimID(s, r.customers, message.GetId(), i)
		in.Customers[i] = r.readCustomer(s, cmp.Or(message, &pb.Customer{}), needsLocation)
		if first, known := firstAt[message.GetSite()]; known {
			agreeOnSite(s, message, messages[first], r.at("customers", first).path)
		} else if message.GetSite() != "" {
			firstAt[message.GetSite()] = i
		}
	}
}

func (r *instanceReader) readCustomer(s scope, message *pb.Customer, needsLocation bool) vrp.Customer {
	return vrp.Customer{
		Site:                 r.readSite(s, message, needsLocation),
		Demand:               r.measure.exactly(s, "demand", message.GetDemand()),
		MaxVisits:            s.count("max_visits", message.GetMaxVisits()),
		MinDelivery:          int64(math.Ceil(r.measure.units(s, "min_delivery", message.GetMinDelivery()))),
		Name:                 s.label("name", message.GetName()),
		Address:              s.label("site", message.GetSite()),
		ReleaseTime:          s.number("release_time", message.GetReleaseTime()),
		ServiceTimePerAmount: s.number("service_time_per_amount", message.GetServiceTimePerAmount()),
		UnservedPenalty:      s.optionalNumber("unserved_penalty", message.UnservedPenalty),
		Windows:              readWindows(s, message),
		Loads:                r.readLoads(s, message),
		Skills:               r.readSkills(s, message.GetSkills()),
		Details:              readDetails(s, message.GetDetails()),
	}
}

func orderEntries(c *pb.Customer) int {
	return len(c.GetWindows()) + len(c.GetLoads()) + len(c.GetSkills()) + len(c.GetDetails())
}

// agreeOnSite compares an order with the first at its site, which is at a path. It
// takes them as they were written, so that their other faults hide nothing.
func agreeOnSite(s scope, c, first *pb.Customer, path string) {
	site := quote(c.GetSite())
	if slices.Compare(coordinates(c), coordinates(first)) != 0 {
		s.fault("site", "%s is at another place in %s; the orders of a site share one location", site, path)
	}
	if cmp.Compare(c.GetServiceTime(), first.GetServiceTime()) != 0 {
		s.fault("service_time", "is %v, but site %s has %v in %s; the orders of a site must agree", c.GetServiceTime(), site, first.GetServiceTime(), path)
	}
	if c.GetMaxVisits() != first.GetMaxVisits() {
		s.fault("max_visits", "is %d, but site %s has %d in %s; the orders of a site must agree", c.GetMaxVisits(), site, first.GetMaxVisits(), path)
	}
}

func coordinates(c *pb.Customer) []float64 {
	return []float64{c.GetPoint().GetX(), c.GetPoint().GetY(), c.GetLatLng().GetLatitude(), c.GetLatLng().GetLongitude()}
}

// readWindows puts an order's windows in order, and joins those that touch.
func readWindows(s scope, message *pb.Customer) (windows []vrp.Window) {
	given := message.GetWindows()
	if only := message.GetWindow(); only != nil {
		if read := readWindow(s.in("window"), only); len(given) == 0 {
			return []vrp.Window{*read}
		}
		s.fault("windows", "is not allowed beside `window`: list them all here")
	}
	if !s.atMost("windows", len(given), maxWindows, "windows") {
		return nil
	}
	type numbered struct {
		vrp.Window
		index int
	}
	var valid []numbered
	for i, window := range given {
		before := s.faults.count
		if read := readWindow(s.at("windows", i), cmp.Or(window, &pb.TimeWindow{})); s.faults.count == before {
			valid = append(valid, numbered{*read, i})
		}
	}
	slices.SortFunc(valid, func(a, b numbered) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), a.index-b.index)
	})
	var previous numbered // of those so far, the one that ends last
	for i, w := range valid {
		switch {
		case i == 0 || w.Start > previous.End:
			windows = append(windows, w.Window)
		case w.Start == previous.End:
			windows[len(windows)-1].End = w.End
		default:
			s.at("windows", w.index).fault("", "starts at %v, and so overlaps windows[%d], which runs from %v to %v", w.Start, previous.index, previous.Start, previous.End)
		}
		if i == 0 || w.End >= previous.End {
			previous = w
		}
	}
	return windows
}

func (r *instanceReader) readLoads(s scope, message *pb.Customer) map[string]float64 {
	loads := readMeasures(s, "loads", message.GetLoads(), maxMeasures)
	for _, name := range slices.Sorted(maps.Keys(loads)) {
		if !r.measures.add(name, maxMeasures) {
			s.fault(keyed("loads", name), "is one measure more than the limit of %d for all orders together", maxMeasures)
		}
		if loads[name] > 0 && message.GetDemand() == 0 {
			s.fault(keyed("loads", name), "is %v, but `demand` is 0, so nothing would be delivered: give the order a demand", loads[name])
		}
	}
	return loads
}

// readMeasures shares the message's map with the instance.
func readMeasures(s scope, field string, values map[string]float64, limit int) map[string]float64 {
	if !s.atMost(field, len(values), limit, "measures") {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		s.name(keyed(field, name), name)
		s.number(keyed(field, name), values[name])
	}
	return values
}

// readSkills returns each skill once.
func (r *instanceReader) readSkills(s scope, skills []string) []string {
	if !s.atMost("skills", len(skills), maxSkills, "skills") {
		return nil
	}
	for i, skill := range skills {
		if s.at("skills", i).name("", skill); !r.skills.add(skill, maxSkills) {
			s.at("skills", i).fault("", "%s is one skill more than the limit of %d for an instance", quote(skill), maxSkills)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(skills)))
}

func readDetails(s scope, details map[string]string) map[string]string {
	if !s.atMost("details", len(details), maxDetails, "details") {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(details)) {
		if len(name) > maxIDBytes || len(details[name]) > maxDetailBytes {
			s.atMost(keyed("details", name), len(name), maxIDBytes, "bytes in its name")
			s.atMost(keyed("details", name), len(details[name]), maxDetailBytes, "bytes")
		}
	}
	return details
}

// keyed is the path of an entry in a map.
func keyed(field, key string) string { return fmt.Sprintf("%s[%s]", field, quote(key)) }

// names is a set that has a limit.
type names map[string]bool

// add reports false for the first name beyond the limit, and only for that.
func (n names) add(name string, limit int) bool {
	known := n[name]
	n[name] = true
	return known || len(n) != limit+1
}
