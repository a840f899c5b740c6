"""Which of a file's vectors to use: the user's, or else the best, or else a list of candidates."""

import re
from collections.abc import Callable, Mapping
from difflib import SequenceMatcher

from saccule_engine.core.errors import InputError, listed
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles, Role
from saccule_engine.telemetry.recording import QUANTITIES
from saccule_engine.telemetry.tables.names import PLACES, quantities_in
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import TURNS, Vector, find_column

_SECOND_BEST = re.compile(
    r"uncal|raw|filt|smooth|hand|controller|left|right|world|global|earth|nav"
)
_MAIN = ("acceleration", "position", "speed", "coordinates")
_OF_THE_HEAD = re.compile(r"head(?!er|ing)|hmd|camera|cent(er|re)eye")


def choose(
    tables: list[Table], vectors: list[Vector], declared: DeclaredForFiles, notices: Notices
) -> dict[str, Vector]:
    """By quantity, from the `vectors` that were found. The main one is first."""
    chosen = _users_choice(tables, declared.columns or {})
    taken = {(id(vector.table), at) for vector in chosen.values() for at in vector.axes.values()}
    found = [
        vector
        for vector in vectors
        if not taken & {(id(vector.table), at) for at in vector.axes.values()}
    ]

    def of(*quantities: str) -> list[Vector]:
        """Those of the first of these quantities that has any."""
        groups = ([vector for vector in found if vector.quantity == name] for name in quantities)
        return next(filter(None, groups), [])

    for quantity in _MAIN:
        if quantity in chosen:  # what the user leaves out beside it stays out
            return {quantity: chosen[quantity]} | chosen
    turns = [vector for vector in of("angular_velocity") if "z" in vector.axes]
    turns = turns or [v for v in of("heading_deg", "euler_deg", "orientation") if _has_yaw(v)]
    # Traffic simulators change lanes in one step, so on a flat map speed and heading are truer.
    is_driven = bool(of("heading_deg")) and any(speed.unit for speed in of("speed"))
    has_path = any(len(vector.axes) > 1 for vector in of("position"))
    # From what needs the least differentiating to what says the least.
    candidates = (
        [v for v in of("acceleration") if v.is_ample and not (v.is_lone and has_path)]
        or [vector for vector in of("position") if "z" in vector.axes or not is_driven]
        or (of("speed") if turns or chosen else [])
        or of("coordinates", "acceleration", "speed")
        or ([] if chosen.keys() & TURNS else of("orientation", "euler_deg", "euler_xyz"))
    )
    if candidates and candidates[0].quantity in ("speed", "coordinates"):
        main = candidates[0]  # several measure one thing
    elif candidates:
        main = _best(candidates, tables, notices)
    elif chosen.keys() & TURNS:
        return chosen
    else:
        raise _no_motion(tables, has_gyro=bool(of("angular_velocity")))
    is_linear = main.quantity == "acceleration" and not main.gravity
    gravities = [vector for vector in of("gravity") if vector.gravity and len(vector.axes) == 3]
    if is_linear and gravities and declared.includes_gravity is not False:
        chosen["gravity"] = max(gravities, key=_likeness(main))
    partners = {"acceleration": of("angular_velocity"), "position": of(*TURNS), "speed": turns}
    if main.quantity == "position" and list(main.axes) == ["z"]:  # a ship's heave
        partners["position"] = turns if of("speed") else of("orientation")
        if turns and of("speed"):
            chosen["speed"] = of("speed")[0]
    if (some := partners.get(str(main.quantity))) and not chosen.keys() & {
        *TURNS,
        "angular_velocity",
    }:
        partner = max(some, key=_likeness(main))
        chosen[str(partner.quantity)] = partner
    return {str(main.quantity): main} | chosen


def _has_yaw(vector: Vector) -> bool:
    return vector.quantity != "euler_deg" or "yaw" in vector.axes


def _users_choice(tables: list[Table], columns: Mapping[Role, str | int]) -> dict[str, Vector]:
    chosen = {}
    for quantity, roles in QUANTITIES.items():
        places = {
            role.rpartition(".")[2]: {
                id(table): at for table, at in find_column(tables, name, f"columns.{role}")
            }
            for role, name in columns.items()
            if role in roles
        }
        if not places:
            continue
        if quantity in ("orientation", "coordinates") and len(places) < len(roles):
            raise InputError("invalid_request", f"columns must name all of {', '.join(roles)}.")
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
        stem = table.names[min(axes.values())].lower()
        chosen[quantity] = Vector(table, quantity, stem, axes, is_chosen=True)
    return chosen


def _merit(vector: Vector) -> tuple[int, ...]:
    words = f"{vector.table.name.lower().rpartition('/')[2]} {vector.stem}"
    has_gravity = vector.quantity == "acceleration" and vector.gravity is not None
    return (
        len(vector.axes),
        has_gravity,
        not PLACES.search(vector.stem),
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
            f"{best.quantity} was taken from the columns that start with {listed(firsts([best]))}, "
            f"and not from those with {listed(firsts(others))}. Set `columns` to choose.",
        )
    return best


def _likeness(main: Vector) -> Callable[[Vector], tuple[float, ...]]:
    """Ranks vectors by how likely they are to come from the same sensor as the main one."""

    def rank(vector: Vector) -> tuple[float, ...]:
        same_number = re.findall(r"\d+", vector.stem) == re.findall(r"\d+", main.stem)
        ours, theirs = (f"{each.table.name} {each.stem}"[:200] for each in (main, vector))
        alike = SequenceMatcher(None, ours, theirs).ratio()
        is_second_best = _merit(vector)[3] != _merit(main)[3]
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
        cause = (
            f"No column is named like acceleration, position, speed or latitude: there are {names}"
        )
    return InputError("no_motion", f"{cause}. `columns` can name them, also by number from 0.")
