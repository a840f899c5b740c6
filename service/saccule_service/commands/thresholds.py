"""`saccule predict --fail-above`."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, Self, get_args

from pydantic import BaseModel

from saccule_engine.core.errors import InputError, quoted
from saccule_service.commands.flags import fail


class Threshold(NamedTuple):
    field: str
    limit: float

    @classmethod
    def parsed(cls, text: str) -> Self:
        from saccule_engine.results.summary import Summary  # it loads numba

        field, _, limit = (word.strip() for word in text.partition("="))
        if field not in (known := list(_number_fields(Summary))):
            fail(f"--fail-above knows no field {quoted(field)}. Use one of {', '.join(known)}.", 2)
        try:
            number = float(limit)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            fail(f"--fail-above needs a number, as in {field}=5, but got {quoted(text)}.", 2)
        return cls(field, number)

    def breach(self, summary: dict[str, Any]) -> str | None:
        value: Any = summary
        for name in self.field.split("."):
            if (
                value := value.get(name)
            ) is None:  # a build must not pass on a figure that is absent
                raise InputError("no_figure", f"--fail-above: this ride has no {self.field}.")
        is_over = value > self.limit
        return f"{self.field} is {value:g}, over the limit of {self.limit:g}." if is_over else None


def _number_fields(model: type[BaseModel]) -> Iterator[str]:
    for name, field in model.model_fields.items():
        kind = field.annotation
        kind = get_args(kind)[0] if type(None) in get_args(kind) else kind
        if kind in (float, int):
            yield name
        elif isinstance(kind, type) and issubclass(kind, BaseModel):
            yield from (f"{name}.{inner}" for inner in _number_fields(kind))
