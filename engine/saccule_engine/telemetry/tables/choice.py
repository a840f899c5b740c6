"""Which of a file's vectors to use: the user's, or else the best, or else a question."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher

from saccule_engine.core.errors import listed
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.declared import GAME_FRAMES, DeclaredForFiles
from saccule_engine.telemetry.tables import questions
from saccule_engine.telemetry.tables.named_by_user import users_vectors
from saccule_engine.telemetry.tables.names import PLACES
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import TURNS, Vector

_SECOND_BEST = re.compile(r"uncal|raw|filt|smooth|world|global|earth|nav")
_MAIN = ("acceleration", "position", "speed", "velocity", "coordinates")
_ROTATIONS = (*TURNS, "angular_velocity")
_MUCH_FURTHER, _STEP_M = 5.0, 0.5  # times as far, and then a step more
_OF_ONE_RIDE = re.compile(r"^/|(^|/)Location[A-Za-z]*\.csv$")
OF_THE_HEAD = re.compile(r"head(?!er|ing)|hmd|camera|cent(er|re)eye")


@dataclass
class Selection:
    """By quantity. The main vector is the first of `used`."""

    used: dict[str, Vector]
    spares: dict[str, Vector] = field(default_factory=dict)  # the same body's other quantities

    @property
    def main(self) -> Vector:
        return next(iter(self.used.values()))


def choose(
    tables: list[Table], vectors: list[Vector], declared: DeclaredForFiles, notices: Notices
) -> Selection:
    chosen = users_vectors(tables, vectors, declared)
    taken = {place for vector in chosen.values() for place in vector.places}
    found = [vector for vector in vectors if not taken & vector.places]
    main = next((chosen[quantity] for quantity in _MAIN if quantity in chosen), None)
    if main is None:
        if not (
            candidates := _candidates([v for v in found if not v.table.is_spare], chosen, declared)
        ):
            if chosen.keys() & TURNS:
                return Selection(chosen)
            has_gyro = bool(_of(found, "angular_velocity"))
            raise questions.no_motion(tables, declared, has_gyro=has_gyro)
        main = _best(candidates, found, tables, declared, notices)
    own = same_body(main, found)
    used = {str(main.quantity): main} | chosen
    # Whoever names an accelerometer gets just that, since naming it is the way to leave out a gyro.
    if not (main.is_chosen and main.quantity == "acceleration"):
        for partner in _partners(main, own, declared):
            if not (partner.quantity in _ROTATIONS and chosen.keys() & _ROTATIONS):
                used.setdefault(str(partner.quantity), partner)
    return Selection(used, _spares(used, own))


def _of(vectors: Iterable[Vector], *quantities: str) -> list[Vector]:
    """Those of the first of these quantities that has any."""
    groups = ([vector for vector in vectors if vector.quantity == name] for name in quantities)
    return next(filter(None, groups), [])


def _candidates(
    found: list[Vector], chosen: dict[str, Vector], declared: DeclaredForFiles
) -> list[Vector]:
    """Rivals for the main vector. A hand, or a name that only hints, is the last resort."""
    ours = [vector for vector in found if not vector.is_of_another_body]
    firm = [vector for vector in ours if not vector.is_loose or vector.evidence]
    poses = [v for v in _of(firm, "position") if len(v.axes) == 3] if _of(firm, *TURNS) else []
    if (
        poses
        and declared.frame in GAME_FRAMES
        and not any(v.gravity for v in _of(firm, "acceleration"))
    ):
        return poses  # a game works out its acceleration from these
    for pool in (firm, ours, found):
        if candidates := _full_accounts(pool, has_turns=bool(chosen)):
            return candidates
    partial = _of(firm, "acceleration", "speed") or _of(found, "acceleration", "speed")
    if partial or chosen.keys() & TURNS:
        return partial
    return _of(firm, *TURNS[:3]) or _of(found, *TURNS[:3])


def _full_accounts(found: list[Vector], *, has_turns: bool) -> list[Vector]:
    """From what needs the least differentiating to what says the least."""
    has_turns = has_turns or bool(_turns(found))
    # Traffic simulators change lanes in one step, so on a flat map speed and heading are truer.
    is_driven = bool(_of(found, "heading_deg")) and any(v.unit for v in _of(found, "speed"))
    has_path = any(len(vector.axes) > 1 for vector in _of(found, "position"))
    return (
        [v for v in _of(found, "acceleration") if v.is_ample and not (v.is_lone and has_path)]
        or [v for v in _of(found, "position") if "z" in v.axes or not is_driven]
        or [v for v in _of(found, "velocity") if has_turns and _climbs(v)]
        or (_of(found, "speed", "velocity") if has_turns else [])
        or _of(found, "coordinates", "velocity")
    )


def _climbs(velocity: Vector) -> bool:
    """An aircraft need not face the way that it moves, so its speed and heading say too little."""
    return len(velocity.axes) == 3 and bool(velocity.first_rows.all(axis=1).any())


def _turns(found: list[Vector]) -> list[Vector]:
    """What gives the bends of a ride that is known by its speed."""
    yawing = [vector for vector in found if vector.has_yaw]
    kinds = ("angular_velocity", "heading_deg", "euler_deg", "orientation")
    return _of([vector for vector in yawing if vector.varies], *kinds) or _of(yawing, *kinds)


def same_body(main: Vector, found: list[Vector]) -> list[Vector]:
    """The other vectors, less those whose names tie them to another body."""
    rivals = {v.owner for v in found if v.quantity == main.quantity and v is not main} - {""}

    def is_ours(vector: Vector) -> bool:
        if vector.owner == main.owner:
            return True
        is_foreign = vector.is_of_another_body or (main.is_of_another_body and vector.owner)
        is_unfounded = vector.is_loose and not vector.evidence and not main.is_loose
        return not (is_foreign or vector.owner in rivals or is_unfounded)

    return [vector for vector in found if vector is not main and is_ours(vector)]


def _partners(main: Vector, own: list[Vector], declared: DeclaredForFiles) -> list[Vector]:
    """What completes the main vector. A spare table's axes may differ, so it gives none."""
    own = [vector for vector in own if not vector.table.is_spare]
    groups: list[list[Vector]] = []
    match main.quantity:
        case "acceleration":
            gravities = [v for v in _of(own, "gravity") if v.gravity and len(v.axes) == 3]
            lacks_gravity = not main.gravity and declared.includes_gravity is not False
            groups = [gravities if lacks_gravity else [], _of(own, "angular_velocity")]
        case "position" if list(main.axes) == ["z"]:  # a ship's heave
            speeds = [] if main.is_chosen or not _turns(own) else _of(own, "speed")[:1]
            angles = [v for v in _angles(main, own) if speeds or v.quantity != "heading_deg"]
            has_yaw = any(vector.has_yaw for vector in angles)
            rates = [v for v in _of(own, "angular_velocity") if v.has_yaw]
            groups = [speeds, angles, rates if speeds and not has_yaw else []]
        case "position":
            groups = [_angles(main, own)]
        case "velocity":
            groups = [_angles(main, own) or _turns(own)]
        case "speed":
            groups = [_turns(own)]
    return [_likest(group, main) for group in groups if group]


