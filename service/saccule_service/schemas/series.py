"""Large JSON bodies, in bounded time and memory.

Arrays of samples are set aside, and go to NumPy in pieces with no Python float for each. pydantic
sees only the outline that is left, which must be small: it holds Python's lock while it parses.
"""

import contextlib
import re
import secrets
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self, TypeVar

import numpy as np
import orjson
from pydantic import AfterValidator, BaseModel, Field, TypeAdapter, ValidationError, ValidationInfo
from pydantic_core import InitErrorDetails, PydanticCustomError

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.schema import UserModel
from saccule_engine.telemetry.recording import ROLES

try:
    import simdjson
except ImportError:  # it has no wheel for the newest Python, where pydantic reads the pieces
    simdjson = None  # type: ignore[assignment]

Model = TypeVar("Model", bound=BaseModel)
RIGHT_SHAPE = (
    'Send one list for each axis, as in {"motion": {"time_s": [0, 0.1], "acceleration": '
    '{"x": [0, 0.2], "z": [9.8, 9.7]}}}. Or send a list of records as a file: '
    "curl -F file=@ride.json."
)
_SMALL_BODY_BYTES = 2**16  # pydantic takes these whole
_PIECE_BYTES = 2**18
# An outline's quotes and brackets, and its commas. A batch of 1,000 rides has a tenth as many.
_MOST_MARKS, _MOST_VALUES = 600_000, 200_000
_NAMES = "|".join({"time_s", *(role.rpartition(".")[2] for role in ROLES)})
_OPENING = re.compile(rf'"(?:{_NAMES})"\s{{0,9}}:\s{{0,9}}\['.encode())
_LONGEST_OPENING = 64
_MARKS = b'"', b"[", b"{"
_TICKET = re.compile(rb"\[(\d{15,16})\]")
_Numbers = Annotated[list[float], Field(fail_fast=True)]
_NUMBERS = TypeAdapter(_Numbers, config=UserModel.model_config)


class Outline:
    """A body with a ticket in place of each array of samples."""

    def __init__(self, body: bytes, *, room: int = 1) -> None:
        """`room` multiplies the limits on the outline."""
        self.whole, self._spans = body, dict[float, tuple[int, int]]()
        self._given: Mapping[float, Floats] = {}
        self._parser: Any = None
        self.json = body
        if len(body) > _SMALL_BODY_BYTES:
            self.json = b"".join(self._pieces(room * _MOST_MARKS))
            _check_size(self.json.count(b","), room * _MOST_VALUES)

    @classmethod
    def of_arrays(cls, json: bytes, arrays: Mapping[float, Floats]) -> Self:
        """Take a body whose arrays a caller in this process has already replaced by tickets."""
        outline = cls(json)
        outline._given = arrays
        return outline

    def count(self, field: str) -> int:
        """Return the length of a list at the top of the body, or 0 if there is none."""
        with contextlib.suppress(ValueError, LookupError, TypeError):
            found = orjson.loads(self.json)[field]
            return len(found) if isinstance(found, list) else 0
        return 0

    def with_arrays(self, json: bytes) -> bytes:
        """Put the arrays back into JSON that was made from the outline."""

        def array(ticket: re.Match[bytes]) -> bytes:
            span = self._spans.get(int(ticket[1]))
            return self.whole[span[0] - 1 : span[1] + 1] if span else ticket[0]

        return _TICKET.sub(array, json) if self._spans else json

    def array(self, ticket: float) -> Floats | None:
        if ticket not in self._spans:
            return self._given.get(ticket)
        body, (begin, end) = self.whole, self._spans[ticket]
        if end - begin <= _PIECE_BYTES:
            return self._numbers(body[begin - 1 : end + 1], 0)
        numbers, done = np.empty(body.count(b",", begin, end) + 1), 0
        while begin <= end:
            cut = body.find(b",", min(begin + _PIECE_BYTES, end), end)
            cut = end if cut < 0 else cut
            piece = self._numbers(b"[%b]" % body[begin:cut], done)
            numbers[done : done + len(piece)] = piece
            begin, done = cut + 1, done + len(piece)
        return numbers

    def _numbers(self, piece: bytes, first_index: int) -> Floats:
        if simdjson:
            self._parser = self._parser or simdjson.Parser()
            with contextlib.suppress(ValueError, TypeError, RuntimeError):
                parsed: Any = self._parser.parse(piece)
                if len(parsed):
                    return np.frombuffer(parsed.as_buffer(of_type="d"))
        return _checked_numbers(piece, first_index)

    def _pieces(self, most_marks: int) -> Iterator[bytes | memoryview]:
        """The search goes a piece at a time, so that a body of the wrong shape stops it early."""
        body, view, first_ticket = self.whole, memoryview(self.whole), 2**51 + secrets.randbits(50)
        copied = searched = marks = 0
        while searched < len(body):
            opening = _OPENING.search(body, searched, searched + _PIECE_BYTES + _LONGEST_OPENING)
            begin = end = opening.end() if opening else searched + _PIECE_BYTES
            if opening and (end := body.find(b"]", begin)) < 0:
                begin = end = len(body)
            is_flat = max([body.find(mark, begin, end) for mark in _MARKS]) < 0
            for mark in _MARKS:
                marks += body.count(mark, searched, begin if is_flat else end)
            _check_size(marks, most_marks)
            searched = end
            if is_flat and body.find(b",", begin, end) > 0:
                ticket = first_ticket + len(self._spans)
                self._spans[ticket] = begin, end
                yield from (view[copied:begin], b"%d" % ticket)
                copied = end
        yield view[copied:]


def _check_size(count: int, most: int) -> None:
    if count > most:
        raise InputError(
            "invalid_request",
            "The body has too many objects, texts or numbers outside its lists of samples. "
            f"{RIGHT_SHAPE} Split a large batch.",
        )


def _checked_numbers(piece: bytes, first_index: int) -> Floats:
    try:
        # A piece is empty only where a comma has no number after it.
        return as_array(_NUMBERS.validate_json(piece if piece[1:-1].strip() else b"[,]"))
    except ValidationError as error:
        first = error.errors(include_input=False)[0]
        message = first["msg"].partition(" at line")[0]  # which counts within the piece
        details = InitErrorDetails(
            type=PydanticCustomError(first["type"], message),
            loc=tuple(first_index + int(index) for index in first["loc"]),
            input=None,
        )
        raise ValidationError.from_exception_data("Series", [details]) from None


def _put_back(series: list[float], info: ValidationInfo) -> Any:
    array = info.context.array(series[0]) if info.context and len(series) == 1 else None
    return series if array is None else array


Series = Annotated[_Numbers, AfterValidator(_put_back)]


def as_array(series: list[float] | Floats) -> Floats:
    return series if isinstance(series, np.ndarray) else np.fromiter(series, float, len(series))


def validate_json(model: type[Model], json: bytes | str | Outline) -> Model:
    """Accept just what `model.model_validate_json` accepts, unless the outline is too large."""
    if isinstance(json, str):
        return model.model_validate_json(json)
    outline = json if isinstance(json, Outline) else Outline(json)
    return model.model_validate_json(outline.json, context=outline)
