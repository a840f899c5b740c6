"""Excel workbooks. Each sheet is read as the CSV that it would export to."""

import contextlib
import csv
import io
import warnings
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from typing import Any

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.archives import unzip
from saccule_engine.telemetry.formats.file import Budget, Context, File, from_extra, reading
from saccule_engine.telemetry.formats.text.delimited import DelimitedTable
from saccule_engine.telemetry.tables.table import Table


def read_workbook(file: File, context: Context) -> list[Table]:
    openpyxl = from_extra("openpyxl", "an xlsx file", "xlsx")
    room = Budget(context.budget.left)  # a sparse sheet can stand for far more text than it holds
    unzip(file, context.budget, lambda path: True)
    with reading("xlsx file"), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(file.content), read_only=True, data_only=True)
        sheets = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # other programs often write them wrongly
            sheets[sheet.title] = _as_text(sheet.iter_rows(values_only=True), room)
    tables: list[Table] = []
    for title, text in sheets.items():
        with contextlib.suppress(InputError) if len(sheets) > 1 else contextlib.nullcontext():
            tables.append(DelimitedTable(title, text))
    return tables


def _as_text(rows: Iterable[tuple[Any, ...]], room: Budget) -> bytes:
    text = io.StringIO()
    writer, width = csv.writer(text, delimiter="\t"), 0
    for row in rows:
        width = max(width, len(row))
        room.spend(writer.writerow([*map(_cell, row), *[""] * (width - len(row))]))
    return text.getvalue().encode(errors="replace")


def _cell(value: Any) -> Any:
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="microseconds")
    return value.total_seconds() if isinstance(value, timedelta) else value