def _angles(main: Vector, own: list[Vector]) -> list[Vector]:
    """The body's best rotation, if it has one. A heading completes a roll and a pitch."""

    def rank(vector: Vector) -> tuple[bool, ...]:
        return vector.owner == main.owner, vector.varies, vector.has_yaw

    headings = _of(own, "heading_deg")
    angles = [_with_heading(vector, headings) for vector in own if vector.quantity in TURNS]
    top = max(map(rank, angles), default=None)
    best = [vector for vector in angles if rank(vector) == top]
    return [_likest(_of(best, *TURNS), main)] if best else []


def _with_heading(angles: Vector, headings: list[Vector]) -> Vector:
    heading = next((each for each in headings if each.table is angles.table), None)
    if angles.has_yaw or heading is None:
        return angles
    return replace(angles, axes=angles.axes | {"yaw": heading.axes["heading_deg"]})


def _spares(used: dict[str, Vector], own: list[Vector]) -> dict[str, Vector]:
    main = next(iter(used.values()))
    taken = {place for vector in used.values() for place in vector.places}
    own = [vector for vector in own if not taken & vector.places]
    spares = [
        _likest([v for v in rivals if v.varies] or rivals, main)
        for quantity in (*_MAIN, "angular_velocity", "altitude_m")
        if quantity not in used and (rivals := _of(own, quantity))
    ]
    if not used.keys() & TURNS:  # beside a gyroscope, only a heading is worth the reading
        has_gyro = {"acceleration", "angular_velocity"} <= used.keys()
        spares += _angles(main, _of(own, "heading_deg") if has_gyro else own)
    return {str(vector.quantity): vector for vector in spares}


