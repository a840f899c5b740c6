"""Rank a folder of rides in one batch, the most sickening first.

python examples/rank_rides.py FOLDER [--server URL]
"""

import argparse
import sys
from pathlib import Path

from saccule import Client, SacculeError


def main() -> None:
    parser = argparse.ArgumentParser(description="Rank a folder of rides.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--server", default="http://127.0.0.1:8000")
    flags = parser.parse_args()
    with Client(flags.server) as client:
        batch = client.batch(flags.folder)
        comparison = client.compare(batch)

    for ride in comparison["left_out"]:
        print(f"{ride['name']!r}: {ride['reason']}", file=sys.stderr)
    print("Nausea at 1 h   at its end   duration   ride")
    for ride in comparison["ranking"]:
        result = batch["items"][ride["index"]]["result"]
        assert result  # every ride in the ranking has one
        summary, doubt = result["summary"], " (in doubt)" if ride["doubts"] else ""
        print(
            f"{summary['outlook']['nausea_percent_60_min']:11.1f} %   "
            f"{summary['nausea_percent']:8.1f} %   {summary['duration_s']:6.0f} s   "
            f"{ride['name']!r}{doubt}"
        )
    if comparison["left_out"]:
        raise SystemExit(1)


if __name__ == "__main__":
    try:
        main()
    except (SacculeError, OSError, ValueError) as error:
        raise SystemExit(str(error)) from None
