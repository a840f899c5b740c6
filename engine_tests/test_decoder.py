import numpy as np
import pytest

from engine_tests.rides import along, clock, run, upright, vectors, wave
from saccule_engine.core.gravity import G

RATE_HZ = 200


def sine(axis, frequency_hz, peak_g):
    return lambda time_s: along(axis, wave(time_s, frequency_hz, peak_g * G))


def broadband(top_hz, rms_g):
    generator = np.random.default_rng(3)
    frequency_hz = generator.uniform(0.03, top_hz, (3, 60))
    phase = generator.uniform(0, 2 * np.pi, (3, 60))

    def motion(time_s):
        waves = np.sin(2 * np.pi * frequency_hz * time_s[:, None, None] + phase)
        return rms_g * G / np.sqrt(30) * waves.sum(axis=2)

    return motion


REST = sine("z", 1, 0)


def decode(motion, seconds=60, window_s=0.05, **options):
    """The error and the posterior's sd in G, [window, axis]."""
    result = run(upright(motion(clock(seconds, RATE_HZ))), RATE_HZ, window_s=window_s, **options)
    midpoints = upright(motion(clock(seconds, RATE_HZ) + 0.5 / RATE_HZ))
    truth = midpoints.reshape(-1, round(window_s * RATE_HZ), 3).mean(axis=1)
    return (vectors(result, "acceleration") - truth) / G, vectors(result, "posterior_sd") / G


def rms(error):
    """Of the whole error vector, which is stricter than of one axis."""
    return np.sqrt((error**2).sum(axis=1).mean())


def test_error_at_rest():
    error, _ = decode(REST)
    assert 0 < rms(error) < 0.012


@pytest.mark.parametrize("axis", "xz")
@pytest.mark.parametrize("frequency_hz", [0.1, 0.3, 1])
def test_error_in_motion(axis, frequency_hz):
    error, _ = decode(sine(axis, frequency_hz, 0.5))
    assert rms(error) < 0.025


@pytest.mark.parametrize("window_s", [0.05, 1.0])
@pytest.mark.parametrize(
    "motion",
    [REST, sine("z", 0.17, 0.3), sine("z", 1, 0.5), sine("y", 0.6, 0.5), sine("x", 2.5, 0.3),
     broadband(1, 0.15), broadband(4, 0.1)],
    ids=["rest", "swell", "1 Hz", "sway", "2.5 Hz", "broadband to 1 Hz", "broadband to 4 Hz"],
)  # fmt: skip
def test_the_95_percent_band_holds_the_truth(motion, window_s):
    error, sd = decode(motion, 60 if window_s < 1 else 600, window_s)
    assert 0.90 <= np.mean(np.abs(error) < 1.96 * sd) <= 0.98


def test_more_afferents_narrow_the_posterior_and_the_error():
    runs = [decode(sine("z", 0.3, 0.2), 10, afferents=n) for n in (12, 32, 128, 1024, 20_000)]
    assert np.all(np.diff([sd.mean() for _, sd in runs]) < 0)
    assert np.all(np.diff([rms(error) for error, _ in runs]) < 0)


@pytest.mark.parametrize("afferents", [12, 128, 20_000])
def test_the_posterior_is_finite_at_4_g(afferents):
    error, sd = decode(sine("z", 0.5, 4), 6, afferents=afferents)
    assert np.all((sd > 0) & (sd < 10))
    assert rms(error) < 0.5


def test_surprise_rises_with_frequency():
    def surprise(frequency_hz):
        force = upright(sine("z", frequency_hz, 0.5)(clock(30)))
        return np.mean(run(force)["windows"]["surprise_nats"])

    assert 0 < surprise(0.17) < surprise(1) < surprise(2.5)
