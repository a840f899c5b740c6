"""One known motion in every allowed form, frame and unit, as a file and as a stream."""

from dataclasses import dataclass
from functools import cache
from typing import get_args

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from scipy.spatial.transform import Rotation as Turn

from engine_tests import tables
from engine_tests.drives import dose, wander
from engine_tests.rides import along, clock, codes, named, read, wave
from engine_tests.test_sensor_health import streamed
from saccule_engine.core.gravity import G
from saccule_engine.live.feed import FeedRecord
from saccule_engine.telemetry.conventions.form import ALLOWED, Form, Rotation, Translation
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.declared import Declared, Frame
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.ride import Ride

FINE_S = clock(30, 200)
TIME_S = FINE_S[::10]
PHONE, OPENXR = [[0, -1, 0], [1, 0, 0], [0, 0, 1]], [[0, -1, 0], [0, 0, 1], [-1, 0, 0]]
# Each frame's x, y and z on `ros` axes, and the signs of its roll, pitch and yaw.
FRAMES = {
    "ros": (np.eye(3), (1, 1, 1)),
    "ned": (np.diag([1, -1, -1]), (1, -1, -1)),
    "android": (PHONE, (1, 1, -1)),
    "ios": (PHONE, (1, -1, 1)),
    "unity": ([[0, -1, 0], [0, 0, 1], [1, 0, 0]], (-1, 1, -1)),
    "unreal": (np.diag([1, -1, 1]), (1, -1, -1)),
    "openxr": (OPENXR, (-1, -1, 1)),
    "godot": (OPENXR, (-1, -1, 1)),
}
UNITS = {
    "acceleration_unit": {"m/s^2": 1, "g": G, "cm/s^2": 0.01, "ft/s^2": 0.3048},
    "angular_velocity_unit": {"rad/s": 1, "deg/s": np.pi / 180},
    "position_unit": {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048},
    "speed_unit": {
        "m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704, "kn": 0.514444, "ft/s": 0.3048, "cm/s": 0.01,
    },
}  # fmt: skip
FORMS = [Form(moves, turns) for moves, rotations in ALLOWED.items() for turns in rotations]


@dataclass(frozen=True)
class Truth:
    """A vessel that rests at the origin for 2 s and then gets under way, on `ros` axes."""

    position: np.ndarray
    velocity: np.ndarray
    acceleration: np.ndarray
    angles: np.ndarray  # roll, pitch and yaw in rad
    rates: np.ndarray
    speed: np.ndarray

    @property
    def turn(self):
        return Turn.from_euler("ZYX", self.angles[:, ::-1])

    @property
    def force(self):
        return self.turn.inv().apply(self.acceleration + np.array([0, 0, G]))


@cache
def truth(moves, turns, heaves, rolls):
    onset = np.sin(np.pi / 2 * ((FINE_S - 2) / 10).clip(0, 1)) ** 2
    speed = moves * onset * (8 + wander(FINE_S, 1, 0.6, 0.05, 0.2))
    yaw = turns * onset**2 * wander(FINE_S, 2, 0.1, 0.05, 0.2)
    roll = rolls * onset * wave(FINE_S, 0.13, 0.08)
    angles = np.stack([roll, 0.4 * np.roll(roll, 200) * onset * heaves, yaw], 1)
    climb = np.gradient(heaves * onset**2 * wave(FINE_S, 0.17, 0.7), FINE_S)
    velocity = np.stack([speed * np.cos(yaw), speed * np.sin(yaw), climb], 1)
    turn = Turn.from_euler("ZYX", angles[:, ::-1])
    rates = np.pad((turn[:-2].inv() * turn[2:]).as_rotvec() * 100, ((1, 1), (0, 0)), "edge")
    position = cumulative_trapezoid(velocity, FINE_S, axis=0, initial=0)
    series = position, velocity, np.gradient(velocity, FINE_S, axis=0), angles, rates, speed
    return Truth(*(each[::10] for each in series))


