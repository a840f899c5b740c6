"""NMEA 0183, from GPS receivers and ships' motion sensors, bare or with a logger's stamps."""

import contextlib
import math
import re
from array import array
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import partial, reduce
from operator import xor

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, listed
from saccule_engine.telemetry.formats.file import Context, File
from saccule_engine.telemetry.formats.series import Series, on_one_clock
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import (
    ALTITUDE,
    HEADING,
    LATITUDE,
    LONGITUDE,
    Stated,
    Table,
)

_SENTENCE = re.compile(
    rb"\$(?P<body>(?P<talker>P(?=[A-Z]{3})|[A-Z]{2})(?P<kind>[A-Z]{3,5})"
    rb",(?P<fields>[^*$\r\n]{0,250}))(?:\*(?P<sum>[0-9A-Fa-f]{2}))?"
)
_LOGGED = re.compile(rb"(\d\d):(\d\d):(\d\d(?:\.\d+)?)|\b(\d{10})(\d{3}\b|\.\d+|\b)")
_HEAVE, _SPEED = Stated("position.z (m)", "position.z", "m"), Stated("speed (kn)", "speed", "kn")
_ROLL, _PITCH = (Stated(f"{a} (deg)", f"euler_deg.{a}", "deg") for a in ("roll", "pitch"))
_COURSE = Stated("course", "heading_deg", "deg")  # stands in for the heading
# The first that a log has gives the table its clock.
_COLUMNS = (_HEAVE, LATITUDE, LONGITUDE, ALTITUDE, _SPEED, HEADING, _ROLL, _PITCH)
_DAY_S = 86_400
_EPOCH = date(1970, 1, 1)
_MOST_SOURCES = 500

_Fields = list[bytes]
_Values = dict[Stated, float]


def _number(text: bytes) -> float:
    return float(text) if text else math.nan


def _place(fields: _Fields) -> _Values:
    """From ddmm.mmm, N, dddmm.mmm, E."""
    place = {}
    for name, text, side in ((LATITUDE, fields[0], fields[1]), (LONGITUDE, fields[2], fields[3])):
        degrees, minutes = divmod(_number(text), 100)
        place[name] = (degrees + minutes / 60) * (-1 if side in (b"S", b"W") else 1)
    return place


def _gga(f: _Fields) -> _Values:
    has_fix = f[5].strip(b"0N")
    return _place(f[1:5]) | {ALTITUDE: _number(f[8])} if has_fix else {}


def _rmc(f: _Fields) -> _Values:
    return _place(f[2:6]) | {_SPEED: _number(f[6]), _COURSE: _number(f[7])} if f[1] == b"A" else {}


def _vtg(f: _Fields) -> _Values:
    return {} if f[8:9] == [b"N"] else {_COURSE: _number(f[0]), _SPEED: _number(f[4])}


def _seapath(f: _Fields) -> _Values:
    if f[0] != b"23":
        return {}
    return _fields({_ROLL: 1, _PITCH: 2, HEADING: 3}, f) | {_HEAVE: -_number(f[4])}


def _ashtech(f: _Fields) -> _Values:
    return {} if f[0].isalpha() else _fields({HEADING: 1, _ROLL: 3, _PITCH: 4, _HEAVE: 5}, f)


def _fields(places: dict[Stated, int], f: _Fields) -> _Values:
    return {column: _number(f[at]) for column, at in places.items()}


def _day(kind: bytes, f: _Fields) -> float:
    """Since 1970, or NaN if the sentence has no date that exists."""
    with contextlib.suppress(ValueError, IndexError, OverflowError):
        if kind == b"RMC":
            year = int(f[8][4:6])
            when = date(year + (2000 if year < 80 else 1900), int(f[8][2:4]), int(f[8][:2]))
            return (when - _EPOCH).days
        if kind == b"ZDA":
            return (date(int(f[3]), int(f[2]), int(f[1])) - _EPOCH).days
    return math.nan


# For each sentence: which field is the time of day, if any, and what it tells. Makers differ on the
# sign of heave, which does not change the sickness.
_KINDS: dict[bytes, tuple[int | None, Callable[[_Fields], _Values]]] = {
    b"GGA": (0, _gga),
    b"GNS": (0, _gga),
    b"RMC": (0, _rmc),
    b"GLL": (4, lambda f: _place(f) if f[5] == b"A" else {}),
    b"ZDA": (0, lambda f: {}),
    b"VTG": (None, _vtg),
    **dict.fromkeys((b"HDT", b"THS", b"HDG", b"HDM"), (None, partial(_fields, {HEADING: 0}))),
    b"HEV": (None, partial(_fields, {_HEAVE: 0})),
    b"PSXN": (None, _seapath),
    b"PASHR": (0, _ashtech),
    b"PRDID": (None, partial(_fields, {_PITCH: 0, _ROLL: 1, HEADING: 2})),
    b"PHLIN": (None, partial(_fields, {_HEAVE: 2})),
    b"PFEC": (None, lambda f: {_HEAVE: _number(f[1])} if f[0] == b"GPhve" else {}),
}


