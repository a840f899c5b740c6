"""Noise and jumps in a synthetic path are not motion, and real motion is not noise."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine_tests import tables
from engine_tests.drives import Drive, dose, wander
from engine_tests.rides import clock, codes, read, wave
from engine_tests.test_crosscheck import doubts
from engine_tests.test_sensor_health import streamed
from saccule_engine.telemetry.convert.health import smoother

DECLARED = {"frame": "ros", "position_unit": "m"}
REPAIRS = {"position_noise", "position_jumps"}


def noisy(arrays, size_m, seed=0, when=True):
    random = np.random.default_rng(seed)
    scales = {"position.x": 1, "position.y": 1, "latitude_deg": 9e-6, "longitude_deg": 1.5e-5}
    return arrays | {
        name: arrays[name] + when * size_m * scale * random.normal(size=len(arrays[name]))
        for name, scale in scales.items()
        if name in arrays
    }


def test_the_smoother_agrees_with_least_squares():
    """The path is a parabola plus integrated white jerk, whose covariance is known."""
    random = np.random.default_rng(0)
    time_s = np.cumsum(random.uniform(0.1, 0.3, 40))
    values = np.stack([wave(time_s, 0.2, 3), 5 * time_s], 1) + random.normal(0, 0.1, (40, 2))
    since_s = time_s - time_s[0]
    early, late = np.minimum.outer(since_s, since_s), np.maximum.outer(since_s, since_s)
    jerk = (2 * np.pi * 0.4) ** 6 * np.median(np.diff(time_s))
    spread = jerk * early**3 * (10 * late**2 - 5 * early * late + early**2) / 120
    spread += 1e6 * np.vander(since_s, 3) @ np.vander(since_s, 3).T
    expected = values - np.linalg.solve(spread + np.eye(40), values)
    np.testing.assert_allclose(smoother.smoothed(time_s, values, 0.4), expected, atol=1e-3)
    assert smoother.best_fit(time_s, values, 0.02).noise == pytest.approx(0.1, rel=0.25)


@pytest.mark.parametrize("form", [Drive.poses, Drive.fixes])
@pytest.mark.parametrize(
    ("rate_hz", "size_m", "vigour"),
    [(10, 0.15, 0.2), (10, 0.03, 0.05), (100, 0.05, 0.2), (5, 0.4, 1), (10, 0.15, 1)],
)
def test_noise_leaves_the_dose_as_it_was(form, rate_hz, size_m, vigour):
    clean = form(Drive.at(clock(120, rate_hz), vigour=vigour))
    ride = read(noisy(clean, size_m), **DECLARED)
    assert dose(ride) == pytest.approx(dose(read(clean, **DECLARED)), rel=0.2)
    assert ride.reading.events.teleports == 0


def test_the_noise_is_measured_and_told():
    arrays = noisy(Drive.at(clock(120, 10), vigour=0.2).poses(), 0.15)
    (told,) = [w for w in read(arrays, **DECLARED).reading.warnings if w.code in REPAIRS]
    assert any(f"about {size} m" in told.message for size in (0.14, 0.15, 0.16))
    assert "heading" in told.message


def test_a_speed_and_a_heading_keep_what_heavy_noise_would_hide():
    drive = Drive.at(clock(300, 1), vigour=0.5)
    clean = dose(read(drive.fixes()))
    alone = read(noisy(drive.fixes(), 3))
    assert "position_noise" in doubts(alone)
    assert dose(alone) < clean
    guided = read(noisy(drive.poses(), 3) | {"speed": drive.speed}, **DECLARED)
    assert (dose(guided), doubts(guided)) == (pytest.approx(clean, rel=0.15), [])


def test_a_noisy_stretch_is_smoothed_and_the_rest_is_not():
    time_s = clock(400, 10)
    clean = Drive.at(time_s, vigour=0.1).poses()
    ride = read(noisy(clean, 0.3, when=abs(time_s - 200) < 45), **DECLARED)
    expected = read(clean, **DECLARED)
    assert dose(ride) == pytest.approx(dose(expected), rel=0.2)
    np.testing.assert_allclose(ride.motion.values[:900], expected.motion.values[:900], atol=1e-3)


@pytest.mark.parametrize(("rate_hz", "size_m"), [(10, 0), (50, 0), (10, 0.02)])
def test_a_localisers_corrections_are_no_motion(rate_hz, size_m):
    time_s, random = clock(120, rate_hz), np.random.default_rng(1)
    clean = Drive.at(time_s, vigour=0.1).poses()
    steps = random.uniform(0.3, 1, (2, 15)) * random.choice([-1, 1], (2, 15))
    x, y = steps.cumsum(axis=1)[:, (time_s // 8).astype(int)]
    x[777] += 4  # and one stray fix
    jumping = clean | {"position.x": clean["position.x"] + x, "position.y": clean["position.y"] + y}
    ride = read(noisy(jumping, size_m), **DECLARED)
    assert dose(ride) == pytest.approx(dose(read(clean, **DECLARED)), rel=0.2)
    assert {"position_jumps"} & set(codes(ride)) or ride.reading.events.teleports
    live = streamed(jumping, [50, 333], **DECLARED)
    assert dose(live) == pytest.approx(dose(read(clean, **DECLARED)), rel=0.2)


@pytest.mark.parametrize("rate_hz", [5, 20])
def test_noise_in_a_speed_and_a_course_or_in_a_velocity_is_no_motion(rate_hz):
    drive = Drive.at(clock(120, rate_hz), vigour=0.1)
    errors = np.random.default_rng(0).normal(0, 0.3, (2, len(drive.time_s)))
    east, north = drive.speed * np.array([np.cos(drive.yaw), np.sin(drive.yaw)]) + errors
    course = {"speed": np.hypot(east, north), "heading_deg": np.degrees(np.arctan2(east, north))}
    parts = {"velocity.x": east, "velocity.y": north, "heading_deg": drive.heading_deg}
    for arrays in (course, parts):
        ride = read(arrays | {"time_s": drive.time_s}, frame="ros")
        assert dose(ride) == pytest.approx(dose(read(drive.compass())), rel=0.25)
        assert "velocity_noise" in codes(ride)


@pytest.mark.parametrize("form", [Drive.poses, Drive.fixes])
@pytest.mark.parametrize(
    ("rate_hz", "size_m", "vigour"),
    [(10, 0.15, 0.2), (10, 0.03, 0.05), (50, 0.1, 0.2), (10, 0.15, 1)],
)
def test_a_stream_is_smoothed_too_wherever_it_is_cut(form, rate_hz, size_m, vigour):
    clean = form(Drive.at(clock(120, rate_hz), vigour=vigour))
    arrays = noisy(clean, size_m)
    one, many = (
        streamed(arrays, cuts, **DECLARED) for cuts in ([], [*range(60), *range(60, 900, 37)])
    )
    np.testing.assert_allclose(one.motion.values, many.motion.values, atol=1e-5)
    assert one.reading.warnings == many.reading.warnings
    # Slight noise may pass for the first two seconds, until it is detected.
    assert dose(one) == pytest.approx(dose(read(clean, **DECLARED)), rel=0.2, abs=0.3)
    assert "position_noise" in codes(one)
    assert one.reading.events.teleports == 0


def test_a_receivers_five_decimals_are_smoothed_in_a_file():
    fixes = Drive.at(clock(200, 5)).fixes()
    rows = np.column_stack(list(fixes.values())).round(5).tolist()
    ride = tables.read("\n".join(",".join(map(str, r)) for r in [["time", "lat", "lon"], *rows]))
    assert dose(ride) == pytest.approx(dose(read(fixes)), rel=0.2)


@settings(max_examples=40)
@given(
    seed=st.integers(0, 10**6),
    rate_hz=st.sampled_from([1, 2, 5, 20]),
    hz=st.floats(0.05, 0.45),
    bobbing_m=st.sampled_from([0, 0.04]),
)
def test_sway_swell_and_a_walkers_bobbing_are_not_smoothed(seed, rate_hz, hz, bobbing_m):
    time_s = clock(90, rate_hz)
    arrays = {
        "time_s": time_s,
        "position.x": 1.3 * time_s + wave(time_s, hz, 0.47),
        "position.z": wander(time_s, seed, 0.6, 0.07, 0.25) + wave(time_s, 1.9, bobbing_m),
    }
    assert not REPAIRS & set(codes(read(arrays, **DECLARED)))
    assert not REPAIRS & set(codes(streamed(arrays, [40], **DECLARED)))