def all_it_can_show(form):
    is_flat = form.translation in (Translation.SPEED, Translation.COORDINATES, Translation.NONE)
    is_measured = form.translation is Translation.ACCELERATION
    turns = is_measured or form.rotation is not Rotation.NONE
    return truth(form.translation is not Translation.NONE, turns, not is_flat, form.has_angles)


def rendered(form, ride, frame, units, random):
    """Return the arrays and the options with which a logger would give this ride."""
    matrix, signs = np.array(FRAMES[frame][0]), np.array(FRAMES[frame][1])
    size = {field: UNITS[field][unit] for field, unit in units.items()}
    up = "xyz"[np.abs(matrix[:, 2]).argmax()]
    arrays, declared = {"time_s": TIME_S}, units | {"frame": frame}
    position = named("position", ride.position @ matrix.T / size["position_unit"])
    if form.translation is Translation.ACCELERATION:
        declared["includes_gravity"] = has_gravity = bool(random.integers(2))
        force = ride.force if has_gravity else ride.turn.inv().apply(ride.acceleration)
        sign = -1 if frame == "ios" else 1
        arrays |= named("acceleration", sign * force @ matrix.T / size["acceleration_unit"])
    elif form.translation is Translation.POSITION:
        arrays |= position
        if random.integers(2):  # it is the same motion, and must not count twice
            arrays["speed"] = ride.speed / size["speed_unit"]
    elif form.has_velocity:
        is_own = form.translation is Translation.BODY_VELOCITY
        velocity = ride.turn.inv().apply(ride.velocity) if is_own else ride.velocity
        arrays |= named("velocity", velocity @ matrix.T / size["speed_unit"])
        declared["velocity_axes"] = "body" if is_own else "world"
    elif form.has_speed:
        arrays["speed"] = ride.speed / size["speed_unit"]
    elif form.has_coordinates:
        north, east = np.degrees(ride.position[:, 1::-1].T / 6_371_000)
        arrays |= {"latitude_deg": 48 + north, "longitude_deg": 11 + east / np.cos(np.radians(48))}
    if form.has_height:
        heave = {f"position.{up}": position[f"position.{up}"]}
        arrays |= heave if random.integers(2) else {"altitude_m": 30 + ride.position[:, 2]}

    degrees = dict(zip(("roll", "pitch", "yaw"), np.degrees(ride.angles * signs).T, strict=True))
    euler = {f"euler_deg.{name}": angle for name, angle in degrees.items()}
    tilt = {role: euler[role] for role in ("euler_deg.roll", "euler_deg.pitch")}
    if form.rotation is Rotation.HEADING:
        heading = (90 if frame == "ros" else 0) - np.degrees(ride.angles[:, 2])
        arrays |= tilt | {"heading_deg": heading % 360}
    elif form.rotation is Rotation.COURSE_AND_TILT:
        arrays |= tilt
    elif form.has_angles:
        turn = Turn.from_matrix(matrix @ ride.turn.as_matrix() @ matrix.T)
        quaternions = named("orientation", turn.as_quat(scalar_first=True))
        arrays |= quaternions if random.integers(2) else euler
    if form.has_rates:
        rates = np.linalg.det(matrix) * ride.rates @ matrix.T / size["angular_velocity_unit"]
        yaw_rate, rates = f"angular_velocity.{up}", named("angular_velocity", rates)
        is_lone = form.rotation is Rotation.ANGLES_AND_YAW_RATE
        arrays |= {yaw_rate: rates[yaw_rate]} if is_lone else rates
    return arrays, declared


def as_file(arrays, declared):
    roles = ["time" if name == "time_s" else name for name in arrays]
    names = [role.removeprefix("euler_deg.") + " (deg)" * ("_deg" in role) for role in roles]
    rows = np.column_stack(list(arrays.values())).tolist()
    content = "\n".join(",".join(map(str, row)) for row in [names, *rows])
    columns = dict(zip(roles, names, strict=True))
    return tables.read(content, columns=columns, time_unit="s", **declared)


def test_the_tables_here_cover_what_can_be_declared():
    assert FRAMES.keys() == set(get_args(Frame))
    for field, sizes in UNITS.items():
        assert sizes.keys() == set(get_args(get_args(Declared.model_fields[field].annotation)[0]))


