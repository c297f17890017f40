package roster

import (
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// isDay reports whether an instance has a rule about days. Without one, vehicles of
// a type are alike and drive one route each, so their numbers tell people nothing.
// The page's problem.js decides the same.
func isDay(in *pb.Instance) bool {
	notOne := func(factor *float64) bool { return factor != nil && *factor != 1 }
	return in.GetNow() > 0 || len(in.GetLockedRoutes()) > 0 ||
		slices.ContainsFunc(in.GetDepots(), func(d *pb.Depot) bool { return d.GetLoadingTime()+d.GetLoadingTimePerAmount() > 0 }) ||
		slices.ContainsFunc(in.GetCustomers(), func(c *pb.Customer) bool {
			return c.GetSite() != "" || len(c.GetWindows())+len(c.GetLoads())+len(c.GetSkills()) > 0 ||
				c.GetReleaseTime()+c.GetServiceTimePerAmount() > 0 || c.UnservedPenalty != nil
		}) ||
		slices.ContainsFunc(in.GetVehicleTypes(), func(t *pb.VehicleType) bool {
			return t.MaxTrips != nil && t.GetMaxTrips() != 1 || t.GetShift() != nil || len(t.GetBreaks())+len(t.GetLoadLimits())+len(t.GetSkills()) > 0 ||
				notOne(t.CostPerDistance) || notOne(t.SpeedFactor) || t.GetCostPerTime() > 0 || t.MaxDistance != nil || t.GetMaxStops() > 0 || t.GetEndDepotId() != ""
		})
}
