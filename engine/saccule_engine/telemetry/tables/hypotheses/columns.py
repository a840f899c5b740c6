"""What each set of columns holds: a path, an acceleration, gravity, or no motion at all."""

import re

import numpy as np

from saccule_engine.core.gravity import G
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.gravity import gravity_size, steady_length
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.tables import questions
from saccule_engine.telemetry.tables.clocks import has_rate
from saccule_engine.telemetry.tables.computed import is_forward_vector
from saccule_engine.telemetry.tables.hypotheses.findings import Guess
from saccule_engine.telemetry.tables.hypotheses.places import as_coordinates, in_degrees
from saccule_engine.telemetry.tables.hypotheses.witnesses import all_rows, speed_gains, speed_ratio
from saccule_engine.telemetry.tables.names import is_other_sensor, quantities_in
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.unnamed import are_coordinates, unnamed_vectors
from saccule_engine.telemetry.tables.vectors import TURNS, Vector, named_vectors
from saccule_engine.telemetry.tables.words import glue

_MOST_READ_WHOLE = 4  # each is a pass through the file
_SURELY_GRAVITY = 0.03  # a level within this share of 1 g outweighs an orientation beside it
_NEARLY_GRAVITY = 0.07  # what a poorly calibrated accelerometer reads
_STEADY_SIZE = 0.3  # gravity with a ride on it changes its size by less than this share
_WIDEST_FORCE, _HIGHEST_FORCE = 1.5 * G, 2 * G  # the spread and the mean that no ride passes
_OFF_CENTRE = G / 3  # a mean and a spread that both pass this are neither gravity nor its absence
_LARGEST_BIAS = 0.5  # m/s^2, of an acceleration with no gravity in it
_FOLLOWS_SPEED = 0.4  # the correlation of an acceleration along the road with the speed's changes
_OPEN = Guess(None, "")  # not a path; an acceleration, if the file has nothing better
_HAS_GRAVITY = Guess("acceleration", "It has the size of gravity.")


def identify(tables: list[Table], declared: DeclaredForFiles) -> list[Vector]:
    """Every quantity that the names, or failing them the data, point to."""
    vectors: list[Vector] = []
    undecided = []
    count = sum(not table.is_spare for table in tables)
    is_open = not any(role.startswith(("acc", "pos")) for role in declared.columns or ())
    for table in tables:
        own = [vector for vector in _vectors_in(table, declared) if _is_borne_out(vector)]
        for vector in own[:_MOST_READ_WHOLE]:
            _reconsider(vector, own, declared)
        hints = quantities_in(_file_word(table))
        forces = [vector for vector in own if vector.quantity == "acceleration"]
        for vector in forces[:_MOST_READ_WHOLE]:
            if vector.is_lone and not vector.gravity:
                _place_lone_acceleration(vector, own, declared)
        has_acceleration = any(map(_is_accelerometer, forces))
        for vector in own:
            if vector.quantity == "gyro_or_gravity":
                _adopt(vector, _gyro_or_gravity(vector, forces, hints))
            elif count > 1 and hints == {"gravity"} and vector.quantity in (None, "acceleration"):
                vector.quantity = "gravity"
            elif vector.quantity is None and not has_acceleration and _may_be_needed(vector, own):
                vector.quantity = _named_by_file(vector, hints, is_alone=count == 1)
                if vector.quantity is None and is_open:
                    guess = _by_first_rows(vector, own, hints, declared)
                    undecided += [] if guess else [(vector, own)]
                    _adopt(vector, guess or _OPEN)
        vectors += [vector for vector in own if vector.axes]
    if not any(map(_is_accelerometer, vectors)):
        for vector, own in undecided[:_MOST_READ_WHOLE]:
            if guess := _by_all_rows(vector, own, declared):
                _adopt(vector, guess)
            elif not vector.is_loose:
                raise questions.path_or_acceleration(vector, tables, declared)
    _guess_the_rest(vectors, count)
    return vectors


