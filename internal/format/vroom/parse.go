package vroom

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/jsondoc"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Opens reports whether a JSON object is a problem for VROOM.
func Opens(content string) bool {
	var vehicles, tasks bool
	for key := range jsondoc.Keys(content) {
		switch key {
		case "vehicles":
			vehicles = true
		case "jobs", "shipments", "matrices":
			tasks = true
		case "depots", "customers", "services", "vehicle_types": // the API's, or GraphHopper's
			return false
		}
	}
	return vehicles && tasks
}

func parse(b *source.Builder, at source.Origin, content string) (*problem, error) {
	members, err := jsondoc.ParseObject(at, content)
	if err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		// The options of vroom-express change only what it reports.
		if !slices.Contains([]string{"vehicles", "jobs", "shipments", "matrices", "matrix", "options"}, key) {
			return nil, members[key].Faultf("the key %s is not known in a problem for VROOM, and may change it", text.Quote(key))
		}
	}
	p := &problem{Origin: at}
	shipments, err := members["shipments"].Elements(1)
	if len(shipments) > 0 {
		p.lack("shipments", shipments[0])
	}
	if err := cmp.Or(err, p.parseJobs(b, members["jobs"]), p.parseVehicles(b, members["vehicles"])); err != nil {
		return nil, err
	}
	return p, p.parseMatrices(b, members)
}

func (p *problem) parseJobs(b *source.Builder, list jsondoc.Value) error {
	elements, err := list.Elements(int(b.Limits.GetMaxCustomers()))
	if err := cmp.Or(err, p.Wrap(list.Line, b.CheckCustomers(len(elements)))); err != nil {
		return err
	}
	for _, element := range elements {
		j := &job{in: element}
		if err := element.DecodeAll(j); err != nil {
			return err
		}
		if j.ID == nil {
			return element.Faultf("a job has no id")
		}
		if j.Delivery == nil && j.Pickup == nil {
			j.Delivery = j.Amount
		}
		p.lackIf(slices.ContainsFunc(j.Pickup, func(n number) bool { return n != 0 }), "pickup", element)
		p.lackIf(len(j.SetupPerType) > 0, "setup_per_type", element)
		p.lackIf(len(j.ServicePerType) > 0, "service_per_type", element)
		p.jobs = append(p.jobs, j)
	}
	return nil
}

func (p *problem) parseVehicles(b *source.Builder, list jsondoc.Value) error {
	most := int(b.Limits.GetMaxCustomers())
	elements, err := list.Elements(most)
	if err != nil {
		return err
	}
	if len(elements) == 0 || len(elements) > most {
		return p.Errorf(list.Line, "it needs from 1 to %d vehicles", most)
	}
	seen := map[whole]bool{}
	for _, element := range elements {
		v := &vehicle{in: element, Profile: defaultProfile, SpeedFactor: 1, Costs: rates{PerHour: secondsPerHour}}
		if err := element.DecodeAll(v); err != nil {
			return err
		}
		switch {
		case v.ID == nil:
			return element.Faultf("a vehicle has no id")
		case seen[*v.ID]:
			return element.Faultf("two vehicles have the id %d", *v.ID)
		case v.SpeedFactor <= 0:
			return element.Faultf("speed_factor must be above 0")
		}
		seen[*v.ID], p.vehicles = true, append(p.vehicles, v)
		p.lackIf(v.Profile != p.vehicles[0].Profile, "several values of profile", element)
		p.lackIf(v.Costs.PerTaskHour != 0, "per_task_hour", element)
		for _, r := range v.Breaks {
			p.lackIf(len(r.TimeWindows) > 1, "several time_windows for one break", element)
			p.lackIf(r.MaxLoad != nil, "max_load", element)
		}
	}
	return nil
}

func (p *problem) parseMatrices(b *source.Builder, members map[string]jsondoc.Value) error {
	profiles, err := members["matrices"].Members()
	if err != nil {
		return err
	}
	profile := p.vehicles[0].Profile
	matrices, err := profiles[profile].Members()
	if err != nil {
		return err
	}
	if len(profiles) == 0 && profile == defaultProfile {
		matrices["durations"] = members["matrix"] // its old place
	} else if len(profiles) > 0 && matrices["durations"].Absent() {
		return members["matrices"].Faultf("matrices has no durations for the profile %s", text.Quote(profile))
	}
	grids := map[string]*jsondoc.Grid{"durations": &p.durations, "distances": &p.distances, "costs": &p.costs}
	for _, key := range slices.Sorted(maps.Keys(matrices)) {
		if grids[key] == nil {
			return matrices[key].Faultf("the matrix %s is not known, and may change the problem", text.Quote(key))
		}
		if *grids[key], err = matrices[key].Grid(int(b.Limits.GetMaxMatrixLocations()), jsondoc.Value.Amount); err != nil {
			return err
		}
	}
	return nil
}

func (p *problem) lack(feature string, in jsondoc.Value) {
	if !slices.ContainsFunc(p.lacking, func(l lack) bool { return l.feature == feature }) {
		p.lacking = append(p.lacking, lack{feature, in.Line})
	}
}

func (p *problem) lackIf(used bool, feature string, in jsondoc.Value) {
	if used {
		p.lack(feature, in)
	}
}

// refusal names all that is lacking at once, or returns nil.
func (p *problem) refusal() error {
	if len(p.lacking) == 0 {
		return nil
	}
	var features []string
	for _, l := range p.lacking {
		features = append(features, fmt.Sprintf("%s (line %d)", l.feature, l.line))
	}
	return p.Errorf(source.Whole, "this problem for VROOM has what is not supported: %s", strings.Join(features, ", "))
}
