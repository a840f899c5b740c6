"""`python -m benchmarks [GROUP...]` prints one table, in Markdown."""

import importlib
import os
import platform
import sys

from llvmlite import binding

GROUPS = (
    "simulation",
    "neurons",
    "brian",
    "predictions",
    "streams",
    "local",
    "pose_chunks",
    "forecasts",
    "start_up",
    "reading",
    "routes",
    "study",
)


def main(groups: list[str]) -> None:
    if unknown := sorted(set(groups) - set(GROUPS)):
        sys.exit(f"There is no benchmark named {unknown[0]}. Choose from {', '.join(GROUPS)}.")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before numpy loads
    processor = binding.get_host_cpu_name()
    print(f"{os.cpu_count()} cores of {processor}, Python {platform.python_version()}\n")
    print("| What | Measured |\n| --- | --- |")
    for group in groups:
        for row in importlib.import_module(f"benchmarks.{group}").rows():
            print(f"| {' | '.join(row)} |", flush=True)


main(sys.argv[1:] or list(GROUPS))