def _adopt(vector: Vector, guess: Guess) -> None:
    vector.quantity, vector.evidence = guess
    vector.is_guess |= guess.value == "position" or (vector.is_loose and bool(guess.value))
    if vector.is_loose and guess is not _HAS_GRAVITY:
        vector.is_doubtful = True


def _vectors_in(table: Table, declared: DeclaredForFiles) -> list[Vector]:
    if table.has_header:
        return named_vectors(table)
    return unnamed_vectors(table, has_rate=has_rate(table, declared))


def _is_accelerometer(vector: Vector) -> bool:
    return vector.quantity == "acceleration" and vector.is_ample and not vector.is_lone


def _may_be_needed(vector: Vector, own: list[Vector]) -> bool:
    """The x and y of an unknown thing are judged only where nothing else gives a path."""
    paths_given = (None, "position", "coordinates", "velocity")
    return not (vector.is_loose and any(v.quantity in paths_given and not v.is_loose for v in own))


def _file_word(table: Table) -> str:
    return glue(table.name.rpartition("/")[2].rsplit(".", 1)[0])


def _is_borne_out(vector: Vector) -> bool:
    if vector.quantity == "coordinates":
        if (degrees := in_degrees(vector.first_rows)) is None:
            return False
        vector.is_loose = vector.is_loose and not are_coordinates(degrees)
        return not vector.is_loose
    return vector.quantity == "forward" or not is_forward_vector(vector)


def _reconsider(vector: Vector, own: list[Vector], declared: DeclaredForFiles) -> None:
    """Names that mean something else beside other columns, or with certain numbers."""
    has_path = any(v.quantity in ("position", None) and not v.is_loose for v in own)
    if vector.quantity is None and has_path and re.fullmatch(r"(.*[^aeiou])?r", vector.stem):
        if len(vector.axes) == 3 and any(v.owner == vector.stem[:-1] for v in own):  # rx, ry, rz
            vector.quantity, vector.stem, vector.is_loose = "euler_xyz", vector.stem[:-1], False
    elif vector.quantity in ("position", None) and (guess := as_coordinates(vector, declared)):
        vector.quantity, vector.is_guess = "coordinates", True
        vector.axes, vector.evidence = guess


def _gyro_or_gravity(vector: Vector, forces: list[Vector], hints: set[str]) -> Guess:
    """gx, gy and gz. Gravity alone never changes its length, and comes in the force's unit."""
    if not forces:
        is_gyro = "angular_velocity" in hints and not vector.gravity
        return Guess("angular_velocity" if is_gyro else "acceleration", "")
    if vector.gravity and steady_length(vector.first_rows):
        if all(force.gravity in (None, vector.gravity) for force in forces):
            return Guess("gravity", "It keeps the length of gravity.")
    elif vector.gravity == G and any(_point_alike(vector, force) for force in forces):
        return Guess("gravity", "It points where the acceleration does, and is as large as g.")
    return Guess("angular_velocity", "")


def _point_alike(ours: Vector, theirs: Vector) -> bool:
    if not theirs.gravity or ours.axes.keys() != theirs.axes.keys():
        return False
    one, other = (each.first_rows.mean(axis=0) for each in (ours, theirs))
    return bool(one @ other > 0.99 * np.linalg.norm(one) * np.linalg.norm(other))


def _named_by_file(vector: Vector, hints: set[str], *, is_alone: bool) -> str | None:
    if "acceleration" in hints and (vector.gravity or (len(hints) == 1 and not vector.is_loose)):
        return "acceleration"
    if "angular_velocity" in hints and not vector.is_loose:
        return "angular_velocity"
    if not is_alone and (hints - {"position"} or is_other_sensor(_file_word(vector.table))):
        return "other"
    return None


