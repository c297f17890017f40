"""Fails if a test was skipped in every run that had it, unless it needs LKH-3, which is not free to install.

Usage: python3 check_skips.py JUNIT.xml...
"""

import sys
from collections.abc import Iterable
from typing import IO
from xml.etree import ElementTree

EXCUSE = "SPLITROUTE_LKH"


def never_run(reports: Iterable[str | IO[str]]) -> dict[str, str]:
    """Return the name of each such test, and what it said.

    >>> from io import StringIO
    >>> first = StringIO('''<testsuite>
    ...   <testcase classname="p" name="later"><skipped message="no roads"/></testcase>
    ...   <testcase classname="p" name="never"><skipped message="no roads"/></testcase>
    ...   <testcase classname="p" name="excused"><skipped message="SPLITROUTE_LKH is not set"/></testcase>
    ... </testsuite>''')
    >>> never_run([first, StringIO('<testcase classname="p" name="later"/>')])
    {'p never': 'no roads'}
    """
    skipped: dict[str, str] = {}
    run: set[str] = set()
    for report in reports:
        for case in ElementTree.parse(report).iter("testcase"):
            name = f"{case.get('classname')} {case.get('name')}"
            skip = case.find("skipped")
            if skip is None:
                run.add(name)
            else:
                skipped[name] = skip.get("message", "")
    return {name: why for name, why in skipped.items() if name not in run and EXCUSE not in why}


if __name__ == "__main__":
    missing = never_run(sys.argv[1:])
    for name, why in missing.items():
        print(f"never ran: {name}\n{why}", file=sys.stderr)
    sys.exit(bool(missing))
