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

    rows = []
    for item in batch["items"]:
        if item["result"]:
            summary = item["result"]["summary"]
            # The share with nausea at one hour compares rides of any length.
            shares = summary["outlook"]["nausea_percent_60_min"], summary["nausea_percent"]
            rows.append((*shares, summary["duration_s"], item["name"]))
        else:
            cause = item["error"]["detail"] if item["error"] else item["status"]
            print(f"{item['name']!r}: {cause}", file=sys.stderr)
    print("Nausea at 1 h   at its end   duration   ride")
    for at_an_hour, at_its_end, duration_s, name in sorted(rows, reverse=True):
        print(f"{at_an_hour:11.1f} %   {at_its_end:8.1f} %   {duration_s:6.0f} s   {name!r}")
    if len(rows) < batch["total"]:
        raise SystemExit(1)


if __name__ == "__main__":
    try:
        main()
    except (SacculeError, OSError, ValueError) as error:
        raise SystemExit(str(error)) from None
