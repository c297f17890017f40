package sheet

import "slices"

var vocabularies = map[Kind]*vocabulary{Orders: orderWords, Depots: depotWords, Fleet: fleetWords}

// The words that may stand beside those of several roles.
const (
	ofTimes   = "time window date arrival service visits allowed needs available"
	ofPlaces  = "coordinates node address"
	ofAmounts = "demand quantity amount weight volume goods unit count product daily needs each per-goods per-order per-stop per-day"
	ofLimits  = "max capacity payload amount weight volume goods unit quantity count allowed loading per-trips per-day"
)

var placeMeanings = []meaning{
	{roleLat, "Latitude", isDegrees, "lat", ofPlaces + " y start home"},
	{roleLon, "Longitude", isDegrees, "lon", ofPlaces + " x start home"},
	{roleX, "X", isNumber, "x", ofPlaces + " distance start home"},
	{roleY, "Y", isNumber, "y", ofPlaces + " distance start home"},
	{roleCoordinates, "Latitude and longitude", isPosition, "coordinates|lat lon|lat per-lon|lon per-lat|x y|place", ofPlaces + " start home"},
}

var hoursMeanings = []meaning{
	{roleStart, "Window start", isMoment, "start|earliest|ready|open|not end|minimum time|minimum window", ofTimes + " start earliest open"},
	{roleEnd, "Window end", isMoment, "end|to|latest|close|not start|max window", ofTimes + " end to latest close"},
	{roleWindow, "Window", isWindow, "window|time|open|start end|start to|start per-to|open close", ofTimes + " work shift available"},
}

var loadingMeanings = []meaning{
	{roleLoading, "Loading time", isSpan, "loading|reload time|amount time", "time duration depot fixed per-trips per-day"},
	{roleLoadingPerAmount, "Loading time for each unit", isSpan, "loading per-goods|amount time per-goods|loading goods per-time", "time duration depot cost"},
}

var (
	serviceMeaning = meaning{
		roleService, "Service time", isSpan,
		"service|unloading|duration|place time|visits time|time per-stop", "service unloading time duration visits fixed per-stop per-order",
	}
	ignoreMeaning = meaning{roleIgnore, "Not used", nil, "", ""}
)

