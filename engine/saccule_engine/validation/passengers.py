"""Hold the spiking pipeline to what is known of passengers as a group."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source
from saccule_engine.validation import human_data
from saccule_engine.validation.figures import Figure
from saccule_engine.validation.rides import (
    along,
    clock,
    in_parallel,
    result_of,
    ride_of,
    sensed,
    sine,
)

_RECORDINGS = {"bus": "bus_*.csv", "highway": "car_comma2k19/*.npy", "train": "train_*.csv"}


def sines() -> Iterator[Figure]:
    hour_s = clock(3600)

    def nausea_percent(peak: float) -> list[float]:
        ride = ride_of(sensed(hour_s, along("x", sine(hour_s, human_data.FORE_AFT_HZ, peak))))
        by_minute = result_of(ride, window_s=60.0)["windows"]["nausea_percent"]
        return list(by_minute[human_data.FORE_AFT_MINUTES - 1])

    found = np.array(in_parallel(nausea_percent, human_data.FORE_AFT_PEAKS))
    error = float(np.sqrt(np.mean((found - human_data.FORE_AFT_NAUSEA_PERCENT) ** 2)))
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


def recordings(folder: Path) -> Iterator[Figure]:
    """Each recording's outlook for an hour. Those that the folder lacks are left out."""
    for name, pattern in _RECORDINGS.items():
        files = [File(path.name, path.read_bytes()) for path in sorted(folder.glob(pattern))]
        if not files:
            continue
        ride = Source(DeclaredForFiles(), files).read(Limits())
        outlook = result_of(ride)["summary"]["outlook"]
        nausea, vomited = outlook["nausea_percent_60_min"], outlook["msi_percent_60_min"]
        yield Figure(f"{name}_nausea", f"An hour of the {name}: nausea, %", nausea, "not fitted")
        yield Figure(f"{name}_vomiting", "The same: vomiting, %", vomited, "not fitted")
        if name == "bus":
            seeing = result_of(ride, rider={"view": "outside"})["summary"]["outlook"]
            ratio = nausea / seeing["nausea_percent_60_min"]
            yield Figure("bus_view", "Times less nausea with a view outside", ratio, "assumption")
