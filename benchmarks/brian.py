"""Our spiking stage against Brian 2, which is installed from PyPI in an environment of its own."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import stats

from benchmarks.timing import Row, best_s
from benchmarks.yardstick import POPULATIONS, resting_current_na
from saccule_engine.afferents.nerve import Nerve
from saccule_engine.afferents.parameters import KINDS
from saccule_engine.afferents.trains import spike_trains
from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import SAMPLE_S
from saccule_engine.options import Options

_HOME = Path(__file__).parents[1] / ".venv" / "brian"
_STEPS_S = (1e-3, 5e-4, 2.5e-4, 2e-4, 1.25e-4, 1e-4, 5e-5)
_DURATION_S = 30.0
_MEMBRANE = POPULATIONS[0][0]  # the kinds differ only in their noise


class Run(NamedTuple):
    seconds: float
    intervals_s: list[Floats]  # for each kind


def rows() -> Iterator[Row]:
    if not shutil.which("g++"):
        yield Row("Brian 2", "not run: it needs g++")
        return
    _install()
    ours, finest = _run_ours(), _run_brian(_MEMBRANE.euler_step_s)
    step_s, fastest = _MEMBRANE.euler_step_s, finest
    for longer_s in _STEPS_S:
        if _rate_error(run := _run_brian(longer_s), finest) <= 0.02:
            step_s, fastest = longer_s, run
            break
    yield Row(
        f"The spiking stage against Brian 2 at {1e3 * step_s:g} ms, its longest step within 2 %",
        f"{fastest.seconds / ours.seconds:.0f} x as fast "
        f"(Brian: {_DURATION_S / fastest.seconds:.0f} x real time)",
    )
    for kind, mine, theirs in zip(KINDS, ours.intervals_s, finest.intervals_s, strict=True):
        # Brian's intervals lie on its grid of steps, which is no part of the model.
        grid = np.random.default_rng(0).uniform(-0.5, 0.5, theirs.size) * _MEMBRANE.euler_step_s
        yield Row(
            f"Intervals of {kind.name} afferents, ours and Brian's at 0.025 ms",
            f"{1 / mine.mean():.1f} and {1 / theirs.mean():.1f} spikes/s, CV "
            f"{stats.variation(mine):.3f} and {stats.variation(theirs):.3f}, Kolmogorov-Smirnov "
            f"distance {stats.ks_2samp(mine, theirs + grid).statistic:.3f}",
        )


def _install() -> None:
    if not (_HOME / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", _HOME], check=True)
        wanted = ["brian2==2.9.*", "numpy<2.4"]
        subprocess.run([_HOME / "bin/pip", "install", "-qq", *wanted], check=True)
        (_HOME / "installed").touch()


def _run_ours() -> Run:
    nerve = Nerve(Options().population.bundles(), seed=0)
    no_force = np.zeros((round(_DURATION_S / SAMPLE_S), 3))
    state = nerve.start()
    seconds = best_s(lambda: nerve.fire(state, no_force), 10)
    trains = [train for raster in nerve.fire(state, no_force) for train in spike_trains(raster)]
    return Run(seconds, _intervals_s(trains))


def _run_brian(step_s: float) -> Run:
    """Brian's time is its own figure for the run, without code generation and compiling."""
    membranes = [membrane for membrane, size in POPULATIONS for _ in range(size)]
    currents_na = {membrane: resting_current_na(membrane) for membrane, _ in POPULATIONS}
    task = {
        "step_s": step_s,
        "duration_s": _DURATION_S,
        "current_na": [currents_na[membrane] for membrane in membranes],
        "free_sd_mv": [membrane.free_sd_mv for membrane in membranes],
        "threshold_mv": _MEMBRANE.threshold_mv - _MEMBRANE.reset_mv,
        **{name: getattr(_MEMBRANE, name) for name in ("refractory_s", "leak_us", "tau_s")},
    }
    with tempfile.TemporaryDirectory() as folder:
        script = Path(__file__).with_name("brian_network.py")
        subprocess.run([_HOME / "bin/python", "-P", script, json.dumps(task), folder], check=True)
        spikes = dict(np.load(Path(folder, "spikes.npz")))
    trains = [spikes["time_s"][spikes["neuron"] == neuron] for neuron in range(len(membranes))]
    return Run(float(spikes["run_s"]), _intervals_s(trains))


def _intervals_s(trains: list[Floats]) -> list[Floats]:
    regular = POPULATIONS[0][1]
    return [np.concatenate([*map(np.diff, kind)]) for kind in (trains[:regular], trains[regular:])]


def _rate_error(run: Run, reference: Run) -> float:
    pairs = zip(run.intervals_s, reference.intervals_s, strict=True)
    return max(abs(float(right.mean() / found.mean()) - 1) for found, right in pairs)
