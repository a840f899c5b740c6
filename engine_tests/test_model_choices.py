"""Each selectable model inside the whole pipeline."""

import subprocess
import sys
from itertools import pairwise
from typing import get_args

import numpy as np
import orjson
import pytest
from pydantic import ValidationError

from engine_tests.rides import (
    PLAIN,
    along,
    clock,
    codes,
    named,
    read,
    result_of,
    upright,
    vectors,
    wave,
)
from engine_tests.streams import advanced
from engine_tests.test_decoder import decode, rms, sine
from engine_tests.test_pipeline import JITTERY, in_chunks
from saccule_engine.afferents.models import SPIKING
from saccule_engine.catalogue import catalogue
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.state import Packed, copied, flattened
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.perception.likelihoods import LIKELIHOODS
from saccule_engine.pipeline import Pipeline
from saccule_engine.predict import predict
from saccule_engine.results.report import as_json
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source

STAGES = ("spiking", "decoder", "velocity_storage", "tilt")
MODELS = [
    {stage: name}
    for stage in STAGES
    for name in get_args(Options.model_fields[stage].annotation)
    if name != getattr(Options(), stage)
]
AFFERENTS = [{"irregular_share": 0.0}, {"irregular_share": 1.0}, {"noise_scale": 4.0}]


def label(choice):
    return " ".join(f"{name}={value}" for name, value in choice.items())


@pytest.mark.parametrize("choice", MODELS + AFFERENTS, ids=label)
def test_windows_are_identical_wherever_chunks_are_cut(choice):
    options = Options(window_s=0.35, afferents=20, **choice)
    cuts = [0, 1, 1, 24, *np.random.default_rng(len(label(choice))).integers(0, 300, 6)]
    whole, cut = in_chunks(JITTERY, [], options), in_chunks(JITTERY, cuts, options)
    for name, column in whole.items():
        assert len(column) == 18
        assert np.all(np.isfinite(column))
        np.testing.assert_array_equal(cut[name], column, name)


@pytest.mark.parametrize("choice", MODELS, ids=label)
def test_a_stream_gives_the_windows_of_the_whole_ride(choice):
    options, time_s = Options(window_s=0.25, afferents=12, **choice), clock(3)
    arrays = named("acceleration", upright(along("z", wave(time_s, 0.7, 2))))
    arrays |= named("angular_velocity", along("x", wave(time_s, 0.4, 0.3)))
    declared = Declared(sample_rate_hz=50, angular_velocity_unit="rad/s", **PLAIN)
    stream = Stream.opened({"motion": declared}, options)
    answers = []
    for begin, end in pairwise([0, 0, 7, 61, 61, 62, 150]):
        samples = Source(declared, arrays={name: a[begin:end] for name, a in arrays.items()})
        stream, answer = advanced(stream, samples, Limits())
        answers.append(answer)
    answers = [orjson.loads(as_json(each)) for each in (*answers, stream.close(Limits()))]
    whole = orjson.loads(predict(Source(declared, arrays=arrays).read(Limits()), options))
    for column in ("acceleration", "posterior_sd", "perceived_translation"):
        streamed = np.concatenate([vectors(answer, column) for answer in answers])
        assert streamed.shape == (12, 3)
        np.testing.assert_array_equal(streamed, vectors(whole, column), column)
    assert "uncalibrated_model" in codes(answers[-1])


@pytest.mark.parametrize("choice", MODELS, ids=label)
def test_a_saved_state_can_be_run_on_twice_and_keeps_its_shapes(choice):
    pipeline = Pipeline(Options(afferents=12, **choice), JITTERY.reading.layout)
    packed = Packed(saved := pipeline.start())
    pipeline.advance(saved, JITTERY.motion[:50])
    stored, snapshot, first = packed.dump(), packed.snapshot(), copied(saved)
    pipeline.advance(first, JITTERY.motion[50:100])
    assert packed.dump() == stored
    pipeline.advance(saved, JITTERY.motion[50:100])
    assert stored != packed.dump() == Packed(first).dump()
    packed.restore(snapshot)
    assert packed.dump() == stored
    first = flattened(first)
    for name, array in flattened(pipeline.start()).items():
        assert name.startswith("resample.") or first[name].shape == array.shape, name


@pytest.mark.parametrize("choice", MODELS + AFFERENTS, ids=label)
def test_every_choice_changes_the_result_and_warns(choice):
    result = result_of(JITTERY, **choice)
    assert result["windows"] != result_of(JITTERY)["windows"]
    warning = result["warnings"][codes(result).index("uncalibrated_model")]
    assert label(choice).replace("=", " is ") in warning["message"]
    assert ("vertical_only" in codes(result)) == ("decoder" in choice)


def test_the_default_model_does_not_warn():
    assert "uncalibrated_model" not in codes(result_of(JITTERY, seed=4, window_s=2.0))