@pytest.mark.parametrize("form", FORMS, ids="-".join)
def test_one_motion_has_one_dose_however_it_is_given(form):
    random, ride = np.random.default_rng(FORMS.index(form)), all_it_can_show(form)
    expected = dose(Ride(Motion(TIME_S, ride.force), None))
    frames = ["ros", "ned"] * 3 if form.has_coordinates else FRAMES
    orders = {field: random.permutation(list(sizes)).tolist() for field, sizes in UNITS.items()}
    for at, frame in enumerate(frames):  # there are enough to take every unit in turn
        units = {field: order[at % len(order)] for field, order in orders.items()}
        arrays, declared = rendered(form, ride, frame, units, random)
        cuts = [22, *random.integers(22, len(TIME_S), 3)]
        for found in (as_file(arrays, declared), streamed(arrays, cuts, **declared)):
            said = f"{declared} {list(arrays)} {codes(found)}"
            assert dose(found) == pytest.approx(expected, rel=0.03), said
            force = [np.interp(TIME_S, found.motion.time_s, axis) for axis in found.motion.force.T]
            assert np.abs(np.transpose(force) - ride.force)[10:-10].max() < 0.1, said
            if form.rotation is not Rotation.NONE:
                spin = np.interp(TIME_S, found.motion.time_s, found.motion.values[:, 5])
                assert np.abs(spin - ride.rates[:, 2])[10:-10].max() < 0.01, said
                assert not any(warning.is_doubt for warning in found.reading.warnings), said


@pytest.mark.parametrize("axes", ["world", "body"])
@pytest.mark.parametrize("rotation", [Rotation.ANGLES, Rotation.HEADING, Rotation.RATES])
def test_a_whole_ride_shows_which_axes_a_velocity_is_on(axes, rotation):
    form = Form(Translation(f"{axes}_velocity"), rotation)
    ride, units = truth(True, True, False, False), {f: next(iter(u)) for f, u in UNITS.items()}
    arrays, declared = rendered(form, ride, "ros", units, np.random.default_rng(0))
    del declared["velocity_axes"]
    expected = dose(Ride(Motion(TIME_S, ride.force), None))
    assert dose(read(arrays, **declared)) == pytest.approx(expected, rel=0.05)
    assert "velocity_axes_assumed" in codes(streamed(arrays, [22], **declared))


@pytest.mark.parametrize("frame", ["unity", None])
def test_a_ride_along_z_with_its_speed_counts_once_and_is_level(frame):
    ride = truth(True, False, False, False)
    arrays = named("position", along("z", ride.position[:, 0])) | {"speed": ride.speed}
    force = read(arrays, sample_rate_hz=20, frame=frame).motion.force
    np.testing.assert_allclose(force[10:-10], ride.force[10:-10], atol=0.05)


@pytest.mark.parametrize(
    ("flags", "form"),
    [
        ({"acceleration_unit": "g"}, ("acceleration", "none")),
        ({"acceleration_unit": "g", "angular_velocity_unit": "rad/s"}, ("acceleration", "rates")),
        ({"position_unit": "m", "angular_velocity_unit": "rad/s"}, ("position", "none")),
        ({"position_unit": "m", "has_orientation": True}, ("position", "angles")),
        ({"speed_unit": "kn", "has_orientation": True, "has_compass": True}, ("speed", "heading")),
        ({"speed_unit": "m/s", "position_unit": "m"}, ("speed_and_height", "none")),
        ({"has_coordinates": True}, ("coordinates", "course")),
    ],
)
def test_the_flags_of_a_stored_stream_become_a_form(flags, form):
    units = dict.fromkeys(("acceleration_unit", "angular_velocity_unit", "position_unit"))
    axes = {"frame": "ros", "levelling": np.eye(3).tolist(), "levelled_deg": 0}
    stored = units | axes | {"has_orientation": False, "includes_gravity": False} | flags
    record = FeedRecord.model_validate({"declared": {}, "conventions": stored})
    assert record.conventions.form == form
    assert Conventions.model_validate_json(record.conventions.model_dump_json()).form == form
