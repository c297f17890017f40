package lkh

import (
	"fmt"

	"github.com/splitroute/splitroute/vrp"
)

// honoured is what LKH-3 is told. Package plain turns further rules into these.
var honoured = vrp.Fields{
	vrp.FieldCount, vrp.FieldDepot, vrp.FieldFixedCost, vrp.FieldOpenRoute, vrp.FieldMaxDuration,
	vrp.FieldDepotWindow, vrp.FieldDepotServiceTime, vrp.FieldWindow, vrp.FieldServiceTime, vrp.FieldTravelTimes,
	vrp.FieldMaxVisits, vrp.FieldMinDelivery,
}

// Supports implements [vrp.Engine]. It refuses several vehicle types, a penalty
// for unserved demand, travel times that differ from costs where time matters,
// and a maximum duration where a vehicle may have to wait. Of the rules of a day, it
// refuses those that cannot be put exactly as one trip with a capacity and windows.
func (e *Engine) Supports(in *vrp.Instance, options vrp.Options) error {
	if err := supportsInstance(in); err != nil {
		return err
	}
	if options.Pieces == nil {
		if e.parameters != (Parameters{}) {
			return unsupported("options.lkh", "LKH-3's own parameters apply only to a named split rule, such as lossless")
		}
		return nil
	}
	count := 0
	for _, pieces := range options.Pieces {
		count += len(pieces)
	}
	if count > e.config.MaxPieces {
		return unsupported("options.split", fmt.Sprintf("the rule makes %d pieces, and LKH-3 is given at most %d", count, e.config.MaxPieces))
	}
	return e.parameters.validate()
}

func supportsInstance(in *vrp.Instance) error {
	m := newModel(in)
	switch {
	case m.plain.Kinds > 1:
		return unsupported("instance.vehicle_types", "LKH-3 plans for one vehicle type at one depot; the native engine plans for several")
	case in.UnservedPenalty != nil:
		return unsupported("instance.unserved_penalty", "LKH-3 delivers everything; the native engine can leave demand unserved")
	case m.timed && m.in.TravelTimes != nil:
		return unsupported("instance.travel_times", "LKH-3 has one matrix for both cost and time; give a speed, or use the native engine")
	}
	if err := m.plain.Refuse(honoured, "LKH-3 cannot honour it in this instance; the native engine can"); err != nil {
		return err
	}
	for i := range m.in.Customers {
		if c := &m.in.Customers[i]; m.kind.MaxDuration != nil && c.Demand > 0 && c.Hours().Start > m.departure {
			return unsupported(fmt.Sprintf("instance.vehicle_types[%d].max_duration", m.kindIndex),
				fmt.Sprintf("LKH-3 cannot limit the duration of routes that may wait, as for customer %q; the native engine can", c.ID))
		}
	}
	return nil
}

func (p Parameters) validate() error {
	population := 0
	if p.PopulationSize != nil {
		population = *p.PopulationSize
	}
	for _, setting := range []struct {
		field       string
		value, most int
	}{
		{"runs", p.Runs, endless},
		{"max_trials", p.MaxTrials, endless},
		{"max_candidates", p.MaxCandidates, 1000},
		{"population_size", population, 1000},
	} {
		if setting.value < 0 || setting.value > setting.most {
			return unsupported("options.lkh."+setting.field, fmt.Sprintf("%d is not between 0 and %d", setting.value, setting.most))
		}
	}
	return nil
}

func unsupported(field, reason string) error {
	return &vrp.UnsupportedError{Field: field, Reason: reason}
}
