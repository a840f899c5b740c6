"""SUMO's floating-car data, as XML or as the table that SUMO and its xml2csv write."""

import math
import sys
from array import array
from collections.abc import Iterator

import numpy as np

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.telemetry.formats.file import Context
from saccule_engine.telemetry.formats.vehicles.xml_elements import Element
from saccule_engine.telemetry.tables.cells import number_column, previewed
from saccule_engine.telemetry.tables.table import Cells, Stated, Table, as_text

_ATTRIBUTES = ("x", "y", "z", "angle", "speed")
_COLUMNS = [
    Stated("timestep_time", "time", "s"),
    *(Stated(f"vehicle_{axis}", f"position.{axis}", "m") for axis in "xyz"),
    Stated("vehicle_angle", "heading_deg", "deg"),
    Stated("vehicle_speed", "speed", "m/s"),
    # Rates of change of the speed and of the drift, which no accelerometer would read.
    Stated("vehicle_acceleration", None),
    Stated("vehicle_accelerationlat", None),
    Stated("vehicle_pos", None),  # metres along the lane
]
_ON_EARTH = [
    Stated("vehicle_x", "longitude_deg", "deg"),
    Stated("vehicle_y", "latitude_deg", "deg"),
    Stated("vehicle_z", "altitude_m", "m"),
]


def read_fcd(name: str, elements: Iterator[Element], context: Context) -> Table:
    ids: list[str] = []
    numbers, time_s = array("d"), math.nan
    for tag, attributes, _ in elements:
        try:
            if tag == "timestep" and attributes:
                time_s = _seconds(attributes.get("time", "nan"))
            elif tag == "vehicle" and attributes:
                numbers.extend([time_s, *(float(attributes.get(a, "nan")) for a in _ATTRIBUTES)])
                ids.append(sys.intern(attributes.get("id", "")))
        except ValueError as error:
            raise InputError(
                "bad_cell",
                f"A {tag} near {time_s:g} s is faulty: {quoted(str(error), 80)}. Correct it.",
            ) from None
    if not ids:
        raise InputError("empty", "The floating-car data has no vehicles. Run the simulation on.")
    names = ["timestep_time", *(f"vehicle_{attribute}" for attribute in _ATTRIBUTES)]
    values = np.ma.masked_invalid(np.frombuffer(numbers).reshape(len(ids), -1).T)
    columns: dict[str, Cells] = {"vehicle_id": ids}
    columns |= {
        name: cells for name, cells in zip(names, values, strict=True) if np.ma.count(cells)
    }
    return with_roles(Table(name, list(columns), list(columns.values()), row_word="Record"))


def with_roles(table: Table) -> Table:
    keys = [name.lower().replace(" ", "_") for name in table.names]
    if "timestep_time" in keys:
        columns = _COLUMNS + (_ON_EARTH if _is_in_degrees(table, keys) else [])
        table.state(
            each._replace(name=table.names[keys.index(each.name)])
            for each in columns
            if each.name in keys
        )
        table.declared |= {"frame": "ros"}
    return table


def _seconds(time: str) -> float:
    """Plain, or [days:]hours:minutes:seconds."""
    parts = map(float, reversed(time.split(":")))
    return sum(part * unit_s for part, unit_s in zip(parts, (1, 60, 3600, 86_400), strict=False))


def _is_in_degrees(table: Table, keys: list[str]) -> bool:
    """--fcd-output.geo keeps the names x and y. A step in them is then far under a centimetre."""
    if not {"vehicle_id", "vehicle_x", "vehicle_y"} <= set(keys):
        return False
    x, y = (previewed(table, number_column(table, keys.index(f"vehicle_{a}"))) for a in "xy")
    ids = np.array([text[:100] for text in as_text(table.preview(keys.index("vehicle_id")))])
    order = np.argsort(ids, kind="stable")
    steps = np.hypot(np.diff(x[order]), np.diff(y[order]))
    steps = steps[steps > 0]
    is_on_earth = not ((np.abs(x) > 180) | (np.abs(y) > 90)).any()
    return bool(is_on_earth and steps.size and steps.max() < 1 and np.median(steps) < 0.005)
