"""ASAM MDF, versions 2 to 4, through asammdf. Only the channels that may tell motion are read."""

import importlib
import re
from itertools import groupby, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.telemetry.formats.file import Budget, Context, File
from saccule_engine.telemetry.formats.measurements.child import Arrays, load_apart
from saccule_engine.telemetry.formats.series import LEADS, Series, on_one_clock, period_of
from saccule_engine.telemetry.formats.text.stated_units import with_unit
from saccule_engine.telemetry.formats.unread import DECODE_CAN, refusal
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Table

_MOST_OF_A_ROLE, _MOST_OFFERED = 24, 2_000
_FRAMES = re.compile(r"(CAN|LIN|FLX|ETH)_\w*Frame")
_ARITHMETIC = re.compile(r"[\d\sXxeE.+\-*/()]{0,200}")


class _Channel(NamedTuple):
    name: str  # with its unit
    group: int
    place: int


def is_mdf(content: bytes) -> bool:
    return content.startswith((b"MDF     ", b"UnFinMF "))


def read_mdf(file: File, context: Context) -> list[Table]:
    try:
        names, arrays = load_apart(_load, "asammdf", "MDF file", "mdf", file, context)
    except InputError as error:
        if error.code == "missing_extra" and b"CAN_DataFrame\0" in file.content:
            raise _undecoded() from None
        raise
    series = [
        Series(name, arrays[f"time {at}"], arrays[str(at)], period_of(name))
        for at, name in enumerate(names)
        if str(at) in arrays
    ]
    table = on_one_clock(file.name, series, context.budget)
    # The other channels are listed, so that they can be named in `columns`.
    unread = names[len(series) : _MOST_OFFERED]
    blank = np.ma.array(np.broadcast_to(0.0, len(series[0].time_s)), mask=True)
    table.names, table.columns = table.names + unread, [*table.columns, *[blank] * len(unread)]
    return [table]


def _undecoded() -> InputError:
    return refusal("an MDF4 log of raw CAN or other bus frames", DECODE_CAN)


def _load(path: Path, named: list[str], budget: Budget) -> tuple[list[str], Arrays]:
    """All the channels' names, with those that were read first."""
    asammdf = importlib.import_module("asammdf")
    with asammdf.MDF(path, use_display_names=False, process_bus_logging=False) as mdf:
        channels = _channels(mdf)
        signals = [channel for channel in channels if not _FRAMES.match(channel.name)]
        wanted = _wanted(mdf, signals, named)
        if not wanted and len(signals) < len(channels):
            raise _undecoded()
        names = [channel.name for channel in signals]
        if not wanted:
            raise InputError(
                "no_motion",
                f"No channel is named like motion: there are {listed(names)}. "
                "`columns` can name them.",
                names[:200],
            )
        arrays: Arrays = {}
        for at, (name, group, index) in enumerate(wanted):
            budget.spend(8 * mdf.groups[group].channel_group.cycles_nr)
            _check_formulas(name, mdf.groups[group].channels[index].conversion)
            signal = mdf.get(group=group, index=index, ignore_invalidation_bits=True, raw=True)
            invalid = signal.invalidation_bits
            samples = signal.physical(ignore_value2text_conversions=True).samples
            is_number = samples.dtype.kind in "iuf" and samples.ndim == 1
            values = samples.astype(float) if is_number else np.full(len(samples), np.nan)
            arrays[str(at)] = values if invalid is None else np.where(invalid, np.nan, values)
            arrays[f"time {at}"] = signal.timestamps.astype(float)
    return [c.name for c in wanted + [c for c in signals if c not in wanted]], arrays


def _channels(mdf: Any) -> list[_Channel]:
    return [
        _Channel(with_unit(channel.name[:200], mdf.get_channel_unit(group=g, index=at)[:20]), g, at)
        for g, group in enumerate(mdf.groups)
        for at, channel in enumerate(group.channels)
        if at != mdf.masters_db.get(g)
        and (group.channel_group.cycles_nr > 1 or _FRAMES.match(channel.name))
    ]


def _wanted(mdf: Any, channels: list[_Channel], named: list[str]) -> list[_Channel]:
    """The one whose clock the table takes is first."""
    asked = {name.casefold() for name in named}

    def order(channel: _Channel) -> tuple[bool, int, int]:
        found = meaning(channel.name)
        is_asked = {channel.name.casefold(), channel.name.rpartition(" (")[0].casefold()} & asked
        quantity = found.quantity if found and not found.is_loose else "time"
        lead = LEADS.index(quantity) if quantity in LEADS else len(LEADS) + (quantity == "time")
        return not is_asked, lead, -mdf.groups[channel.group].channel_group.cycles_nr

    by_role = groupby(sorted(channels, key=order), key=lambda channel: order(channel)[:2])
    no_motion = (True, len(LEADS) + 1)
    return [c for role, its in by_role if role != no_motion for c in islice(its, _MOST_OF_A_ROLE)]


def _check_formulas(name: str, conversion: Any, depth: int = 0) -> None:
    """The library evaluates a channel's formula, so only arithmetic may reach it."""
    if depth > 8 or not _ARITHMETIC.fullmatch(getattr(conversion, "formula", "") or ""):
        raise InputError(
            "not_telemetry",
            f"The channel {quoted(name)} is scaled by a formula that is more than arithmetic, "
            "and such are never run. Export its physical values.",
        )
    for inner in (getattr(conversion, "referenced_blocks", None) or {}).values():
        _check_formulas(name, inner, depth + 1)
