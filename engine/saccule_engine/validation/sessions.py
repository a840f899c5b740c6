"""Hold the spiking pipeline, and the standard models, to individual people's MISC ratings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from saccule_engine.core import biquads
from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import SAMPLE_S, TICK_S
from saccule_engine.sickness import load, posterior
from saccule_engine.sickness.baselines.iso2631 import wf_sections
from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.sickness.rider import Rider
from saccule_engine.validation.figures import Figure
from saccule_engine.validation.fitting import USUAL_PACE, loads_at
from saccule_engine.validation.human_data import FORE_AFT_HZ
from saccule_engine.validation.ratings import Session
from saccule_engine.validation.rider_fit import AHEAD_S, Foreseen, fit_to_sessions, foresee, unrated
from saccule_engine.validation.rides import (
    along,
    clock,
    in_parallel,
    ride_of,
    sensed,
    sine,
    windows_of,
)

_PEERS = {"svc": "SVC's MISC", "iso2631": "ISO 2631-1's dose", "constant": "A constant"}


@dataclass(frozen=True)
class _Simulated:
    session: Session
    conflict_nats: Floats  # for each tick, from the spikes
    peers: dict[str, Floats]  # at each rating

    def loads(self, model: Calibration) -> Floats:
        """The conflict is horizontal and of one frequency, so another fit only rescales it."""
        theirs, ours = (
            each.horizontal.sine_conflict_nats(FORE_AFT_HZ, 1.0) for each in (model, fitted())
        )
        nats = self.conflict_nats * theirs / ours
        return loads_at(self.session.time_s, load.felt_size(2 * nats), TICK_S, model.people)


@dataclass(frozen=True)
class SessionScores:
    figures: list[Figure]
    courses: list[tuple[Session, Floats, Floats, Floats]]  # from another session: MISC, low, high


def score_sessions(sessions: Sequence[Session]) -> SessionScores:
    """Each person in turn is left out of every fit."""
    simulated = in_parallel(_simulate, sessions)
    people = sorted({session.person for session in sessions})
    found: dict[str, list[tuple[Floats, Floats, Floats, Floats]]] = {}
    courses = []
    for left_out in people:
        model = fit_to_sessions(fitted(), [s for s in sessions if s.person != left_out])
        own = [each for each in simulated if each.session.person == left_out]
        theirs, loads = [each.session for each in own], [each.loads(model) for each in own]
        live, known = foresee(model, theirs, loads)
        anyone = [unrated(model, *each, Rider()) for each in zip(theirs, loads, strict=True)]
        for name, kind in {"anyone": anyone, "known": known, "live": live}.items():
            found.setdefault(name, []).extend(_rated(each, model) for each in kind)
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
        *_with_best_gains(simulated),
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
    return SessionScores(figures, courses)


def _rated(foreseen: Foreseen, model: Calibration) -> tuple[Floats, Floats, Floats, Floats]:
    said, level, sd = foreseen
    interval = posterior.misc_interval(level, sd, model)
    return said, posterior.misc(level, model.people), *interval


def _simulate(session: Session) -> _Simulated:
    def fore_aft(time_s: Floats) -> Floats:
        return sine(time_s, FORE_AFT_HZ, session.peaks(time_s))

    time_s = clock(session.time_s[-1] + 1)
    windows = windows_of(ride_of(sensed(time_s, along("x", fore_aft(time_s)))), TICK_S)
    fine = fore_aft(np.arange(0, time_s[-1], SAMPLE_S))[:, None]
    weighted = biquads.filtered(fine, wf_sections(), np.zeros((len(wf_sections()), 2, 1)))
    msdv = np.sqrt(np.cumsum(weighted**2) * SAMPLE_S)
    peers = {
        "svc": windows["svc_misc"][np.round(session.time_s / TICK_S).astype(int)].astype(float),
        "iso2631": msdv[np.round(session.time_s / SAMPLE_S).astype(int)],
        "constant": np.ones(len(session.time_s)),
    }
    return _Simulated(session, windows["conflict_nats"].astype(np.float64), peers)


def _best_gain(shape: Floats, misc: Floats) -> float:
    """With the least absolute error: a weighted median."""
    weights = np.maximum(shape, 1e-12)
    return float(np.quantile(misc / weights, 0.5, weights=weights, method="inverted_cdf"))


def _error(shape: Floats, gain: Floats | float, misc: Floats) -> float:
    return float(np.abs(np.minimum(gain * shape, 10) - misc).mean())


def _peers_after_one_session(simulated: Sequence[_Simulated]) -> Iterator[Figure]:
    for name, title in _PEERS.items():
        errors = [
            _error(
                test.peers[name],
                _best_gain(other.peers[name], other.session.misc),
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
            gains = np.array([_best_gain(each.peers[name][:n], misc[:n]) for n in heard])
            errors[name].append(_error(each.peers[name][later], gains, misc[later]))
    for name, by_session in errors.items():
        what = (
            f"  {_PEERS[name]}, with the best gain so far"
            if name in _PEERS
            else "  The last rating"
        )
        yield Figure(f"misc_live_{name}", what, float(np.mean(by_session)), "baseline")


def _with_best_gains(simulated: Sequence[_Simulated]) -> Iterator[Figure]:
    """Each model's shape alone, with one gain for all of a person's sessions."""
    model = fitted()
    for name, title in {"saccule": "MISC with a person's best gain", **_PEERS}.items():
        shapes = [
            each.peers[name]
            if name in _PEERS
            else each.loads(model)[:, USUAL_PACE] ** model.people.misc_exponent
            for each in simulated
        ]
        errors = []
        for person in {each.session.person for each in simulated}:
            own = [
                (shape, each.session.misc)
                for shape, each in zip(shapes, simulated, strict=True)
                if each.session.person == person
            ]
            gain = _best_gain(*map(np.concatenate, zip(*own, strict=True)))
            errors += [_error(shape, gain, misc) for shape, misc in own]
        what = f"  {title}, the same" if name in _PEERS else title
        yield Figure(
            f"misc_best_gain_{name}",
            what,
            float(np.mean(errors)),
            "baseline" if name in _PEERS else "fit",
        )