var orderWords = &vocabulary{
	fillers: "customer place order delivery",
	meanings: slices.Concat(
		[]meaning{
			{roleID, "Order id", nil, "id|no|code|node|order", "id no code node"},
			{roleName, "Name", isLabel, "name|customer|place|to name", "node"},
			{role: roleName, fits: isName, headers: "delivery to"},
			{roleSite, "Site, shared by orders at one address", nil, "", ""},
		},
		placeMeanings,
		[]meaning{
			{roleDemand, "Demand", isAmount, "", ""},
			{roleLoad, "Further measure, such as weight", isAmount, "demand|quantity|amount|weight|volume|goods|unit|count|delivery", ofAmounts},
			{roleUnit, "Unit of the demand", isWord, "unit", "quantity demand"},
		},
		hoursMeanings,
		[]meaning{
			serviceMeaning,
			{
				roleServicePerAmount, "Service time for each unit", isSpan,
				"service per-goods|unloading per-goods|time per-goods|unloading goods per-time", "service unloading time duration variable cost",
			},
			{roleRelease, "Ready at the depot", isMoment, "release|ready depot|available depot|ready loading|ready product", "time date start depot"},
			{roleMaxVisits, "Most visits", isLimit, "max visits|max delivery|max vehicles", "count allowed per-day"},
			{roleSplittable, "May be split", isYesNo, "split", "allowed"},
			{roleMinDelivery, "Smallest delivery", isAmount, "minimum delivery|minimum quantity|minimum split", "quantity amount weight volume goods per-stop"},
			{rolePenalty, "Cost of leaving a unit", isMoney, "penalty|unserved cost", "unserved cost per-goods per-order"},
			{roleSkills, "Needs", nil, "skills|needs", "skills needs vehicle driver"},
			{roleAllowed, "Allowed vehicles", nil, "vehicle|vehicles", "allowed needs type id name"},
			{roleExcluded, "Excluded vehicles", nil, "excluded vehicle|excluded vehicles|not allowed vehicle|not allowed vehicles", "type id"},
			{roleType, "Kind of stop", nil, "type", "node"},
			{roleIsDepot, "Is a depot", isDepotMark, "depot", ""},
			{roleFromDepot, "Depot that serves it", nil, "depot", "id no code name start home"},
			{roleDepotLat, "Depot's latitude", isDegrees, "depot lat|home lat", ofPlaces},
			{roleDepotLon, "Depot's longitude", isDegrees, "depot lon|home lon", ofPlaces},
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
	fillers: "depot place",
	meanings: slices.Concat(
		[]meaning{
			{roleID, "Depot id", nil, "id|no|code|node", "id no code node"},
			{roleName, "Name", isLabel, "name|depot|place", ""},
		},
		placeMeanings, hoursMeanings, loadingMeanings,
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
			{roleCount, "Count", isLimit, "count|available|vehicles|no|quantity|amount|max vehicles|available unit", "count available vehicles quantity"},
			{roleLoadLimit, "Further limit, such as weight", isAmountOrNone, "capacity|payload|weight|volume|goods|max amount|max quantity|max unit", ofLimits},
			{roleAvailable, "Available", isAvailability, "available|status|service", ""},
			{role: roleVehicle, headers: "vehicles|no"},
			{roleFixedCost, "Fixed cost", isMoney, "fixed cost|cost per-day|daily cost|date cost", "fixed daily per-day"},
			{roleCostPerDistance, "Cost for a kilometre or mile", isMoney, "cost per-distance|price per-distance|distance cost", "variable fuel distance unit per-goods"},
			{roleCostPerTime, "Cost for an hour", isMoney, "cost per-time|price per-time|time cost|hourly cost", "variable time"},
			{roleMaxTrips, "Most trips", isLimit, "trips", "max count allowed daily per-day"},
			{roleReloads, "May reload", isYesNo, "reload", "allowed"},
			{roleOpenRoute, "Ends at its last stop", isYesNo, "open|oneway", "route end"},
			{roleStart, "Shift start", isMoment, "start|earliest|open|ready", "time shift window available route start"},
			{roleEnd, "Shift end", isMoment, "end|to|latest|close", "time shift window available route end to return"},
			{roleWindow, "Shift", isWindow, "shift|window|time|available", "time shift"},
			{roleMaxDuration, "Longest day", isSpan, "max duration|max time|shift duration|shift time|max shift", "max time duration route shift daily date per-day"},
			{roleMaxDistance, "Longest distance", isDistance, "max distance|range", "max distance route daily per-day"},
			{roleMaxStops, "Most stops", isLimit, "max visits|max place|max customer|max delivery", "count daily per-day"},
			{roleBreak, "Break", isWindow, "break", "window time"},
			{roleBreakDuration, "Break length", isShortSpan, "break duration|break time|break", "time"},
			{roleBreakStart, "Break start", isMoment, "break start|break earliest|break time|break", "time window start"},
			{roleBreakEnd, "Break end", isMoment, "break end|break to", "time window latest"},
			{roleBreakLatest, "Break's latest start", isMoment, "break latest|break start end", "time window start"},
			{roleSkills, "Has", nil, "skills|has", "skills has"},
			{roleSpeed, "Speed", isDistance, "speed|distance per-time", "distance per-time"},
			{roleSpeedFactor, "Speed factor", isNumber, "speed factor", ""},
			{roleReturns, "Returns to the depot", isYesNo, "return|return depot", "to depot home"},
			{roleHome, "Depot", nil, "depot|home|start place|start", "depot home start place id name code"},
			{roleEndDepot, "Depot at which it ends", nil, "end depot|end place|return depot|end", "id name code to"},
		},
		placeMeanings,
		[]meaning{ignoreMeaning},
	),
}
