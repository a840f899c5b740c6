"""MAT files from version 5 to 7.3: arrays and structs, and with mat-io tables and timetables."""

import importlib
import importlib.util
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import Budget, Context, File
from saccule_engine.telemetry.formats.measurements.child import Arrays, load_apart
from saccule_engine.telemetry.formats.named_arrays import tables_of_arrays
from saccule_engine.telemetry.formats.text.stated_units import with_unit
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Table

_DEEPEST = 8
_MOST_ARRAYS = 2_000
_NUMERIC_CLASS = re.compile(rb"double|single|u?int\d+")
_VALUES = re.compile(r"\.(signals\.)?values$")
_CURES = {
    "matio": "Save plain arrays, a struct or a timetable; timeseries2timetable converts a "
    "timeseries.",
    "h5py": "Tables and timetables need mat-io, which has no wheel for this platform. Install it "
    "with a C compiler (pip install mat-io), or save plain arrays, a struct or CSV.",
}

_Found = Iterator[tuple[str, np.ndarray]]


def is_matlab(content: bytes) -> bool:
    return content.startswith(b"MATLAB ") and content[126:128] in (b"IM", b"MI")


def read_matlab(file: File, context: Context) -> list[Table]:
    """A struct or a table that has a clock of its own is a table of its own."""
    library = "matio" if importlib.util.find_spec("matio") else "h5py"
    _, arrays = load_apart(_load, library, "MATLAB file", "matlab", file, context)
    timed = {path.rpartition(".")[0] for path in arrays if _is_clock(path, arrays[path])}
    groups: dict[str, Arrays] = defaultdict(dict)
    for path, array in arrays.items():
        parents = (path[: dot.start()] for dot in reversed(list(re.finditer(r"\.", path))))
        owner = next((parent for parent in parents if parent in timed), "")
        # Simulink's `accel.signals.values` is named by its variable, and so is a timetable's `X`.
        own = _VALUES.sub("", path)
        is_bare = own == owner or re.fullmatch(r"[xyzXYZ]( \(.*\))?", own[len(owner) + 1 :])
        groups[owner][own if is_bare or not owner else own[len(owner) + 1 :]] = array
    rates = {name: array for name, array in arrays.items() if array.size == 1}
    tables = [t for name, its in groups.items() for t in tables_of_arrays(name, rates | its)]
    if not tables:
        cure = _CURES[library]
        raise InputError("no_motion", f"The MATLAB file has no arrays that can be read. {cure}")
    return tables


def _is_clock(path: str, array: np.ndarray) -> bool:
    named = meaning(path.rpartition(".")[2])
    return array.size > 1 and (array.dtype.kind in "Mm" or bool(named and named.quantity == "time"))


def _load(path: Path, named: list[str], budget: Budget) -> tuple[None, Arrays]:
    _check_hdf5(path, budget)
    arrays: Arrays = {}
    for variable, value in _variables(path).items():
        for name, array in () if variable.startswith("__") else _arrays(variable, value, 0):
            budget.spend(array.nbytes)
            arrays[name] = array
            if len(arrays) > _MOST_ARRAYS:
                raise InputError("too_large", "The file has thousands of arrays. Save fewer.")
    return None, arrays


def _variables(path: Path) -> dict[str, Any]:
    if not importlib.util.find_spec("matio"):
        return plain_variables(path)
    return dict(importlib.import_module("matio").load_from_mat(path, add_table_attrs=True))


def plain_variables(path: Path) -> dict[str, Any]:
    """Arrays and structs, through SciPy or, for version 7.3, h5py. Objects are left out."""
    h5py, found = importlib.import_module("h5py"), {}
    if not h5py.is_hdf5(path):
        variables = importlib.import_module("scipy.io").loadmat(path)
        return {name: v for name, v in variables.items() if type(v) is np.ndarray}

    def add(name: str, item: Any) -> None:
        is_array = isinstance(item, h5py.Dataset) and not name.startswith("#")
        if is_array and _NUMERIC_CLASS.fullmatch(bytes(item.attrs.get("MATLAB_class", b""))):
            found[name.replace("/", ".")] = np.asarray(item).T

    with h5py.File(path) as hdf5:
        hdf5.visititems(add)
    return found


def _check_hdf5(path: Path, budget: Budget) -> None:
    """Version 7.3 is HDF5, in which a variable can stand for the contents of another file."""
    h5py = importlib.import_module("h5py")

    def check(name: str, link: Any) -> bool | None:
        if not isinstance(link, h5py.HardLink):
            return True
        if isinstance(item := hdf5[name], h5py.Dataset):
            sizes.append(item.nbytes)
            return bool(item.external or item.is_virtual) or None
        return None

    sizes: list[int] = []
    if h5py.is_hdf5(path):
        with h5py.File(path) as hdf5:
            if hdf5.visititems_links(check):
                raise ValueError("it links to data elsewhere")
    if sum(sizes) > budget.left:
        budget.spend(sum(sizes))


def _arrays(name: str, value: Any, depth: int) -> _Found:
    if depth > _DEEPEST:
        return
    if hasattr(value, "columns"):
        yield from _table(name, value)
    elif isinstance(value, np.ndarray) and value.dtype.names:
        yield from _struct(name, value.ravel(), depth)
    elif isinstance(value, np.ndarray) and value.dtype.kind in "iufMm" and value.size:
        yield name, np.asarray(value)


def _struct(name: str, records: np.ndarray, depth: int) -> _Found:
    fields = records.dtype.names or ()
    if {"values", "label"} <= set(fields) and name.endswith(".signals"):  # Simulink's, with time
        for at, signal in enumerate(records):
            label = "".join(np.ravel(signal["label"]).astype(str))
            own = f"{name.removesuffix('.signals')}.{label or f'signal{at + 1}'}"
            yield from _arrays(
                own if label or at else f"{name}.values", signal["values"], depth + 1
            )
        return
    for field in fields:
        cells = records[field]
        if len(cells) == 1:
            yield from _arrays(f"{name}.{field}", cells[0], depth + 1)
        elif len({np.shape(cell) for cell in cells}) == 1:  # a record for each sample
            yield from _arrays(f"{name}.{field}", np.stack(list(cells)), depth + 1)


def _table(name: str, frame: Any) -> _Found:
    if frame.index.dtype.kind in "Mm":
        yield f"{name}.{frame.index.name or 'Time'}", frame.index.values
    variables: dict[str, list[np.ndarray]] = defaultdict(list)
    for column in frame.columns:  # mat-io splits a matrix into NAME_1, NAME_2 and so on
        stem, _, number = str(column).rpartition("_")
        is_part = number == str(len(variables.get(stem, ())) + 1) and f"{stem}_2" in frame.columns
        variables[stem if is_part else str(column)].append(np.asarray(frame[column].values))
    units = frame.attrs.get("varUnits") or frame.attrs.get("VariableUnits") or ()
    units = units if len(units) == len(variables) else [""] * len(variables)
    for (variable, columns), unit in zip(variables.items(), units, strict=True):
        if columns[0].dtype.kind in "iufMm":
            yield f"{name}.{with_unit(variable, str(unit))}", np.stack(columns, axis=1)
