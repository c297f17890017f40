import pytest

from splitroute import Error, pb


def day(**changes):
    """One truck that weight, loading and a break keep busy, and an order that it may not serve."""
    mill = pb.Customer(
        id="mill",
        name="Old Mill",
        details={"phone": "0123"},
        site="yard",
        point={"x": 3, "y": 4},
        demand=10,
        loads={"kg": 1500},
        skills=["crane"],
        windows=[{"start": 0, "end": 20}, {"start": 30, "end": 90}],
    )
    dairy = pb.Customer(id="dairy", point={"x": 1}, demand=2, skills=["cold"], unserved_penalty=7)
    truck = pb.VehicleType(
        id="truck",
        capacity=10,
        count=1,
        max_trips=0,
        fixed_cost=100,
        cost_per_distance=2,
        load_limits={"kg": 1000},
        skills=["crane"],
        shift={"end": 60},
        breaks=[pb.Break(window={"start": 20, "end": 25}, duration=10)],
    )
    depot = pb.Depot(id="depot", point={}, loading_time=10)
    return pb.Instance(depots=[depot], customers=[mill, dairy], vehicle_types=[truck], **changes)


def best(client, instance):
    return client.best(pb.SolveRequest(instance=instance, options={"iteration_limit": 500})).solution


def test_a_day_has_trips_breaks_and_reasons(client):
    plan = best(client, day())
    assert plan.cost == 100 + 2 * 20 + 2 * 7
    assert [route.vehicle for route in plan.routes] == [1, 1]
    assert sum(route.loads["kg"] for route in plan.routes) == 1500
    assert [rest.end_time - rest.start_time for route in plan.routes for rest in route.breaks] == [10]
    (left,) = plan.unserved
    assert (left.customer_id, left.reason, left.proven) == ("dairy", pb.SHORTFALL_REASON_NO_SKILL, True)
    assert client.check(pb.CheckRequest(instance=day(), solution=plan)).solution == plan


def test_a_trip_of_a_plan_can_be_locked(client):
    first = best(client, day()).routes[0]
    again = best(client, day(locked_routes=[first], now=35))
    assert [route.locked for route in again.routes] == [True, False]
    assert again.routes[0].visits == first.visits
    assert again.routes[1].start_time >= 35


def test_no_trips_given_is_one_and_zero_is_any(client):
    instance = day()
    instance.vehicle_types[0].ClearField("max_trips")
    with pytest.raises(Error) as caught:
        best(client, instance)
    assert caught.value.reason == "INFEASIBLE"
