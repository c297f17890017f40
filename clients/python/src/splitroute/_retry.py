import random
import time

import grpc

from splitroute._errors import Error

_FIRST_PAUSE = 0.1
_LONGEST_PAUSE = 3.0


class Outage:
    """Waits out a server that is away, for at most `patience` seconds at a stretch."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self.end()

    def end(self) -> None:
        """Note that the server has answered."""
        self._give_up_at: float | None = None
        self._pause = _FIRST_PAUSE

    def wait(self, error: Error) -> None:
        """Return when it is time to try again, or raise the error if that is no use."""
        if self._give_up_at is None:
            self._give_up_at = time.monotonic() + self._patience
        if error.code != grpc.StatusCode.UNAVAILABLE or time.monotonic() >= self._give_up_at:
            raise error
        time.sleep(self._pause * random.uniform(0.5, 1))
        self._pause = min(2 * self._pause, _LONGEST_PAUSE)
