"""Tables with a row for each reading of each signal, as OBD apps and decoded CAN logs have."""

import re
from collections import defaultdict

import numpy as np

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.formats.file import Context
from saccule_engine.telemetry.formats.series import Series, leading_first, on_one_clock, period_of
from saccule_engine.telemetry.formats.text.stated_units import with_unit
from saccule_engine.telemetry.tables.cells import has_numbers, mark_of, read_columns, read_numbers
from saccule_engine.telemetry.tables.clocks import best_clock, to_clock
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.numbers import CellError, is_number, to_floats
from saccule_engine.telemetry.tables.table import Kind, Table, as_text
from saccule_engine.telemetry.tables.words import glue, unit_named

_SIGNAL = re.compile(r"pid|(signal|channel|parameter|variable)(name)?|name|key|field|tag")
_VALUE = re.compile(r"(physical|phys|signal)?value")
_UNIT = re.compile(r"units?")
_DIGIT = re.compile(r"\d")  # a cell with none is a gap, or a state such as `SNA`
_MOST_SIGNALS = 100


def pivoted(table: Table, context: Context) -> Table:
    """With a column for each signal of motion. Any other table is returned as it is."""
    words = [glue(name) for name in table.names]
    signal, value, unit = (
        next((at for at, word in enumerate(words) if form.fullmatch(word)), None)
        for form in (_SIGNAL, _VALUE, _UNIT)
    )
    has_axes = any(m and m.quantity not in ("time", "coordinates") for m in table.meanings())
    if signal is None or value is None or has_axes or context.declared.where:
        return table
    rows, texts = _by_signal(table, signal, value, unit)
    has_readings = any(len(each) > 1 for each in rows.values())
    if not has_readings or not (clock := best_clock(table, "", None, False, context.notices)):
        return table
    read = list(read_columns(table, clock.columns, context.notices).values())
    if any(np.isnan(column).any() for column in read):
        raise InputError("blank_cells", "A reading has no time. Fill its cell, or remove the row.")
    found = to_clock(clock, read, context.declared.time_unit, None, context.notices)
    time_s, mark = found.time_s + found.origin_s, mark_of(table, value)
    try:
        series = [
            Series(name, time_s[rows[name]], to_floats(texts[name], mark), period_of(name))
            for name in rows
        ]
    except CellError as error:
        raise InputError("bad_cell", f"A reading {error}. Correct it.") from None
    for at, named in enumerate(table.meanings()):  # the place, which each row repeats
        if named and named.quantity == "coordinates" and has_numbers(table, at):
            values = read_numbers(table, [at])[:, 0]
            series.append(Series(table.names[at], time_s, np.where(values == 0, np.nan, values)))
    return on_one_clock(table.name, leading_first(series), context.budget)


def _by_signal(
    table: Table, signal: int, value: int, unit: int | None
) -> tuple[dict[str, list[int]], dict[str, list[str]]]:
    """The rows of each signal of motion, from 0, and its cells."""
    places = [signal, value, *([] if unit is None else [unit])]
    kinds: dict[int, Kind] = dict.fromkeys(places, "text")
    rows: dict[str, list[int]] = defaultdict(list)
    texts: dict[str, list[str]] = defaultdict(list)
    names: dict[tuple[str, ...], str | None] = {}
    begin = 0
    for block in table.blocks(kinds, Notices()):
        columns = (as_text(block.columns[at]) for at in places)
        for row, (label, cell, *stated) in enumerate(zip(*columns, strict=True), begin):
            if (key := (label, *stated)) not in names and len(names) < 100 * _MOST_SIGNALS:
                names[key] = _motion_name(label, "".join(stated))
            name = names.get(key)
            if name and (name in rows or len(rows) < _MOST_SIGNALS) and _DIGIT.search(cell):
                if not is_number(cell):
                    raise InputError(
                        "bad_cell",
                        f"{table.row_word} {block.rows[row - begin]:,} has {quoted(cell)} where a "
                        "number belongs. Correct it, or leave the cell empty.",
                    )
                rows[name].append(row)
                texts[name].append(cell)
        begin += len(block.rows)
    return rows, texts


def _motion_name(label: str, unit: str) -> str | None:
    name = with_unit(label.strip()[:200], unit.strip() if unit_named(unit) else "")
    return name if (named := meaning(name)) and named.quantity != "time" else None
