"""What each of some candidate motions would add to a stream. The stream is not changed."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from saccule_engine.core.errors import InputError
from saccule_engine.core.figures import figures
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import shown
from saccule_engine.core.timebase import TICK_S, whole_ticks
from saccule_engine.live import tick_means
from saccule_engine.live.candidates import Candidate, Reader, at_rest
from saccule_engine.live.foresight import Foresight
from saccule_engine.live.harshness import peak_and_rms_jerk
from saccule_engine.live.linear_conflict import linear_conflict
from saccule_engine.live.present import Present
from saccule_engine.live.stream import Answer, Stream
from saccule_engine.sickness import posterior
from saccule_engine.sickness.conflict import nats
from saccule_engine.sickness.symptoms import LEVEL, VOMITED, VOMITING_NOW, percent
from saccule_engine.telemetry.source import Source

_HORIZON_TICKS = round(60 / TICK_S)
_SHORTEST_TAIL_S = 10.0  # for the seen conflict, and for the canals after a turn


def forecast(
    stream: Stream,
    sources: Sequence[tuple[str | None, Source]],
    limits: Limits,
    *,
    gradient: bool = False,
) -> Answer:
    present = Present.of(stream, limits)
    reader, candidates, total_s = Reader(present, limits), [], 0.0
    for index, (_, source) in enumerate(sources):
        try:
            candidates.append(reader.read(source))
            if gradient:
                candidates[-1].check_differentiable()
        except InputError as error:
            raise InputError(error.code, f"candidates[{index}]: {error}") from None
        limits.check_work(total_s := total_s + candidates[-1].duration_s, present.options)

    judge = _Judge(present)
    outcomes: list[dict[str, Any]] = [
        {"name": name} | judge.outcome(candidate, gradient)
        for (name, _), candidate in zip(sources, candidates, strict=True)
    ]
    return {
        "msi_percent": _percents(present.rider.now.vomited)[0],
        "kindest": int(np.argmin([outcome["added_dose_nat_s"] for outcome in outcomes])),
        "candidates": outcomes,
    }


class _Judge:
    def __init__(self, present: Present) -> None:
        self._model = model = Foresight(present)
        self._people = present.pipeline.calibration.people
        fading_s = linear_conflict(present.pipeline.sickness).fading_s
        self._tail_ticks = round(max(fading_s, _SHORTEST_TAIL_S) / TICK_S)
        still = np.tile(at_rest(present.has_scene), (self._tail_ticks, 1))
        at_rest_conflict = model.conflict(model.perceive(still), still)
        self._level_at_rest = cache(
            lambda ticks: model.symptoms(at_rest_conflict, 1, ticks)[1][LEVEL]
        )

    def outcome(self, plan: Candidate, gradient: bool) -> dict[str, Any]:
        model, ticks = self._model, max(1, whole_ticks(plan.duration_s))
        means = tick_means.tick_means(
            plan.motion, plan.rest, plan.duration_s, ticks + self._tail_ticks
        )
        felt = model.perceive(means, plan.join)
        conflict = model.conflict(felt, means)
        at_end, later = model.symptoms(conflict, ticks, horizon := max(ticks, _HORIZON_TICKS))
        levels = np.array([later[LEVEL], self._level_at_rest(horizon)])
        moved, still = posterior.misc(levels, self._people)
        peak, jerk = peak_and_rms_jerk(plan.motion, plan.path)
        msi, current_msi = _percents(at_end[VOMITED], at_end[VOMITING_NOW])
        added_misc, peak, jerk = figures([moved - still, peak, jerk])
        by_axis = None
        if gradient:
            by_samples = plan.by_samples(model.dose_gradient(felt, plan.join))
            by_axis = dict(zip("xyz", by_samples.T.copy(), strict=True))
        return {
            "duration_s": round(plan.duration_s, 3),
            "msi_percent": msi,
            "current_msi_percent": current_msi,
            # With all its digits, which an optimiser's line search needs.
            "added_dose_nat_s": float(nats(conflict).sum()) * TICK_S,
            "added_misc": added_misc,
            "peak_acceleration_m_s2": peak,
            "rms_jerk_m_s3": jerk,
            "warnings": shown(plan.join.warnings()) if plan.join else [],
            "gradient": by_axis,
        }


def _percents(*probits: float) -> list[float]:
    return figures(percent(np.array(probits, np.float32)))
