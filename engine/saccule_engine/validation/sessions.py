"""Hold the spiking pipeline, and the standard models, to individual people's MISC ratings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness import conflict, load, posterior
from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.sickness.rider import Rider
from saccule_engine.study.recordings import Recording, simulate
from saccule_engine.study.scores import BASELINES, baseline_shapes, best_gain, score, with_best_gain
from saccule_engine.study.sessions import Study
from saccule_engine.validation.figures import Figure
from saccule_engine.validation.fitting import USUAL_PACE, loads_at
from saccule_engine.validation.human_data import FORE_AFT_HZ
from saccule_engine.validation.nausea_warnings import Spell, score_warnings
from saccule_engine.validation.ratings import Session
from saccule_engine.validation.rider_fit import AHEAD_S, Foreseen, fit_to_sessions, foresee, unrated

_PEERS = {name: BASELINES[name] for name in ("svc", "iso2631", "constant")}


@dataclass(frozen=True)
class _Simulated:
    session: Session
    recording: Recording
    peers: dict[str, Floats]  # at each rating

    def loads(self, model: Calibration) -> Floats:
        return loads_at(self.session.time_s, self.sizes(model), TICK_S, model.people)

    def sizes(self, model: Calibration) -> Floats:
        """The conflict is horizontal and of one frequency, so another fit only rescales it."""
        theirs, ours = (
            each.horizontal.sine_conflict_nats(FORE_AFT_HZ, 1.0) for each in (model, fitted())
        )
        nats = conflict.nats(self.recording.columns()) * theirs / ours
        return load.felt_size(2 * nats, 1.0)


@dataclass(frozen=True)
class SessionScores:
    figures: list[Figure]
    courses: list[tuple[Session, Floats, Floats, Floats]]  # from another session: MISC, low, high


def score_sessions(sessions: Sequence[Session]) -> SessionScores:
    """Each person in turn is left out of every fit."""
    study = Study("misc", [session.in_a_study() for session in sessions])
    recordings = simulate(study)
    shapes = baseline_shapes(study, recordings)
    simulated = [
        _Simulated(session, recording, {name: shapes[name][at] for name in _PEERS})
        for at, (session, recording) in enumerate(zip(sessions, recordings.values(), strict=True))
    ]
    people = sorted({session.person for session in sessions})
    found: dict[str, list[tuple[Floats, Floats, Floats, Floats]]] = {}
    courses, spells = [], []
    for left_out in people:
        model = fit_to_sessions(fitted(), [s for s in sessions if s.person != left_out])
        own = [each for each in simulated if each.session.person == left_out]
        theirs, loads = [each.session for each in own], [each.loads(model) for each in own]
        live, known = foresee(model, theirs, loads)
        anyone = [unrated(model, *each, Rider()) for each in zip(theirs, loads, strict=True)]
        for name, kind in {"anyone": anyone, "known": known, "live": live}.items():
            found.setdefault(name, []).extend(_rated(each, model) for each in kind)
        spells += [(model, Spell.of(s.session, s.sizes(model), TICK_S, model)) for s in own]
        shown = known[:: len(known) // len(theirs)]
        courses += [(s, *_rated(f, model)[1:]) for s, f in zip(theirs, shown, strict=True)]

    def error(name: str) -> float:
        return float(np.mean([np.abs(misc - said).mean() for said, misc, _, _ in found[name]]))

    figures = [
        Figure(
            "misc_known",
            "MISC after one other session, mean absolute error",
            error("known"),
            "held out",
        ),
        *_peers_after_one_session(simulated),
        Figure("misc_live", "MISC live, five minutes ahead", error("live"), "held out"),
        *_peers_live(simulated),
        Figure("misc_anyone", "MISC with nothing known of the rider", error("anyone"), "held out"),
        *_with_best_gains(study, simulated),
    ]
    for name, when in {
        "anyone": "nothing known",
        "known": "one other session",
        "live": "live",
    }.items():
        inside = [
            (low.round() <= said) & (said <= high.round()) for said, _, low, high in found[name]
        ]
        share = 100 * float(np.mean(np.concatenate(inside)))
        figures.append(
            Figure(f"interval_{name}", f"Ratings in misc_interval, %: {when}", share, "held out")
        )
    return SessionScores([*figures, *score_warnings(spells)], courses)


def _rated(foreseen: Foreseen, model: Calibration) -> tuple[Floats, Floats, Floats, Floats]:
    said, level, sd = foreseen
    interval = posterior.misc_interval(level, sd, model)
    return said, posterior.misc(level, model.people), *interval


def _error(shape: Floats, gain: Floats | float, misc: Floats) -> float:
    return float(np.abs(np.minimum(gain * shape, 10) - misc).mean())


def _peers_after_one_session(simulated: Sequence[_Simulated]) -> Iterator[Figure]:
    for name, title in _PEERS.items():
        errors = [
            _error(
                test.peers[name],
                best_gain(other.peers[name], other.session.misc),
                test.session.misc,
            )
            for test in simulated
            for other in simulated
            if other.session.person == test.session.person and other is not test
        ]
        what = f"  {title}, with that session's best gain"
        yield Figure(f"misc_known_{name}", what, float(np.mean(errors)), "baseline")


def _peers_live(simulated: Sequence[_Simulated]) -> Iterator[Figure]:
    errors: dict[str, list[float]] = {"svc": [], "iso2631": [], "last": []}
    for each in simulated:
        time_s, misc = each.session.time_s, each.session.misc
        later = time_s >= AHEAD_S
        heard = np.searchsorted(time_s, time_s[later] - AHEAD_S, "right")
        errors["last"].append(float(np.abs(misc[heard - 1] - misc[later]).mean()))
        for name in ("svc", "iso2631"):
            gains = np.array([best_gain(each.peers[name][:n], misc[:n]) for n in heard])
            errors[name].append(_error(each.peers[name][later], gains, misc[later]))
    for name, by_session in errors.items():
        what = (
            f"  {_PEERS[name]}, with the best gain so far"
            if name in _PEERS
            else "  The last rating"
        )
        yield Figure(f"misc_live_{name}", what, float(np.mean(by_session)), "baseline")


def _with_best_gains(study: Study, simulated: Sequence[_Simulated]) -> Iterator[Figure]:
    """Each model's shape alone, with one gain for all of a person's sessions."""
    model = fitted()
    ours = [each.loads(model)[:, USUAL_PACE] ** model.people.misc_exponent for each in simulated]
    for name, title in {"saccule": "MISC with a person's best gain", **_PEERS}.items():
        shapes = [each.peers[name] for each in simulated] if name in _PEERS else ours
        yield Figure(
            f"misc_best_gain_{name}",
            f"  {title}, the same" if name in _PEERS else title,
            score(study.sessions, with_best_gain(study, shapes, for_each_person=True)).error,
            "baseline" if name in _PEERS else "fit",
        )
