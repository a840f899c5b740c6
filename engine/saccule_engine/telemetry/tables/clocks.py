"""Choose a table's best clock, and turn its stamps into seconds."""

import re
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Clock
from saccule_engine.telemetry.tables import dates
from saccule_engine.telemetry.tables.cells import Column, number_column, previewed
from saccule_engine.telemetry.tables.names import is_other_sensor, quantity_of
from saccule_engine.telemetry.tables.numbers import is_blank
from saccule_engine.telemetry.tables.table import Table, as_text

_SECONDS = {
    "s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ticks": 1e-7, "min": 60.0, "days": 86_400.0,
    "0.1 ms": 1e-4, "h": 3600.0,
}  # fmt: skip
# What a stamp from about 2000 to 2100 comes to. Ticks count from year 1 or 1601; days are Excel's
# or MATLAB's.
_EPOCHS = [
    ("s", 9e8, 4e9), ("ms", 9e11, 4e12), ("us", 9e14, 4e15), ("ns", 9e17, 4e18),
    ("ticks", 6.3e17, 6.7e17), ("ticks", 1.25e17, 1.6e17), ("days", 36e3, 73e3),
    ("days", 730e3, 767e3),
]  # fmt: skip
_STEPS_S = (0.95e-4, 1.05)  # of the rates that are taken by default
_SHORTEST_USUAL_S = 5.0  # a guessed unit that makes a ride shorter is likely too small
_IN_HOURS = re.compile(r"(?i)[(\[](h|hrs?|hours?)[)\]]|[\s_](h|hrs?|hours)$")
_MINUTE_JUMP = 39  # HHMMSS as a number jumps by 41 where a minute ends


@dataclass(frozen=True)
class ClockColumns:
    """A column of stamps, and for ROS's pairs a second one of nanoseconds."""

    name: str
    columns: tuple[Column, ...]
    origin: int = 0
    unit: str | None = None  # as the column's name or its format states it

    @property
    def is_text(self) -> bool:
        return self.columns[0].kind == "stamp"


def has_rate(table: Table, declared: DeclaredForFiles) -> bool:
    return bool(declared.sample_rate_hz or table.declared.get("sample_rate_hz"))


def clock_at(table: Table, at: int) -> ClockColumns:
    name = table.names[at]
    texts = [text.strip() for text in as_text(table.preview(at)) if not is_blank(text)]
    if any(map(dates.is_stamp, texts[:5])):
        return ClockColumns(name, (Column(at, "stamp", dates.parse),))
    first = previewed(table, number_column(table, at))
    origin = int(first[np.isfinite(first)][0]) if texts else 0
    is_whole = all(text.isdecimal() for text in texts)
    columns = [number_column(table, at, "whole" if is_whole else "number", origin)]
    if found := re.fullmatch(r"(.*)secs?", name, re.IGNORECASE):
        pair = re.compile(rf"{re.escape(found[1])}(nano|n)secs?", re.IGNORECASE)
        columns += [
            number_column(table, n) for n, each in enumerate(table.names) if pair.fullmatch(each)
        ]
    named = table.meaning(at)
    unit = named.unit if named and named.quantity == "time" else None
    unit = unit or ("h" if _IN_HOURS.search(name) else None)
    return ClockColumns(name, tuple(columns[:2]), origin, unit)


def best_clock(
    table: Table, quantity: str, like: str | None, is_rated: bool, notices: Notices
) -> ClockColumns | None:
    """`like` is the name of the clock that the ride's other samples use."""
    scored, faults = [], []
    for at in range(len(table.names)):
        found = table.meaning(at)
        is_named = found is not None and found.quantity == "time"
        if is_named or any(map(dates.is_stamp, as_text(table.preview(at)[:3]))):
            try:
                clock = clock_at(table, at)
                scored.append((_merit(table, clock, quantity, like), -at, clock))
            except InputError as fault:
                faults.append(fault)
    if faults and not scored:
        if not is_rated:
            raise faults[0]
        notices.add("clock_ignored", f"sample_rate_hz was used, since: {faults[0]}")
    return max(scored, key=lambda entry: entry[:2])[2] if scored else None


