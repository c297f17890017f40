import re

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


def closed() -> Error:
    return Error(grpc.StatusCode.CANCELLED, "the client is closed")


def cancelled_meanwhile() -> Error:
    return Error(grpc.StatusCode.ABORTED, "the solve was cancelled while its connection was broken")


def timed_out() -> Error:
    return Error(grpc.StatusCode.DEADLINE_EXCEEDED, "Deadline Exceeded")


# A proxy whose server has gone keeps the connection and breaks only the stream, and nothing
# but gRPC's wording tells that from a status that the server sent.
_BROKEN = re.compile(r"(Received )?RST_STREAM|Stream removed|Received http2 header with status: 50[234]")
_BROKEN_CODES = (grpc.StatusCode.CANCELLED, grpc.StatusCode.UNKNOWN, grpc.StatusCode.INTERNAL)


def translate(error: grpc.RpcError, *, at_deadline: bool) -> Error:
    """Return the error of a call as `Error`. One that was cut short is UNAVAILABLE."""
    code, message = error.code(), error.details() or ""
    if code in _BROKEN_CODES and _BROKEN.match(message):
        code = grpc.StatusCode.UNAVAILABLE
    # At the deadline the server resets the stream, and may be quicker than gRPC's own timer.
    if at_deadline and code in (grpc.StatusCode.CANCELLED, grpc.StatusCode.UNAVAILABLE):
        return timed_out()
    trailers = {entry.key: entry.value for entry in error.trailing_metadata() or ()}
    status = trailers.get("grpc-status-details-bin")
    return Error(code, message, status if isinstance(status, bytes) else b"")
