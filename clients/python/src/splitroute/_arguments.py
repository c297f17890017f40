"""Turns the arguments of `solve` into those of `splitroute solve`."""

import datetime
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from google.protobuf import json_format

from splitroute import pb
from splitroute._plan import Plan
from splitroute._tables import as_text, write_table

_FILES = ("depots", "fleet", "costs", "travel_times", "initial")
_DURATIONS = ("time", "stall")
_TAKEN = ("output", "quiet", "monitor", "help")


def command_line(orders: Any, options: Mapping[str, Any], folder: Path) -> list[str]:
    """Return the arguments. What is not yet in a file is written into `folder`."""
    flags = []
    for name, value in options.items():
        if name in _TAKEN:
            raise TypeError(f"solve() takes no option {name}")
        if value is None:
            continue
        texts = [_file(value, folder / name)] if name in _FILES else _texts(name, value)
        flags += [f"--{name.replace('_', '-')}={text}" for text in texts]
    return ["solve", "--output=jsonl", "--quiet", *flags, "--", _file(orders, folder / "orders")]


def _file(content: Any, path: Path) -> str:
    if isinstance(content, (str, os.PathLike)):
        return os.fsdecode(content)
    if isinstance(content, Plan):
        content = content.solution
    if isinstance(content, (pb.Instance, pb.Solution)):
        path.write_text(json_format.MessageToJson(content, indent=None), encoding="utf-8")
    elif isinstance(content, Mapping) and "depots" in content:  # an instance, as in the API's JSON
        path.write_text(json.dumps(content, indent=1, default=_plain), encoding="utf-8")
    else:
        write_table(content, path)
    return str(path)


def _plain(value: Any) -> Any:
    if not hasattr(value, "tolist"):  # as NumPy's numbers and arrays have
        raise TypeError(f"orders: {value!r:.50} has no form in JSON")
    return value.tolist()


def _texts(name: str, value: Any) -> Iterator[str]:
    """Yield a value for each time that the flag is given."""
    if isinstance(value, bool):
        yield str(value).lower()
    elif isinstance(value, os.PathLike):
        yield os.fsdecode(value)
    elif isinstance(value, datetime.timedelta) and name in _DURATIONS:
        yield f"{value.total_seconds():f}s"
    elif isinstance(value, Mapping):
        yield from (f"{key}={as_text(part)}" for key, part in value.items())
    elif isinstance(value, (list, tuple)) and name == "depot_at":
        yield ",".join(map(as_text, value))
    elif isinstance(value, (list, tuple)):
        yield from map(as_text, value)
    else:
        yield as_text(value)
