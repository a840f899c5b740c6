"""Results as CSV and GeoJSON files."""

import csv
import io
import re
from collections.abc import Iterator
from functools import reduce
from itertools import islice
from typing import Any

import orjson

from saccule_engine.comparison.compare import compare_items
from saccule_engine.results import geojson
from saccule_engine.sickness.baselines.kinematics import Kinematics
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
    **{name: f"kinematics.{name}.total" for name in Kinematics.model_fields},
}


def windows_csv(result_json: bytes) -> Iterator[str]:
    """One row a window. A place with no fix is an empty cell."""
    columns = geojson.flat_columns(orjson.loads(result_json)["windows"])
    yield ",".join(columns) + "\r\n"
    for begin in range(0, len(columns["end_s"]), _ROWS_AT_A_TIME):
        block = (series[begin : begin + _ROWS_AT_A_TIME] for series in columns.values())
        rows = "".join(",".join(map(repr, row)) + "\r\n" for row in zip(*block, strict=True))
        yield rows.replace("None", "")


def windows_geojson(result_json: bytes) -> Iterator[bytes]:
    """A ride with no places is refused at the call, before any piece is sent."""
    features = geojson.features(orjson.loads(result_json))

    def pieces() -> Iterator[bytes]:
        yield b'{"type":"FeatureCollection","features":['
        comma = b""
        while block := list(islice(features, _ROWS_AT_A_TIME)):
            yield comma + orjson.dumps(block)[1:-1]
            comma = b","
        yield b"]}"

    return pieces()


def summary_csv(batch: Batch, *, by_ranking: bool) -> str:
    rows = []
    for label, item in zip(batch.labels, batch.items, strict=True):
        row: dict[str, Any] = {name: _inert(text or "") for name, text in label.items()}
        row |= {"status": item.status, "id": item.id}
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
            row["doubts"] = " ".join(result["summary"].get("doubts", ()))
        if item.failure:
            row["error"] = _inert(item.failure.message)
        rows.append(row)
    if by_ranking:
        comparison = compare_items(batch.parsed_items())
        rows = [rows[ride["index"]] for ride in comparison["ranking"] + comparison["left_out"]]
    else:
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
        "group",
        "pair",
        "doubts",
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
