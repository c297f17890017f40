package sheet

import (
	"slices"

	"github.com/splitroute/splitroute/internal/format/text"
)

var vocabularies = map[Kind]*vocabulary{Orders: orderWords, Depots: depotWords, Fleet: fleetWords}

// The words that may stand beside those of several roles.
const (
	ofTimes   = "time window date arrival service visits allowed needs available"
	ofPlaces  = "coordinates node address"
	ofAmounts = "demand quantity amount loads weight gross volume goods unit count product daily home needs each per-goods per-order per-stop per-day"
	ofLimits  = "max capacity payload amount weight volume goods unit quantity count allowed loading per-trips per-day"
)

// placeMeanings takes the words for which end of a journey the place is.
func placeMeanings(end string) []meaning {
	also := ofPlaces + " " + end
	return []meaning{
		{roleLat, "Latitude", isDegrees, "lat", also + " y"},
		{roleLon, "Longitude", isDegrees, "lon", also + " x"},
		{roleX, "X", isNumber, "x", also + " distance"},
		{roleY, "Y", isNumber, "y", also + " distance"},
		{roleCoordinates, "Latitude and longitude", isPosition, "coordinates|lat lon|lat per-lon|lon per-lat|x y|place", also},
	}
}

var hoursMeanings = []meaning{
	{roleStart, "Window start", isMoment, "start|earliest|ready|open|minimum time|minimum window", ofTimes + " start earliest open"},
	{roleEnd, "Window end", isMoment, "end|to|latest|close|max window", ofTimes + " end to latest close"},
	{roleWindow, "Window", isWindow, "window|time|open|start end|start to|start per-to|open close", ofTimes + " work shift available"},
}

var loadingMeanings = []meaning{
	{roleLoading, "Loading time", isSpan, "loading|reload time|amount time|turnaround", "time duration depot fixed per-trips per-day"},
	{roleLoadingPerAmount, "Loading time for each unit", isSpan, "loading per-goods|amount time per-goods|loading goods per-time", "time duration depot cost"},
}

var (
	serviceMeaning = meaning{
		roleService, "Service time", isSpan,
		"service|unloading|duration|place time|visits time|time per-stop|onsite time", "onsite service unloading time duration visits fixed per-stop per-order",
	}
	ignoreMeaning = meaning{roleIgnore, "Not used", nil, "", ""}
)

var orderWords = &vocabulary{
	fillers: "customer place order delivery",
	meanings: slices.Concat(
		[]meaning{
			{roleID, "Order id", isID, "id|no|code|node|order", "id no code node"},
			{roleName, "Name", isLabel, "name|customer|place|to name", "node"},
			{role: roleName, fits: isName, headers: "delivery to"},
			{roleSite, "Site, shared by orders at one address", nil, "", ""},
		},
		placeMeanings("to end"),
		[]meaning{
			{roleDemand, "Demand", isAmount, "", ""},
			{roleLoad, "Further measure, such as weight", isAmount, "demand|quantity|amount|loads|weight|volume|goods|unit|count|delivery", ofAmounts},
			{roleUnit, "Unit of the demand", isWord, "unit", "quantity demand"},
		},
		hoursMeanings,
		[]meaning{
			{role: roleWindow, fits: isWindow, headers: "delivery"},
			{roleBreak, "Closed", isWindow, "closed|break|not open|unavailable", "closed break time window"},
			{roleBreakStart, "Closed from", isMoment, "closed start|break start|unavailable start", "closed break time"},
			{roleBreakEnd, "Closed until", isMoment, "closed end|closed to|break end|break to|unavailable end|unavailable to", "closed break time"},
			serviceMeaning,
			{
				roleServicePerAmount, "Service time for each unit", isSpan,
				"service per-goods|unloading per-goods|time per-goods|unloading goods per-time", "service unloading time duration variable cost speed",
			},
			{role: roleServicePerAmount, fits: isSpanForEach, headers: "service|unloading", also: "time duration cost"},
			{roleRelease, "Ready at the depot", isMoment, "release|ready depot|available depot|ready loading|ready product", "time date start earliest depot"},
			{roleMaxVisits, "Most visits", isLimit, "max visits|max delivery|max vehicles", "count allowed per-day"},
			{roleSplittable, "May be split", isYesNo, "split", "allowed"},
			{roleWhole, "Must come whole", isYesNo, "whole", "needs allowed"},
			{roleMinDelivery, "Smallest delivery", isAmount, "minimum delivery|minimum quantity|minimum split", "quantity amount weight volume goods per-stop"},
			{rolePenalty, "Cost of leaving a unit", isMoney, "penalty|unserved cost", "unserved cost per-goods per-order"},
			{roleSkills, "Needs", nil, "skills|needs", "skills needs vehicle driver"},
			{roleAllowed, "Allowed vehicles", nil, "vehicle|vehicles", "allowed needs type id name"},
			{roleExcluded, "Excluded vehicles", nil, "excluded vehicle|excluded vehicles|not allowed vehicle|not allowed vehicles", "type id"},
			{roleType, "Kind of stop", nil, "type", "node"},
			{roleIsDepot, "Is a depot", isDepotMark, "depot", ""},
			{roleFromDepot, "Depot that serves it", nil, "depot", "id no code name start home"},
			{roleDepotLat, "Depot's latitude", isDegrees, "depot lat|home lat|start lat", ofPlaces},
			{roleDepotLon, "Depot's longitude", isDegrees, "depot lon|home lon|start lon", ofPlaces},
			{roleCapacity, "Capacity of every vehicle", isAmount, "vehicle capacity|vehicles capacity|vehicle payload", "max goods weight volume"},
			{roleCount, "Number of vehicles", isLimit, "count vehicles|vehicle count", "available"},
		},
		loadingMeanings,
		[]meaning{
			{roleDetail, "For the driver: address, phone, notes", nil, "", ""},
			{roleIgnore, ignoreMeaning.label, isStamp, "order date|order time", "date time"},
			{role: roleName, headers: "customer|place"}, // A name may be a number, if nothing else fits.
		},
	),
}

