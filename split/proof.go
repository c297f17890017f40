package split

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/vrp"
)

// obstacles is a set of rules under which an order's load cannot be moved freely
// from one visit to another, as [fleet.sharesByLoad] assumes.
type obstacles uint8

const (
	severalTrips obstacles = 1 << iota
	loadLimits
	loadingTime
	unloadingTime
	releaseTime
	// siteWindows: the first visit of a stop pays for it, and so may be worth making
	// only to have that done before another order's window opens.
	siteWindows

	// inviteReturns can make it worth visiting an order twice on one trip.
	inviteReturns = unloadingTime | siteWindows
)

var obstacleNames = []string{
	"several trips", "load limits", "loading time per amount", "unloading time per amount", "release times",
	"different windows at one site",
}

func (o obstacles) String() string {
	var names []string
	for bit, name := range obstacleNames {
		if o&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// examined are the fields whose effect on the proof is known. Under any other, no
// pieces are called lossless.
var examined = vrp.Fields{
	// These are obstacles.
	vrp.FieldMaxTrips, vrp.FieldLoads, vrp.FieldLoadLimits, vrp.FieldLoadingTimePerAmount, vrp.FieldServiceTimePerAmount,
	vrp.FieldReleaseTime, vrp.FieldSite,
	// These limit the shares, or what is cut.
	vrp.FieldCount, vrp.FieldMaxVisits, vrp.FieldMinDelivery, vrp.FieldUnservedPenalty, vrp.FieldOrderPenalty, vrp.FieldLockedRoutes,
	// These hold or cost no more when load moves between two visits to an order, or a visit goes.
	vrp.FieldDepot, vrp.FieldOpenRoute, vrp.FieldEndDepot, vrp.FieldSkills, vrp.FieldVehicleSkills,
	vrp.FieldFixedCost, vrp.FieldCostPerDistance, vrp.FieldCostPerTime, vrp.FieldMaxDistance, vrp.FieldMaxStops,
	vrp.FieldDepotWindow, vrp.FieldWindow, vrp.FieldWindows, vrp.FieldShift, vrp.FieldBreaks, vrp.FieldMaxDuration, vrp.FieldNow,
	vrp.FieldTravelTimes, vrp.FieldSpeedFactor, vrp.FieldDepotServiceTime, vrp.FieldLoadingTime, vrp.FieldServiceTime,
}

// describeUnexamined returns "" if the instance uses only examined fields.
func describeUnexamined(in *vrp.Instance) string {
	if refusal, refused := errors.AsType[*vrp.UnsupportedError](examined.Refuse(in, "")); refused {
		return fmt.Sprintf("No proof that the pieces lose nothing is known under %s.", refusal.Field)
	}
	return ""
}

// proof finds the obstacles at each order of an instance.
type proof struct {
	in    *vrp.Instance
	timed bool
	// everywhere holds for all orders.
	everywhere obstacles
	// limited and mixed are sets of load names, and of sites with different windows.
	limited, mixed map[string]bool
}

func newProof(in *vrp.Instance) proof {
	p := proof{in: in, timed: in.Timed(), limited: map[string]bool{}, mixed: map[string]bool{}}
	if in.Uses(vrp.FieldMaxTrips) {
		p.everywhere |= severalTrips
	}
	if p.timed && in.Uses(vrp.FieldLoadingTimePerAmount) {
		p.everywhere |= loadingTime
	}
	for i := range in.VehicleTypes {
		for name := range in.VehicleTypes[i].LoadLimits {
			p.limited[name] = true
		}
	}
	windows := map[string][]vrp.Window{}
	for i := range in.Customers {
		if c := &in.Customers[i]; c.Address != "" && c.Demand > 0 {
			own := c.Windows
			if len(own) == 0 {
				own = []vrp.Window{c.Hours()}
			}
			if earlier, seen := windows[c.Address]; seen && !slices.Equal(earlier, own) {
				p.mixed[c.Address] = true
			}
			windows[c.Address] = own
		}
	}
	return p
}

func (p proof) obstaclesAt(customer int) obstacles {
	c, found := &p.in.Customers[customer], p.everywhere
	for name, load := range c.Loads {
		if load > 0 && p.limited[name] {
			found |= loadLimits
		}
	}
	if !p.timed {
		return found
	}
	if c.ServiceTimePerAmount > 0 {
		found |= unloadingTime
	}
	if c.ReleaseTime > 0 {
		found |= releaseTime
	}
	if c.ServiceTime > 0 && p.mixed[c.Address] {
		found |= siteWindows
	}
	return found
}