@dataclass
class _Signal:
    """One quantity, from one kind of sentence of one instrument."""

    is_stamped: bool
    rows: "array[float]" = field(default_factory=lambda: array("d"))  # epoch, logged time, value

    def __len__(self) -> int:
        return len(self.rows) // 3


def is_nmea(content: bytes) -> bool:
    """Not a table that only has a column of sentences beside its own motion."""
    head = content[:8192]
    first = re.split(r"[\r\n$]", head.lstrip().decode("latin-1"), maxsplit=1)[0]
    has_header = not first.startswith("#") and sum(bool(meaning(n)) for n in first.split(",")) > 2
    found = list(_SENTENCE.finditer(head))
    is_known = any({each["kind"], b"P" + each["kind"]} & _KINDS.keys() for each in found)
    return is_known and not has_header and sum(len(each[0]) for each in found) > len(head) / 8


def read_nmea(file: File, context: Context) -> list[Table]:
    """One table: on the heave's clock if there is heave, or else on the position's."""
    best: dict[Stated, _Signal] = {}
    signals, epochs_s = _signals(file, context)
    for (name, _), signal in signals.items():
        best[name] = max(best.get(name, signal), signal, key=len)
    if (course := best.pop(_COURSE, None)) and np.isfinite(course.rows[2::3]).any():
        best.setdefault(HEADING, course)
    if _HEAVE in best and not np.ptp(np.frombuffer(best[_HEAVE].rows)[2::3]) and len(best) > 1:
        del best[_HEAVE]  # an instrument with no heave sensor writes 0
    if _HEAVE in best:
        best.pop(ALTITUDE, None)
    else:  # which is how a ship's roll and pitch are read
        best = {name: signal for name, signal in best.items() if name not in (_ROLL, _PITCH)}
    order = [name for name in _COLUMNS if name in best]
    if not order or order == [HEADING]:
        kinds = {
            (m["talker"] + m["kind"]).decode() for m in _SENTENCE.finditer(file.content[:65536])
        }
        raise InputError(
            "no_motion",
            f"The NMEA log has no valid position, speed or heave: it has {listed(sorted(kinds))}. "
            "Log GGA or RMC with a fix, or heave as PSXN,23, PASHR, PHLIN or HEV.",
        )
    series = [_series(name, best[name], epochs_s) for name in order]
    if np.isnan(series[0].time_s).all():  # no clock at all, so the user is asked for the rate
        table = Table(file.name, [order[0].name], [series[0].values], row_word="Sample")
        table.state(order)
        return [table]
    # A place that is interpolated would move in straight lines, with a jolt at each fix.
    places = (LATITUDE.name, LONGITUDE.name, ALTITUDE.name)
    series = [
        s for s in series if s.name not in places or len(s.values) > 0.9 * len(series[0].values)
    ]
    table = on_one_clock(file.name, series, context.budget)
    table.state(order)
    return [table]


def _signals(file: File, context: Context) -> tuple[dict[tuple[Stated, bytes], _Signal], Floats]:
    """Also the time of each epoch, which is a run of sentences with one time of day."""
    signals: dict[tuple[Stated, bytes], _Signal] = {}
    content, end = file.content, 0
    times_of_day_s, days = array("d", [math.nan]), array("d", [math.nan])
    counts: dict[str, int] = defaultdict(int)
    for found in _SENTENCE.finditer(content):
        before, end = content[max(end, found.start() - 80) : found.start()], found.end()
        talker = found["talker"]
        kind = talker + found["kind"] if talker == b"P" else found["kind"]
        if kind not in _KINDS:
            continue
        (time_at, read), fields = _KINDS[kind], found["fields"].split(b",")
        counts["all"] += 1
        counts["summed"] += bool(found["sum"])
        try:
            _check(found, needs_sum=counts["summed"] > 0.9 * counts["all"])
            values = read(fields)
            if time_at is not None and fields[time_at][:1].isdigit():
                if (utc_s := _time_of_day_s(fields[time_at])) != times_of_day_s[-1]:
                    times_of_day_s.append(utc_s)
                    days.append(math.nan)
                if values or kind == b"ZDA":  # with no fix, a receiver's date is made up
                    days[-1] = _day(kind, fields) if math.isnan(days[-1]) else days[-1]
        except (ValueError, IndexError):
            counts["damaged"] += 1
            continue
        logged_s = _logged_s(
            before.replace(b"\r", b"\n").rpartition(b"\n")[2], content[end : end + 16]
        )
        source = (b"G" if talker.startswith(b"G") else talker) + kind  # GP turns to GN in a log
        for name, value in values.items():
            is_kept = abs(value) < 1e9 or (name == _COURSE and math.isnan(value))
            if is_kept and ((name, source) in signals or len(signals) < _MOST_SOURCES):
                if (name, source) not in signals:
                    signals[name, source] = _Signal(is_stamped=time_at is not None)
                signals[name, source].rows.extend((len(days) - 1, logged_s, value))
    if counts["damaged"]:
        context.notices.add(
            "line_skipped",
            f"{counts['damaged']:,} of {counts['all']:,} NMEA sentences are cut short or fail "
            "their checksum, and were left out.",
        )
    return signals, _dated(np.array(times_of_day_s), np.array(days))


