"""saccule.types, which may import nothing of the server's, says what the schemas say."""

from types import UnionType
from typing import Literal, TypeVar, Union, get_args, get_origin, get_type_hints, is_typeddict

import pytest
from pydantic import BaseModel

from saccule import types
from saccule_engine.comparison.answer import Comparison
from saccule_service.api.routes import batches, streams
from saccule_service.schemas import responses


def shape(kind, filling=None):
    """Field names and plain types, all the way down."""
    origin, inner = get_origin(kind) or kind, get_args(kind)
    if isinstance(kind, TypeVar):
        return filling
    if origin in (Union, UnionType):
        return {"or null": shape(inner[0])}
    if origin is tuple:
        return (list, shape(inner[0]))
    if origin is Literal:
        return type(inner[0])
    if is_typeddict(origin):
        filling = shape(inner[0]) if inner else None
        return {name: shape(each, filling) for name, each in get_type_hints(origin).items()}
    if isinstance(origin, type) and issubclass(origin, BaseModel):
        return {name: shape(field.annotation) for name, field in origin.model_fields.items()}
    return (origin, *map(shape, inner)) if inner else kind


def test_a_prediction_is_one_that_has_succeeded():
    served = shape(responses.Prediction)
    assert shape(types.Prediction) == served | {"result": served["result"]["or null"]}


def test_a_batch_has_all_its_pages():
    assert shape(types.Batch) | {"next_offset": shape(int | None)} == shape(batches.Batch)


@pytest.mark.parametrize(
    ("ours", "served"),
    [
        (types.Update, streams.StreamAnswer),
        (types.MinimalUpdate, streams.MinimalAnswer),
        (types.Forecast, streams.StreamForecast),
        (types.Cost, streams.StreamCost),
        (types.Budget, streams.StreamBudget),
        (types.Comparison, Comparison),
    ],
)
def test_the_other_answers(ours, served):
    assert shape(ours) == shape(served)
