"""NumPy files, and any other set of named columns."""

import io
import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath

import numpy as np
from numpy.lib import format as npy

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import File, reading
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Cells, Table

_MOST_COLUMNS = 64
_RATE = re.compile(r"rate|(^|\.)fs$|freq|hz", re.IGNORECASE)


def is_npy(content: bytes) -> bool:
    return content.startswith(npy.MAGIC_PREFIX)


def read_arrays(files: Sequence[File]) -> list[Table]:
    """Arrays of one length are one table, whether they came loose or in an .npz."""
    arrays = {}
    for file in files:
        path = PurePosixPath(file.name)
        name = f"{path.parent.name}/{path.stem}" if path.stem in ("t", "value") else path.stem
        arrays[name if len(files) > 1 else ""] = _view(file.content)
    return tables_of_arrays(files[0].name if len(files) == 1 else "", arrays)


def tables_of_arrays(label: str, arrays: Mapping[str, np.ndarray]) -> list[Table]:
    columns: dict[str, Cells] = {}
    declared = {}
    for name, array in arrays.items():
        if array.size == 1 and _RATE.search(name) and array.dtype.kind in "iuf":
            declared["sample_rate_hz"] = float(array.ravel()[0])
        elif array.dtype.names:
            for field in array.dtype.names:
                columns |= _columns(field, array[field])
        else:
            columns |= _columns(name, array)
    tables = tables_of_columns(label, columns)
    for table in tables:
        table.declared = declared
    return tables


def name_in_ns(name: str, *, is_date: bool) -> str:
    """For a column whose type is a time. One of dates must read as a clock, whatever its name."""
    for form in ("{} (ns)", "{} (timestamp) (ns)", "time ({}) (ns)") if is_date else ():
        if (named := meaning(form.format(name))) and named.quantity == "time":
            return form.format(name)
    return f"{name} (ns)"


def tables_of_columns(name: str, columns: Mapping[str, Cells]) -> list[Table]:
    by_length: dict[int, dict[str, Cells]] = defaultdict(dict)
    for key, cells in columns.items():
        by_length[len(cells)][key] = cells
    tables = []
    for length, found in by_length.items():
        names = list(found)
        # One matrix has no names for its columns, unless it is three wide and named for a sensor.
        stems = {re.sub(r"\[\d+\]$", "", key) for key in names}
        is_matrix = len(stems) == 1 and (stems == {""} or len(names) > 3)
        if is_matrix:
            label, names = f"{name} {stems.pop()}".strip(), [str(at) for at in range(len(names))]
        else:
            label = name or f"{length:,} rows"
        tables.append(Table(label, names, list(found.values()), has_header=not is_matrix))
    return tables


def _view(content: bytes) -> np.ndarray:
    """Without a copy, and without trusting the shape in the header."""
    stream = io.BytesIO(content)
    with reading(".npy file"):
        is_first = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        shape, is_fortran, dtype = read_header(stream)
        if not dtype.hasobject:
            flat = np.frombuffer(content, dtype, math.prod(shape), stream.tell())
            return flat.reshape(shape, order="F" if is_fortran else "C")
    raise InputError(
        "pickle",
        "The array holds pickled objects, which are never loaded. Save plain arrays of numbers.",
    )


def _columns(name: str, array: np.ndarray) -> dict[str, Cells]:
    array = np.squeeze(array)
    if array.dtype.kind in "Mm":
        ticks = array.astype(f"{array.dtype.kind}8[ns]")
        name = name_in_ns(name, is_date=array.dtype.kind == "M")
        array = np.ma.array(ticks.astype(np.int64), mask=np.isnat(ticks))
    if array.ndim == 3 and array.shape[1:] in ((3, 3), (3, 4), (4, 4)):  # a matrix for each sample
        array = array.reshape(len(array), -1)
    elif array.ndim == 2 and array.shape[0] < array.shape[1]:
        array = array.T
    if array.dtype.kind not in "iufUS" or not array.size:
        return {}
    if array.ndim == 2 and array.shape[1] <= _MOST_COLUMNS:
        return {f"{name}[{at}]": column for at, column in enumerate(array.T)}
    return {name: array} if array.ndim == 1 else {}
