"""How early `minutes_to_nausea` warns of people's nausea, and how often it does so falsely."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Table
from saccule_engine.sickness import posterior
from saccule_engine.sickness.constants import NAUSEA_MISC, Calibration, People, Riders
from saccule_engine.sickness.posterior import Belief, age, expected, fading, learn, twin
from saccule_engine.sickness.rider import Rider
from saccule_engine.validation.figures import Figure, Kind
from saccule_engine.validation.fitting import STEP_S, loads_at, rounded
from saccule_engine.validation.ratings import Session

WARN_S = 600.0  # a warning is due once nausea is predicted within this time
HORIZON_S = 1200.0  # and it is false if none has come within this one
_USEFUL_S = 120.0
_PLAIN_RULE_MISC = 4
_GAINS = np.arange(8, 19) / 10  # the fit's error has steps, so it takes a grid
_ABOUT_AS_WELL = 1.02  # a stronger trend gains little, and warns falsely more often


@dataclass(frozen=True)
class Spell:
    """A session's first stretch of motion, with the ratings before the first nausea."""

    time_s: Floats
    misc: Floats
    nausea_s: float  # infinite if there was none
    loads: Floats  # every STEP_S from 0, and for HORIZON_S more as if the motion had gone on

    @classmethod
    def of(cls, session: Session, sizes: Floats, step_s: float, model: Calibration) -> Self:
        """`sizes` are those of the session's conflict, one every `step_s`."""
        stop_s, time_s, misc = session.motions_s[0][1], session.time_s, session.misc
        nausea_s = time_s[(time_s <= stop_s) & (misc >= NAUSEA_MISC)].min(initial=math.inf)
        is_before = (time_s <= stop_s) & (time_s < nausea_s)
        felt = sizes[: round(time_s[is_before].max(initial=STEP_S) / step_s) or 1]
        going_on = np.append(felt, np.full(round((HORIZON_S + STEP_S) / step_s), felt.mean()))
        grid_s = np.arange(0, len(going_on) * step_s + STEP_S / 2, STEP_S)
        loads = loads_at(grid_s, going_on, step_s, model.people)
        return cls(time_s[is_before], misc[is_before], float(nausea_s), loads)

    def predicted_left_s(self, model: Calibration) -> Floats:
        """Return the time to nausea as predicted after each rating, up to HORIZON_S."""
        people, riders = model.people, model.riders
        belief = posterior.prior(Rider(), people, riders)
        return _replay(
            belief,
            Belief.table(1),
            self.time_s,
            self.misc,
            self.loads,
            people.nausea_load,
            people,
            riders,
        )

    def error_s(self, model: Calibration) -> float:
        """Return the mean error of that time, or NaN if the session is too short to show it."""
        is_known = (self.nausea_s < math.inf) | (
            self.time_s <= self.time_s.max(initial=0) - HORIZON_S
        )
        errors = self.predicted_left_s(model) - np.minimum(self.nausea_s - self.time_s, HORIZON_S)
        return float(np.abs(errors[is_known]).mean()) if is_known.any() else math.nan


def fit_trend_gain(model: Calibration, spells: Sequence[Spell]) -> float:
    """Return the mildest trend that predicts the time to nausea about as well as any."""
    errors = [
        np.nanmean([spell.error_s(_with_trend(model, trend_gain)) for spell in spells])
        for trend_gain in _GAINS.tolist()
    ]
    return rounded(_GAINS[np.array(errors) <= _ABOUT_AS_WELL * min(errors)].min())


def score_warnings(held_out: Sequence[tuple[Calibration, Spell]]) -> Iterator[Figure]:
    """Each spell comes with the constants that were fitted without its person."""
    spells = [spell for _, spell in held_out]
    yield from _figures(
        "warning",
        f"Warned when nausea is predicted within {WARN_S / 60:g} min",
        [(spell, spell.predicted_left_s(model) <= WARN_S) for model, spell in held_out],
        "held out",
    )
    yield from _figures(
        "warning_no_trend",
        "  The same with no trend",
        [(s, s.predicted_left_s(_with_trend(model, 0.0)) <= WARN_S) for model, s in held_out],
        "baseline",
    )
    yield from _figures(
        "warning_by_rating",
        f"  Warned at the first rating of {_PLAIN_RULE_MISC}",
        [(spell, spell.misc >= _PLAIN_RULE_MISC) for spell in spells],
        "baseline",
    )


def _figures(
    name: str, rule: str, alarms: Sequence[tuple[Spell, Mask]], kind: Kind
) -> Iterator[Figure]:
    """Only a session's first warning counts. Nausea that came with none has a lead of 0."""
    warned_s = np.array([spell.time_s[is_on].min(initial=math.inf) for spell, is_on in alarms])
    nausea_s = np.array([spell.nausea_s for spell, _ in alarms])
    is_warned, had_nausea = np.isfinite(warned_s), np.isfinite(nausea_s)
    leads_s = np.maximum(nausea_s[had_nausea] - warned_s[had_nausea], 0)
    is_false = nausea_s[is_warned] - warned_s[is_warned] > HORIZON_S
    for suffix, what, value in (
        ("lead_min", f"{rule}: median lead, min", np.median(leads_s) / 60),
        (
            "in_time_percent",
            f"    {_USEFUL_S / 60:g} min ahead or more, % of {had_nausea.sum()} cases of nausea",
            100 * np.mean(leads_s >= _USEFUL_S),
        ),
        (
            "false_percent",
            f"    No nausea within {HORIZON_S / 60:g} min, % of {is_warned.sum()} warnings",
            100 * is_false.sum() / max(len(is_false), 1),
        ),
    ):
        yield Figure(f"{name}_{suffix}", what, float(value), kind)


def _with_trend(model: Calibration, trend_gain: float) -> Calibration:
    return replace(model, riders=model.riders._replace(trend_gain=trend_gain))


@kernel
def _replay(
    belief: Belief,
    room: Table,
    time_s: Floats,
    misc: Floats,
    loads: Floats,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> Floats:
    left_s, last_s, step = np.full(len(misc), HORIZON_S), -1e9, fading(STEP_S, riders)
    for at in range(len(misc)):
        now, since_s = round(time_s[at] / STEP_S), time_s[at] - last_s
        age(belief, fading(since_s, riders), riders)
        learn(belief, loads[now], misc[at], since_s, 0.0, nausea_load, people, riders)
        then, last_s = twin(belief, room), time_s[at]
        for ahead in range(1, round(HORIZON_S / STEP_S)):
            age(then, step, riders)
            if expected(then, loads, now + ahead, nausea_load)[0] >= 0:
                left_s[at] = ahead * STEP_S
                break
    return left_s
