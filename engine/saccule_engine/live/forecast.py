"""What each of some candidate motions would add to a stream. The stream is not changed."""

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core.arrays import StageState
from saccule_engine.core.errors import InputError
from saccule_engine.core.figures import figure
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.live.feed import FeedRecord
from saccule_engine.live.intake import Intake, by_feed
from saccule_engine.live.stream import Stream, simulate
from saccule_engine.sickness.symptoms import VOMITED, VOMITING_NOW, percent
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Layout, Motion
from saccule_engine.telemetry.source import Source


class Outcome(BaseModel):
    """The stream as it would be at a candidate's end."""

    name: str | None
    duration_s: float = Field(description="Of the candidate.")
    msi_percent: float
    current_msi_percent: float = Field(description="The level that recovers at rest.")
    added_dose_nat_s: float = Field(description="The figure to rank by. Lower is kinder.")


class Forecast(BaseModel):
    msi_percent: float = Field(description="Before any candidate.")
    kindest: int = Field(description="The index of the candidate that adds the least dose.")
    candidates: list[Outcome] = Field(description="In the order in which they were sent.")


def forecast(
    stream: Stream, candidates: list[tuple[str | None, Source]], limits: Limits
) -> Forecast:
    """The noise is part of the state, so every candidate meets the same."""
    options, past = stream.record.options, stream.intake(limits)
    state: StageState = {}
    layout: Layout | None = None
    start_s = msi_before = dose_before = 0.0
    if all(feed.record.samples >= 3 for feed in past.feeds.values()):
        held_back, layout = past.drain(is_last=True), past.reading().layout
        state, _ = simulate(options, layout, stream.model_state, held_back)
        start_s = past.duration_s
        now, _ = simulate(options, layout, state, held_back[:0], start_s)
        msi_before, dose_before = msi_percent(now), dose_nat_s(now)

    futures = []
    for index, (_, source) in enumerate(candidates):
        try:
            futures.append(_future(source, past, layout, limits))
        except InputError as error:
            raise InputError(error.code, f"candidates[{index}]: {error}") from None
        limits.check_work(sum(duration_s for *_, duration_s in futures), options)

    outcomes = []
    for (name, _), (motion, its_layout, duration_s) in zip(candidates, futures, strict=True):
        later = Motion(motion.time_s + start_s, motion.values)
        then, _ = simulate(options, its_layout, state, later, start_s + duration_s)
        outcomes.append(
            Outcome(
                name=name,
                duration_s=round(duration_s, 3),
                msi_percent=max(msi_before, msi_percent(then)),
                current_msi_percent=current_msi_percent(then),
                added_dose_nat_s=figure(max(0.0, dose_nat_s(then) - dose_before)),
            )
        )
    kindest = int(np.argmin([outcome.added_dose_nat_s for outcome in outcomes]))
    return Forecast(msi_percent=msi_before, kindest=kindest, candidates=outcomes)


def _future(
    source: Source, past: Intake, layout: Layout | None, limits: Limits
) -> tuple[Motion, Layout, float]:
    """A candidate is read by the stream's conventions, but for what it declares itself."""
    given = by_feed(source)
    before = {name: feed.record for name, feed in past.feeds.items()}
    if "virtual_motion" in given and "virtual_motion" not in before:
        raise InputError("form_changed", "The stream has no virtual_motion. Leave it out.")
    records = {
        name: FeedRecord(declared=_inherited(each, before.get(name)))
        for name, each in given.items()
    }
    intake = Intake(records, {}, limits)
    intake.add(source)
    for name, feed in intake.feeds.items():
        own, taken = feed.settle(), before[name].conventions if name in before else None
        if taken and own.includes_gravity and not given[name].declared.frame:  # the same mount
            feed.record.conventions = own.model_copy(update={"levelling": taken.levelling})
    motion, own_layout = intake.drain(is_last=True), intake.reading().layout
    layout = layout or own_layout
    return _in_layout(motion, own_layout, layout), layout, intake.duration_s


def _inherited(candidate: Source, past: FeedRecord | None) -> Declared:
    said = past.declared.model_dump(exclude_none=True) if past else {}
    if past and (taken := past.conventions):
        said |= taken.model_dump(include=set(Declared.model_fields), exclude_none=True)
        if taken.acceleration_unit is None:  # a path says nothing of an accelerometer
            said.pop("includes_gravity")
    if "time_s" in candidate.arrays:
        said.pop("sample_rate_hz", None)
    return Declared(**said | candidate.declared.model_dump(exclude_none=True))


def _in_layout(motion: Motion, own: Layout, wanted: Layout) -> Motion:
    signals = dict(zip(own, np.hsplit(motion.values, len(own)), strict=True))
    spin = signals.setdefault("spin", np.zeros_like(motion.force))
    if "spin" not in wanted and spin.any():
        raise InputError(
            "form_changed",
            "It turns, but the stream has no rotation. Leave out angular_velocity and "
            "orientation, or send one of them in the stream too.",
        )
    signals.setdefault("gravity", np.zeros_like(spin) + np.array([0, 0, G], np.float32))
    signals.setdefault("scene_force", motion.force)
    signals.setdefault("scene_spin", spin)
    signals["scene_snaps"] = signals["scene_position"] = np.zeros_like(spin)
    return Motion(motion.time_s, np.hstack([signals[name] for name in wanted]))


def msi_percent(state: StageState) -> float:
    return figure(percent(float(np.float32(state["sickness.rider.now"][VOMITED]))))


def current_msi_percent(state: StageState) -> float:
    return figure(percent(state["sickness.rider.now"][VOMITING_NOW]))


def dose_nat_s(state: StageState) -> float:
    return float(state["sickness.shares.by_axis"].sum())
