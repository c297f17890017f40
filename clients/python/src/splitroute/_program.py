"""Finds the splitroute program."""

import os
import shutil
from importlib import metadata
from pathlib import Path

_NAME = "splitroute.exe" if os.name == "nt" else "splitroute"
_PACKAGE = Path(__file__).parent


def find_program() -> str:
    """Return $SPLITROUTE_BIN, or else the program that came with this package, or else that on the PATH."""
    found = os.environ.get("SPLITROUTE_BIN") or _installed() or shutil.which(_NAME)
    if found:
        return found
    left_out = _PACKAGE / "no_program.txt"  # written by the build
    reason = f" The package was built without it: {left_out.read_text('utf-8')}" if left_out.exists() else ""
    raise FileNotFoundError(
        "solve needs the splitroute program: install a wheel for this platform, "
        f"or put the program on the PATH.{reason}"
    )


def _installed() -> str | None:
    # A virtual environment's scripts are on the PATH only while it is activated.
    places = [_PACKAGE.parent / "bin" / _NAME]  # after pip install --target
    for package in metadata.distributions(name="splitroute", path=[str(_PACKAGE.parent)]):
        places += [Path(file.locate()) for file in package.files or () if file.name == _NAME]
    return next((str(place) for place in places if place.is_file()), None)
