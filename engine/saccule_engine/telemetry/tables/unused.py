"""What looks like motion in a file and is left out, with the reason."""

import re
from collections import defaultdict

from saccule_engine.core.errors import listed
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.recording import Unused
from saccule_engine.telemetry.tables.cells import has_numbers
from saccule_engine.telemetry.tables.choice import Selection, same_body
from saccule_engine.telemetry.tables.names import is_no_motion, is_not_measured, is_of_another_body
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import TURNS, Vector
from saccule_engine.telemetry.tables.words import Words, measured_in, split_name

_ROTATION_WORD = re.compile(
    r"(rot|quat|orient|euler|gyr|yaw|pitch|heading|attitude)\w*|roll|q[wxyz0-4]|forward|fwd"
    r"|facing|look\w*|matrix|[mre]\d\d|angles?|ang|dir|direction"
)
_MOTION_WORD = re.compile(
    r"acc|acc[xyz]|accel\w*|pos[xyz]|position[xyz]|pose|vel[xyz]?|velocity\w?|speed|heave|surge"
    r"|sway|latitude|longitude|[av]?[xyz]"
)
_OF_A_PART = re.compile(r"steer\w*|engine|motor|fan|throttle|wind\w*|wheel\w*")
_NO_SAMPLE = re.compile(r"status|valid|flag|dt|count(er)?|clipping|id|mode|temp(erature)?|reset")
_MOTION_UNITS = ("acceleration", "angular_velocity", "speed")
_LONGEST_NAME = 200
_UNKNOWN = "Neither its name nor its values show what it is. `columns` can name it."
_ANOTHERS = "Its name says that it is another body's or sensor's."


def unused_columns(
    tables: list[Table], found: list[Vector], selection: Selection, notices: Notices
) -> list[Unused]:
    """It adds a doubt if the body's rotation may be among them."""
    main, with_table = selection.main, len(tables) > 1
    kept = [*selection.used.values(), *selection.spares.values()]
    accounted = {place for vector in kept for place in vector.places}
    own = same_body(main, found)
    unused, rotations = [], []
    for vector in found:
        if not accounted & vector.places and vector.quantity != "other":
            unused.append(entry(vector, _reason(vector, selection, own), with_table=with_table))
            is_free = vector.is_loose and not vector.is_of_another_body and vector.varies
            rotations += vector.names() if vector.quantity in TURNS and is_free else []
        accounted |= vector.places
    for table in tables:
        for (reason, _), names in _unrecognised(table, accounted).items():
            before = f"{table.name}: " if with_table else ""
            unused.append(Unused(name=(before + ", ".join(names))[:_LONGEST_NAME], reason=reason))
            is_rotation = reason == _UNKNOWN and split_name(names[0]).has(_ROTATION_WORD)
            rotations += names if is_rotation else []
    has_rotation = any(vector.quantity in (*TURNS, "angular_velocity") for vector in kept)
    is_path = main.quantity in ("position", "velocity", "speed")
    if rotations and is_path and not has_rotation and not main.is_chosen:
        notices.add(
            "rotation_unused",
            f"{listed(rotations, 4)} may be the rotation, but could not be read as one, so turning "
            "is missing from the result. Name the rotation in `columns`.",
            is_doubt=True,
        )
    return unused


def entry(vector: Vector, reason: str, *, with_table: bool) -> Unused:
    before = f"{vector.table.name}: " if with_table else ""
    return Unused(name=(before + ", ".join(vector.names()))[:_LONGEST_NAME], reason=reason)


def _reason(vector: Vector, selection: Selection, own: list[Vector]) -> str:
    main = selection.main
    if vector.quantity is None or (vector.is_loose and vector not in own):
        return _UNKNOWN
    if vector not in own:
        return _ANOTHERS
    if main.is_chosen:
        return "`columns` does not name it."
    if vector.quantity == "gravity":
        return "The acceleration has gravity in it already, or is said to have none."
    kept = selection.used | selection.spares
    if rival := kept.get(str(vector.quantity)):
        return f"{listed(rival.names(), 1)} gives the same quantity."
    if vector.quantity in (*TURNS, "forward", "up") and kept.keys() & {*TURNS, "angular_velocity"}:
        return "Other columns give the rotation."
    return f"The motion was taken from {listed(main.names(), 1)}, which it adds nothing to."


def _unrecognised(
    table: Table, accounted: set[tuple[int, int]]
) -> dict[tuple[str, str], list[str]]:
    """Names that differ only in an axis or a number are kept together, under their reason."""
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    for at, name in enumerate(table.names if table.has_header else ()):
        if (id(table), at) in accounted or (at in table.roles and not table.roles[at]):
            continue
        words, named = split_name(name), table.meaning(at)
        if (named and named.quantity == "time") or not (named or _looks_like_motion(words)):
            continue
        if not has_numbers(table, at):
            reason = "It has no numbers in its first rows."
        elif is_not_measured(words) or words.has(_OF_A_PART):
            reason = "It is a command, a gaze or a part's motion, and not the body's."
        elif is_of_another_body(words):
            reason = _ANOTHERS
        else:
            reason = _UNKNOWN
        groups[reason, re.sub(r"\d+|[wxyz]$", "", words.glued)].append(name)
    return groups


def _looks_like_motion(name: Words) -> bool:
    is_named = name.has(_MOTION_WORD) or name.has(_ROTATION_WORD)
    is_measured = measured_in(name.unit) in _MOTION_UNITS
    is_other = is_no_motion(name) or name.has(_NO_SAMPLE) or measured_in(name.unit) == "other"
    return (is_named or is_measured) and not is_other
