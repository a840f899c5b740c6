"""What each set of columns holds: a path, an acceleration, gravity, or no motion at all."""

import re

import numpy as np

from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.gravity import G
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.physics import paths
from saccule_engine.telemetry.physics.gravity import gravity_size, steady_length
from saccule_engine.telemetry.tables.hypotheses.witnesses import (
    all_rows,
    speed_gains,
    speed_ratio,
)
from saccule_engine.telemetry.tables.names import is_other_sensor, quantities_in
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import TURNS, Vector, find_vectors

_MOST_READ_WHOLE = 4  # each is a pass through the file


def identify(tables: list[Table], declared: DeclaredForFiles) -> list[Vector]:
    """Every quantity that the names, or failing them the data, point to."""
    vectors: list[Vector] = []
    doubtful = []
    is_open = not any(role.startswith(("acc", "pos")) for role in declared.columns or ())
    for table in tables:
        own = [vector for vector in find_vectors(table) if _is_borne_out(vector)]
        hints = quantities_in(_file_word(table))
        forces = [vector for vector in own if vector.quantity == "acceleration"]
        for vector in forces[:_MOST_READ_WHOLE]:
            if vector.is_lone and not vector.gravity:
                _place_lone_acceleration(vector, own, declared)
        has_acceleration = any(vector.is_ample and not vector.is_lone for vector in forces)
        for vector in own:
            is_unnamed = vector.quantity in (None, "acceleration")
            if vector.quantity == "gyro_or_gravity":
                vector.quantity = _gyro_or_gravity(vector, forces, hints)
            elif len(tables) > 1 and hints == {"gravity"} and is_unnamed:
                vector.quantity = "gravity"
            elif vector.quantity is None and not has_acceleration:
                _name_by_file(vector, hints, is_alone=len(tables) == 1)
                is_bare = vector.quantity is None and is_open
                if is_bare and not _judge_first_rows(vector, own, hints, declared):
                    doubtful.append((vector, own))
        vectors += [vector for vector in own if vector.axes]
    if not any(v.quantity == "acceleration" and v.is_ample and not v.is_lone for v in vectors):
        for vector, own in doubtful[:_MOST_READ_WHOLE]:
            _judge_whole(vector, own, declared)
    _guess_the_rest(vectors, len(tables))
    return vectors


def _file_word(table: Table) -> str:
    return re.sub(r"[\W_]", "", table.name.lower().rpartition("/")[2].rsplit(".", 1)[0])


def _is_borne_out(vector: Vector) -> bool:
    if vector.quantity == "coordinates":
        return bool(np.all(np.abs(vector.first_rows) <= (90, 360)))
    if vector.quantity == "acceleration" and vector.stem == "f" and len(vector.first_rows):
        return round(steady_length(vector.first_rows) or 0, 2) != 1  # a forward vector is no force
    return True


def _gyro_or_gravity(vector: Vector, forces: list[Vector], hints: set[str]) -> str:
    """gx, gy and gz. Gravity alone never changes its length, and comes in the force's unit."""
    if not forces:
        return (
            "acceleration"
            if vector.gravity or "angular_velocity" not in hints
            else "angular_velocity"
        )
    is_gravity = vector.gravity and steady_length(vector.first_rows)
    if is_gravity and all(force.gravity in (None, vector.gravity) for force in forces):
        return "gravity"
    return "angular_velocity"


def _name_by_file(vector: Vector, hints: set[str], *, is_alone: bool) -> None:
    if "acceleration" in hints and (vector.gravity or len(hints) == 1):
        vector.quantity = "acceleration"
    elif "angular_velocity" in hints:
        vector.quantity = "angular_velocity"
    elif not is_alone and (hints - {"position"} or is_other_sensor(_file_word(vector.table))):
        vector.quantity = "other"