def _merit(vector: Vector) -> tuple[int, ...]:
    words = f"{vector.table.name.lower().rpartition('/')[2]} {vector.stem}"
    has_gravity = vector.quantity == "acceleration" and vector.gravity is not None
    return (
        len(vector.axes),
        has_gravity,
        bool(OF_THE_HEAD.search(words)),
        not PLACES.search(vector.stem),
        not _is_second_best(vector),
    )


def _is_second_best(vector: Vector) -> bool:
    file_name = vector.table.name.lower().rpartition("/")[2]
    is_of_a_hand = re.search("hand|controller|left|right", file_name)
    return bool(is_of_a_hand or _SECOND_BEST.search(f"{file_name} {vector.stem}"))


def _best(
    candidates: list[Vector],
    found: list[Vector],
    tables: list[Table],
    declared: DeclaredForFiles,
    notices: Notices,
) -> Vector:
    if candidates[0].quantity in ("speed", "coordinates"):  # several measure one thing
        best = max(candidates, key=lambda vector: (vector.is_plainly_named, vector.varies))
        _notice_other_rides(best, candidates, notices)
        return best
    best = max(candidates, key=_merit)
    ties = [vector for vector in candidates if _merit(vector) == _merit(best)]
    if len(ties) > 1:
        readings = [
            [tie, *_partners(tie, same_body(tie, found), declared)]
            if tie.quantity == "acceleration"
            else [tie]  # which keeps its rotation
            for tie in ties[: questions.MOST_CHOICES]
        ]
        raise questions.which_columns(readings, tables, declared)
    if others := [vector for vector in candidates if vector is not best]:
        first, *rest = (v.names(with_table=len(tables) > 1)[0] for v in (best, *others))
        notices.add(
            "columns_chosen",
            f"{best.quantity} was taken from the columns that start with {listed([first])}, "
            f"and not from those with {listed(rest)}. Set `columns` to choose.",
            is_doubt=any(_travels_further(other, best) for other in others),
        )
    return best


def _travels_further(other: Vector, best: Vector) -> bool:
    """A head's place within its rig leaves out the travel, which the rig's own place has."""
    if best.quantity != "position" or not (len(other.first_rows) and len(best.first_rows)):
        return False
    return paths.spread(other.first_rows) > _MUCH_FURTHER * paths.spread(best.first_rows) + _STEP_M


def _notice_other_rides(best: Vector, candidates: list[Vector], notices: Notices) -> None:
    """Files with one header are several rides, unless they are one phone's or one bag's."""
    twins = {v.table.name for v in candidates if v.table.names == best.table.names}
    if len(twins) > 1 and not all(_OF_ONE_RIDE.search(name) for name in twins):
        notices.add(
            "several_rides",
            f"{len(twins):,} files seem to be a ride each, and only {listed([best.table.name])} "
            "was read. Send them as a batch, or choose one with `topic`.",
            is_doubt=True,
        )


def _likest(vectors: list[Vector], main: Vector) -> Vector:
    """The one that most likely comes from the same sensor as the main one."""

    def rank(vector: Vector) -> tuple[float, ...]:
        same_number = re.findall(r"\d+", vector.stem) == re.findall(r"\d+", main.stem)
        ours, theirs = (f"{each.table.name} {each.stem}"[:200] for each in (main, vector))
        return (
            vector.table is main.table,
            same_number,
            vector.is_plainly_named,
            len(vector.axes),
            _is_second_best(vector) == _is_second_best(main),
            SequenceMatcher(None, ours, theirs).ratio(),
        )

    return max(vectors, key=rank)
