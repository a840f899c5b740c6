"""Which of a file's vectors to use: the user's, or else the best, or else a list of candidates."""

import re
from collections.abc import Callable, Mapping
from difflib import SequenceMatcher

from saccule_engine.core.errors import InputError, listed
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles, Role
from saccule_engine.telemetry.recording import QUANTITIES
from saccule_engine.telemetry.tables.names import quantities_in
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import Vector, find_column, find_vectors

_SECOND_BEST = re.compile(
    r"uncal|raw|filt|smooth|hand|controller|left|right|world|global|earth|nav"
)
_OF_THE_HEAD = re.compile(r"head(?!er|ing)|hmd|camera|cent(er|re)eye")


def choose(tables: list[Table], declared: DeclaredForFiles, notices: Notices) -> dict[str, Vector]:
    """By quantity. The main one, acceleration or position, is first."""
    chosen = _users_choice(tables, declared.columns or {})
    taken = {(id(vector.table), at) for vector in chosen.values() for at in vector.axes.values()}
    found = [
        vector
        for vector in find_vectors(tables)
        if not taken & {(id(vector.table), at) for at in vector.axes.values()}
    ]

    def of(quantity: str) -> list[Vector]:
        return [vector for vector in found if vector.quantity == quantity]

    main = chosen.get("acceleration") or chosen.get("position")
    if main:  # what the user leaves out beside it stays out
        return {str(main.quantity): main} | chosen
    candidates = of("acceleration") or of("position") or of("orientation")
    main = _best(candidates, tables, notices) if candidates else chosen.get("orientation")
    if main is None:
        raise _no_motion(tables, has_gyro=bool(of("angular_velocity")))
    is_linear = main.quantity == "acceleration" and not main.gravity
    gravities = [vector for vector in of("gravity") if vector.gravity and len(vector.axes) == 3]
    if is_linear and gravities and declared.includes_gravity is not False:
        chosen["gravity"] = max(gravities, key=_likeness(main))
    partner = "angular_velocity" if main.quantity == "acceleration" else "orientation"
    if (
        of(partner)
        and partner != main.quantity
        and not {"angular_velocity", "orientation"} & set(chosen)
    ):
        chosen[partner] = max(of(partner), key=_likeness(main))
    return {str(main.quantity): main} | chosen


def _users_choice(tables: list[Table], columns: Mapping[Role, str | int]) -> dict[str, Vector]:
    chosen = {}
    for quantity, components in QUANTITIES.items():
        places = {
            role[-1]: {id(t): at for t, at in find_column(tables, name, f"columns.{role}")}
            for role, name in columns.items()
            if role.startswith(quantity)
        }
        if not places:
            continue
        if quantity == "orientation" and len(places) < len(components):
            raise InputError(
                "invalid_request", "columns must name all of orientation's w, x, y, z."
            )
        fitting = [table for table in tables if all(id(table) in each for each in places.values())]
        named = [table for table in fitting if quantity in quantities_in(table.name.lower())]
        if len(named or fitting) != 1:
            raise InputError(
                "ambiguous_columns",
                f"The columns for {quantity} must be in exactly one of "
                f"{listed([table.name for table in tables])}. Write each as `table: column`.",
            )
        (table,) = named or fitting
        axes = {axis: each[id(table)] for axis, each in places.items()}
        if len(set(axes.values())) < len(axes):
            raise InputError("invalid_request", f"columns gives two axes of {quantity} one column.")
        chosen[quantity] = Vector(table, quantity, table.names[min(axes.values())].lower(), axes)
    return chosen


def _merit(vector: Vector) -> tuple[int, ...]:
    words = f"{vector.table.name.lower().rpartition('/')[2]} {vector.stem}"
    has_gravity = vector.quantity == "acceleration" and vector.gravity is not None
    return (
        len(vector.axes),
        has_gravity,
        not _SECOND_BEST.search(words),
        bool(_OF_THE_HEAD.search(words)),
    )


def _best(candidates: list[Vector], tables: list[Table], notices: Notices) -> Vector:
    best = max(candidates, key=_merit)

    def firsts(vectors: list[Vector]) -> list[str]:
        return [vector.names(with_table=len(tables) > 1)[0] for vector in vectors]

    ties = [vector for vector in candidates if _merit(vector) == _merit(best)]
    if len(ties) > 1:
        raise InputError(
            "ambiguous_columns",
            f"There are {len(ties)} candidates for {best.quantity}, starting with "
            f"{listed(firsts(ties))}. Choose one with `columns`"
            + (" or `topic`." if len(tables) > 1 else "."),
        )
    if others := [vector for vector in candidates if vector is not best]:
        notices.add(
            "columns_chosen",
            f"{best.quantity} was taken from {listed(firsts([best]))} and its fellows, and not "
            f"from {listed(firsts(others))}. Set `columns` to choose.",
        )
    return best


def _likeness(main: Vector) -> Callable[[Vector], tuple[float, ...]]:
    """Ranks vectors by how likely they are to come from the same sensor as the main one."""

    def rank(vector: Vector) -> tuple[float, ...]:
        same_number = re.findall(r"\d+", vector.stem) == re.findall(r"\d+", main.stem)
        ours, theirs = (f"{each.table.name} {each.stem}"[:200] for each in (main, vector))
        alike = SequenceMatcher(None, ours, theirs).ratio()
        is_second_best = _merit(vector)[2] != _merit(main)[2]
        return vector.table is main.table, same_number, len(vector.axes), not is_second_best, alike

    return rank


def _no_motion(tables: list[Table], *, has_gyro: bool) -> InputError:
    if has_gyro:
        cause = "There is angular velocity, but no acceleration. Send the accelerometer's file too"
    elif not tables[0].has_header:
        width = len(tables[0].names)
        cause = f"No header says which of the {width} columns hold acceleration or position"
    else:
        names = listed([name for table in tables for name in table.names])
        cause = f"No column of numbers is named like acceleration or position: there are {names}"
    return InputError("no_motion", f"{cause}. `columns` can name them, also by number from 0.")
