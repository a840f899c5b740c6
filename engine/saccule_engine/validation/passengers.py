"""Hold the spiking pipeline to what is known of passengers as a group."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.core.parallel import in_parallel
from saccule_engine.results.windows import Windows
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.symptoms import percent
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source
from saccule_engine.validation import horizontal, human_data
from saccule_engine.validation.figures import Figure
from saccule_engine.validation.motions import Sway
from saccule_engine.validation.rides import (
    along,
    clock,
    result_of,
    ride_of,
    sensed,
    sine,
    windows_of,
)

_RECORDINGS = {"bus": "bus_*.csv", "highway": "car_comma2k19/*.npy", "train": "train_*.csv"}


def sines() -> Iterator[Figure]:
    hour_s = clock(3600)

    def nausea_percent(peak: float) -> list[float]:
        ride = ride_of(sensed(hour_s, along("x", sine(hour_s, human_data.FORE_AFT_HZ, peak))))
        by_minute = result_of(ride, window_s=60.0)["windows"]["nausea_percent"]
        return list(by_minute[human_data.FORE_AFT_MINUTES - 1])

    found = np.array(in_parallel(nausea_percent, human_data.FORE_AFT_PEAKS))
    error = _rms(found - human_data.FORE_AFT_NAUSEA_PERCENT)
    yield Figure("fore_aft_nausea", "Share at MISC 6 in fore-aft motion, rms points", error, "fit")

    time_s = clock(1800)
    ride = ride_of(sensed(time_s, along("x", sine(time_s, 0.3, 2.0) * (time_s < 1200))))
    misc = result_of(ride, window_s=600.0)["windows"]["misc"]
    yield Figure("rest", "MISC after 10 min of rest, over that before", misc[2] / misc[1], "fit")

    time_s = clock(20)
    brief = result_of(ride_of(sensed(time_s, along("z", sine(time_s, 0.2, 0.5 * G * np.sqrt(2))))))
    vomited = brief["summary"]["msi_percent"]
    yield Figure("brief", "Vomiting after 20 s at 0.5 g rms, %", vomited, "not fitted")
    time_s = clock(7200)
    still = result_of(ride_of(sensed(time_s, along("z", 0 * time_s))), window_s=600.0)
    nausea = still["summary"]["nausea_percent"]
    yield Figure("still", "Nausea after 2 h at rest, %", nausea, "not fitted")


def voyages() -> Iterator[Figure]:
    """Vomiting under heave: beside nausea, over six hours, and over time in Burns's groups."""

    def by_minute(heave: tuple[float, float, int]) -> dict[str, Any]:
        hz, rms, minutes = heave
        time_s = clock(60 * minutes)
        ride = ride_of(sensed(time_s, along("z", sine(time_s, hz, rms * np.sqrt(2)))))
        return dict(result_of(ride, window_s=60.0)["windows"])

    burns = [(hz, rms_g * G, 120) for hz, rms_g in human_data.BURNS_PERCENT]
    ferry, *groups = in_parallel(by_minute, [(0.2, 1.0, 360), *burns])
    gap = ndtri(ferry["nausea_percent"][59] / 100) - ndtri(ferry["msi_percent"][59] / 100)
    yield Figure("vomiting_gap", "From the share with nausea to vomiting, probits", gap, "fit")
    for hours in (1, 2, 6):
        what = f"Vomiting after {hours} h of heave, 1 m/s^2 rms at 0.2 Hz, %"
        yield Figure(f"heave_{hours}_h", what, ferry["msi_percent"][60 * hours - 1], "not fitted")
    ours = [group["msi_percent"][np.array(human_data.BURNS_MINUTES) - 1] for group in groups]
    error = _rms(np.array(ours) - np.array(list(human_data.BURNS_PERCENT.values())))
    yield Figure("burns", "Vomiting over time in Burns 1984, rms points", error, "not fitted")


def sways() -> Iterator[Figure]:
    """The horizontal curve, Golding's times, and roll alone."""
    step_s = 10.0

    def half_hour(motion: Sway) -> Windows:
        return windows_of(ride_of(motion.sensed(clock(1800))), step_s)

    fore_aft = [Sway(hz, human_data.GOLDING_PEAK, axis="x") for hz in human_data.GOLDING_HZ]
    slow, *golding = in_parallel(half_hour, [Sway(0.05, 1.0, axis="x"), *fore_aft])
    ratio = np.sqrt(slow["conflict_nats"].mean() / golding[1]["conflict_nats"].mean())
    yield Figure("slow_sway", "Horizontal conflict at 0.05 Hz, over that at 0.2 Hz", ratio, "fit")

    levels = np.array([each["level"] for each in golding], np.float64)
    ours = horizontal.golding_minutes(levels, step_s / 60, fitted())
    for hz, minutes, theirs in zip(
        human_data.GOLDING_HZ, ours, human_data.GOLDING_MINUTES, strict=True
    ):
        what = f"Minutes to moderate nausea at {hz:g} Hz (Golding's group: {theirs:.1f})"
        yield Figure(f"golding_{hz:g}_hz", what, minutes, "fit")

    rolled = [
        percent(float(each["nausea"][-1])) for each in in_parallel(half_hour, horizontal.ROLLS)
    ]
    what = f"Nausea in roll alone, % (people: {human_data.ROLL_NAUSEA_PERCENT})"
    yield Figure("roll_alone", what, float(np.mean(rolled)), "fit")


def _rms(misses: Floats) -> float:
    return float(np.sqrt(np.mean(misses**2)))


def recordings(folder: Path) -> Iterator[Figure]:
    """Each recording's outlook for an hour. Those that the folder lacks are left out."""
    for name, pattern in _RECORDINGS.items():
        files = [File(path.name, path.read_bytes()) for path in sorted(folder.glob(pattern))]
        if not files:
            continue
        ride = Source(DeclaredForFiles(), files).read(Limits())
        outlook = result_of(ride)["summary"]["outlook"]
        nausea, vomited = outlook["nausea_percent_60_min"], outlook["msi_percent_60_min"]
        yield Figure(f"{name}_nausea", f"An hour of the {name}: nausea, %", nausea, "assumption")
        yield Figure(f"{name}_vomiting", "The same: vomiting, %", vomited, "assumption")
        if name == "bus":
            seeing = result_of(ride, rider={"view": "outside"})["summary"]["outlook"]
            ratio = nausea / seeing["nausea_percent_60_min"]
            yield Figure("bus_view", "Times less nausea with a view outside", ratio, "assumption")
