"""Tables that hold many vehicles, or many trips of one. Each is a ride of its own."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.tables.cells import previewed_numbers
from saccule_engine.telemetry.tables.numbers import is_blank
from saccule_engine.telemetry.tables.table import Block, Kind, Table, as_text
from saccule_engine.telemetry.tables.words import glue

Key = tuple[str, ...]

_NUMBER = r"(id|no|nr|num|number|index|name|uuid|token)"
_VEHICLE = re.compile(
    rf"(vehicle|veh|car|agent|actor|vessel|ship|robot|drone|truck){_NUMBER}?"
    r"|(track|object|obj|traj|trajectory)(id|uuid|token)|mmsi"
)
_SCENE = re.compile(rf"(case|scenario|scene|episode|run|trial|trip|ride|recording){_NUMBER}?")
_PERHAPS = re.compile(r"id|uuid")
_SOURCE = re.compile(
    r"(device|sensor|actor|agent|vehicle|node|object|tracker|track|subject|participant|imu|user)"
    r"(name|id|index|number|type)?|id|address|mac|(field)?headerframeid"
)
_INDEX = re.compile(r"idx|index|instance|entity|body|player")
_FRAME = re.compile(r"frame(id|number|index)?|step")
_FEWEST_ROWS = 3  # for each vehicle, on average. With fewer, the column counts rows
MOST_VEHICLES = 200_000
MOST_SOURCES = 64
_ZIGZAG = 3.0  # mixed rows jump by this many times more than each source's own do
_JUDGED_COLUMNS = 6


@dataclass(frozen=True)
class Fleet:
    table: Table
    columns: list[int]  # that tell the vehicles apart: one, perhaps after a scene's
    keys: list[Key]
    what: str = "vehicles or trips"
    is_cut: bool = False  # there may be more than were counted

    def where(self, key: Key) -> dict[str, str]:
        return {self.table.names[at]: value for at, value in zip(self.columns, key, strict=True)}


def may_name_vehicles(name: str) -> bool:
    kinds = (_VEHICLE, _SCENE, _PERHAPS, _SOURCE, _INDEX)
    return any(pattern.fullmatch(word_of(name)) for pattern in kinds)


def find_fleet(table: Table, settled: Collection[int], most: int) -> Fleet | None:
    """`settled` are the columns that the user has filtered on. Counting stops past `most` vehicles.

    A name such as `vehicle_id` is enough. One such as `id` or `trial` counts only if the clock
    goes back where its value changes, or its values share stamps: it may label a ride's parts.
    """
    words = {at: word_of(name) for at, name in enumerate(table.names) if at not in settled}
    vehicles, scenes, perhaps = (
        [at for at, word in words.items() if pattern.fullmatch(word)]
        for pattern in (_VEHICLE, _SCENE, _PERHAPS)
    )
    for at in vehicles[:3] + [at for at in perhaps[:2] if not _counts_rows(table, at)] + scenes[:1]:
        columns = list(dict.fromkeys([*scenes[:1], at]))
        keys, do_clocks_overlap = _keys(table, columns, most)
        is_named = at in vehicles and len({key[-1] for key in keys}) > 1
        if len(keys) > 1 and (is_named or do_clocks_overlap):
            return Fleet(table, columns, keys, is_cut=len(keys) > most)
    return None


def alternating_values(table: Table, column: int) -> list[str]:
    """A column's few values, if they take turns in the first rows."""
    cells = table.preview(column)
    if len(set(as_text(cells[: 2 * MOST_SOURCES]))) > MOST_SOURCES:  # the usual case, told quickly
        return []
    texts = [text.strip() for text in as_text(cells)]
    values, changes = list(dict.fromkeys(texts)), sum(map(str.__ne__, texts, texts[1:]))
    is_few = 1 < len(values) <= min(MOST_SOURCES, len(texts) / 5)
    return values if is_few and changes > len(texts) / 10 else []


def mixes_sources(table: Table, column: int) -> bool:
    """Whether a column whose values alternate tells sources apart: by its name, or by the data."""
    if _SOURCE.fullmatch(word_of(table.names[column])):
        return True
    texts = as_text(table.preview(column))
    if table.meaning(column) or any(
        is_blank(text) or "." in text.rstrip("0")[:-1] for text in texts
    ):
        return False
    order = np.argsort(labels := np.array(texts), kind="stable")
    is_same = labels[order][1:] == labels[order][:-1]
    if np.mean(labels[1:] != labels[:-1]) < 0.5:
        return False
    moving = [at for at, m in enumerate(table.meanings()) if m and m.quantity != "time"]
    for at in moving[:_JUDGED_COLUMNS]:
        if len(values := previewed_numbers(table, [at])[:, 0]) == len(labels):
            apart = np.abs(np.diff(values[order]))[is_same].mean()
            if np.abs(np.diff(values)).mean() > _ZIGZAG * apart > 0:
                return True
    return False


def runs(block: Block, columns: list[int]) -> Iterator[tuple[Key, int, int]]:
    """Each stretch of rows with one key, and its bounds. Rows of no vehicle are passed over."""
    begin = 0
    for key, rows in groupby(zip(*(as_text(block.columns[at]) for at in columns), strict=True)):
        end = begin + len(list(rows))
        if not is_blank(key[-1]):
            yield tuple(map(str.strip, key)), begin, end
        begin = end


def _keys(table: Table, columns: list[int], most: int) -> tuple[list[Key], bool]:
    clock = _clock(table)
    kinds: dict[int, Kind] = dict.fromkeys([*columns, *([] if clock is None else [clock])], "text")
    keys: dict[Key, None] = {}
    rows, changes, overlaps, shared, last_key, last_time = 0, 0, 0, 0, None, ""
    for block in table.blocks(kinds, Notices()):
        times = as_text(block.columns[clock]) if clock is not None else [""] * len(block.rows)
        for key, begin, end in runs(block, columns):
            if last_key not in (None, key):
                changes += 1
                shared += times[begin] == last_time != ""
                is_its_turn = key in keys and times[begin] == last_time
                overlaps += is_its_turn or _is_earlier(times[begin], last_time)
            keys[key], last_key, last_time = None, key, times[end - 1]
            rows += end - begin
        # A large fleet in the order of time starts with one row for each vehicle, all at one time.
        is_fleet = rows >= _FEWEST_ROWS * len(keys) or (
            len(keys) > most and shared > 0.99 * changes
        )
        if len(keys) > (most if is_fleet else MOST_VEHICLES):
            break
    return list(keys) if keys and is_fleet else [], overlaps > changes / 4


def _clock(table: Table) -> int | None:
    for at, name in enumerate(table.names):
        if ((named := table.meaning(at)) and named.quantity == "time") or _FRAME.fullmatch(
            word_of(name)
        ):
            return at
    return None


def _is_earlier(time: str, before: str) -> bool:
    try:
        return float(time.replace(",", ".")) < float(before.replace(",", "."))
    except ValueError:
        return time < before


def _counts_rows(table: Table, at: int) -> bool:
    cells = as_text(table.preview(at))
    return len(set(cells)) == len(cells)


def word_of(name: str) -> str:
    return glue(name.replace("(txt)", ""))
