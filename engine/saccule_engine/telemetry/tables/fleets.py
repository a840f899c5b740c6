"""Tables that hold many vehicles, or many trips of one. Each is a ride of its own."""

import json
import re
import shlex
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import groupby

from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.numbers import is_blank
from saccule_engine.telemetry.tables.table import Block, Kind, Table, as_text

Key = tuple[str, ...]

_NUMBER = r"(id|no|nr|num|number|index|name|uuid|token)"
_VEHICLE = re.compile(
    rf"(vehicle|veh|car|agent|actor|vessel|ship|robot|drone|truck){_NUMBER}?"
    r"|(track|object|obj|traj|trajectory)(id|uuid|token)|mmsi"
)
_SCENE = re.compile(rf"(case|scenario|scene|episode|run|trial|trip|ride|recording){_NUMBER}?")
_PERHAPS = re.compile(r"id|uuid")
_FRAME = re.compile(r"frame(id|number|index)?|step")
_FEWEST_ROWS = 3  # for each vehicle, on average. With fewer, the column counts rows
_MOST_VEHICLES = 200_000


@dataclass(frozen=True)
class Fleet:
    table: Table
    columns: list[int]  # that tell the vehicles apart: one, perhaps after a scene's
    keys: list[Key]

    def where(self, key: Key) -> dict[str, str]:
        return {self.table.names[at]: value for at, value in zip(self.columns, key, strict=True)}

    def refusal(self) -> InputError:
        where = {name[:60]: value[:60] for name, value in self.where(self.keys[0]).items()}
        flags = " ".join(f"--where {shlex.quote(f'{n}={v}')}" for n, v in where.items())
        values = list(dict.fromkeys(key[-1] for key in self.keys))
        return InputError(
            "ambiguous_rows",
            f"The table holds {len(self.keys):,} vehicles or trips: "
            f"{quoted(self.table.names[self.columns[-1]])} is {listed(values, 8)}. Send it as a "
            f'batch to get a ride for each, or pick one with "where": {json.dumps(where)} '
            f"({flags} on the command line).",
        )


def may_name_vehicles(name: str) -> bool:
    return any(pattern.fullmatch(_word(name)) for pattern in (_VEHICLE, _SCENE, _PERHAPS))


def find_fleet(table: Table, settled: Collection[int] = ()) -> Fleet | None:
    """`settled` are the columns that the user has filtered on.

    A name such as `vehicle_id` is enough. One such as `id` or `trial` counts only if the clock
    goes back where its value changes, or its values share stamps: it may label a ride's parts.
    """
    words = {at: _word(name) for at, name in enumerate(table.names) if at not in settled}
    vehicles, scenes, perhaps = (
        [at for at, word in words.items() if pattern.fullmatch(word)]
        for pattern in (_VEHICLE, _SCENE, _PERHAPS)
    )
    for at in vehicles[:3] + [at for at in perhaps[:2] if not _counts_rows(table, at)] + scenes[:1]:
        columns = list(dict.fromkeys([*scenes[:1], at]))
        keys, do_clocks_overlap = _keys(table, columns)
        is_named = at in vehicles and len({key[-1] for key in keys}) > 1
        if len(keys) > 1 and (is_named or do_clocks_overlap):
            return Fleet(table, columns, keys)
    return None


def runs(block: Block, columns: list[int]) -> Iterator[tuple[Key, int, int]]:
    """Each stretch of rows with one key, and its bounds. Rows of no vehicle are passed over."""
    begin = 0
    for key, rows in groupby(zip(*(as_text(block.columns[at]) for at in columns), strict=True)):
        end = begin + len(list(rows))
        if not is_blank(key[-1]):
            yield tuple(map(str.strip, key)), begin, end
        begin = end


def _keys(table: Table, columns: list[int]) -> tuple[list[Key], bool]:
    clock = _clock(table)
    kinds: dict[int, Kind] = dict.fromkeys([*columns, *([] if clock is None else [clock])], "text")
    keys: dict[Key, None] = {}
    rows, changes, overlaps, last_key, last_time = 0, 0, 0, None, ""
    for block in table.blocks(kinds, Notices()):
        times = as_text(block.columns[clock]) if clock is not None else [""] * len(block.rows)
        for key, begin, end in runs(block, columns):
            if last_key not in (None, key):
                changes += 1
                is_its_turn = key in keys and times[begin] == last_time
                overlaps += is_its_turn or _is_earlier(times[begin], last_time)
            keys[key], last_key, last_time = None, key, times[end - 1]
            rows += end - begin
        if len(keys) > _MOST_VEHICLES:
            break
    return list(keys) if rows >= _FEWEST_ROWS * len(keys) else [], overlaps > changes / 4


def _clock(table: Table) -> int | None:
    for at, name in enumerate(table.names):
        if ((named := meaning(name)) and named.quantity == "time") or _FRAME.fullmatch(_word(name)):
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


def _word(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:100].lower())
