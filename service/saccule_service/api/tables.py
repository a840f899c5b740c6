"""Results as CSV."""

import csv
import io
import re
from collections.abc import Iterator
from functools import reduce
from typing import Any

import orjson

from saccule_workers.submit.batches import Batch

_ROWS_AT_A_TIME = 5_000
_FORMULA_START = re.compile(r'(^|;)([ "]*[-=+@\uff0d\uff1d\uff0b\uff20])')
_SUMMARY_COLUMNS = {
    "msi_percent": "msi_percent",
    "msi_low_percent": "msi_interval_percent.low",
    "msi_high_percent": "msi_interval_percent.high",
    "msi_percent_60_min": "outlook.msi_percent_60_min",
    "duration_s": "duration_s",
    "extrapolation": "extrapolation",
    "dose_nat_s": "dose_nat_s",
    "msdv_x": "msdv.x",
    "msdv_y": "msdv.y",
    "msdv_z": "msdv.z",
    "iso2631_msi_percent": "baselines.iso2631_msi_percent",
    "svc_msi_percent": "baselines.svc_msi_percent",
}
# These come last, since released programs may count columns. An older result lacks them.
_LATER_COLUMNS = {
    "nausea_percent": "nausea_percent",
    "nausea_percent_60_min": "outlook.nausea_percent_60_min",
    "peak_misc": "peak_misc",
    "fms_mean": "vr.fms_mean",
    "fms_peak": "vr.fms_peak",
    "comfort": "vr.comfort",
}


def windows_csv(result_json: bytes) -> Iterator[str]:
    """One row a window; `acceleration.x` becomes the column `acceleration_x`."""
    columns: dict[str, list[float]] = {}
    for name, values in orjson.loads(result_json)["windows"].items():
        if isinstance(values, dict):
            columns |= {f"{name}_{axis}": series for axis, series in values.items()}
        else:
            columns[name] = values
    yield ",".join(columns) + "\r\n"
    for begin in range(0, len(columns["end_s"]), _ROWS_AT_A_TIME):
        block = (series[begin : begin + _ROWS_AT_A_TIME] for series in columns.values())
        yield "".join(",".join(map(repr, row)) + "\r\n" for row in zip(*block, strict=True))


def summary_csv(batch: Batch) -> str:
    rows = []
    for name, item in zip(batch.names, batch.items, strict=True):
        row: dict[str, Any] = {"name": _inert(name), "status": item.status, "id": item.id}
        if item.result_json:
            result = orjson.loads(item.result_json)
            row |= {
                column: reduce(
                    lambda part, key: (part or {}).get(key), path.split("."), result["summary"]
                )
                for column, path in (_SUMMARY_COLUMNS | _LATER_COLUMNS).items()
            }
            row["extrapolation"] = str(row["extrapolation"]).lower()
            row["warnings"] = " ".join(warning["code"] for warning in result["warnings"])
        if item.failure:
            row["error"] = _inert(item.failure.message)
        rows.append(row)
    rows.sort(key=lambda row: -row.get("msi_percent", -1))
    table = io.StringIO()
    columns = [
        "rank",
        "name",
        "status",
        *_SUMMARY_COLUMNS,
        "warnings",
        "error",
        "id",
        *_LATER_COLUMNS,
    ]
    csv.writer(table).writerow(columns)
    writer = csv.DictWriter(table, columns, quoting=csv.QUOTE_NONNUMERIC)
    for rank, row in enumerate(rows, 1):
        writer.writerow(row | ({"rank": rank} if "msi_percent" in row else {}))
    return table.getvalue()


def _inert(text: str) -> str:
    """A user's text, such that no spreadsheet takes it for a formula, whatever its separator."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return _FORMULA_START.sub(r"\1'\2", text)
