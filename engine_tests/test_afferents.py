import numpy as np
import pytest

from benchmarks.euler import euler_spikes
from engine_tests.rides import along, clock, wave
from saccule_engine.afferents.lif import LifPopulation
from saccule_engine.afferents.nerve import Nerve
from saccule_engine.afferents.parameters import IRREGULAR, KINDS, REGULAR, SATURATION
from saccule_engine.afferents.siegert import current_for_rate_na, mean_rate_hz
from saccule_engine.afferents.trains import spike_trains
from saccule_engine.afferents.tuning import population_sizes, preferred_directions
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import SAMPLE_S
from saccule_engine.options import Options

each_kind = pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)


def our_spikes(kind, drive_hz, neurons):
    directions = np.tile([[1.0], [0], [0]], neurons)
    population = LifPopulation(kind.membrane, directions, seed=0, stream=0)
    return spike_trains(population.fire(population.start(), along("x", drive_hz))[:, :neurons])


def rate_and_cv(trains):
    intervals = np.concatenate([np.diff(train[train > 0.2]) for train in trains])
    assert intervals.size > 1000
    return 1 / intervals.mean(), intervals.std() / intervals.mean()


@each_kind
def test_resting_rate_is_79(kind):
    rate_hz, _ = rate_and_cv(our_spikes(kind, np.zeros(1000), 32))
    assert rate_hz == pytest.approx(79, abs=2)


def test_irregular_afferents_are_far_less_regular():
    _, regular = rate_and_cv(our_spikes(REGULAR, np.zeros(500), 16))
    _, irregular = rate_and_cv(our_spikes(IRREGULAR, np.zeros(500), 16))
    assert regular < 0.05 < 0.2 < irregular


@each_kind
@pytest.mark.parametrize(
    "drive_hz",
    [*(np.full(1000, level) for level in (-45.0, 0.0, 45.0, 90.0)), wave(clock(10, 100), 1, 40)],
    ids=["-45", "rest", "+45", "+90", "sine"],
)
def test_rate_and_cv_agree_with_euler(kind, drive_hz):
    rate_hz, cv = rate_and_cv(our_spikes(kind, drive_hz, 32))
    euler_hz, euler_cv = rate_and_cv(euler_spikes(kind.membrane, np.tile(drive_hz[:, None], 32)))
    assert rate_hz == pytest.approx(euler_hz, rel=0.02)
    assert cv == pytest.approx(euler_cv, rel=0.15)


@each_kind
def test_siegerts_formula_is_inverted(kind):
    rate_hz = np.geomspace(0.5, 290, 40)
    current_na = current_for_rate_na(kind.membrane, rate_hz)
    np.testing.assert_allclose(mean_rate_hz(kind.membrane, current_na), rate_hz, rtol=2e-3)


@pytest.mark.parametrize("frequency_hz", [0.2, 0.5, 1, 2, 3, 5])
def test_populations_follow_the_transfer_function(frequency_hz):
    """The first harmonic of the spikes themselves, summed over the directions."""
    afferents, peak_g, settle_s, seconds = 2000, 0.1, 10, 30
    nerve = Nerve(Options(afferents=afferents).population.bundles(), seed=1)
    force = along("x", wave(clock(seconds, 100) + SAMPLE_S, frequency_hz, peak_g * G))
    rasters = nerve.fire(nerve.start(), force)
    slope = float(np.diff(SATURATION.rate_hz(np.array([-0.5, 0.5])))[0])
    for kind, raster, size in zip(KINDS, rasters, population_sizes(afferents), strict=True):
        tuning = preferred_directions(size)[0]
        harmonics = [
            np.exp(-2j * np.pi * frequency_hz * train[train >= settle_s]).sum()
            for train in spike_trains(raster[:, :size])
        ]
        measured = 2j * (harmonics @ tuning) / (tuning @ tuning) / (seconds - settle_s) / peak_g
        ratio = measured / kind.dynamics.response(np.array([frequency_hz]))[0]
        assert abs(ratio) == pytest.approx(slope, rel=0.05)  # the saturation's slope is 0.96
        assert abs(np.degrees(np.angle(ratio))) < 5


@each_kind
def test_static_gain_is_the_published_one(kind):
    assert kind.dynamics.response(np.zeros(1))[0] == pytest.approx(kind.dynamics.static_gain)


@pytest.mark.parametrize("afferents", [12, 14, 128, 1000])
def test_directions_are_opposed_and_sense_all_axes_alike(afferents):
    assert sum(population_sizes(afferents)) == afferents
    for size in population_sizes(afferents):
        directions = preferred_directions(size)
        np.testing.assert_allclose(np.linalg.norm(directions, axis=0), 1)
        np.testing.assert_allclose(directions.sum(axis=1), 0, atol=1e-9)
        np.testing.assert_allclose(directions @ directions.T * 3 / size, np.eye(3), atol=0.01)
