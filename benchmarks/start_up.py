"""How long the commands take to start, once the kernels have been compiled."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

from benchmarks.server import ROOT, serving
from benchmarks.timing import Row, best_s


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        first_s, later_s = _ready_s(folder), _ready_s(folder)
    yield Row("`saccule serve` ready", f"{later_s:.1f} s (the first time, {first_s:.0f} s)")
    predict_s = best_s(lambda: _saccule("predict", "examples/synthetic_ride.csv"))
    yield Row("`saccule predict` on 5 min", f"{predict_s:.1f} s")
    help_s = best_s(lambda: _saccule("--help"))
    yield Row("`saccule --help`", f"{help_s:.2f} s")


def _saccule(*arguments: str) -> bytes:
    return subprocess.check_output([sys.executable, "-m", "saccule_service", *arguments], cwd=ROOT)


def _ready_s(kernel_folder: str) -> float:
    begin = time.perf_counter()
    with serving(workers=2, api_processes=2, kernel_cache_dir=kernel_folder):
        return time.perf_counter() - begin
