"""What the columns of a table may be, by their numbers alone."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.gravity import gravity_size, steady_length
from saccule_engine.telemetry.tables import dates
from saccule_engine.telemetry.tables.cells import has_numbers, previewed_numbers
from saccule_engine.telemetry.tables.rotations import has_length_one
from saccule_engine.telemetry.tables.table import Table, as_text
from saccule_engine.telemetry.tables.vectors import Vector

Reading = list[Vector]
"""The main vector, and the rotation that goes with it."""

_MOST_COLUMNS = 100  # that are looked at
_TIME_THEN_AXES = (2, 4, 7)  # widths of the plain layouts: z, or x, y and z, or two such triples
_AXES_ALONE = (1, 3, 6)
_USUAL_WIDTHS = (6, 7, 9)  # without the clocks: two or three sensors, or a pose
_QUATERNION_WITHIN = 0.003  # of length 1. An accelerometer in g is noisier
_GRAVITY_WITHIN = 0.1
_LONGEST_STEP_DEG = 0.005  # between fixes: 550 m
_SMALLEST_LATITUDE_DEG = 2.0  # nearer zero, the numbers are more likely metres
_POINTS_ALONG = 0.98  # the mean cosine between a yaw and the direction of travel
_SAME_SIGNAL = 0.5  # a correlation, above which a triple is another account of the acceleration
_WHY_A_GYRO = "It stands beside the acceleration, differs from it, and stays near zero."
_KINDS = ("acceleration", "position")


def rising_columns(table: Table) -> list[int]:
    """Those that could be a clock, the likeliest first."""
    last = len(table.names) - 1
    found = []
    for at in [*range(min(last, _MOST_COLUMNS)), last]:
        steps = np.diff(previewed_numbers(table, [at])[:, 0])
        if len(steps) and np.mean(steps < 0) < 0.02 and np.mean(steps > 0) > 0.15:
            rises = steps[steps > 0]
            is_even = np.quantile(rises, 0.9) < 3 * np.quantile(rises, 0.3) or at in (0, last)
            found += [(bool(np.all(steps == 1)), at not in (0, last), at)] if is_even else []
    return [at for *_, at in sorted(found)]


def clock_column(table: Table, *, has_rate: bool) -> int | None:
    """Of a table with no header."""
    width = len(table.names)
    if width == 1 or (has_rate and width in _AXES_ALONE):
        return None
    if stamped := [at for at in range(min(width, _MOST_COLUMNS)) if _is_stamped(table, at)]:
        return stamped[0]
    rising = rising_columns(table)
    if width in _TIME_THEN_AXES:
        return width - 1 if 0 not in rising and width - 1 in rising else 0
    # In three columns a first one that rises may be a path's x, but that has no even steps.
    is_plain = width in _AXES_ALONE
    return next((at for at in rising if not is_plain or _is_regular(table, at)), None)


def _is_stamped(table: Table, at: int) -> bool:
    return any(dates.is_stamp(text.strip()) for text in as_text(table.preview(at)[:3]))


def _is_regular(table: Table, at: int) -> bool:
    steps = np.diff(previewed_numbers(table, [at])[:, 0])
    early, late = steps[: len(steps) // 2 + 1].mean(), steps[len(steps) // 2 :].mean()
    return bool(abs(early - late) < 0.02 * early and np.median(steps) > 0)


def unnamed_vectors(table: Table, *, has_rate: bool) -> list[Vector]:
    """Of a table with no header. Where several readings are possible, each is a rival."""
    places = _measured(table, clock_column(table, has_rate=has_rate))
    if 1 < len(places) <= 3 and are_coordinates(previewed_numbers(table, places[:2])):
        return [_vector(table, "coordinates", places[:2], "They stay within a ride of one place.")]
    if len(places) == 3 and _is_yaw_last(previewed_numbers(table, places)):
        why = "The third column points where the first two go."
        path = Vector(table, "position", axes=dict(zip("xy", places, strict=False)), is_guess=True)
        path.evidence = why
        return [path, Vector(table, "euler_deg", axes={"yaw": places[2]}, is_guess=True)]
    if 0 < len(places) <= 3:
        axes = dict(zip("xyz" if len(places) > 1 else "z", places, strict=False))
        return [Vector(table, None, axes=axes, is_guess=True)]
    vectors = [vector for reading in readings(table, places) for vector in reading]
    for vector in vectors:
        vector.is_doubtful = len(places) not in _USUAL_WIDTHS
    return vectors


def possible_readings(table: Table) -> list[Reading]:
    """For a user to choose from: what the numbers suggest, or else each triple of columns."""
    named = [at for at, found in enumerate(table.meanings()) if found and found.quantity == "time"]
    clock = next(iter(named if table.has_header and named else rising_columns(table)), None)
    places = [at for at in _measured(table, clock) if at not in named]
    if found := readings(table, places):
        return found
    moving = [at for at in places if Vector(table, None, axes={"x": at}).varies]
    if len(places) > 2:
        runs = [run for run in _runs(places, 3) if len(set(run) & set(moving)) > 1]
        return [[_vector(table, kind, run)] for run in runs for kind in _KINDS]
    vertical = [Vector(table, kind, axes={"z": at}) for at in moving for kind in _KINDS]
    return [[each] for each in (*vertical, *(_vector(table, "speed", [at]) for at in moving))]


def readings(table: Table, places: list[int]) -> list[Reading]:
    """Each pose, by its quaternion, and each accelerometer, by its gravity."""
    found: list[Reading] = []
    free = list(places)
    for run in _runs(places, 7):
        turn = previewed_numbers(table, run[3:])
        if set(run) <= set(free) and has_length_one(turn, _QUATERNION_WITHIN):
            why = "Three numbers stand before a quaternion, whose length is always 1."
            pose = [
                _vector(table, "position", run[:3], why),
                _vector(table, "orientation", run[3:]),
            ]
            pose[0].stem = pose[1].stem = f"pose{len(found) + 1}"
            pose[1].is_list = True
            found.append(pose)
            free = [at for at in free if at not in run]
    for run in _forces(table, free):
        force = _vector(table, "acceleration", run, "It has the size of gravity.")
        free = [at for at in free if at not in run]
        beside = [each for each in _runs(free, 3) if run[2] + 1 == each[0] or each[2] + 1 == run[0]]
        gyros = [_vector(table, "angular_velocity", each, _WHY_A_GYRO) for each in beside]
        gyros = [gyro for gyro in gyros if _is_a_gyro(gyro, force)]
        found.append([force, *(gyros if len(gyros) == 1 else [])])
        for vector in found[-1]:
            vector.stem = f"sensor{len(found)}"
    return found


def _measured(table: Table, clock: int | None) -> list[int]:
    """The columns of numbers that are neither a clock nor, in a wide table, a counter."""
    places = [at for at in range(min(len(table.names), _MOST_COLUMNS)) if at != clock]
    places = [at for at in places if has_numbers(table, at) and not _is_stamped(table, at)]
    if len(places) in _AXES_ALONE:
        return places
    steps = (np.diff(previewed_numbers(table, [at])[:, 0]) for at in places)
    return [at for at, its in zip(places, steps, strict=True) if not np.all(its == 1)]


def _runs(places: list[int], length: int) -> list[list[int]]:
    """Of neighbouring columns."""
    runs = (places[at : at + length] for at in range(len(places) - length + 1))
    return [run for run in runs if run[-1] - run[0] == length - 1]


def _vector(table: Table, quantity: str, places: list[int], evidence: str = "") -> Vector:
    vector = Vector(table, quantity, is_guess=True, evidence=evidence)
    vector.axes = dict(zip(vector.components, places, strict=True))
    return vector


def _forces(table: Table, places: list[int]) -> list[list[int]]:
    """Triples that hold gravity. Of those that overlap, the one whose axes are most alike wins."""
    if len(places) == 6 and _runs(places, 6):
        return [run for run in (places[:3], places[3:]) if _vector(table, "", run).gravity]
    scored = []
    for run in _runs(places, 3):
        values = previewed_numbers(table, run)
        roughness = np.abs(np.diff(values, axis=0)).mean(axis=0) if len(values) > 1 else np.zeros(3)
        if roughness.all() and gravity_size(values, _GRAVITY_WITHIN) and not steady_length(values):
            is_in_step = len(places) % 3 == 0 and places.index(run[0]) % 3 == 0
            scored.append((not is_in_step, float(np.ptp(np.log(roughness))), run))
    found: list[list[int]] = []
    for *_, run in sorted(scored):
        found += [] if any(set(run) & set(other) for other in found) else [run]
    return sorted(found)


def _is_a_gyro(gyro: Vector, force: Vector) -> bool:
    """A magnetometer and angles have a large mean, and acceleration less gravity follows it."""
    rates, forces = gyro.first_rows, force.first_rows
    if len(rates) != len(forces) or not gyro.varies or gyro.gravity:
        return False
    level, spread = np.linalg.norm(np.median(rates, axis=0)), np.linalg.norm(rates.std(axis=0))
    ours, theirs = (each - each.mean(axis=0) for each in (rates, forces))
    is_same = abs(np.sum(ours * theirs)) > _SAME_SIGNAL * np.linalg.norm(ours) * np.linalg.norm(
        theirs
    )
    return bool(level < 3 * spread and not is_same)


def _is_yaw_last(values: Floats) -> bool:
    if len(values) < 3 or not np.ptp(values[:, 2]):
        return False
    steps, last = np.diff(values, axis=0), values[1:, 2]
    fit = max(paths.angle_fit(steps, yaw) for yaw in (last, np.radians(last)))
    return fit > _POINTS_ALONG > paths.angle_fit(steps, 0 * last)


def are_coordinates(values: Floats) -> bool:
    if len(values) < 2 or (np.abs(values) > (90, 360)).any():
        return False
    is_far_from_zero = np.abs(values).min() > _SMALLEST_LATITUDE_DEG
    steps = np.abs(np.diff(values, axis=0))
    return bool(is_far_from_zero and 0 < steps.max() < _LONGEST_STEP_DEG)
