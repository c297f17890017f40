"""Solves in a child process, which holds a server of its own on no port.

The child writes an update at least every second. So should this process be killed, the
child's next write fails, and it ends.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import grpc
from google.protobuf import json_format

from splitroute import pb
from splitroute._arguments import command_line
from splitroute._errors import Error
from splitroute._plan import Plan
from splitroute._program import find_program

_SECONDS_TO_STOP = 5
_EXIT_CODES = {2: grpc.StatusCode.INVALID_ARGUMENT, 3: grpc.StatusCode.FAILED_PRECONDITION}
_NOTE = "note: "


def solve(orders: Any, *, on_plan: Callable[[Plan], object] | None = None, **options: Any) -> Plan:
    """Plan routes on this machine, and return the best plan. Ctrl-C returns the best so far.

    A table is a path, a list of dicts, a dict of columns, a list of rows, a NumPy array, or a
    data frame of pandas or Polars. It is read as a spreadsheet with the same headers would be.

    Args:
        orders: a table, the path of any file that the command line reads, a `pb.Instance`, or
            the JSON of one as a dict.
        on_plan: is called with each better plan. An exception in it stops the search.
        options: the flags of `splitroute solve`, with _ for -, such as `capacity=18`, `time=2.5`
            (seconds, by default 10), `iterations=1000` or `column={"demand": "Crates"}`.
            `depots`, `fleet`, `costs` and `travel_times` take tables, and `initial` a `Plan`.

    Raises:
        Error: INVALID_ARGUMENT for bad input, and FAILED_PRECONDITION if there is no plan, or
            none was found in time.
    """
    with tempfile.TemporaryDirectory(prefix="splitroute-") as inputs, tempfile.TemporaryFile() as log:
        command = [find_program(), *command_line(orders, options, Path(inputs))]
        search = _Search(command, log)
        try:
            search.follow(on_plan, once_read=lambda: shutil.rmtree(inputs, ignore_errors=True))
        except KeyboardInterrupt:
            search.stop()
            if not search.best.HasField("solution"):
                raise
            search.best.stop_reason = search.best.stop_reason or pb.STOP_REASON_CANCELLED
            status = 0
        else:
            status = search.process.returncode
        finally:
            search.stop()
        log.seek(0)
        said = log.read().decode("utf-8", "replace").replace(inputs + os.sep, "").splitlines()
    notes = [line.removeprefix(_NOTE) for line in said if line.startswith(_NOTE)]
    if status != 0:
        raise _failure(status, said, notes)
    return Plan(search.best.solution, search.best.stop_reason, notes)


class _Search:
    def __init__(self, command: list[str], log: IO[bytes]) -> None:
        self.best = pb.Result()
        self.process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=log,
            env={name: value for name, value in os.environ.items() if name != "SPLITROUTE_SERVER"},
            # Ctrl-C must reach the child only through us: at a second signal it drops its plan.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same on Windows
        )

    def follow(self, on_plan: Callable[[Plan], object] | None, once_read: Callable[[], None]) -> None:
        for count, line in enumerate(self.process.stdout or ()):
            if count == 0:
                once_read()
            if line.endswith(b"\n") and self._take(line) and on_plan:
                on_plan(Plan(self.best.solution))
        self.process.wait()

    def stop(self) -> None:
        """End the child, and take the result if it has time to give one."""
        if self.process.stdout is None or self.process.stdout.closed:
            return
        try:
            self.process.terminate()
            with suppress(subprocess.TimeoutExpired):
                for line in self.process.communicate(timeout=_SECONDS_TO_STOP)[0].splitlines()[-1:]:
                    with suppress(
                        json_format.ParseError, UnicodeError
                    ):  # Its start may have been read before.
                        self._take(line)
        finally:
            self.process.kill()
            self.process.wait()
            self.process.stdout.close()

    def _take(self, line: bytes) -> bool:
        """Note an update, and say whether it is a better plan."""
        update = json_format.Parse(line, pb.Update(), ignore_unknown_fields=True)
        if update.HasField("result"):
            self.best = update.result
        elif update.HasField("incumbent"):
            self.best = pb.Result(solution=update.incumbent.solution)
        return update.HasField("incumbent")


def _failure(status: int, said: list[str], notes: list[str]) -> Error:
    cause = [line.removeprefix("splitroute: ") for line in said if not line.startswith((_NOTE, "Run '"))]
    message = "\n".join([*(cause or [f"the program ended with status {status}"]), *notes])
    return Error(_EXIT_CODES.get(status, grpc.StatusCode.UNKNOWN), message)
