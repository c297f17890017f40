import time
from collections.abc import Iterator
from contextlib import contextmanager

import grpc
from google.rpc import error_details_pb2, status_pb2


class Error(Exception):
    """A call that failed, with what the server attached to its status."""

    def __init__(self, code: grpc.StatusCode, message: str, status: bytes = b"") -> None:
        super().__init__(code, message, status)
        self.code = code
        self.message = message
        bad, info = error_details_pb2.BadRequest(), error_details_pb2.ErrorInfo()
        retry = error_details_pb2.RetryInfo()
        for detail in status_pb2.Status.FromString(status).details:
            for kind in (bad, info, retry):
                detail.Unpack(kind)
        #: With INVALID_ARGUMENT: the path of each bad field, and what is wrong with it.
        self.field_violations: list[tuple[str, str]] = [
            (v.field, v.description) for v in bad.field_violations
        ]
        #: With FAILED_PRECONDITION: INFEASIBLE, ENGINE_UNAVAILABLE, UNSUPPORTED or ROADS_UNAVAILABLE.
        self.reason: str = info.reason
        #: With FAILED_PRECONDITION: the `customer_id` or `field` at fault, where there is one.
        self.metadata: dict[str, str] = dict(info.metadata)
        #: With RESOURCE_EXHAUSTED: the seconds to wait, if trying again can help.
        self.retry_delay: float | None = None
        if retry.HasField("retry_delay"):
            self.retry_delay = retry.retry_delay.ToTimedelta().total_seconds()

    def __str__(self) -> str:
        return f"{self.code.name}: {self.message}"


@contextmanager
def translated(deadline: float | None) -> Iterator[None]:
    """Raise the errors of a call, whose deadline is by `time.monotonic`, as `Error`."""
    try:
        yield
    except grpc.RpcError as error:
        # At the deadline the server resets the stream, and may be quicker than gRPC's own timer.
        if error.code() == grpc.StatusCode.CANCELLED and deadline and time.monotonic() > deadline - 0.01:
            raise Error(grpc.StatusCode.DEADLINE_EXCEEDED, "Deadline Exceeded") from None
        trailers = {entry.key: entry.value for entry in error.trailing_metadata() or ()}
        status = trailers.get("grpc-status-details-bin")
        raise Error(
            error.code(), error.details() or "", status if isinstance(status, bytes) else b""
        ) from None
