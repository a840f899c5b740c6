"""JSON and JSON Lines: lists of records, or objects of columns."""

import re
from collections.abc import Iterator
from typing import Any

import orjson

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.formats.file import Context, File
from saccule_engine.telemetry.formats.named_arrays import tables_of_columns
from saccule_engine.telemetry.formats.text.decoding import decode
from saccule_engine.telemetry.tables.table import Cells, Table

MOST_KEYS = 500
DEEPEST = 8
_HEAD_BYTES = 4096
_PREAMBLE = re.compile(rb"\A(?:\s*+(?:#|//|```)[^\r\n]*+)++")
_RATE_KEY = re.compile(r"(sampl\w*?|update|data)?_?(rate|freq(uency)?|fs)(_?hz)?", re.IGNORECASE)
_NOT_FINITE = re.compile(r"(?<=[:,\[\s])(NaN|-?Infinity)(?=\s*[,}\]])")


def is_json(content: bytes) -> bool:
    head = _PREAMBLE.sub(b"", content[:_HEAD_BYTES])
    return bool(re.match(rb"\s*(\{\s*[\"}]|\[\s*[-\[\]{\d])", head))


def _without_notes(content: bytes) -> bytes:
    """Comment lines above the JSON, and a Markdown fence round it. The lines keep their numbers."""
    if found := _PREAMBLE.match(content):
        return b"\n" * found[0].count(b"\n") + content[found.end() :].rstrip().removesuffix(b"```")
    return content


def check_size(size: int, most_bytes: int, subject: str = "JSON is") -> None:
    if size > most_bytes:
        message = f"{subject} limited to {most_bytes:,} bytes. Save the ride as CSV or .npz."
        raise InputError("too_large", message)


def read_messages(name: str, messages: list[tuple[int, bytes]]) -> Table:
    """A topic whose messages are JSON, each with the time of its recording."""
    table = _from_records(name, [orjson.loads(payload) for _, payload in messages])
    times = [str(recorded_ns) for recorded_ns, _ in messages]
    return Table(name, [*table.names, "record time (ns)"], [*table.columns, times], True, "Message")


def read_json(file: File, context: Context) -> list[Table]:
    name, content = file.name, file.content
    check_size(len(content), context.limits.max_json_bytes)
    document = parse_json(content)
    if isinstance(document, dict) and "virtual_motion" in document:
        raise InputError(
            "invalid_request", "This file is a request with virtual_motion. Post it as a JSON body."
        )
    tables, declared = [], {}
    columns: dict[str, Cells] = {}
    for path, value in _lists_and_facts("", document):
        key = path.rpartition(".")[2]
        if not isinstance(value, list):
            if key in Declared.model_fields or _RATE_KEY.fullmatch(key):
                declared[key if key in Declared.model_fields else "sample_rate_hz"] = value
        elif isinstance(value[0], dict):
            tables.append(_from_records(f"{name} {path}".strip(), value))
        elif isinstance(value[0], list):
            rows = _from_records(name, value)
            columns |= {
                f"{path}{axis}": cells for axis, cells in zip(rows.names, rows.columns, strict=True)
            }
        else:
            columns[path] = [_cell(item) for item in value]
    tables += tables_of_columns(name, columns)
    for table in tables:
        table.declared = declared
    return [table for table in tables if table.names]


def parse_json(content: bytes) -> Any:
    """Also JSON Lines, and JSON under comment lines or with NaN in it."""
    text = decode(_without_notes(content))
    text = _NOT_FINITE.sub(r'"\1"', text) if "NaN" in text or "Infinity" in text else text
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError as error:
        line = error.lineno
    records = []
    for number, each in enumerate(text.split("\n"), 1):
        try:
            records += [orjson.loads(each.rstrip(", "))] if each.strip() else []
        except orjson.JSONDecodeError:
            where = number if records else line
            raise InputError(
                "damaged_file", f"The JSON is broken at line {where:,}. Correct it there."
            ) from None
    return records


def _lists_and_facts(path: str, value: Any, depth: int = 0) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict) and depth < DEEPEST:
        for key, inner in list(value.items())[:MOST_KEYS]:
            yield from _lists_and_facts(f"{path}.{key}" if path else key, inner, depth + 1)
    elif value not in ([], None) and not isinstance(value, dict):
        yield path, value


def _from_records(name: str, records: list[Any]) -> Table:
    columns: dict[str, list[str]] = {}
    for row, record in enumerate(records):
        for key, cell in _flattened("", record):
            if key not in columns:
                if len(columns) == MOST_KEYS or len(columns) * len(records) > 5e7:
                    raise InputError("too_large", "The records have too many keys. Send fewer.")
                columns[key] = [""] * len(records)
            columns[key][row] = cell
    cells: list[Cells] = list(columns.values())
    return Table(name, list(columns), cells, row_word="Record")


def _flattened(path: str, value: Any, depth: int = 0) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict) and depth < DEEPEST:
        for key, inner in value.items():
            yield from _flattened(f"{path}.{key}" if path else key, inner, depth + 1)
    elif isinstance(value, list) and depth < DEEPEST:
        for index, inner in enumerate(value):
            yield from _flattened(f"{path}[{index}]", inner, depth + 1)
    else:
        yield path, _cell(value)


def _cell(value: Any) -> str:
    return "" if value is None else "[...]" if isinstance(value, list | dict) else str(value)
