"""A forecast under an optimiser, and the dose as a quadratic cost. All motion is synthetic."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, minimize
from scipy.spatial.transform import Rotation

from engine_tests.plans import (
    RATE_HZ,
    bend,
    braking,
    calibration,
    dose,
    flat,
    lane_change,
    outcome,
    quadratic_dose,
    seconds,
    sent,
    stream_of,
)
from engine_tests.rides import named
from engine_tests.test_streams import LIMITS, RIDES, opened
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.live.cost import CostRequest, cost
from saccule_engine.telemetry.units import EARTH_RADIUS_M

PAST_S, PLAN_S = seconds(5), seconds(8)
METRES_PER_DEGREE = np.radians(EARTH_RADIUS_M)
FORMS = {
    "speed": lambda way, speed: {"speed": speed},
    "heading": lambda way, speed: {"speed": speed, "heading_deg": 0 * speed + 30},
    "velocity": lambda way, speed: {"velocity.x": 0.6 * speed, "velocity.y": 0.8 * speed},
    "position": lambda way, speed: {"position.x": 900 + 0.6 * way, "position.y": 0.8 * way},
    "coordinates": lambda way, speed: {
        "latitude_deg": 52 + way / METRES_PER_DEGREE,
        "longitude_deg": 4 + 0 * way,
    },
    "beside an accelerometer": lambda way, speed: (
        flat(np.gradient(speed) * RATE_HZ) | {"speed": speed}
    ),
}


def moving(form, time_s, speed=15.0, from_m=0.0, forward=0.0):
    return FORMS[form](from_m + speed * time_s + forward * time_s**2 / 2, speed + forward * time_s)


def at_rest(**options):
    return stream_of(flat(0 * PAST_S) | {"angular_velocity.z": 0 * PAST_S}, options)


@pytest.mark.parametrize(
    ("past", "planned"),
    [*zip(FORMS, FORMS, strict=True), ("speed", "position"), ("coordinates", "speed")],
)
def test_a_jump_in_speed_costs_what_it_implies_and_gets_a_warning(past, planned):
    stream = stream_of(moving(past, PAST_S))
    on, stopped, slowing = (
        outcome(stream, moving(planned, PLAN_S, speed, 75, forward))
        for speed, forward in ((15, 0), (0, 0), (15, -15 / 8))
    )
    assert on["added_dose_nat_s"] < 0.001
    assert on["warnings"] == slowing["warnings"] == []
    assert "velocity jumps by 15 m/s" in stopped["warnings"][0]["message"]
    assert stopped["added_dose_nat_s"] > 2 * slowing["added_dose_nat_s"] > 1

    slower = dose(stream, moving(planned, PLAN_S, 13, 75))
    sharp_braking = flat(-20.0 * (PLAN_S == 1))
    assert slower == pytest.approx(dose(at_rest(), sharp_braking), rel=0.05)


def test_a_jump_in_position_costs_more_than_driving_there():
    stream, ahead = stream_of({"position.x": 15 * PAST_S}), 75 + 15 * PLAN_S
    eased = (1 - np.cos(np.pi * np.minimum(PLAN_S / 2, 1))) / 2
    jumped, driven = (
        outcome(stream, {"position.x": ahead, "position.y": 3.5 * y})
        for y in (1 + 0 * eased, eased)
    )
    assert "position jumps by 3.5 m" in jumped["warnings"][0]["message"]
    assert jumped["added_dose_nat_s"] > driven["added_dose_nat_s"] > 1
    assert np.isfinite(dose(stream, {"position.x": 1e14 + ahead}))


@pytest.mark.parametrize(("delay_s", "rate_hz"), [(0, 10), (0.02, 10), (0.5, 2), (0.3, 10)])
def test_a_plan_may_start_on_the_last_sample_or_the_next_or_at_its_own_timestamp(delay_s, rate_hz):
    def path(time_s):
        return {"time_s": 1e6 + time_s, "position.x": 15 * time_s - time_s**2 / 2}

    past_s = seconds(5, 50)
    stream = stream_of(path(past_s), sample_rate_hz=None, includes_gravity=None)
    found = outcome(stream, path(past_s[-1] + delay_s + seconds(8, rate_hz)))
    assert found["warnings"] == []
    alike = dose(stream, flat(-1 + 0 * PLAN_S), sample_rate_hz=RATE_HZ)
    assert found["added_dose_nat_s"] == pytest.approx(alike, rel=0.2)


@pytest.mark.parametrize("past", ["position", "speed"])
def test_the_gradient_includes_the_join(past):
    stream = stream_of(moving(past, PAST_S))
    way = 75.4 + 14 * PLAN_S + np.sin(PLAN_S)
    position = np.stack([900 + 0.6 * way, 0.8 * way + np.cos(PLAN_S), 0.1 * PLAN_S], axis=1)
    turns = Rotation.from_rotvec(np.outer(0.9 + 0.1 * PLAN_S, [0, 0, 1])).as_quat(scalar_first=True)

    def plan(values):
        return named("position", values) | named("orientation", turns)

    by_axis = outcome(stream, plan(position), gradient=True)["gradient"]
    for sample in range(4):
        nudges = np.zeros((3, *position.shape))
        nudges[:, sample] = 1e-3 * np.eye(3)
        slopes = [
            (dose(stream, plan(position + each)) - dose(stream, plan(position - each))) / 2e-3
            for each in nudges
        ]
        error = np.subtract(slopes, [by_axis[axis][sample] for axis in "xyz"])
        assert np.linalg.norm(error) < 0.01 * np.linalg.norm(slopes)


@pytest.mark.parametrize("rate_hz", [2, 10, 50])
def test_braking_costs_the_same_wherever_it_is_and_its_last_sample_counts_little(rate_hz):
    time_s = seconds(8, rate_hz)
    stream = stream_of(flat(0 * time_s), sample_rate_hz=rate_hz)
    early, middle, held = (-3.0 * ((time_s >= at) & (time_s < at + 3)) for at in (0, 2, 5))
    found = [dose(stream, flat(each)) for each in (early, middle, held)]
    assert found == pytest.approx([found[1]] * 3, rel=0.05)
    assert dose(stream, flat(np.append(held[:-1], 0))) == pytest.approx(found[2], rel=1 / 3)


def test_a_plan_that_ends_on_a_slope_stays_there():
    def tilted(time_s):
        turn = Rotation.from_rotvec(np.outer(1 + 0 * time_s, [0.1, -0.2, 0]))
        force = named("acceleration", turn.inv().apply([0, 0, G]))
        return force | named("orientation", turn.as_quat(scalar_first=True))

    found = outcome(stream_of(tilted(PAST_S), includes_gravity=True), tilted(PLAN_S))
    assert found["added_dose_nat_s"] < 0.001
    assert found["peak_acceleration_m_s2"] < 0.001


@pytest.mark.parametrize("quantity", ["acceleration.x", "speed", "position.x"])
def test_fast_jitter_has_no_dose_but_shows_in_the_peak_and_the_jerk(quantity):
    time_s, turns = seconds(8, 100), 2 * np.pi * 3
    jitter = {
        "acceleration.x": 5 * np.cos(turns * time_s),
        "speed": 15 + 5 / turns * np.sin(turns * time_s),
        "position.x": 15 * time_s - 5 / turns**2 * np.cos(turns * time_s),
    }
    found = outcome(at_rest(), {quantity: jitter[quantity]}, sample_rate_hz=100)
    assert found["added_dose_nat_s"] < 0.1 * dose(at_rest(), flat(braking(PLAN_S)))
    assert found["peak_acceleration_m_s2"] == pytest.approx(5, rel=0.02)
    assert found["rms_jerk_m_s3"] == pytest.approx(5 * turns / np.sqrt(2), rel=0.02)


def test_a_speed_and_a_yaw_rate_need_no_gyroscope_in_the_stream():
    turning = bend(PLAN_S, 15)
    plan = {"speed": np.sqrt(45) + 0 * PLAN_S, "angular_velocity.z": turning["angular_velocity.z"]}
    found = outcome(stream_of(flat(0 * PAST_S)), plan)
    assert found["added_dose_nat_s"] == pytest.approx(dose(at_rest(), turning), rel=0.03)
    assert found["peak_acceleration_m_s2"] == pytest.approx(3, rel=0.01)


def test_a_stream_that_was_found_to_be_in_mg_has_a_forecast():
    def in_mg(forward):
        return {"acceleration.x": forward * 1000 / G, "acceleration.z": 1000 + 0 * forward}

    stream = stream_of(in_mg(0 * PAST_S), includes_gravity=True)
    assert stream.record.feeds["motion"].conventions.acceleration_unit == "mg"
    expected = dose(at_rest(), flat(braking(PLAN_S)))
    assert dose(stream, in_mg(braking(PLAN_S))) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("form", ["acceleration", "position"])
def test_the_spikes_confirm_the_cheapest_plan_that_an_optimiser_finds(form):
    """It must shed 8 m/s in 6 s. With positions it is free to choose how the plan starts, too."""
    count, step_s, rest = 6 * RATE_HZ, 1 / RATE_HZ, seconds(25)
    same = np.eye(count)
    if form == "acceleration":
        stream, name, guess = at_rest(), "acceleration.x", -8 / 6 + 0 * seconds(6)
        accelerations, speed_change, change = same, step_s * np.ones(count), -8
    else:
        stream, name = stream_of({"position.x": 15 * PAST_S}), "position.x"
        guess = 75 + 15 * seconds(6) - 4 / 6 * seconds(6) ** 2
        accelerations = np.diff(same, 2, axis=0) / step_s**2
        speed_change, change = (same[-1] - same[-2]) / step_s, 7

    def objective(values):
        found = outcome(stream, {name: values}, gradient=True)
        return found["added_dose_nat_s"], found["gradient"]["x"]

    limits = [
        LinearConstraint(accelerations, -3, 3),
        LinearConstraint(np.diff(accelerations, axis=0) / step_s, -5, 5),
        LinearConstraint(speed_change, change, change),
    ]
    best = minimize(objective, guess, jac=True, method="SLSQP", constraints=limits)
    assert best.fun < 0.95 * objective(guess)[0]

    # An accelerometer feels a jump, which a stream of positions would take for a localiser's.
    felt = np.append(best.x, 0 * rest)
    if form == "position":
        path = np.concatenate([15 * PAST_S[-2:], best.x, best.x[-1] + 7 * (rest + step_s)])
        felt = np.diff(path, 2) / step_s**2
    before = at_rest()
    driven = sent(before, flat(felt) | {"angular_velocity.z": 0 * felt})
    doses = [each.close(LIMITS)["summary"]["dose_nat_s"] for each in (before, driven)]
    assert doses[1] - doses[0] == pytest.approx(best.fun, rel=0.1)


@pytest.mark.parametrize("step_s", [0.02, 0.1, 0.13, 0.5])
@pytest.mark.parametrize("start", ["no samples", "rest", "a manoeuvre"])
def test_the_cost_gives_the_forecasts_dose_for_braking_and_a_lane_change(start, step_s):
    stream, time_s = stream_of({}) if start == "no samples" else at_rest(), seconds(8, 1 / step_s)
    if start == "a manoeuvre":
        stream = sent(stream, lane_change(seconds(3)) | {"acceleration.x": -braking(seconds(3))})
    for plan in (flat(braking(time_s)), flat(-2.0 * (time_s >= 4)), lane_change(time_s)):
        expected = dose(stream, plan, sample_rate_hz=1 / step_s)
        assert quadratic_dose(stream, plan, step_s) == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("radius_m", "degrees", "ratio"), [(15, 90, 0.80), (50, 90, 0.86), (200, 20, 0.98)]
)
def test_the_costs_error_in_a_bend_is_as_the_docs_give_it(radius_m, degrees, ratio):
    plan = bend(seconds(12), radius_m, degrees)
    found = quadratic_dose(at_rest(), plan) / dose(at_rest(), plan)
    assert found == pytest.approx(ratio, abs=0.03)


@pytest.mark.parametrize("step_s", [0.001, 0.1, 5])
def test_the_cost_is_convex_and_changes_nothing(step_s):
    stream = sent(at_rest(), lane_change(seconds(3)))
    before = stream.dump()
    found = cost(stream, CostRequest(step_s=step_s), LIMITS)
    assert stream.dump() == before
    for name in ("q", "terminal"):
        assert np.array_equal(found[name], found[name].T)
        assert np.linalg.eigvalsh(found[name]).min() >= 0
    coasting = flat(0 * seconds(10 * step_s, 1 / step_s))
    expected = dose(stream, flat(0 * PLAN_S))
    assert quadratic_dose(stream, coasting, step_s) == pytest.approx(expected, rel=0.03)


def test_the_cost_and_the_gradient_follow_a_calibrations_axis_weights():
    stream, plan = at_rest(calibration=calibration(x=0.5, y=2.0, z=3.0)), lane_change(PLAN_S)
    assert quadratic_dose(stream, plan) == pytest.approx(4 * dose(at_rest(), plan), rel=0.05)
    plan |= {"acceleration.x": braking(PLAN_S)}
    assert quadratic_dose(stream, plan) == pytest.approx(dose(stream, plan), rel=0.1)
    by_axis = outcome(stream, plan, gradient=True)["gradient"]
    for axis in "xy":
        name, nudge = f"acceleration.{axis}", 0.01 * (PLAN_S == 2)
        up, down = (dose(stream, plan | {name: plan[name] + sign * nudge}) for sign in (1, -1))
        assert by_axis[axis][20] == pytest.approx((up - down) / 0.02, rel=0.01)


def test_where_there_is_no_cost_the_cause_is_named():
    for stream, words in (
        (opened(RIDES["vr"]), "virtual_motion"),
        (stream_of({}, {"rider": {"self_moved": True}}), "self_moved"),
        (stream_of({}, {"decoder": "reniers-3"}), "reniers"),
    ):
        with pytest.raises(InputError, match=words):
            cost(stream, CostRequest(), LIMITS)
