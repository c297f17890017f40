import pickle
import signal
import socket
import threading
import time

import grpc
import pytest
from google.rpc import error_details_pb2, status_pb2

from splitroute import Client, Error, pb

INSTANCE = {
    "depots": [{"id": "depot", "point": {}}],
    "customers": [
        {"id": f"c{i}", "point": {"x": i * 37 % 101, "y": i * 53 % 97}, "demand": 20 + i} for i in range(30)
    ],
    "vehicle_types": [{"capacity": 100}],
}
BRIEF = {"instance": INSTANCE, "options": {"iteration_limit": 500}}
ENDLESS = {"instance": INSTANCE, "options": {"time_limit": {"seconds": 600}}}


def failure(call, *args):
    with pytest.raises(Error) as caught:
        call(*args)
    return caught.value


def test_incumbents_fall_to_the_best_plan_which_checks(client):
    costs = [better.solution.cost for better in client.incumbents(pb.SolveRequest(**BRIEF))]
    plan = client.best(pb.SolveRequest(**BRIEF)).solution
    assert costs == sorted(set(costs), reverse=True)
    assert costs[-1] == plan.cost
    assert client.check(pb.CheckRequest(instance=INSTANCE, solution=plan)).solution == plan
    assert len(client.split(pb.SplitRequest(instance=INSTANCE)).pieces) == 30


def test_errors_carry_their_details(client):
    bad = failure(client.best, pb.SolveRequest(instance=INSTANCE | {"unit": -1}, options={"threads": -1}))
    assert bad.code == grpc.StatusCode.INVALID_ARGUMENT
    assert [field for field, _ in bad.field_violations] == ["instance.unit", "options.threads"]
    assert pickle.loads(pickle.dumps(bad)).field_violations == bad.field_violations

    tiny_fleet = INSTANCE | {"vehicle_types": [{"capacity": 1, "count": 1}]}
    assert failure(client.create_job, pb.CreateJobRequest(instance=tiny_fleet)).reason == "INFEASIBLE"
    late = INSTANCE | {"customers": [{"id": "far", "point": {"x": 9}, "demand": 1, "window": {"end": 1}}]}
    assert failure(client.best, pb.SolveRequest(instance=late)).metadata == {"customer_id": "far"}
    assert failure(list, client.watch_job("nobody")).code == grpc.StatusCode.NOT_FOUND

    busy = status_pb2.Status()
    busy.details.add().Pack(error_details_pb2.RetryInfo(retry_delay={"seconds": 3}))
    assert Error(grpc.StatusCode.RESOURCE_EXHAUSTED, "", busy.SerializeToString()).retry_delay == 3


def test_thousands_of_bad_fields_still_arrive_as_such(client):
    error = failure(client.best, pb.SolveRequest(instance=INSTANCE | {"customers": [{"demand": 0.5}] * 2000}))
    assert error.code == grpc.StatusCode.INVALID_ARGUMENT
    assert len(error.field_violations) > 20


def test_a_token_is_needed_and_kept_off_the_open_network(server):
    with Client(server.address) as stranger:
        assert failure(stranger.get_server_info).code == grpc.StatusCode.UNAUTHENTICATED
    with pytest.raises(ValueError, match="without TLS"):
        Client("plans.invalid:1", token="s3cret")


def test_a_call_to_loopback_takes_no_proxy(server, monkeypatch):
    for name in ("no_proxy", "no_grpc_proxy"):
        monkeypatch.delenv(name, raising=False)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("grpc_proxy", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with server.client() as client:
            assert client.get_server_info().version


def test_leaving_the_loop_cancels_the_solve(client):
    for _ in client.incumbents(pb.SolveRequest(**ENDLESS)):
        break
    give_up_at = time.monotonic() + 60
    while not list(client.list_jobs([pb.JOB_STATE_CANCELLED])):
        assert time.monotonic() < give_up_at
        time.sleep(0.02)


def test_messages_above_4_mib_go_both_ways(client):
    customers = [{"id": f"c{i}", "demand": int(i < 3)} for i in range(799)]
    large = pb.Instance(**INSTANCE | {"customers": customers, "costs": {"values": [1] * 800 * 800}})
    assert large.ByteSize() > 4 << 20
    job = client.create_job(pb.CreateJobRequest(instance=large, options={"iteration_limit": 1}))
    assert client.get_job(pb.GetJobRequest(id=job.id, include_request=True)).instance == large
    client.delete_job(job.id)
    assert list(client.list_jobs()) == []


def test_a_timeout_ends_the_wait_and_not_the_job(client):
    job = client.create_job(pb.CreateJobRequest(**ENDLESS))
    for _ in range(10):  # the server's timer races the client's
        error = failure(lambda: client.await_job(job.id, timeout=0.03))
        assert error.code == grpc.StatusCode.DEADLINE_EXCEEDED
    assert not client.get_job(job.id).job.HasField("end_time")


def test_a_given_request_id_is_kept(client):
    request = pb.CreateJobRequest(**BRIEF, request_id="monday")
    job = client.create_job(request)
    assert client.create_job(request).id == job.id
    assert client.await_job(job.id).solution == client.best(pb.SolveRequest(**BRIEF)).solution


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_a_watch_resumes_after_a_restart(server, client, how):
    job = client.create_job(pb.CreateJobRequest(**ENDLESS))

    def restart():
        server.stop(how)
        server.start()
        client.create_job(pb.CreateJobRequest(**BRIEF))  # waits for the connection
        client.cancel_job(job.id)

    restarting, seen = threading.Thread(target=restart), []
    for update in client.watch_job(job.id):
        seen.append(update)
        if update.HasField("incumbent") and restarting.ident is None:
            restarting.start()
    restarting.join()
    sequences = [update.sequence for update in seen]
    assert sequences == sorted(set(sequences))
    assert seen[-1].result.stop_reason == pb.STOP_REASON_CANCELLED


def test_a_solve_resumes_after_a_restart_and_still_stops_with_its_loop(server, client):
    updates = client.solve(pb.SolveRequest(**ENDLESS), timeout=300)
    job_id = next(update.job_id for update in updates if update.HasField("incumbent"))
    server.stop()
    server.start()
    next(update for update in updates if update.state == pb.JOB_STATE_RUNNING)
    updates.close()
    assert client.await_job(job_id).stop_reason == pb.STOP_REASON_CANCELLED


def test_a_watch_gives_up_on_a_server_that_stays_away(server):
    server.stop()
    with server.client(patience=0.2) as impatient:
        assert failure(list, impatient.watch_job("any")).code == grpc.StatusCode.UNAVAILABLE
