"""The quick way through long JSON arrays gives just what pydantic gives."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from saccule_service.schemas.requests import PredictionRequest
from saccule_service.schemas.series import validate_json

NUMBERS = np.random.default_rng(0).normal(0, 1, 4000) * 10.0 ** np.arange(-20, 20).repeat(100)
MOTION = {"time_s": list(range(4000)), "acceleration": {"x": NUMBERS.tolist(), "z": [9.8] * 4000}}
BODY = json.dumps({"motion": MOTION})


def outcome(validate, body):
    try:
        arrays = validate(body.encode()).motion.arrays()
    except ValidationError as error:
        first = error.errors()[0]  # a fault in the JSON is found in a piece, or in the outline
        return "not JSON" if first["type"] == "json_invalid" else (first["type"], first["loc"])
    return {name: array.tolist() for name, array in arrays.items()}


def assert_same(body):
    quick = outcome(lambda text: validate_json(PredictionRequest, text), body)
    assert quick == outcome(PredictionRequest.model_validate_json, body)


@pytest.mark.parametrize("indent", [None, 2])
def test_long_arrays_never_become_lists(indent):
    body = json.dumps({"motion": MOTION}, indent=indent)
    request = validate_json(PredictionRequest, body.encode())
    assert isinstance(request.motion.acceleration.x, np.ndarray)
    assert_same(body)


@settings(max_examples=150)
@given(
    st.floats(0, 1),
    st.integers(0, 30),
    st.sampled_from(
        [*'[]{}",:-.e\\', "true", "null", '"1"', "[1]", "NaN", "1e999", "9" * 30, '],"y":[', "01"]
    ),
)
def test_a_mangled_body_gets_the_same_answer(share, cut, splinter):
    at = BODY.find(" ", int(share * (len(BODY) - 10)))
    assert_same(BODY[:at] + splinter + BODY[at + cut :])
    assert_same(BODY[:at] + splinter + "," + BODY[at:])


@pytest.mark.parametrize("before_the_edge", [-1, 0, 1, 5, 12, 70])
def test_an_array_that_opens_at_the_edge_of_a_piece_is_found(before_the_edge):
    head, tail = BODY.split('"time_s"')
    body = head.ljust(2**18 - before_the_edge) + '"time_s"' + tail
    assert isinstance(validate_json(PredictionRequest, body.encode()).motion.time_s, np.ndarray)
    assert_same(body)