def _merit(table: Table, clock: ClockColumns, quantity: str, like: str | None) -> tuple[float, ...]:
    read = [previewed(table, column) for column in clock.columns]
    stamps = read[0][np.isfinite(read[0].reshape(len(read[0]), -1)[:, 0])]
    if len(stamps) < 2:
        return (0,)
    if clock.is_text:
        stamps = dates.to_seconds(stamps, quoted(clock.name))[0]
    steps = np.diff(read[0] + 1e-9 * read[1] if len(read) == 2 else stamps)
    rising, falling = float(np.mean(steps > 0)), float(np.mean(steps < 0))
    word = re.sub(r"[\W_]", "", clock.name.lower())
    sensor = quantity_of(word.replace("stamp", ""))
    return (
        len(clock.columns),
        min(rising, falling) < 0.1,
        round(max(rising, falling), 1),
        not np.all(steps == 1),  # more likely a counter
        word != "s",  # beside another clock, it is the distance along a path
        sensor == quantity,
        clock.name == like,
        sensor is None and not is_other_sensor(word),
        "header" in word or "chip" in word,  # the sensor's own time, and not the time of arrival
        ("absolute" in word) - bool(re.search("(?<!e)lap", word)),  # a lap's time starts again
    )


def to_clock(
    clock: ClockColumns,
    read: list[Floats],
    unit: str | None,
    rate_hz: float | None,
    notices: Notices,
) -> Clock:
    """`read` has no blanks. `unit` and `rate_hz` are what the user or the file has declared."""
    name = quoted(clock.name)
    if clock.is_text:
        return Clock(name, *dates.to_seconds(read[0], name))
    if len(read) == 2:
        return Clock(name, read[0] + 1e-9 * read[1], float(clock.origin), "s")
    stamps, origin = _mended(read[0], clock.origin)
    unit = unit or clock.unit or _guess_unit(clock.name, stamps, origin, rate_hz, notices)
    return Clock(
        name, stamps if unit == "s" else stamps * _SECONDS[unit], origin * _SECONDS[unit], unit
    )


def _mended(stamps: Floats, origin: int) -> tuple[Floats, int]:
    """A 16-bit or 32-bit counter that wraps, and time of day written as the number HHMMSS.SS."""
    steps = np.diff(stamps)
    if steps.min() > -_MINUTE_JUMP and steps.max() < _MINUTE_JUMP:
        return stamps, origin
    for size in (2.0**32, *([2.0**16] if stamps.max() + origin < 2**16 else [])):
        if (wraps := (steps < -0.99 * size) & (steps > -size)).any():
            return stamps + size * np.append(0, np.cumsum(wraps)), origin
    jumps = np.flatnonzero(np.abs(steps) > _MINUTE_JUMP)
    if 0 < jumps.size < len(steps) / 20 and 0 <= origin < 240_000:
        whole = stamps + origin
        is_sexagesimal = (whole % 100 < 60).all() and (whole % 10_000 < 6000).all()
        if is_sexagesimal and np.median(whole[jumps] % 100) >= 59:
            seconds = whole // 10_000 * 3600 + whole // 100 % 100 * 60 + whole % 100
            return np.asarray(np.unwrap(seconds, period=86_400), np.float64), 0
    return stamps, origin


def _guess_unit(
    name: str, stamps: Floats, origin: int, rate_hz: float | None, notices: Notices
) -> str:
    steps = np.abs(np.diff(stamps[:100_000]))
    if not steps.any():
        return "s"
    usual = np.quantile(steps[steps > 0], 0.98, method="lower")
    step = float(steps[steps <= 5 * usual].mean())
    units = ["s", "ms", "us", "ns"]
    if "sampletimefine" in name.lower():  # Xsens counts at 10 kHz, or in its wearables at 1 MHz
        units = ["0.1 ms", "us"] if step < 2500 else ["us", "0.1 ms"]
    if rate_hz:
        return min(units, key=lambda unit: abs(np.log(step * _SECONDS[unit] * rate_hz)))
    dated = [unit for unit, low, high in _EPOCHS if low < origin < high]
    dated += ["days"] if origin == 0 and step < 1e-5 else []  # a spreadsheet's time of day
    possible = [
        unit for unit in dated + units if _STEPS_S[0] <= step * _SECONDS[unit] <= _STEPS_S[1]
    ]
    if not possible:
        return (dated + units)[0]
    if possible[0] not in dated and possible != ["s"]:
        notices.add(
            "time_unit_assumed",
            f"{quoted(name)} names no unit. It was read in {possible[0]}, which gives "
            f"{1 / (step * _SECONDS[possible[0]]):.4g} Hz. Set time_unit if that is wrong.",
            is_doubt=bool(np.ptp(stamps) * _SECONDS[possible[0]] < _SHORTEST_USUAL_S),
        )
    return possible[0]
