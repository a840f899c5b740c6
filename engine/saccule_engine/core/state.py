"""What a stage remembers between chunks, with named fields, and how all of it is stored.

Each stage declares a `State`, and changes it in place. A stream's states are `Packed` as views on
one buffer, so that storing them, or undoing a refused chunk, is one copy.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import (
    Annotated,
    Any,
    Generic,
    NamedTuple,
    TypeVar,
    cast,
    dataclass_transform,
    get_type_hints,
)

import numpy as np
from numpy.typing import NDArray

from saccule_engine.core.record import Record
from saccule_engine.core.stored_arrays import NamedArrays, heading, listing, under

_Value = TypeVar("_Value")
_Root = TypeVar("_Root", bound="State")
_GROWS = "grows"
_ALIGNMENT = 8
_NUMBER_CODES = {int: "q", float: "d", bool: "?"}

Growing = Annotated[_Value, _GROWS]
"""Marks an array, or a dict of arrays, whose size varies. Replace it, and never change it."""


@dataclass_transform(eq_default=False, kw_only_default=True)
class State:
    """A field holds an array, a `Record`, a number, another state, a dict of these, or None.

    The fields' dotted paths are part of the stored format. A dict's keys take the place of its
    field's name in them, unless it is `Growing`.
    """

    def __init_subclass__(cls) -> None:
        dataclass(eq=False, kw_only=True, repr=False)(cls)


def copied(state: _Value) -> _Value:
    """Return a state that can be changed without changing this one."""
    given: Any = state
    if isinstance(given, (np.ndarray, Record)):
        return given.copy()  # type: ignore[return-value]
    if isinstance(given, State):
        twin: Any = object.__new__(type(given))
        vars(twin).update({name: copied(value) for name, value in vars(given).items()})
        return twin  # type: ignore[no-any-return]
    if isinstance(given, dict):
        return {name: copied(value) for name, value in given.items()}  # type: ignore[return-value]
    return state


def flattened(state: State) -> NamedArrays:
    """Return the state's arrays by their dotted names."""
    return {name: array for slot in _slots(state) for name, array in slot.arrays()}


def filled(state: _Root, stored: NamedArrays) -> _Root:
    """Put stored arrays into a state that has just been started, and return it.

    A field that was not stored keeps its first value. So do the rows and columns that an array
    has gained since an earlier format.
    """
    for slot in _slots(state):
        value, found = slot.value, stored.get(slot.path)
        if isinstance(value, dict):
            slot.replace(under(slot.path, stored))
        elif found is None:
            continue
        elif slot.is_loose:
            slot.replace(found if isinstance(value, np.ndarray) else type(value)(found.item()))
        else:
            target = _plain(value)
            found = found.ravel() if target.ndim == 1 else found  # a record's fields are in a row
            target[tuple(map(slice, found.shape))] = found
    return state


class Packed(Generic[_Root]):
    """A state whose arrays of fixed size have been moved onto one buffer.

    Pack it again after one of its inner states has been added or replaced.
    """

    def __init__(self, state: _Root) -> None:
        self.state = state
        slots = list(_slots(state))
        self._loose = [slot for slot in slots if slot.is_loose]
        self._growing = [slot for slot in self._loose if not slot.number_code]
        numbers = [slot for slot in self._loose if slot.number_code]
        self._numbers = [(slot.holder, slot.key) for slot in numbers]
        self._number_bytes = struct.Struct("<" + "".join(slot.number_code for slot in numbers))
        fixed = [(slot, _plain(slot.value)) for slot in slots if not slot.is_loose]
        # Arrays of whole words come first, so that all are aligned with no padding between them.
        fixed.sort(key=lambda pair: (pair[1].nbytes % _ALIGNMENT > 0, -pair[1].itemsize))
        self._buffer = np.frombuffer(bytearray().join(a.tobytes() for _, a in fixed), np.uint8)
        at = 0
        for slot, array in fixed:
            value = slot.value
            view = np.ndarray(value.shape or 1, value.dtype, self._buffer, at)
            slot.replace(view[0] if isinstance(value, Record) else view)
            at += array.nbytes
        fixed += [(slot, np.zeros(1, slot.number_code)) for slot in numbers]
        names = tuple(slot.path for slot, _ in fixed)
        self._listed = listing(names, tuple((array.dtype, array.shape) for _, array in fixed))

    def dump(self) -> bytes:
        """Return bytes that `load_arrays` reads."""
        numbers = self._number_bytes.pack(*[holder[key] for holder, key in self._numbers])
        growing = {name: array for slot in self._growing for name, array in slot.arrays()}
        head = heading(growing, self._listed)
        return b"".join(
            [head, self._buffer.data, numbers, *map(np.ndarray.tobytes, growing.values())]
        )

    def snapshot(self) -> "Snapshot":
        return Snapshot(self._buffer.copy(), [slot.holder[slot.key] for slot in self._loose])

    def restore(self, snapshot: "Snapshot") -> None:
        self._buffer[:] = snapshot.buffer
        for slot, value in zip(self._loose, snapshot.loose, strict=True):
            slot.replace(value)


class Snapshot(NamedTuple):
    buffer: NDArray[np.uint8]
    loose: list[Any]


class _Slot(NamedTuple):
    """One field that is not a state itself."""

    path: str
    holder: dict[str, Any]
    key: str
    is_loose: bool  # it is replaced, not changed, so it cannot be a view
    number_code: str = ""  # for `struct`, if it is a plain number

    @property
    def value(self) -> Any:
        return self.holder[self.key]

    def replace(self, value: Any) -> None:
        self.holder[self.key] = value

    def arrays(self) -> list[tuple[str, NDArray[Any]]]:
        value = self.holder[self.key]
        if isinstance(value, dict):
            return [(f"{self.path}.{name}", array) for name, array in value.items()]
        return [(self.path, _plain(value))]


def _slots(node: State | dict[Any, Any], prefix: str = "") -> Iterator[_Slot]:
    holder, loose = (
        (node, {}) if isinstance(node, dict) else (vars(node), _loose(cast(Any, type(node))))
    )
    for key, value in holder.items():
        if key in loose:
            yield _Slot(prefix + key, holder, key, True, loose[key])
        elif isinstance(value, State):
            yield from _slots(value, f"{prefix}{key}.")
        elif isinstance(value, dict):
            yield from _slots(value, prefix)
        elif value is not None:
            yield _Slot(prefix + key, holder, key, False)


@cache
def _loose(kind: Any) -> dict[str, str]:
    """Return the fields that are growing or are numbers, each with its `number_code`."""
    return {
        name: _NUMBER_CODES.get(hint, "")
        for name, hint in get_type_hints(kind, include_extras=True).items()
        if hint in _NUMBER_CODES or _GROWS in getattr(hint, "__metadata__", ())
    }


def _plain(value: Any) -> NDArray[Any]:
    """Return a field as an array of plain numbers, which shares its memory if it has any."""
    if isinstance(value, Record):
        return np.asarray(value).reshape(1).view(np.float64)
    if not isinstance(value, np.ndarray):
        return np.array([value])
    return value.view(np.float64).reshape(len(value), -1) if value.dtype.names else value