def _judge_first_rows(
    vector: Vector, own: list[Vector], hints: set[str], declared: DeclaredForFiles
) -> bool:
    """Bare x, y and z, as a path or an acceleration. False if they may be either."""
    if not len(first := vector.first_rows):
        return True
    others = {each.quantity for each in own}
    is_posed = "orientation" in others or "position" in hints or bool(declared.position_unit)
    is_told = bool(declared.acceleration_unit or declared.includes_gravity is not None)
    has_context = bool(others & {*TURNS, "speed"})
    is_rough = not paths.is_smooth(first)
    if is_told and not is_posed:
        vector.quantity = "acceleration" if vector.gravity else None
    elif is_posed and (vector.gravity != G or not (is_rough or gravity_size(first, 0.03))):
        _take_as_path(vector, "It goes with an orientation, or is said to be a position.")
    elif vector.gravity and (is_rough or (gravity_size(first, 0.07) and not has_context)):
        vector.quantity, vector.evidence = "acceleration", "It has the size of gravity."
    elif has_context or not is_rough:
        return False
    return True


def _judge_whole(vector: Vector, own: list[Vector], declared: DeclaredForFiles) -> None:
    """The first rows may be a standstill, or one long braking."""
    if (whole := all_rows(vector, declared)) is None:
        return
    values = np.clip(whole.values, -1e15, 1e15)
    level, spread = float(np.linalg.norm(values.mean(axis=0))), paths.spread(values)
    speed = all_rows(next((each for each in own if each.quantity == "speed"), None), declared)
    gravity, sizes = gravity_size(values, 0.07), np.linalg.norm(paths.thinned(values), axis=1)
    is_a_head = len(vector.axes) == 3 and paths.is_at_head_height(values)
    has_angles, is_one_axis = any(each.quantity in TURNS for each in own), len(vector.axes) == 1
    is_gravity = gravity and (is_one_axis or sizes.std() < 0.3 * sizes.mean())
    is_too_large = spread > 1.5 * G or level > 2 * G or min(level, spread) > G / 3
    if speed and speed_ratio(whole, speed, declared):
        _take_as_path(vector, "Its rate of change matches the column of speed.")
    elif not paths.is_smooth(values) or (is_gravity and not (is_a_head and has_angles)):
        vector.quantity = "acceleration" if gravity_size(values) else None
    elif (is_a_head and not gravity) or (is_too_large and gravity != G):
        _take_as_path(vector, "It is smooth, and has neither gravity's size nor a mean of zero.")
    elif gravity or has_angles or level > max(0.5, spread) or (spread > G / 2 and not is_one_axis):
        names = vector.names(with_table=False)
        flag = f".{''.join(vector.axes)}={','.join(names)}"
        raise InputError(
            "ambiguous_columns",
            f"{listed(names)} are as smooth as a path, but could be an acceleration too. Name them "
            f"in `columns` as position (--column {quoted('position' + flag, 200)}) or as "
            f"acceleration (--column {quoted('acceleration' + flag, 200)}).",
        )


def _take_as_path(vector: Vector, evidence: str) -> None:
    vector.quantity, vector.is_guess, vector.evidence = "position", True, evidence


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
        gained, measured = speed_gains(speed, whole, 2, declared)
        if gained @ measured > 0.4 * np.linalg.norm(gained) * np.linalg.norm(measured):
            vector.axes, vector.evidence = {"x": column}, "It follows the changes of speed."


def _guess_the_rest(vectors: list[Vector], table_count: int) -> None:
    known = [v for v in vectors if v.quantity in ("acceleration", "position")]
    has_gyro = any(vector.quantity == "angular_velocity" for vector in vectors)
    for vector in vectors:
        if vector.quantity is None and not known:
            vector.quantity, vector.is_guess = "acceleration", True
            vector.evidence = "It does not wander as a path does."
        elif vector.quantity is None and table_count == 2 and not has_gyro:
            is_pair = known[0].table is not vector.table and known[0].gravity
            vector.quantity, vector.is_guess = ("angular_velocity" if is_pair else None), True