var depotWords = &vocabulary{
	fillers: "depot place gate",
	meanings: slices.Concat(
		[]meaning{
			{roleID, "Depot id", nil, "id|no|code|node", "id no code node"},
			{roleName, "Name", isLabel, "name|depot|place", ""},
		},
		placeMeanings("start home"), hoursMeanings, loadingMeanings,
		[]meaning{serviceMeaning, ignoreMeaning, {role: roleName, headers: "depot"}},
	),
}

var fleetWords = &vocabulary{
	fillers: "vehicle driver",
	meanings: slices.Concat(
		[]meaning{
			{roleVehicle, "Vehicle", nil, "id|name|vehicle|plate|driver|vehicle no|vehicles no|code", "id no code name vehicles"},
			{roleVehicleType, "Type", nil, "type", "name id"},
			{roleCapacity, "Capacity", isAmountOrNone, "", ""},
			{roleCount, "Count", isLimit, "count|available|vehicles|no|quantity|unit|max vehicles|available unit", "count available vehicles quantity"},
			{roleLoadLimit, "Further limit, such as weight", isAmountOrNone, "capacity|payload|weight|volume|goods|amount|max quantity|max unit", ofLimits},
			{roleAvailable, "Available", isAvailability, "available|status|service", ""},
			{roleUnavailable, "Off the road", isYesNo, "unavailable", ""},
			{roleUnit, "Unit of the capacity", isWord, "unit", "capacity payload weight volume"},
			{role: roleVehicle, headers: "vehicles|no"},
			{roleFixedCost, "Fixed cost", isMoney, "fixed cost|fixed daily|cost per-day|daily cost|date cost|price per-day|daily price|fixed price", "fixed daily per-day amount"},
			{
				roleCostPerDistance, "Cost for a kilometre or mile", isRate,
				"cost per-distance|price per-distance|cents per-distance|distance cost|mileage cost|per-distance", "variable fuel distance unit per-goods cents amount",
			},
			{roleCostPerTime, "Cost for an hour", isRate, "cost per-time|price per-time|time cost|hourly cost", "variable time"},
			{role: roleCostPerDistance, fits: isRateFor(text.Length), headers: "cost|price", also: "variable"},
			{role: roleCostPerTime, fits: isRateFor(text.Time), headers: "cost|price", also: "variable"},
			{roleMaxTrips, "Most trips", isLimit, "trips|loads per-day|max loads|count loads|daily loads", "max count allowed daily per-day"},
			{role: roleMaxTrips, fits: isFew, headers: "loads"},
			{roleReloads, "May reload, or how often", isSwitchOrLimit, "reload", "allowed max count per-day"},
			{roleOpenRoute, "Ends at its last stop", isYesNo, "open|oneway", "route end"},
			{roleStart, "Shift start", isMoment, "start|earliest|open|ready", "time shift service window available route start"},
			{roleEnd, "Shift end", isMoment, "end|to|latest|close", "time shift service window available route end to return"},
			{roleWindow, "Shift", isWindow, "shift|window|time|available", "time shift"},
			{roleMaxDuration, "Longest day", isSpan, "max duration|max time|shift duration|shift time|max shift", "max time duration route shift daily date per-day per-trips"},
			{role: roleMaxDuration, fits: isSpan, headers: "time per-day|time"},
			{role: roleMaxDuration, fits: isStatedSpan, headers: "shift"},
			{roleMaxDistance, "Longest distance", isDistance, "max distance|max mileage|range|distance per-day", "max distance route daily per-day per-trips"},
			{roleMaxStops, "Most stops", isLimit, "max visits|max place|max customer|max delivery|max order|visits", "count daily per-day per-trips per-route"},
			{roleBreak, "Break", isBreaks, "break", "window time"},
			{roleBreakDuration, "Break length", isShortSpan, "break duration|break time|break", "time"},
			{roleBreakStart, "Break start", isMoment, "break start|break earliest|break time|break", "time window start"},
			{roleBreakEnd, "Break end", isMoment, "break end|break to", "time window latest"},
			{roleBreakLatest, "Break's latest start", isMoment, "break latest|break start end", "time window start"},
			{roleSkills, "Has", nil, "skills|has", "skills has"},
			{roleSpeed, "Speed", isDistance, "speed|distance per-time", "distance per-time"},
			{roleSpeedFactor, "Speed factor", isNumber, "speed factor", ""},
			{roleReturns, "Returns to the depot", isYesNo, "return|return depot|roundtrip", "to depot home"},
			{roleHome, "Depot", nil, "depot|home|start place|start", "depot home start place id name code"},
			{roleEndDepot, "Depot at which it ends", nil, "end depot|end place|return depot|end", "id name code to"},
		},
		placeMeanings("start home"),
		[]meaning{{roleLoading, "Loading time", isSpan, "loading|reload time|turnaround", "time duration depot per-trips"}, ignoreMeaning},
	),
}
