package search

import (
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// routeFields are honoured on each route by itself, which is the quick way.
var routeFields = vrp.Fields{
	vrp.FieldTravelTimes, vrp.FieldUnservedPenalty, vrp.FieldDepotWindow, vrp.FieldDepotServiceTime,
	vrp.FieldWindow, vrp.FieldServiceTime, vrp.FieldMaxVisits, vrp.FieldMinDelivery, vrp.FieldSkills, vrp.FieldOrderPenalty,
	vrp.FieldCount, vrp.FieldFixedCost, vrp.FieldOpenRoute, vrp.FieldMaxDuration, vrp.FieldDepot,
	vrp.FieldVehicleSkills, vrp.FieldCostPerDistance,
}

// measureFields need days only where a name stands in both.
var measureFields = vrp.Fields{vrp.FieldLoads, vrp.FieldLoadLimits}

// dayFields make a problem daily.
var dayFields = vrp.Fields{
	vrp.FieldLockedRoutes, vrp.FieldNow, vrp.FieldLoadingTime, vrp.FieldLoadingTimePerAmount,
	vrp.FieldSite, vrp.FieldWindows, vrp.FieldReleaseTime, vrp.FieldServiceTimePerAmount,
	vrp.FieldMaxTrips, vrp.FieldShift, vrp.FieldBreaks, vrp.FieldCostPerTime, vrp.FieldSpeedFactor,
	vrp.FieldMaxDistance, vrp.FieldMaxStops, vrp.FieldEndDepot,
}

// Supports implements [vrp.Engine].
func (Engine) Supports(in *vrp.Instance, _ vrp.Options) error {
	return slices.Concat(routeFields, measureFields, dayFields).Refuse(in, "the native engine cannot honour it")
}

func (p *problem) needsDays() bool {
	return len(p.measures) > 0 || p.handling || p.rationed || slices.ContainsFunc(dayFields, p.in.Uses)
}
