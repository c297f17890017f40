from __future__ import annotations

import re
import threading
import uuid
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import Protocol, TypeVar

import grpc

from splitroute import pb
from splitroute._errors import Error, cancelled_meanwhile, closed, translate
from splitroute._retry import Deadline, Outage
from splitroute.v1.job_pb2_grpc import JobServiceStub
from splitroute.v1.solver_pb2_grpc import SolverServiceStub

_CHANNEL_OPTIONS = [
    # The limit on a message is the server's to set.
    ("grpc.max_receive_message_length", -1),
    # The server hangs up on pings that come more often than every 10 s.
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.keepalive_timeout_ms", 10_000),
    ("grpc.http2.ping_timeout_ms", 10_000),  # gRPC waits this long for a keepalive ping too
    ("grpc.http2.max_pings_without_data", 0),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 3_000),
]
_LOOPBACK = re.compile(r"(localhost|127(\.\d+){3}|\[::1\]):\d+", re.IGNORECASE)
# Should a job not stop in this time, the server ends it once nobody has watched it for a while.
_CANCEL_TIMEOUT = 3.0

_Request = TypeVar("_Request")
_Response = TypeVar("_Response")


class Client:
    """A connection to a splitroute server, which threads may share.

    Calls raise `splitroute.Error`. Each `timeout` is in seconds, for all of a call's attempts together.

    Args:
        address: such as "localhost:7447". The first call connects.
        token: a bearer token. Beyond loopback it needs `tls` or `plaintext_token`.
        tls: from `grpc.ssl_channel_credentials`. Default: no encryption.
        plaintext_token: lets the token cross the network without TLS.
        patience: for how many seconds streams and `create_job` try again while the server is away.
    """

    def __init__(
        self,
        address: str,
        *,
        token: str | None = None,
        tls: grpc.ChannelCredentials | None = None,
        plaintext_token: bool = False,
        patience: float = 60,
    ) -> None:
        loopback = bool(_LOOPBACK.fullmatch(address))
        if token and not (tls or plaintext_token or loopback):
            raise ValueError(f"the token would travel to {address} without TLS")
        # gRPC would send even a call to loopback, and its token, through $http_proxy.
        options = [*_CHANNEL_OPTIONS, ("grpc.enable_http_proxy", int(not loopback))]
        if tls:
            self._channel = grpc.secure_channel(address, tls, options)
        else:
            self._channel = grpc.insecure_channel(address, options)
        self._solver = SolverServiceStub(self._channel)
        self._jobs = JobServiceStub(self._channel)
        self._metadata = (("authorization", f"Bearer {token}"),) if token else ()
        self._patience = patience
        self._closed = threading.Event()
        self._solving: set[str] = set()  # the jobs of solves that are under way

    def close(self) -> None:
        """Stop the solves that are under way, and end the connection and every call on it."""
        self._closed.set()
        for job_id in self._solving.copy():
            self._stop_solve(job_id)
        self._channel.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def solve(self, request: pb.SolveRequest, *, timeout: float | None = None) -> Generator[pb.Update]:
        """Start a solve and yield its updates, the result last.

        Closing the generator, as leaving a loop over it does, stops the solve.
        With a timeout, the result comes just ahead of it. A broken stream is resumed,
        and ends with the result and then ABORTED if the job was cancelled meanwhile.
        """
        deadline, job_id = Deadline(timeout), ""
        stream = self._solver.Solve(request, timeout, self._metadata)
        try:
            with closing(self._follow(pb.WatchJobRequest(), deadline, stream)) as updates:
                for update in updates:
                    job_id = update.job_id
                    if update.HasField("result"):
                        self._solving.discard(job_id)
                    else:
                        self._solving.add(job_id)
                    yield update
        finally:
            if job_id in self._solving and not deadline.within(0):  # The server minds a deadline itself.
                self._stop_solve(job_id)
            self._solving.discard(job_id)

    def incumbents(
        self, request: pb.SolveRequest, *, timeout: float | None = None
    ) -> Generator[pb.Incumbent]:
        """Like `solve`, but yield only each better plan: none at all, if none is found in time."""
        with closing(self.solve(request, timeout=timeout)) as updates:
            yield from (update.incumbent for update in updates if update.HasField("incumbent"))

    def best(self, request: pb.SolveRequest, *, timeout: float | None = None) -> pb.Result:
        """Solve and return the result, which has no `solution` if none was found in time."""
        return _result(self.solve(request, timeout=timeout))

    def split(self, request: pb.SplitRequest, *, timeout: float | None = None) -> pb.SplitReport:
        """Cut an instance's orders into pieces without solving it."""
        return self._call(self._solver.Split, request, timeout).report

    def check(self, request: pb.CheckRequest, *, timeout: float | None = None) -> pb.CheckResponse:
        """Test a plan against its instance. A broken rule is a verdict, not an error."""
        return self._call(self._solver.Check, request, timeout)

    def get_server_info(self, *, timeout: float | None = None) -> pb.GetServerInfoResponse:
        """Return the server's version, engines and limits."""
        return self._call(self._solver.GetServerInfo, pb.GetServerInfoRequest(), timeout)

    def create_job(self, request: pb.CreateJobRequest, *, timeout: float | None = None) -> pb.Job:
        """Queue a solve. Try again while the server is away, under one request id, so as to make one job."""
        once = pb.CreateJobRequest(request_id=str(uuid.uuid4()))
        once.MergeFrom(request)
        deadline = Deadline(timeout)
        outage = Outage(self._patience, deadline, self._closed)
        while True:
            try:
                return self._call(self._jobs.CreateJob, once, deadline.left()).job
            except Error as error:
                outage.wait(error)

    def watch_job(
        self, job_id: str, *, after_sequence: int = 0, timeout: float | None = None
    ) -> Generator[pb.Update]:
        """Yield a job's updates up to its result. After a broken connection, resume where it was.

        Leaving the loop, or a timeout, does not affect the job.
        """
        return self._follow(pb.WatchJobRequest(id=job_id, after_sequence=after_sequence), Deadline(timeout))

    def await_job(self, job_id: str, *, timeout: float | None = None) -> pb.Result:
        """Wait for a job to end and return its result."""
        return _result(self.watch_job(job_id, timeout=timeout))

    def get_job(self, request: pb.GetJobRequest | str, *, timeout: float | None = None) -> pb.GetJobResponse:
        """Return a job and whichever of its larger parts the request asks for; an id asks for none."""
        if isinstance(request, str):
            request = pb.GetJobRequest(id=request)
        return self._call(self._jobs.GetJob, request, timeout)

    def list_jobs(
        self, states: Iterable[pb.JobState.ValueType] = (), *, timeout: float | None = None
    ) -> Iterator[pb.Job]:
        """Yield the caller's jobs, newest first: all, or those in the given states.

        The timeout is for each page.
        """
        request = pb.ListJobsRequest(states=states)
        while True:
            page = self._call(self._jobs.ListJobs, request, timeout)
            yield from page.jobs
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token

    def cancel_job(self, job_id: str, *, timeout: float | None = None) -> pb.Job:
        """Stop a job, which keeps its best plan."""
        return self._call(self._jobs.CancelJob, pb.CancelJobRequest(id=job_id), timeout).job

    def delete_job(self, job_id: str, *, timeout: float | None = None) -> None:
        """Stop a job if need be, and remove it."""
        self._call(self._jobs.DeleteJob, pb.DeleteJobRequest(id=job_id), timeout)

    def _follow(
        self, position: pb.WatchJobRequest, deadline: Deadline, stream: _Stream | None = None
    ) -> Generator[pb.Update]:
        """Yield the updates of a solve's `stream`, if any, and of as many watches as it takes."""
        owns_job = stream is not None
        cut_off = False  # from a break until the job shows progress again
        outage = Outage(self._patience, deadline, self._closed)
        while True:
            if stream is None:
                stream = self._jobs.WatchJob(position, deadline.left(), self._metadata)
            try:
                with _translated(deadline):
                    for response in stream:
                        if self._closed.is_set():
                            raise closed()
                        outage.end()
                        update = response.update
                        position.id, position.after_sequence = update.job_id, update.sequence
                        yield update
                        cut_off = cut_off and not update.HasField("progress")
                        if owns_job and cut_off and update.result.stop_reason == pb.STOP_REASON_CANCELLED:
                            raise cancelled_meanwhile()
                return
            except Error as error:
                if not position.id:
                    raise
                outage.wait(error)
                cut_off = True
            finally:
                stream.cancel()
                stream = None

    def _stop_solve(self, job_id: str) -> None:
        # Ending the call is not enough: through a proxy it looks like a lost connection, for
        # which the server waits, and leaving a resumed stream stops nothing.
        with suppress(Error, ValueError):  # ValueError: the client is closed
            self.cancel_job(job_id, timeout=_CANCEL_TIMEOUT)

    def _call(
        self,
        method: grpc.UnaryUnaryMultiCallable[_Request, _Response],
        request: _Request,
        timeout: float | None,
    ) -> _Response:
        with _translated(Deadline(timeout)):
            return method(request, timeout, self._metadata)


class _Stream(Protocol):
    def __iter__(self) -> Iterator[pb.SolveResponse | pb.WatchJobResponse]: ...
    def cancel(self) -> bool: ...


@contextmanager
def _translated(deadline: Deadline) -> Iterator[None]:
    try:
        yield
    except grpc.RpcError as error:
        raise translate(error, at_deadline=deadline.within(0.01)) from None


def _result(updates: Iterable[pb.Update]) -> pb.Result:
    # It reads on after the result, since a failed job's error comes last.
    results = [update.result for update in updates if update.HasField("result")]
    if not results:
        raise Error(grpc.StatusCode.INTERNAL, "the stream ended without a result")
    return results[0]
