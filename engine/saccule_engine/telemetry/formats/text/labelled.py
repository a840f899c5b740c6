"""Logs that label each value on each line, as in `t=0.1 ax=0.2` or `Time: 0.1, Pos: (1, 2, 3)`."""

import io
import re
from collections import Counter

from saccule_engine.telemetry.formats.text.decoding import decode
from saccule_engine.telemetry.tables.names import meaning

_PAIR = re.compile(
    r"(?<![\w.])([A-Za-z][\w.]{0,40}(?: [A-Za-z]\w{0,20})?(?: ?[(\[][^()\[\]]{1,12}[)\]])?) ?[:=] *"
    r"(\([-+\d.,eE ]{3,200}\)|[-+]?\d[\d.:]{0,30}(?:[eE][-+]?\d{1,3})?)"
)
_HEAD_BYTES = 2**14
_LONGEST_LINE = 2_000


def as_table(content: bytes) -> bytes | None:
    """The same as a table, without the lines that have other labels. None for any other text."""
    head = decode(content[:_HEAD_BYTES]).split("\n")[:-1]
    labels = Counter(tuple(label for label, _ in _pairs(line)) for line in head if line.strip())
    if not labels:
        return None
    names, count = labels.most_common(1)[0]
    is_motion = any(meaning(name) or meaning(f"{name}.x") for name in names)
    if len(names) < 2 or count < max(3, labels.total() / 2) or not is_motion:
        return None
    # Unreal's X=1 Y=2 Z=3 is one cell of a table, which has a header or other cells too.
    if {name.upper() for name in names} <= set("XYZWPR"):
        return None
    table = io.BytesIO()
    table.write("\t".join(names).encode() + b"\n")
    for line in io.BytesIO(content):
        pairs = _pairs(decode(line))
        is_row = tuple(label for label, _ in pairs) == names
        table.write("\t".join(value for _, value in pairs if is_row).encode() + b"\n")
    return table.getvalue()


def _pairs(line: str) -> list[tuple[str, str]]:
    return _PAIR.findall(line[:_LONGEST_LINE])
