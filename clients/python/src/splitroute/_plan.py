from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from splitroute import pb


@dataclass(frozen=True, repr=False)
class Plan:
    """A plan that has passed its check against every rule."""

    #: All of it, as the API gives it.
    solution: pb.Solution
    #: Why the search ended: `pb.STOP_REASON_CANCELLED` after Ctrl-C. Unspecified while it goes on.
    stop_reason: pb.StopReason.ValueType = pb.STOP_REASON_UNSPECIFIED
    #: What was assumed or ignored in the input, and what the search has to say.
    notes: list[str] = field(default_factory=list)

    @property
    def cost(self) -> float:
        """Travel, time, fixed and penalty costs together."""
        return self.solution.cost

    @property
    def routes(self) -> Sequence[pb.Route]:
        """One for each trip."""
        return self.solution.routes

    @property
    def unserved(self) -> Sequence[pb.Shortfall]:
        """What is left undelivered of the orders that have a penalty, and why."""
        return self.solution.unserved

    def visits(self) -> list[dict[str, str | float]]:
        """Return a row for each visit, as `pandas.DataFrame` and `csv.DictWriter` take them."""
        return [
            {
                "route": number,
                "vehicle_type": route.vehicle_type,
                "vehicle": route.vehicle,
                "customer_id": visit.customer_id,
                "quantity": visit.quantity,
                "distance": visit.distance,
                "arrival_time": visit.arrival_time,
                "start_time": visit.start_time,
                "end_time": visit.end_time,
            }
            for number, route in enumerate(self.routes, 1)
            for visit in route.visits
        ]

    def __repr__(self) -> str:
        return f"<Plan: {len(self.routes)} routes, cost {self.cost:.10g}>"

    def __str__(self) -> str:
        lines = [f"Cost {self.cost:.10g}"]
        for number, route in enumerate(self.routes, 1):
            stops = ", ".join(f"{visit.customer_id} ({visit.quantity:.10g})" for visit in route.visits)
            lines.append(f"Route {number}: {stops}")
        for short in self.unserved:
            lines.append(f"Left: {short.customer_id} ({short.quantity:.10g}). {short.explanation}")
        return "\n".join(lines + [f"Note: {note}" for note in self.notes])