def _dated(times_of_day_s: Floats, days: Floats) -> Floats:
    """Seconds since 1970, if any epoch has a date. The others follow on from the last that has."""
    running_s = _over_midnight(times_of_day_s)
    if not len(dated := np.flatnonzero(np.isfinite(days))):
        return running_s
    shifts_s = (days * _DAY_S + times_of_day_s - running_s)[dated].round()
    shifts_s = np.maximum.accumulate(shifts_s)  # some receivers change the date late
    latest = (np.searchsorted(dated, np.arange(len(days)), "right") - 1).clip(0)
    return np.asarray(running_s + shifts_s[latest], np.float64)


def _check(sentence: re.Match[bytes], *, needs_sum: bool) -> None:
    if int(sentence["sum"], 16) != reduce(xor, sentence["body"]) if sentence["sum"] else needs_sum:
        raise ValueError


def _time_of_day_s(text: bytes) -> float:
    return int(text[:2]) * 3600 + int(text[2:4]) * 60 + float(text[4:16])


def _logged_s(before: bytes, after: bytes) -> float:
    """A logger puts a date, or seconds since 1970, before the sentence. Android's go after it."""
    if not (found := _LOGGED.search(before) or _LOGGED.match(after.removeprefix(b","))):
        return math.nan
    if found[1]:
        return int(found[1]) * 3600 + int(found[2]) * 60 + float(found[3])
    return float(found[4] + b"." + found[5].lstrip(b".")) % _DAY_S


def _series(column: Stated, signal: _Signal, epochs_s: Floats) -> Series:
    epochs, logged_s, values = np.frombuffer(signal.rows).reshape(-1, 3).T
    time_s = epochs_s[epochs.astype(int)]
    if not (is_known := np.isfinite(values)).all():  # a receiver gives no course at a stop
        turned = np.unwrap(values[is_known], period=360)
        values = np.interp(np.arange(len(values)), np.flatnonzero(is_known), turned) % 360
    is_repeated = np.count_nonzero(np.diff(time_s) == 0) > len(time_s) / 10
    if np.isfinite(logged_s).all() and np.isnan(time_s).all():
        time_s = _over_midnight(logged_s)
    elif is_repeated and not signal.is_stamped:
        time_s = _between_stamps(time_s)
    elif np.isfinite(time_s).any():
        is_new = np.diff(time_s, prepend=-np.inf) != 0
        time_s, values = time_s[is_new], values[is_new]
    is_timed = np.isfinite(time_s) | np.isnan(time_s).all()
    period = 360 if column == HEADING else None
    return Series(column.name, time_s[is_timed], values[is_timed], period)


def _over_midnight(time_s: Floats) -> Floats:
    time_s, is_known = time_s.copy(), np.isfinite(time_s)
    time_s[is_known] = np.unwrap(time_s[is_known], period=_DAY_S)
    return time_s


def _between_stamps(last_stamp_s: Floats) -> Floats:
    """For sentences that come faster than those with a time: an even pace through each stretch."""
    time_s = np.full(len(last_stamp_s), np.nan)
    known = np.flatnonzero(np.isfinite(last_stamp_s))
    firsts = known[np.diff(last_stamp_s[known], prepend=-np.inf) != 0]
    if len(firsts) < 2:
        return time_s
    steps_s, counts = np.diff(last_stamp_s[firsts]), np.diff(firsts)
    pace_s = float(np.median(steps_s / counts))
    breaks = firsts[1:][np.abs(steps_s - counts * pace_s) > max(0.5, 2 * pace_s)]
    stretches = np.split(firsts, np.searchsorted(firsts, breaks))
    for anchors, end in zip(stretches, [*breaks, len(time_s)], strict=True):
        rows = slice(anchors[0], end)
        span_s = last_stamp_s[anchors[-1]] - last_stamp_s[anchors[0]]
        own_s = span_s / (anchors[-1] - anchors[0]) if len(anchors) > 1 else pace_s
        time_s[rows] = last_stamp_s[anchors[0]] + own_s * np.arange(rows.stop - rows.start)
    return time_s
