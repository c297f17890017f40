import random
import threading
import time

import grpc

from splitroute._errors import Error, closed, timed_out

_FIRST_PAUSE = 0.1
_LONGEST_PAUSE = 1.5


class Deadline:
    """The moment at which a call's timeout is over, however many attempts the call takes."""

    def __init__(self, timeout: float | None) -> None:
        self._at = None if timeout is None else time.monotonic() + timeout

    def left(self) -> float | None:
        """Return the timeout for the next attempt."""
        return None if self._at is None else max(0.0, self._at - time.monotonic())

    def within(self, seconds: float) -> bool:
        left = self.left()
        return left is not None and left <= seconds


class Outage:
    """Waits out a server that is away, for at most `patience` seconds at a stretch."""

    def __init__(self, patience: float, deadline: Deadline, closed: threading.Event) -> None:
        self._patience = patience
        self._deadline = deadline
        self._closed = closed
        self.end()

    def end(self) -> None:
        """Note that the server has answered."""
        self._give_up_at: float | None = None
        self._pause = _FIRST_PAUSE

    def wait(self, error: Error) -> None:
        """Return when it is time to try again, or raise an error if that is no use."""
        if self._give_up_at is None:
            self._give_up_at = time.monotonic() + self._patience
        if error.code != grpc.StatusCode.UNAVAILABLE or time.monotonic() >= self._give_up_at:
            raise error
        pause = self._pause * random.uniform(0.5, 1)
        is_last = self._deadline.within(pause)
        if self._closed.wait(self._deadline.left() if is_last else pause):
            raise closed() from error
        if is_last:
            raise timed_out() from error
        self._pause = min(2 * self._pause, _LONGEST_PAUSE)