def _by_first_rows(
    vector: Vector, own: list[Vector], hints: set[str], declared: DeclaredForFiles
) -> Guess | None:
    """Bare x, y and z, as a path or an acceleration. None if they may be either."""
    if not len(first := vector.first_rows):
        return _OPEN
    others = {each.quantity for each in own}
    is_posed = "orientation" in others or "position" in hints or bool(declared.position_unit)
    is_told = bool(declared.acceleration_unit or declared.includes_gravity is not None)
    has_context = bool(others & {*TURNS, "speed"})
    is_rough = not paths.is_smooth(first)
    if is_told and not is_posed:
        return _HAS_GRAVITY if vector.gravity else _OPEN
    if is_posed and (vector.gravity != G or not (is_rough or gravity_size(first, _SURELY_GRAVITY))):
        return Guess("position", "It goes with an orientation, or is said to be a position.")
    if vector.gravity and (is_rough or (gravity_size(first, _NEARLY_GRAVITY) and not has_context)):
        return _HAS_GRAVITY
    return None if has_context or not is_rough else _OPEN


def _by_all_rows(vector: Vector, own: list[Vector], declared: DeclaredForFiles) -> Guess | None:
    """The first rows may be a standstill, or one long braking. None if it may still be either."""
    if (whole := all_rows(vector, declared)) is None:
        return _OPEN
    values = np.clip(whole.values, -1e15, 1e15)
    level, spread = float(np.linalg.norm(values.mean(axis=0))), paths.spread(values)
    speed = all_rows(next((each for each in own if each.quantity == "speed"), None), declared)
    gravity = gravity_size(values, _NEARLY_GRAVITY)
    sizes = np.linalg.norm(paths.thinned(values), axis=1)
    is_a_head = len(vector.axes) == 3 and paths.is_at_head_height(values)
    has_angles, is_one_axis = any(each.quantity in TURNS for each in own), len(vector.axes) == 1
    is_gravity = gravity and (is_one_axis or sizes.std() < _STEADY_SIZE * sizes.mean())
    is_too_large = (
        spread > _WIDEST_FORCE or level > _HIGHEST_FORCE or min(level, spread) > _OFF_CENTRE
    )
    if speed and speed_ratio(whole, speed, declared):
        vector.is_loose = False
        return Guess("position", "Its rate of change matches the column of speed.")
    if not paths.is_smooth(values) or (is_gravity and not (is_a_head and has_angles)):
        return _HAS_GRAVITY if gravity_size(values) else _OPEN
    if (is_a_head and not gravity) or (is_too_large and gravity != G):
        return Guess("position", "It is smooth, and has neither gravity's size nor a mean of zero.")
    is_unlike_a_force = level > max(_LARGEST_BIAS, spread) or (spread > G / 2 and not is_one_axis)
    return None if gravity or has_angles or is_unlike_a_force else _OPEN


def _place_lone_acceleration(vector: Vector, own: list[Vector], declared: DeclaredForFiles) -> None:
    """With no axis in its name it is vertical, unless it goes with a lateral one or a speed."""
    column = vector.axes["z"]
    for other in own:
        if other.quantity == "acceleration" and "y" in other.axes and "x" not in other.axes:
            other.axes["x"], vector.axes = column, {}
            other.evidence = "The acceleration with no axis in its name completes the lateral one."
            return
    speed = all_rows(next((each for each in own if each.quantity == "speed"), None), declared)
    if speed and (whole := all_rows(vector, declared)):
        gained, measured = speed_gains(speed, whole, declared)
        size = np.linalg.norm(gained) * np.linalg.norm(measured)
        if gained @ measured[:, 2] > _FOLLOWS_SPEED * size:
            vector.axes, vector.evidence = {"x": column}, "It follows the changes of speed."


def _guess_the_rest(vectors: list[Vector], table_count: int) -> None:
    known = [v for v in vectors if v.quantity in ("acceleration", "position")]
    has_gyro = any(vector.quantity == "angular_velocity" for vector in vectors)
    for vector in vectors:
        if vector.quantity is not None or vector.is_loose:
            continue
        if not known:
            vector.quantity, vector.is_guess = "acceleration", True
            vector.evidence = "It does not wander as a path does."
        elif table_count == 2 and not has_gyro:
            is_pair = known[0].table is not vector.table and known[0].gravity
            vector.quantity, vector.is_guess = ("angular_velocity" if is_pair else None), True
