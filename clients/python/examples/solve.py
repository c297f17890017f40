"""Solve the SolveRequest in a JSON file, and print the best plan.

Usage: python solve.py ADDRESS REQUEST.json
"""

import sys
from pathlib import Path

from google.protobuf import json_format

from splitroute import Client, pb


def main(address: str, file: str) -> None:
    request = json_format.Parse(Path(file).read_text(encoding="utf-8"), pb.SolveRequest())
    with Client(address) as client:
        for update in client.solve(request):
            if update.HasField("incumbent"):
                print("a plan that costs", update.incumbent.solution.cost, file=sys.stderr)
            elif update.result.HasField("solution"):
                print(json_format.MessageToJson(update.result.solution))


if __name__ == "__main__":
    main(*sys.argv[1:])
