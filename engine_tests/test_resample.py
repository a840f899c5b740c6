import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from engine_tests.rides import along, clock, run, upright, wave
from saccule_engine.core.timebase import LEAD_IN_TICKS, SAMPLE_S, SAMPLES_PER_TICK
from saccule_engine.telemetry import resample


def resampled(time_s, series):
    samples = resample.advance(resample.start(1), time_s, series[:, None].astype(np.float32))
    samples = samples[LEAD_IN_TICKS * SAMPLES_PER_TICK :, 0]
    return SAMPLE_S * np.arange(1, len(samples) + 1), samples


@given(st.floats(20, 3000), st.floats(0.02, 1), st.floats(0, 0.4))
def test_slow_motion_passes_at_any_rate_and_jitter(rate_hz, frequency_hz, jitter):
    time_s = clock(6, rate_hz)
    time_s[1:] += np.random.default_rng(0).uniform(-jitter, jitter, len(time_s) - 1) / rate_hz
    new_s, samples = resampled(time_s, wave(time_s, frequency_hz, 1))
    np.testing.assert_allclose(samples[20:], wave(new_s, frequency_hz, 1)[20:], atol=0.01)


@pytest.mark.parametrize("rate_hz", [250, 1000])
@pytest.mark.parametrize("frequency_hz", [20, 20.17, 39.8, 50, 50.17, 100.17])
def test_vibration_does_not_fold_into_the_sickness_band(rate_hz, frequency_hz):
    time_s = clock(60, rate_hz)
    _, samples = resampled(time_s, wave(time_s, frequency_hz, 5))
    slow = signal.sosfilt(signal.butter(4, 1, fs=1 / SAMPLE_S, output="sos"), samples)
    assert np.abs(slow[500:]).max() < 0.005


@pytest.mark.parametrize("frequency_hz", [20.17, 50.17])
def test_vibration_makes_nobody_sick(frequency_hz):
    result = run(upright(along("z", wave(clock(600, 400), frequency_hz, 5))), 400)
    assert result["summary"]["msi_percent"] < 0.001
