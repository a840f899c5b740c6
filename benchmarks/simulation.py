"""The whole engine in one process: its speed, and how its time and memory grow."""

import tracemalloc
from collections.abc import Callable, Iterator

from benchmarks.rides import read_ride
from benchmarks.timing import Row, best_in_turn_s, best_s
from benchmarks.yardstick import beside_euler
from saccule_engine.options import Options
from saccule_engine.predict import predict


def rows() -> Iterator[Row]:
    hour = read_ride(3600)
    hour_s, euler = beside_euler(lambda: predict(hour, Options()))
    yield Row(
        "Plain Euler loop, spikes only",
        f"{1 / euler.plain:.1f} x real time ({1 / euler.with_generator:.1f} x with a Generator)",
    )
    yield Row("The engine, 1 h", euler.against(hour_s / 3600))
    yield Row("Ten times the duration", f"{_growth((1800, 128), (18_000, 128)):.1f} x the time")
    growth = [_growth((120, size), (120, 10 * size)) for size in (128, 2000)]
    yield Row(
        "Ten times the afferents, from 128 and from 2,000",
        f"{growth[0]:.1f} x and {growth[1]:.1f} x the time",
    )
    yield Row("20,000 afferents", f"{60 / best_s(_run(60, 20_000)):.0f} x real time")
    short, long = _working_megabytes(1200), _working_megabytes(12_000)
    yield Row("Working memory, 20 min and 200 min", f"{short:.0f} MB and {long:.0f} MB")


def _run(duration_s: float, afferents: int) -> Callable[[], object]:
    ride = read_ride(duration_s)
    return lambda: predict(ride, Options(afferents=afferents))


def _growth(small: tuple[float, int], large: tuple[float, int]) -> float:
    """Against ten small runs, since one alone may fit in a moment when the machine is quick."""
    run_small = _run(*small)
    ten_s, large_s = best_in_turn_s(lambda: [run_small() for _ in range(10)], _run(*large))
    return 10 * large_s / ten_s


def _working_megabytes(duration_s: float) -> float:
    """Long windows keep the output out of the figure."""
    ride = read_ride(duration_s)
    tracemalloc.start()
    predict(ride, Options(window_s=60))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
