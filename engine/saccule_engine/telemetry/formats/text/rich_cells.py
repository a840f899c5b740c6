"""Cells that hold more than a number: a vector, as in `(0.1, 1.2, 0.3)`, or a unit, as in `9.8 g`.

Such a table is written anew with one number to a cell, and with each row on the line that it had.
"""

import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.text.decoding import decode
from saccule_engine.telemetry.formats.text.delimited import DelimitedTable
from saccule_engine.telemetry.formats.text.header import WHITESPACE, Header, find_header, split
from saccule_engine.telemetry.formats.text.stated_units import (
    apply_units,
    quantity_measured_in,
    with_unit,
)
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.numbers import is_number
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.words import unit_named

_HEAD_BYTES = 2**17
_HEAD_LINES = 300
_JOINT = "\x00"  # between a vector's numbers while its row is split
_VECTOR = re.compile(
    r'(")?(?:(?:Vector[234]D?|Quaternion)?(?P<bracket>[(\[<{])'
    r"(?P<inside>(?:[-+\d\s.,;:=eEXYZWxyzw]|NaN|nan|Infinity){3,400}+)[)\]>}]"
    r"|\b(?P<labelled>[XP]=[-\d.]{1,30}(?: [YZWR]=[-\d.]{1,30}){2,3}))(?(1)\")"
)  # Unreal writes X=1 Y=2 Z=3, and P=1 Y=2 R=3
_LABEL = re.compile(r"([A-Za-z]) ?[:=] ?")
_BETWEEN = re.compile(r"\s*;\s*|\s*,\s+|\s+")
_UNIT = re.compile(r'(?<=\d) ?((?![eE][-+\d])[^\s\d,;|"\x00.:+-][^\s,;|"]{0,11})(?=[\s,;|"]|$)')
_UNIT_AT_END = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$|$")


@dataclass(frozen=True)
class _Contents:
    """What a column's cells hold."""

    axes: tuple[str, ...] = ("",)  # the endings of the names of the columns that it becomes
    unit: str = ""

    def names(self, name: str) -> list[str]:
        ending = _UNIT_AT_END.search(name)
        at = ending.start() if ending else len(name)
        return [with_unit(name[:at] + axis + name[at:], self.unit) for axis in self.axes]

    def cells(self, cell: str) -> list[str]:
        """Another unit than the column's is left in its cell, which is then refused."""
        if len(self.axes) == 1:
            return [cell.rstrip().removesuffix(self.unit)]
        return cell.split(_JOINT) if cell.strip() else [""] * len(self.axes)


def read_rich_cells(name: str, content: bytes) -> Table | None:
    """None if the table is plain."""
    head = decode(content[:_HEAD_BYTES]).split("\n")[:-1][:_HEAD_LINES]
    if not any(_VECTOR.search(line) or _has_unit(line) for line in head[::7]):
        return None
    zeroed = [_UNIT.sub(_without_unit, _VECTOR.sub(_zero, line)) for line in head]
    rich = [line for line, plain in zip(head, zeroed, strict=True) if line != plain]
    if len(rich) <= len(head) / 4:
        return None
    try:
        header = find_header(zeroed)
    except InputError:
        return None
    if header.names:  # a faulty first row must not pass for a preamble
        below = range(header.names_line + 1, header.first_line)
        first = next((n for n in below if _VECTOR.search(head[n])), header.first_line)
        header = replace(header, first_line=first)
    layouts = Counter(_layout(line, header.separator) for line in rich[-30:])
    layout, names = layouts.most_common(1)[0][0], header.names
    if names and len(names) <= len(layout):
        names = [new for old, its in zip(names, layout, strict=False) for new in its.names(old)]
        is_motion = any(meaning(new) for new in names if new not in (header.names or ()))
    else:  # the header names each number, or there is none
        is_motion = any(len(its.axes) > 1 or (its.unit and not names) for its in layout)
    if not is_motion:
        return None
    plain = io.BytesIO()
    plain.writelines(f"{line}\n".encode() for line in _rewritten(content, header, names, layout))
    table = DelimitedTable(name, plain.getvalue())
    if not names:
        units = {quantity_measured_in(its.unit): unit_named(its.unit) for its in layout if its.unit}
        apply_units(table, {quantity: u for quantity, u in units.items() if quantity and u})
    return table


def _rewritten(
    content: bytes, header: Header, names: list[str] | None, layout: tuple[_Contents, ...]
) -> Iterator[str]:
    lines = (decode(line.encode("latin-1")) for line in _lines(content))
    for number, line in enumerate(islice(lines, header.first_line)):
        is_header = names and number == header.names_line
        yield "\t".join(names or ()) if is_header else f"# {line}"
    for line in lines:
        row = _row(line, header.separator) if line else []
        if row and [cell.strip() for cell in row] != header.names:
            cells = [new for its, old in zip(layout, row, strict=False) for new in its.cells(old)]
            row = [cell.replace("\t", " ").replace('"', "") for cell in cells + row[len(layout) :]]
            yield "\t".join(row)
        else:
            yield ""


def _lines(content: bytes) -> Iterator[str]:
    return (line.rstrip("\n") for line in io.TextIOWrapper(io.BytesIO(content), "latin-1"))


def _row(line: str, separator: str) -> list[str]:
    line = _VECTOR.sub(lambda found: _JOINT.join(_numbers(found)), line)
    if separator == WHITESPACE:
        line = _UNIT.sub(lambda found: found[1] if unit_named(found[1]) else found[0], line)
    return split([line], separator)[0]


def _layout(line: str, separator: str) -> tuple[_Contents, ...]:
    vectors = (found for found in _VECTOR.finditer(line) if len(_numbers(found)) > 1)
    layout = []
    for cell in map(str.strip, _row(line, separator)):
        unit = _UNIT.search(cell)
        if _JOINT in cell and (vector := next(vectors, None)):
            layout.append(_Contents(_axes(vector)))
        elif unit and unit_named(unit[1]) and is_number(cell.removesuffix(unit[1])):
            layout.append(_Contents(unit=unit[1]))
        else:
            layout.append(_Contents())
    return tuple(layout)


def _numbers(vector: re.Match[str]) -> list[str]:
    """Where decimals have commas, Unity writes (0,1, 1,2, 0,3)."""
    inside = _LABEL.sub("", vector["inside"] or vector["labelled"]).strip()
    numbers = _BETWEEN.split(inside)
    return [each.replace(",", ".") for each in numbers] if len(numbers) > 1 else inside.split(",")


def _axes(vector: re.Match[str]) -> tuple[str, ...]:
    count, labels = len(_numbers(vector)), "".join(_LABEL.findall(vector[0])).lower()
    if labels == "pyr":
        return ".pitch", ".yaw", ".roll"
    if count > 4 or (count == 4 and vector["bracket"] == "["):  # w may be first or last
        return tuple(f"[{at}]" for at in range(count))
    return tuple(f".{axis}" for axis in (labels if len(labels) == count else "xyzw"[:count]))


def _zero(vector: re.Match[str]) -> str:
    return "0" if len(_numbers(vector)) > 1 else vector[0]


def _has_unit(line: str) -> bool:
    return any(map(unit_named, _UNIT.findall(line)))


def _without_unit(found: re.Match[str]) -> str:
    return "" if unit_named(found[1]) else found[0]