@pytest.mark.parametrize(
    ("choice", "most_error_g"),
    [
        ({"spiking": "poisson"}, 0.09),
        ({"spiking": "exwald"}, 0.01),
        ({"spiking": "exwald", "noise_scale": 4.0}, 0.035),
        ({"spiking": "hodgkin-huxley"}, 0.055),
        ({"spiking": "reniers-lif"}, 0.007),
        ({"noise_scale": 0.25}, 0.0015),
        ({"noise_scale": 4.0}, 0.02),
        ({"irregular_share": 1.0}, 0.012),
    ],
    ids=str,
)
def test_the_posterior_stays_honest(choice, most_error_g):
    error, sd = decode(sine("z", 1, 0.5), 20, **choice)
    assert rms(error) < most_error_g
    assert 0.92 <= np.mean(np.abs(error) < 1.96 * sd) <= 0.985


@pytest.mark.parametrize("number", range(6))
def test_the_thesis_decoders_follow_vertical_motion(number):
    error, _ = decode(sine("z", 1, 0.5), 5, decoder=f"reniers-{number}")
    assert rms(error) < 0.13  # against 0.35 for an estimate that stood still


def test_a_thesis_decoder_is_best_at_its_stated_frequency():
    def error_g(stated_hz):
        options = {"decoder": "reniers-2", "decoder_frequency_hz": stated_hz}
        return rms(decode(sine("z", 1, 0.5), 10, **options)[0])

    assert error_g(1.0) < 0.7 * min(error_g(0.0), error_g(20.0))


@pytest.mark.parametrize(
    "setting",
    [{"decoder_window_s": 0.02}, {"decoder_window_s": 0.5}, {"decoder_alpha": 0.1}],
    ids=label,
)
def test_a_thesis_decoder_takes_its_window_and_alpha(setting):
    usual = {"decoder": "reniers-4", "afferents": 12}
    options = Options(**usual, **setting)
    whole, cut = (in_chunks(JITTERY, cuts, options) for cuts in ([], [0, 1, 24, 90, 97]))
    for name, column in whole.items():
        np.testing.assert_array_equal(cut[name], column, name)
    assert (
        result_of(JITTERY, **usual, **setting)["windows"] != result_of(JITTERY, **usual)["windows"]
    )


@pytest.mark.parametrize("name", SPIKING)
def test_spike_times_come_for_every_spiking_model(name):
    span = {"start_s": 1.0, "end_s": 3.0}
    detail = result_of(JITTERY, spiking=name, afferents=20, irregular_share=0.5, detail=span)
    afferents = detail["detail"]["afferents"]
    assert [each["kind"] for each in afferents] == 10 * ["regular"] + 10 * ["irregular"]
    times_s = np.concatenate([each["spike_times_s"] for each in afferents])
    assert 1 <= times_s.min() < times_s.max() <= 3
    assert 60 < times_s.size / (20 * 2) < 100


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"spiking": "poisson", "noise_scale": 2.0}, "set spiking to lif or exwald"),
        ({"decoder_frequency_hz": 2.0}, "choose a reniers decoder"),
        ({"decoder_window_s": 0.1}, "choose a reniers decoder"),
        ({"decoder": "reniers-3", "decoder_alpha": 0.1}, "reniers-4 or reniers-5"),
        ({"decoder": "reniers-1", "irregular_share": 1.0}, "lower irregular_share"),
        ({"spiking": "izhikevich"}, "'hodgkin-huxley' or 'reniers-lif'"),
    ],
)
def test_options_that_cannot_work_name_the_cure(options, words):
    with pytest.raises(ValidationError, match=words):
        Options(**options)


def test_the_catalogue_lists_every_choice_with_its_cost():
    models = catalogue().models
    assert [{m.stage: m.name} for m in models if not m.default] == MODELS
    assert all(model.cost == 1 for model in models if model.default)
    assert LIKELIHOODS.keys() == SPIKING.keys()


def test_cost_is_per_afferent():
    assert Options(afferents=12).cost == Options(afferents=2000).cost == 1
    assert Options(spiking="exwald", afferents=2000).cost == Options(spiking="exwald").cost
    few, many = (Options(tilt="eliasmith", afferents=count) for count in (128, 256))
    assert many.slowdown == pytest.approx(few.slowdown + 1)


def test_cost_counts_towards_the_caps_and_shortens_the_chunks():
    costly = Options(spiking="hodgkin-huxley")
    Limits().check_work(7200, Options())
    with pytest.raises(InputError, match="cheaper models"):
        Limits().check_work(7200, costly)
    with pytest.raises(InputError, match="times as slow"):
        Limits().check_options(Options(spiking="hodgkin-huxley", afferents=4000))
    ride = read({"acceleration.z": wave(clock(600, 10), 0.2, 1)}, sample_rate_hz=10)
    pipeline = Pipeline(costly, ride.reading.layout)
    assert next(pipeline.run(pipeline.start(), ride.motion)).until_s < 3


def test_the_default_pipeline_loads_no_other_model():
    code = (
        "import sys, saccule_engine.predict as p; p.Pipeline(p.Options(), ('force',));"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "saccule_engine.afferents.lif" in loaded
    for word in ("exwald", "hodgkin", "renewal", "grid.decoder", "particle", "network", "experim"):
        assert not [name for name in loaded.split() if name.startswith("saccule") and word in name]
