"""The six constants that are fitted to human data. `saccule calibrate` writes them."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

CALIBRATION_FILE = Path(__file__).parent / "data" / "calibration.json"

# The sd of both beliefs about the vertical. It only sets the unit of conflict: the fitted median
# dose takes up any change.
BELIEF_SD = 1.0  # m/s^2


@dataclass(frozen=True)
class SicknessConstants:
    sensed_hz: float  # the corner of the sensed vertical's second-order low-pass
    sensed_q: float
    expected_hz: float  # the corner of the expected vertical's first-order low-pass
    leak_s: float  # how long the dose takes to fall to 1/e
    median_dose: float  # nat seconds at which half of people have vomited
    log_dose_sd: float  # the spread of people's thresholds, in natural log


@cache
def fitted() -> SicknessConstants:
    return SicknessConstants(**json.loads(CALIBRATION_FILE.read_text())["constants"])
