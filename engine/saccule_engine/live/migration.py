"""Upgrade a stream that was stored in format 1 or 2. It is done once, as the stream is loaded."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.state import filled
from saccule_engine.core.stored_arrays import NamedArrays, under
from saccule_engine.core.timebase import TICK_S
from saccule_engine.live import stream_state
from saccule_engine.live.stream_state import StreamRecord, StreamState
from saccule_engine.results.pipeline_state import PipelineState
from saccule_engine.sickness import load
from saccule_engine.sickness.constants import Beliefs, Calibration, fitted
from saccule_engine.sickness.stage import SicknessState
from saccule_engine.telemetry.convert.converter import live_converter

# Format 1's MSI was a probit of the log of a dose, and it dosed seen force as if it were felt.
_MEDIAN_DOSE_1, _LOG_DOSE_SD_1 = 3414.0, 1.811
_SEEN_FORCE_WEIGHT = 0.2206 * 0.06
_SIZE_PER_ROOT_NAT = 4 / math.pi  # as for a sine
_ROUNDING_PROBITS = 1e-5  # added so that no rounding lets a share fall

# Format 2's constants, which give its stored lags their meaning.
_HORIZONTAL_2 = Beliefs(sensed_hz=0.32, sensed_q=0.85, expected_hz=0.25, sd=0.5378)
_FAST_GAIN_2, _NAUSEA_LOAD_2 = 49.65, 25.72
_TYPICAL_HZ = 0.2


def upgraded(record: StreamRecord, old: NamedArrays) -> StreamState:
    for name, feed in record.feeds.items():
        if feed.conventions:  # format 1 did not note this
            is_virtual = name == "virtual_motion"
            feed.conventions = feed.conventions.model_copy(update={"is_virtual": is_virtual})
    state = stream_state.start(record, has_model="model.ticks" in old)
    filled(state, {name: array for name, array in old.items() if ".converter." not in name})
    for name, feed in record.feeds.items():
        if feed.conventions:
            own = under(f"intake.{name}.converter", old)
            state.intake.feeds[name].converter = live_converter(feed.conventions, True).upgraded(
                own
            )
    if state.model:
        _upgrade_model(state.model, under("model.sickness", old))
    return state


def _upgrade_model(state: PipelineState, old: NamedArrays) -> None:
    samples = state.resample
    added = 0, len(samples.open_bin) - len(samples.bins)  # a scene has gained signals
    samples.values = np.pad(samples.values, ((0, 0), added))
    samples.bins = np.pad(samples.bins, (added, (0, 0)))
    state.baselines.kinematics = None
    seconds = state.ticks * TICK_S
    upgrade = _from_format_1 if "incidence.dose" in old else _from_format_2
    upgrade(old, state.sickness, seconds, fitted())
    state.sickness.migrated_s = max(seconds, TICK_S)


def _from_format_1(
    old: NamedArrays, new: SicknessState, seconds: float, model: Calibration
) -> None:
    """It had no load, so one is built from its mean conflict."""
    dose_nat_s, people, rider = float(old["shares.by_axis"].sum()), model.people, new.rider
    size = _SIZE_PER_ROOT_NAT * math.sqrt(dose_nat_s / (seconds or 1))
    size *= _SEEN_FORCE_WEIGHT if new.seen else 1.0
    load.advance(rider.lags, np.full(1000, size), seconds / 1000, people)
    rider.past_loads[:] = load.present(rider.lags, people)
    new.totals.translation = old["translation_squared_s"][0]
    new.totals.felt_nats, new.totals.load_size = 0.0 if new.seen else dose_nat_s, size * seconds

    to_nausea = people.log_nausea_to_vomiting / people.log_dose_sd
    rider.now.vomited = float(_probits(old["incidence.dose"][1])) + _ROUNDING_PROBITS
    rider.now.nausea = rider.now.vomited + to_nausea
    at_marks = new.outlook.at_marks
    at_marks.vomited = _probits(old["outlook.at_marks"])
    at_marks.nausea = at_marks.vomited + to_nausea
    new.outlook.alarms_s.tenth_vomited = old["outlook.alarm_s"][0]


def _probits(dose: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(dose, 1e-28) / _MEDIAN_DOSE_1) / _LOG_DOSE_SD_1, np.float64)


def _from_format_2(
    old: NamedArrays, new: SicknessState, seconds: float, model: Calibration
) -> None:
    """The lags are put in today's units, and the rider's MISC goes on from where it was."""
    people, lags = model.people, new.rider.lags
    to_today = people.nausea_load / _NAUSEA_LOAD_2
    loads = to_today * (lags[load.SLOW, 1] + _FAST_GAIN_2 * lags[: load.SLOW, 1])
    new.rider.past_loads *= to_today

    by_axis = old["shares.by_axis"]
    across = 0.0 if new.seen else by_axis[:2].sum() / (by_axis.sum() or 1)
    today, then = (
        beliefs.sine_conflict_nats(_TYPICAL_HZ, 1.0)
        for beliefs in (model.horizontal, _HORIZONTAL_2)
    )
    size_ratio = math.sqrt(1 - across + across * today / then)
    new.totals.load_size *= size_ratio
    lags[load.SLOW] *= size_ratio
    mean_size = new.totals.load_size / (seconds or 1)
    lags[load.LONG, 0] = -mean_size * math.expm1(-seconds / load.LONG_LAG_S)

    fast = lags[: load.SLOW]
    slow = lags[load.SLOW, 1] + people.long_gain * lags[load.LONG, 0]
    wanted = np.maximum(loads - slow, 0) / people.fast_gain
    fast *= (wanted / np.maximum(fast[:, 1], 1e-60))[:, None]
