import datetime
import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import grpc
import numpy
import pandas
import pytest
from google.protobuf import json_format

from splitroute import Error, pb, solve

EXAMPLES = Path(__file__).parents[3] / "examples"
FLOUR = EXAMPLES / "flour.json"
# Three orders of 2 at one place, 5 from the depot: two vans of 3 bring them for 20.
COLUMNS = {
    "id": ["depot", "a", 'b, "é"', "007"],
    "x": [0, 3, 3, 3],
    "y": [0, 4, 4, 4],
    "demand": [None, 2, 2, 2],
}
IDS = COLUMNS["id"]
ROWS = [list(row) for row in zip(*COLUMNS.values(), strict=True)]
COSTS = [[0, 7, 7, 7], [8, 0, 0, 0], [8, 0, 0, 0], [8, 0, 0, 0]]
BRIEF = {"capacity": 3, "iterations": 200}


def delivered(plan):
    return pandas.DataFrame(plan.visits()).groupby("customer_id")["quantity"].sum().to_dict()


@pytest.mark.parametrize(
    "orders",
    [
        COLUMNS,
        [list(COLUMNS), *ROWS],
        [{key: cell for key, cell in zip(COLUMNS, row, strict=True) if cell is not None} for row in ROWS],
        pandas.DataFrame(COLUMNS),
        pandas.DataFrame(COLUMNS).convert_dtypes(),
        pandas.DataFrame(COLUMNS).set_index("id"),
        pandas.DataFrame(COLUMNS).set_index("id", drop=False),
        pandas.DataFrame(COLUMNS).set_index("id").rename_axis(None),
        pandas.DataFrame(COLUMNS).iloc[::-1],
    ],
)
def test_each_form_of_table_gives_the_same_plan(orders):
    plan = solve(orders, **BRIEF)
    assert (plan.cost, delivered(plan)) == (20, dict.fromkeys(IDS[1:], 2))


@pytest.mark.parametrize(
    "costs",
    [COSTS, numpy.array(COSTS, float), pandas.DataFrame(COSTS), pandas.DataFrame(COSTS, IDS, IDS).iloc[::-1]],
)
def test_each_form_of_matrix_gives_the_same_plan(costs):
    plan = solve(COLUMNS, costs=costs, fleet=[{"capacity": 3, "open_route": True}], iterations=200)
    assert plan.cost == 14


def test_times_skills_and_options_keep_their_meaning():
    orders = pandas.DataFrame(COLUMNS).rename(columns={"demand": "Kisten"}).iloc[1:]
    orders["from"] = datetime.time(9, 30)
    orders["service"] = pandas.Timedelta(minutes=5)
    orders["skills"] = [["cold", "lift"], [], []]
    fleet = {"type": ["plain", "cooled"], "capacity": [6, 6], "skills": [None, {"lift", "cold"}]}
    plan = solve(orders, fleet=fleet, depot_at=(0, 0), column={"demand": "Kisten"}, speed=60, iterations=200)
    first = plan.visits()[0]
    assert (first["vehicle_type"], first["start_time"], first["end_time"]) == ("cooled", 570, 575)


def test_a_file_a_dict_and_a_message_give_the_same_plan(monkeypatch):
    monkeypatch.setenv("SPLITROUTE_SERVER", "not an address")
    seen = []
    plan = solve(FLOUR, iterations=200, on_plan=lambda better: seen.append(better.cost))
    assert seen == sorted(set(seen), reverse=True)
    assert (seen[-1], plan.stop_reason) == (plan.cost, pb.STOP_REASON_ITERATION_LIMIT)
    for orders in json.loads(FLOUR.read_text()), json_format.Parse(FLOUR.read_text(), pb.Instance()):
        assert solve(orders, iterations=200).solution == plan.solution
    assert solve(FLOUR, initial=plan, iterations=1).cost <= plan.cost


def test_what_is_assumed_is_noted():
    plan = solve(COLUMNS | {"demand": [None, 2.5, 2, 1]}, **BRIEF)
    assert "steps of 0.1" in plan.notes[0]
    assert plan.notes[0] in str(plan)


@pytest.mark.parametrize(
    ("orders", "options", "code", "message"),
    [
        (COLUMNS | {"x": [0, 3, "far", 3]}, {}, grpc.StatusCode.INVALID_ARGUMENT, "^orders, line 4"),
        ("--missing.csv", {}, grpc.StatusCode.INVALID_ARGUMENT, "--missing.csv"),
        (COLUMNS, {"threds": 2}, grpc.StatusCode.INVALID_ARGUMENT, "--threds"),
        (COLUMNS, {"vehicles": 1}, grpc.StatusCode.FAILED_PRECONDITION, "6"),
    ],
)
def test_a_refusal_names_its_cause(orders, options, code, message):
    with pytest.raises(Error) as caught:
        solve(orders, **BRIEF, **options)
    assert caught.value.code == code
    assert re.search(message, caught.value.message)


def test_what_is_no_table_is_refused():
    with pytest.raises(ValueError, match="differ in length"):
        solve(COLUMNS | {"x": [0]})
    with pytest.raises(TypeError, match=r"orders, line 2: \(8, 12\)"):
        solve([{"window": (8, 12)}])
    with pytest.raises(TypeError, match="put the dict in a list"):
        solve(COLUMNS, fleet={"capacity": 3})


def children(pid):
    return [
        int(child)
        for task in Path(f"/proc/{pid}/task").iterdir()
        for child in (task / "children").read_text().split()
    ]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_an_exception_in_the_callback_ends_the_search():
    before = children(os.getpid())
    with pytest.raises(ZeroDivisionError):
        solve(FLOUR, time=600, on_plan=lambda _: 1 / 0)
    assert children(os.getpid()) == before


ENDLESS = f"""
import signal, splitroute
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background jobs ignore it.
plan = splitroute.solve({COLUMNS}, capacity=3, time=600, on_plan=lambda plan: print(plan.cost, flush=True))
print(plan.cost, splitroute.pb.StopReason.Name(plan.stop_reason))
"""


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_nothing_is_left_behind(how, tmp_path):
    command, env = [sys.executable, "-c", ENDLESS], os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(
        command, env=env, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as python:
        first = float(python.stdout.readline())
        (program,) = children(python.pid)
        os.killpg(python.pid, how)  # as a terminal does
        rest = python.stdout.read().split()
    if how == signal.SIGINT:
        assert (python.returncode, rest[-1]) == (0, "STOP_REASON_CANCELLED")
        assert float(rest[-2]) <= first
    give_up_at = time.monotonic() + 60
    while is_running(program):
        assert time.monotonic() < give_up_at
        time.sleep(0.02)
    assert list(tmp_path.iterdir()) == []
