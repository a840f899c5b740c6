"""The same calls on a server and in this process give the same answers and errors."""

import subprocess
import sys

import numpy as np
import pytest

import saccule
from api_tests.calls import EXAMPLE, PLAIN, sliced, slow_ride, swell
from api_tests.clients.inputs import nameless_csv, swell_csv, write_rides

IMU = {"sample_rate_hz": 10, **PLAIN}
NAMELESS = ("nameless.csv", nameless_csv())


@pytest.fixture
def both(served):
    with saccule.Client(served.url) as client, saccule.Local() as local:
        yield client, local


@pytest.fixture(params=["Client", "Local"])
def model(request, both):
    return both[request.param == "Local"]


def without_ids(answer):
    if isinstance(answer, dict):
        return {k: without_ids(v) for k, v in answer.items() if k not in ("id", "cached")}
    return list(map(without_ids, answer)) if isinstance(answer, list) else answer


def streamed(model, _):
    motion = swell(20)
    with model.stream(motion=IMU, options={"seed": 3}) as stream:
        answers = [stream.send(motion=sliced(motion, 0, 5))]
        answers += [stream.send(motion=sliced(motion, 5, 100))]
        with pytest.raises(saccule.InputError) as caught:
            stream.send(motion={"acceleration": {"x": [0], "z": [9.8, 9.8]}})
        answers += [stream.forecast([{"motion": swell(peak=peak)} for peak in (2, 0.5)])]
        answers += [stream.send(motion=sliced(motion, 100, None))]
    return [*answers, stream.close(), dict(caught.value.problem)]


def kept(model, _):
    name = model.predict(EXAMPLE, keep_motion=True)["id"]
    return [model.detail(name, start_s=at, end_s=at + 1) for at in (7, 200, 0, 299.5)]


CALLS = {
    "arrays": lambda model, _: model.predict(
        motion={**IMU, "acceleration": {"z": np.array(swell()["acceleration"]["z"])}}
    ),
    "a file": lambda model, _: model.predict(EXAMPLE, options={"window_s": 5, "seed": 2}),
    "a camera": lambda model, _: model.predict(virtual_files=[("camera.csv", swell_csv())]),
    "a folder": lambda model, folder: model.batch(folder),
    "items": lambda model, _: model.batch(
        items=[{"name": "a", "motion": swell()}, {"motion": swell(0.5)}, {"motion": {"what": 1}}]
    ),
    "a stream": streamed,
    "spikes": kept,
}


@pytest.mark.parametrize("name", CALLS)
def test_the_answers_are_equal(both, name, tmp_path):
    folder = write_rides(tmp_path / "rides")
    remote, local = (without_ids(CALLS[name](model, folder)) for model in both)
    assert local == remote


def after_closing(model):
    stream = model.stream(motion=IMU)
    stream.close()
    stream.send(motion=sliced(swell(), 0, 10))


REFUSALS = {
    "no motion": lambda model: model.predict(),
    "NaN": lambda model: model.predict(motion={**IMU, "acceleration": {"z": [np.nan] * 20}}),
    "an option": lambda model: model.predict(EXAMPLE, options={"afferents": 100_000}),
    "a file": lambda model: model.predict(NAMELESS),
    "many files": lambda model: model.predict(*[NAMELESS] * 33),
    "no items": lambda model: model.batch(items=[]),
    "a stream's option": lambda model: model.stream(options={"window_s": 0.07}),
    "a closed stream": after_closing,
    "a stretch": lambda model: model.detail(
        model.predict(motion=swell(), keep_motion=True)["id"], start_s=50, end_s=51
    ),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_the_errors_are_equal(both, name):
    errors = []
    for model in both:
        with pytest.raises(saccule.ApiError) as caught:
            REFUSALS[name](model)
        errors.append((caught.type, caught.value.problem))
    assert errors[0] == errors[1]


def test_a_file_that_cannot_be_read_offers_its_columns(model):
    with pytest.raises(saccule.InputError, match="No header says") as caught:
        model.predict(NAMELESS)
    motion = {"sample_rate_hz": 10, "columns": {"acceleration.z": caught.value.columns[4]}}
    assert model.predict(NAMELESS, motion=motion)["result"]["input"]["acceleration_unit"] == "g"


def test_progress_rises_to_one_and_a_deadline_ends_the_work(model):
    heard = []
    model.batch(items=[{"motion": swell(peak=peak)} for peak in (1, 2)], on_progress=heard.append)
    assert (heard, heard[-1]) == (sorted(heard), 1)
    with pytest.raises(saccule.DeadlineError, match="Raise wait_s"):
        model.predict(**slow_ride(), wait_s=0.1)


def test_slips_name_their_cure(model, tmp_path):
    with pytest.raises(TypeError, match="samples by keyword"):
        model.predict(swell())
    with pytest.raises(TypeError, match="in brackets"):
        model.predict(virtual_files="camera.csv")
    with pytest.raises(FileNotFoundError, match="no files in"):
        model.batch(tmp_path)


def test_local_loads_no_server():
    script = f"import sys, saccule; saccule.Local().predict({str(EXAMPLE)!r}); print(*sys.modules)"
    imported = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert imported & {"numba", "redis", "celery", "fastapi"} == {"numba"}
