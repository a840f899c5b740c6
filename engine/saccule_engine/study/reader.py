"""Read sessions.csv and ratings.csv from one or more folders into a Study."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.sickness.rider import LONGEST_NAME, Rider
from saccule_engine.sickness.study_calibration import MOST_CONDITIONS, Scale
from saccule_engine.study.folders import Place, find_studies
from saccule_engine.study.sessions import HIGHEST_RATING, RideSource, Session, Study
from saccule_engine.study.sheets import Row
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.ride import Ride
from saccule_engine.telemetry.source import Source

NO_CONDITION = "(none)"
_FILES = ("file", "virtual_file")
_SESSION_COLUMNS = (["session"], ["person"], _FILES)
_RATING_COLUMNS = (["session"], ["time_s"], list(HIGHEST_RATING))
_WORDS: dict[str, dict[str, Any]] = {
    "view": {"cabin": "cabin", "outside": "outside"},
    "self_moved": {"true": True, "false": False, "yes": True, "no": False, "1": True, "0": False},
}
_KNOWN = {"session", "person", "condition", "mssq", "time_s", *_FILES, *_WORDS, *HIGHEST_RATING}
_MOST_MSSQ, _LATEST_S = 54, 1e7


@dataclass
class _Entry:
    """A row of sessions.csv, and its ratings on each scale by their time."""

    folder: Place
    row: Row
    said: dict[Scale, dict[float, tuple[float, Row]]] = field(
        default_factory=lambda: defaultdict(dict)
    )


def read_study(
    paths: Sequence[Path], declared: DeclaredForFiles, limits: Limits, scale: Scale | None = None
) -> Study:
    """Check the tables, and that each recording exists. The recordings are read later."""
    notices = Notices()
    entries = [e for folder in find_studies(paths) for e in _entries(folder, limits, notices)]
    scale = _choose_scale(entries, scale, notices)
    entries = _without_copies(entries, scale, notices)
    if unrated := [entry.row.text("session") for entry in entries if not entry.said[scale]]:
        message = f"These sessions have no {scale.upper()} rating, and are left out"
        notices.add("unrated_sessions", f"{message}: {listed(unrated)}.")
    entries = [entry for entry in entries if entry.said[scale]]
    _notice_near_names((entry.row.required("person") for entry in entries), "people", notices)
    sources: dict[object, RideSource] = {}
    sessions = []
    for entry, name, condition in zip(
        entries, _distinct_names(entries), _conditions(entries, notices), strict=True
    ):
        row, said = entry.row, sorted(entry.said[scale].items())
        rider = _rider(row)
        places = _recording(entry, "file"), _recording(entry, "virtual_file")
        if not any(places):
            raise row.error("The session has no recording. Fill in `file` or `virtual_file`.")
        where = f"{row.where}, {listed([row.text(c) for c in _FILES if row.text(c)])}"
        source = RideSource(where, partial(_read_ride, *places, declared, limits), rider.self_moved)
        sessions.append(
            Session(
                name,
                row.text("person"),
                sources.setdefault((places, rider.self_moved), source),
                np.array([time_s for time_s, _ in said]),
                np.array([rating for _, (rating, _) in said]),
                condition,
                rider,
                last_rating_where=said[-1][1][1].where,
            )
        )
    return Study(scale, _with_one_mssq_each(sessions), notices)


def _entries(folder: Place, limits: Limits, notices: Notices) -> Iterable[_Entry]:
    sessions = folder.sheet("sessions", _SESSION_COLUMNS, limits)
    ratings = folder.sheet("ratings", _RATING_COLUMNS, limits)
    if unused := [name for name in sessions.columns if name not in _KNOWN]:
        notices.add("unused_columns", f"These columns of sessions are not used: {listed(unused)}.")
    entries: dict[str, _Entry] = {}
    for row in sessions.rows:
        if (name := row.required("session")) in entries:
            raise row.error(f"The session {quoted(name)} is listed twice. Give each its own name.")
        entries[name] = _Entry(folder, row)
    counts = Counter(map(_loosely, entries))
    loose = {_loosely(name): e for name, e in entries.items() if counts[_loosely(name)] == 1}
    missing = 0
    for row in ratings.rows:
        name = row.required("session")
        if not (entry := entries.get(name) or loose.get(_loosely(name))):
            raise row.error(f"The session {quoted(name)} is not in {sessions.name}. Add it there.")
        missing += not _add_ratings(entry, row)
    if missing:
        notices.add("missing_ratings", f"{missing:,} of the rows in {ratings.name} have no rating.")
    return entries.values()


def _add_ratings(entry: _Entry, row: Row) -> bool:
    """Return whether the row has one."""
    has_one = False
    for scale, highest in HIGHEST_RATING.items():
        if (rating := row.number(scale, 0, highest)) is not None:
            time_s, has_one = row.required_number("time_s", 0, _LATEST_S), True
            earlier, its_row = entry.said[scale].setdefault(time_s, (rating, row))
            if earlier != rating:
                raise row.error(
                    f"The session has another rating at this time ({its_row.where}). Keep one."
                )
    return has_one


def _choose_scale(entries: list[_Entry], asked: Scale | None, notices: Notices) -> Scale:
    counts = {scale: sum(len(e.said[scale]) for e in entries) for scale in HIGHEST_RATING}
    scale = asked or max(counts, key=counts.__getitem__)
    if not counts[scale]:
        kind = f"{asked.upper()} " if asked else ""
        raise InputError("bad_study", f"The study has no {kind}ratings. Add them to ratings.csv.")
    if all(counts.values()) and not asked:
        notices.add(
            "two_scales",
            f"There are MISC and FMS ratings, and only {scale.upper()} is used. Choose the other "
            "with --scale.",
        )
    return scale


def _without_copies(entries: list[_Entry], scale: Scale, notices: Notices) -> list[_Entry]:
    """A session may be saved twice, or saved half way and again at its end. Keep the longest."""
    kept: list[_Entry] = []
    alike: dict[tuple[str, ...], list[int]] = defaultdict(list)

    def said(entry: _Entry) -> set[tuple[float, float]]:
        return {(time_s, rating) for time_s, (rating, _) in entry.said[scale].items()}

    for entry in entries:
        key = tuple(map(entry.row.text, ("session", "person", "condition", *_FILES)))
        for at in alike[key]:
            if said(kept[at]) <= said(entry) or said(entry) <= said(kept[at]):
                copy, kept[at] = sorted([entry, kept[at]], key=lambda each: len(said(each)))
                message = f"The session {quoted(key[0])} is there twice. Its copy in {copy.folder}"
                notices.add("session_repeated", f"{message} is left out.")
                break
        else:
            alike[key].append(len(kept))
            kept.append(entry)
    return kept


def _distinct_names(entries: list[_Entry]) -> Iterator[str]:
    """Two folders may each have a session 1."""
    counts: Counter[str] = Counter()
    for entry in entries:
        counts[name := entry.row.text("session")] += 1
        yield name if counts[name] == 1 else f"{name} ({counts[name]})"


def _conditions(entries: list[_Entry], notices: Notices) -> list[str | None]:
    names = [entry.row.text("condition") for entry in entries]
    if not any(names):
        return [None] * len(names)
    if not all(names):
        message = f"The condition is empty in {names.count(''):,} of the sessions."
        notices.add("missing_condition", f"{message} That counts as the condition {NO_CONDITION}.")
    _notice_near_names(names, "conditions", notices)
    seen = set()
    for entry, name in zip(entries, names, strict=True):
        seen.add(name)
        if len(name) > LONGEST_NAME or len(seen) > MOST_CONDITIONS:
            raise entry.row.error(
                f"A study may have {MOST_CONDITIONS} conditions, with names of up to "
                f"{LONGEST_NAME} characters. Shorten or merge them."
            )
    return [name or NO_CONDITION for name in names]


def _notice_near_names(names: Iterable[str], what: str, notices: Notices) -> None:
    """They are not merged, since real studies have conditions that differ only in case."""
    first: dict[str, str] = {}
    for name in names:
        if (other := first.setdefault(_loosely(name), name)) != name:
            notices.add(
                "similar_names",
                f"{quoted(other)} and {quoted(name)} count as two {what}. If they are one, spell "
                "them alike.",
            )


def _loosely(name: str) -> str:
    whole = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", name)
    return whole[1] if whole else " ".join(name.casefold().split())


def _rider(row: Row) -> Rider:
    given: dict[str, Any] = {"mssq": row.number("mssq", 0, _MOST_MSSQ)}
    for column, words in _WORDS.items():
        if (word := row.text(column)) and word.lower() not in words:
            choices = " or ".join(list(words)[:2])
            raise row.error(f"`{column}` is {quoted(word)}. Write {choices}, or leave it empty.")
        given[column] = words.get(word.lower())
    return Rider(**{name: value for name, value in given.items() if value is not None})


def _with_one_mssq_each(sessions: list[Session]) -> list[Session]:
    """A score belongs to the person, and tables often have it on their first row only."""
    scores = defaultdict(list)
    for session in sessions:
        if session.rider.mssq is not None:
            scores[session.person].append(session.rider.mssq)
    means = {person: float(np.mean(own)) for person, own in scores.items()}
    return [
        replace(each, rider=each.rider.model_copy(update={"mssq": means.get(each.person)}))
        for each in sessions
    ]


def _recording(entry: _Entry, column: str) -> Place | None:
    if not (name := entry.row.text(column)):
        return None
    if not (place := entry.folder / name).names():
        raise entry.row.error(
            f"`{column}` names {quoted(name, 200)}, which is not there. Give its path from the "
            "folder of sessions.csv."
        )
    return place.resolved()


def _read_ride(
    head: Place | None, camera: Place | None, declared: DeclaredForFiles, limits: Limits
) -> Ride:
    virtual = Source(declared, camera.read(limits)) if camera else None
    if head is None:
        return Source(DeclaredForFiles(), virtual=virtual).read(limits)
    of_head = declared.model_copy(update={"includes_head": None})
    return Source(of_head, head.read(limits), virtual=virtual).read(limits)
