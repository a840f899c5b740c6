"""Results as CSV."""

from collections.abc import Iterator

import orjson

_ROWS_AT_A_TIME = 5_000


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
