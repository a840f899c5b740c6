"""A few floats with names, which Python and a kernel both read and change as attributes."""

from typing import TYPE_CHECKING, Any, ClassVar, Self, get_args, get_type_hints

import numpy as np
from numpy.typing import NDArray

Table = NDArray[Any]
"""An array of records of one kind."""


if TYPE_CHECKING:  # NumPy's stubs forbid the subclass, which its dtypes allow

    class _Void:
        dtype: np.dtype[Any]

        def item(self) -> tuple[Any, ...]: ...
        def __getitem__(self, name: str) -> Any: ...
        def __setitem__(self, name: str, value: Any) -> None: ...

else:
    _Void = np.void


class Record(_Void):
    """Annotate each field as `float`, or as `Annotated[Floats, shape]` for a small array.

    A record is a view on an array of floats, and is stored as that array. The order of its fields
    is therefore part of the stored format, and a new field goes at the end.
    """

    layout: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        shapes = {name: get_args(hint)[1:] for name, hint in hints.items() if name != "layout"}
        cls.layout = np.dtype((cls, [(name, "<f8", *shape) for name, shape in shapes.items()]))
        for name in shapes:
            if hasattr(np.void, name):
                raise TypeError(f"{cls.__name__}.{name} would hide an attribute that NumPy needs.")
            setattr(cls, name, _field(name))

    @classmethod
    def new(cls, **values: Any) -> Self:
        """Return a record that is zero except for these fields."""
        record: Self = cls.table(1)[0]
        for name, value in values.items():
            record[name] = value
        return record

    def copy(self) -> Self:
        record: Self = np.asarray(self).copy()[()]  # type: ignore[assignment]
        return record

    @classmethod
    def table(cls, rows: int) -> Table:
        return np.zeros(rows, cls.layout)


def _field(name: str) -> property:
    def change(record: Record, value: Any) -> None:
        record[name] = value

    return property(lambda record: record[name], change)
