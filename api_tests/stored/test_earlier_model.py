"""Streams and profiles keep their meaning, though the model's constants have changed.

The samples are synthetic streams that commit 048a000 ran for 20 min of a sine of 0.3 Hz and
1.5 m/s^2, along x with two ratings and along z with none.
"""

import base64
import json
import lzma

import numpy as np
import pytest

from api_tests.stored import snapshot
from engine_tests.streams import advanced
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source
from saccule_workers.store.streams import StoredStream

STORED = json.loads(
    lzma.decompress((snapshot.FOLDER / "format_2_long_streams.json.xz").read_bytes())
)


def sine(axis, peak, from_s, to_s):
    time_s = np.arange(10 * from_s, 10 * to_s) / 10
    arrays = {f"acceleration.{name}": 0 * time_s + G * (name == "z") for name in "xyz"}
    arrays[f"acceleration.{axis}"] += peak * np.sin(2 * np.pi * 0.3 * time_s)
    return Source(Declared(), arrays=arrays)


def reopened(axis):
    reply = [b"2", b"", STORED[axis]["record"].encode(), base64.b64decode(STORED[axis]["state"])]
    return StoredStream.load("id", reply).stream


@pytest.mark.parametrize("axis", STORED)
def test_a_stream_goes_on_from_its_misc_and_its_shares_do_not_fall(axis):
    before = STORED[axis]["summary"]
    _, answer = advanced(reopened(axis), sine(axis, 0.0, 1200, 1800), Limits())
    windows = answer["windows"]
    assert windows["misc"][0] == pytest.approx(before["misc"], abs=0.15)
    assert windows["misc"][-1] < before["misc"] / 3
    for share in ("nausea_percent", "msi_percent"):
        assert windows[share].min() >= np.float32(before[share]) > 1
    assert "model_changed" in [warning["code"] for warning in answer["warnings"]]


def test_a_released_profile_predicts_the_misc_that_it_did():
    options = Options(rider={"profile": STORED["x"]["summary"]["rider_profile"]})
    stream = Stream.opened({"motion": reopened("x").record.feeds["motion"].declared}, options)
    _, answer = advanced(stream, sine("x", 1.2, 0, 1200), Limits())
    assert answer["summary"]["misc"] == pytest.approx(STORED["x"]["next_ride_misc"], rel=0.15)
