package vrp

// Reason is why an order is left or short. The values are those of the API's
// ShortfallReason.
type Reason int

const (
	// ReasonNoSkill is that no vehicle has all the skills that the order needs.
	ReasonNoSkill Reason = iota + 1
	// ReasonTooHeavy is that its smallest delivery fits no vehicle.
	ReasonTooHeavy
	// ReasonOutOfTime is that no vehicle can serve it in a window and keep its own hours.
	ReasonOutOfTime
	// ReasonUnreachable is that no arcs lead there and back, or none within a MaxDistance.
	ReasonUnreachable
	// ReasonVisitLimits is that MaxVisits or MinDelivery rules out the deliveries it needs.
	ReasonVisitLimits
	// ReasonFleetFull is that the vehicles that could serve it have no room or time left.
	ReasonFleetFull
	// ReasonCheaperToLeave is that its penalty is below the cost of delivering it.
	ReasonCheaperToLeave
	// ReasonNotPlanned is that the plan has room for more of it, and would gain by that.
	ReasonNotPlanned
)
