"""The figures that rides are compared by, and how to get each from a summary."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from pydantic import BaseModel

from saccule_engine.core.errors import InputError, quoted

SummaryFields = Mapping[str, Any]
_HOUR_S = 3600
_LARGEST = 1e30  # a summary may come from a client, and sums of squares must stay finite


def number(summary: SummaryFields, field: str) -> float | None:
    """Return the value at a path such as `msdv.x`, or None if the summary has no number there."""
    value: Any = summary
    for name in field.split("."):
        value = value.get(name) if isinstance(value, Mapping) else None
    return float(value) if type(value) in (int, float) and abs(value) < _LARGEST else None


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    unit: str = ""
    derive: Callable[[SummaryFields], float | None] | None = None  # if it is no field of a summary

    def of(self, summary: SummaryFields) -> float | None:
        return self.derive(summary) if self.derive else number(summary, self.key)

    @property
    def is_higher_better(self) -> bool:
        return "minutes_to_" in self.key

    @property
    def is_rate(self) -> bool:
        """Whether it is for a fixed time, and so does not grow with the journey."""
        return self.key.startswith(("outlook.", "kinematics."))


def _msdv(summary: SummaryFields) -> float | None:
    doses = [dose for axis in "xyz" if (dose := number(summary, f"msdv.{axis}")) is not None]
    return math.hypot(*doses) if len(doses) == 3 else None


def _per_hour(total: float | None, summary: SummaryFields, power: float) -> float | None:
    duration_s = number(summary, "duration_s")
    if total is None or duration_s is None or duration_s < 1e-3:
        return None
    return float(total * (_HOUR_S / duration_s) ** power)


HOURLY = Figure("outlook.nausea_percent_60_min", "Nausea within an hour", "%")
JOURNEY = Figure("nausea_percent", "Nausea by the journey's end", "%")
TRAVEL_TIME = Figure("duration_s", "Travel time", "s")
DOSE = Figure("dose_nat_s", "Conflict dose of the journey", "nat s")
ISO_JOURNEY = Figure("msdv_total", "ISO 2631-1 dose of the journey", "m/s^1.5", _msdv)
ISO_HOURLY = Figure(
    "msdv_per_hour", "ISO 2631-1 dose in an hour", "m/s^1.5", lambda s: _per_hour(_msdv(s), s, 0.5)
)
MEAN_FMS = Figure("vr.fms_mean", "Mean FMS, from 0 to 20")
_HOURLY_VOMITING = Figure("outlook.msi_percent_60_min", "Vomiting within an hour", "%")
_OF_VEHICLES = (
    HOURLY,
    JOURNEY,
    TRAVEL_TIME,
    DOSE,
    Figure(
        "dose_nat_s_per_hour",
        "Conflict dose in an hour",
        "nat s",
        lambda summary: _per_hour(number(summary, "dose_nat_s"), summary, 1),
    ),
    ISO_JOURNEY,
    ISO_HOURLY,
    Figure("kinematics.rms_acceleration_m_s2.total", "Rms acceleration", "m/s^2"),
    Figure("kinematics.peak_acceleration_m_s2.total", "Peak acceleration", "m/s^2"),
    Figure("kinematics.rms_jerk_m_s3.total", "Rms jerk", "m/s^3"),
    Figure("kinematics.peak_jerk_m_s3.total", "Peak jerk", "m/s^3"),
)
_OF_LEVELS = (
    MEAN_FMS,
    Figure("vr.fms_peak", "Peak FMS"),
    HOURLY,
    Figure(JOURNEY.key, "Nausea by the level's end", "%"),
    Figure(TRAVEL_TIME.key, "Duration", "s"),
)


def figures_for(summaries: Sequence[SummaryFields], field: str | None) -> list[Figure]:
    """Return the figure that decides, followed by the others that are shown beside it."""
    is_virtual = bool(summaries) and all(MEAN_FMS.of(each) is not None for each in summaries)
    shown = _OF_LEVELS if is_virtual else _OF_VEHICLES
    if field is not None:
        check_field(field)
        known = {each.key: each for each in (*_OF_LEVELS, *_OF_VEHICLES, _HOURLY_VOMITING, *shown)}
        deciding = known.get(field, Figure(field, field, "%" * ("percent" in field)))
    elif any(HOURLY.of(each) is None for each in summaries):  # stored by the first release
        deciding = _HOURLY_VOMITING
    else:
        deciding = shown[0]
    return [deciding, *(each for each in shown if each.key != deciding.key)]


def check_field(field: str) -> None:
    from saccule_engine.results.summary import Summary  # it loads numba

    if field not in (known := list(_number_fields(Summary))):
        raise InputError(
            "invalid_request",
            f"The summary has no number {quoted(field)}. Use one of {', '.join(known)}.",
        )


def _number_fields(model: type[BaseModel]) -> Iterator[str]:
    for name, field in model.model_fields.items():
        kind = field.annotation
        kind = get_args(kind)[0] if type(None) in get_args(kind) else kind
        if kind in (float, int):
            yield name
        elif isinstance(kind, type) and issubclass(kind, BaseModel):
            yield from (f"{name}.{inner}" for inner in _number_fields(kind))
