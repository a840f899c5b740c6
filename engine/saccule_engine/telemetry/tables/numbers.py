"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import quoted
from saccule_engine.telemetry.tables.table import Cells, as_text, is_numeric

_LARGEST = 1e30  # so that a wild cell cannot overflow before it is found
_DECIDING_VOTES = 50
_BLANKS = {"", "-", "--", "na", "n/a", "#n/a", "null", "none"}
_PLAIN = str.maketrans(
    {"\N{MINUS SIGN}": "-", "\N{NO-BREAK SPACE}": " ", "\u202f": " ", "\u2019": "'"}
)
_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+)(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+){_EXPONENT}"
    )
    for mark, group in ((".", ","), (",", "."))
}
_GROUPS = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}
_NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity)", re.IGNORECASE)


class CellError(ValueError):
    def __init__(self, row: int, cell: str, wanted: str) -> None:
        super().__init__(f"has {quoted(cell)} where {wanted} belongs")
        self.row = row


def plain(cell: str) -> str:
    """Without padding, typographic signs or a spreadsheet's guard against conversion."""
    return (cell if cell.isascii() else cell.translate(_PLAIN)).strip().lstrip("='").strip('"')


def is_blank(cell: str) -> bool:
    return plain(cell).lower() in _BLANKS


def is_number(cell: str) -> bool:
    cell = plain(cell)
    return any(pattern.fullmatch(cell) for pattern in (*_NUMBER.values(), _NOT_FINITE))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """None if no cell tells: 1,234 and 1.234 could each be either."""
    votes = 0
    for cell in map(plain, cells):
        votes += bool(_NUMBER["."].fullmatch(cell)) - bool(_NUMBER[","].fullmatch(cell))
        if abs(votes) == _DECIDING_VOTES:
            break
    return None if not votes else "." if votes > 0 else ","


def to_floats(cells: Cells, mark: str, origin: int = 0) -> Floats:
    """Less `origin`, which whole numbers lose before they are rounded. A blank becomes NaN."""
    if isinstance(cells, np.ndarray) and is_numeric(cells):
        return _from_numbers(cells, origin)
    texts = as_text(cells)
    if mark == "." and not origin:
        try:
            if np.isfinite(values := np.array(texts, np.float64)).all() and "_" not in "".join(
                texts
            ):
                return np.clip(values, -_LARGEST, _LARGEST)
        except ValueError:
            pass
    return np.array([_from_text(row, cell, mark, origin) for row, cell in enumerate(texts)], float)


def _from_numbers(cells: np.ndarray, origin: int) -> Floats:
    is_plain = type(cells) is np.ndarray and cells.dtype == np.float64 and not origin
    if is_plain and cells.min(initial=0) >= -_LARGEST and cells.max(initial=0) <= _LARGEST:
        return cells  # the usual case, told quickly
    data, is_missing = np.ma.getdata(cells), np.ma.getmask(cells)
    if data.dtype.kind in "iu" and abs(origin) < 2**63:
        values = (data.astype(np.int64, copy=False) - origin).astype(np.float64)
    else:
        with np.errstate(invalid="ignore", over="ignore"):
            values = np.subtract(data, float(origin), dtype=np.float64)
    if not (is_fine := np.isfinite(values)).all() and not (is_fine := is_fine | is_missing).all():
        row = int(np.argmin(is_fine))
        raise CellError(row, str(data[row]), "a finite number")
    values[is_missing] = np.nan
    return np.clip(values, -_LARGEST, _LARGEST, out=values)


def _from_text(row: int, cell: str, mark: str, origin: int) -> float:
    if not cell:
        return math.nan
    text = plain(cell)
    if len(text) < 100 and _NUMBER[mark].fullmatch(text):
        text = text.translate(_GROUPS[mark])
        value = int(text) - origin if text.isdigit() else float(text) - origin
        if math.isfinite(value):
            return min(max(value, -_LARGEST), _LARGEST)
    if text.lower() in _BLANKS:
        return math.nan
    other_mark = is_number(text) and not _NOT_FINITE.fullmatch(text) and "e" not in text.lower()
    raise CellError(
        row, cell, f"a number with {mark!r} for decimals" if other_mark else "a finite number"
    )
