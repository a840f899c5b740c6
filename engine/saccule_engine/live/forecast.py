"""What each of some candidate motions would add to a stream. The stream is not changed."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.figures import figure
from saccule_engine.core.limits import Limits
from saccule_engine.core.timebase import TICK_S, whole_ticks
from saccule_engine.live import tick_means
from saccule_engine.live.candidates import AT_REST, Candidate, Reader
from saccule_engine.live.foresight import Foresight
from saccule_engine.live.stream import Answer, Stream, shared_pipeline, simulate, started
from saccule_engine.sickness import posterior
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.symptoms import LEVEL, VOMITED, VOMITING_NOW, percent
from saccule_engine.telemetry.source import Source

TAIL_TICKS = round(10 / TICK_S)  # the conflict of a held sample has died away by then
_HORIZON_TICKS = round(60 / TICK_S)


def forecast(
    stream: Stream,
    sources: Sequence[tuple[str | None, Source]],
    limits: Limits,
    *,
    gradient: bool = False,
) -> Answer:
    options, past = stream.record.options, stream.intake(limits)
    if all(feed.record.samples >= 3 for feed in past.feeds.values()):
        held_back, layout = past.drain(is_last=True), past.reading().layout
        state, _ = simulate(options, layout, stream.model_state, held_back, past.duration_s)
        reader = Reader(past, layout, limits)
    else:
        layout, reader = stream.unread_layout, Reader(past, None, limits)
        state = started(options, layout)

    candidates, total_s = [], 0.0
    for index, (_, source) in enumerate(sources):
        try:
            candidates.append(reader.read(source))
            if gradient:
                candidates[-1].check_differentiable()
        except InputError as error:
            raise InputError(error.code, f"candidates[{index}]: {error}") from None
        limits.check_work(total_s := total_s + candidates[-1].duration_s, options)

    model = Foresight(shared_pipeline(options, layout), options, state, past.duration_s)
    longest = max(_HORIZON_TICKS, *(whole_ticks(each.duration_s) for each in candidates))
    still = tick_means.tick_means(AT_REST, TAIL_TICKS)
    at_rest = model.course(model.conflict(model.perceive(still), still), longest)[:, LEVEL]
    outcomes: list[dict[str, Any]] = [
        {"name": name} | _outcome(model, candidate, at_rest, gradient)
        for (name, _), candidate in zip(sources, candidates, strict=True)
    ]
    return {
        "msi_percent": _percent(model.rider["now"][VOMITED]),
        "kindest": int(np.argmin([outcome["added_dose_nat_s"] for outcome in outcomes])),
        "candidates": outcomes,
    }


def _outcome(model: Foresight, plan: Candidate, at_rest: Floats, gradient: bool) -> dict[str, Any]:
    ticks = max(1, whole_ticks(plan.duration_s))
    means = tick_means.tick_means(plan.motion, ticks + TAIL_TICKS)
    felt = model.perceive(means)
    conflict = model.conflict(felt, means)
    course = model.course(conflict, max(ticks, _HORIZON_TICKS))
    moved, still = posterior.misc(
        np.array([course[-1, LEVEL], at_rest[len(course) - 1]]), fitted().people
    )
    by_axis = None
    if gradient:
        by_force = tick_means.by_samples(plan.motion.time_s, model.dose_gradient(felt))
        by_axis = dict(zip("xyz", plan.by_samples(by_force).T.copy(), strict=True))
    return {
        "duration_s": round(plan.duration_s, 3),
        "msi_percent": _percent(course[ticks - 1, VOMITED]),
        "current_msi_percent": _percent(course[ticks - 1, VOMITING_NOW]),
        # With all its digits, which an optimiser's line search needs.
        "added_dose_nat_s": float(np.einsum("tc,tc", conflict, conflict)) * TICK_S,
        "added_misc": figure(moved - still),
        "gradient": by_axis,
    }


def _percent(probits: float) -> float:
    return figure(percent(float(np.float32(probits))))
