"""Run each recording through the spikes once, and keep what a check and a fit need."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notice
from saccule_engine.core.parallel import in_parallel
from saccule_engine.core.timebase import SAMPLE_S, TICK_S
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.predict import simulate_ride
from saccule_engine.results.report import result
from saccule_engine.sickness import shares
from saccule_engine.sickness.baselines import iso2631
from saccule_engine.sickness.conflict import nats
from saccule_engine.sickness.rider import Circumstances, Rider
from saccule_engine.sickness.stage import Feeling, SicknessState
from saccule_engine.sickness.study_range import Traits
from saccule_engine.study.sessions import RideSource, Session, Study
from saccule_engine.study.sheets import study_error

_WINDOW_S = 0.1
_LATE_S = 5.0  # a last rating may come just after the recording stops
_BASELINE_STEP_S = 1.0


@dataclass(frozen=True, eq=False)
class Recording:
    conflict: Floats32  # [tick, column]: three felt, and in VR the length of the seen ones
    sickness: SicknessState  # at the end
    baselines: dict[str, Floats]  # at each second from 0
    warnings: list[Notice]

    @property
    def duration_s(self) -> float:
        return len(self.conflict) * TICK_S

    @property
    def is_virtual(self) -> bool:
        return bool(self.conflict.shape[1] > 3)

    def columns(self, axis_weights: tuple[float, float, float] = (1, 1, 1)) -> Floats:
        """Return the conflict as the sickness stage would have it with these weights."""
        columns = self.conflict.astype(np.float64)
        columns[:, :3] *= axis_weights
        return columns

    def baseline_at(self, name: str, time_s: Floats) -> Floats:
        series = self.baselines[name]
        return np.asarray(np.interp(time_s / _BASELINE_STEP_S, np.arange(len(series)), series))


Recordings = dict[RideSource, Recording]


def simulate(
    study: Study, on_progress: Callable[[float], object] = lambda share: None
) -> Recordings:
    users: dict[RideSource, list[Session]] = {}
    for session in study.sessions:
        users.setdefault(session.source, []).append(session)
    found = in_parallel(_simulate, users.values(), lambda done: on_progress(done / len(users)))
    return dict(zip(users, found, strict=True))


def traits(
    recording: Recording, rider: Circumstances, axis_weights: tuple[float, float, float]
) -> Traits:
    """Return what a prediction with these weights would compare with a calibration's range."""
    doses, duration_s = recording.sickness.shares, recording.duration_s
    if not recording.is_virtual and axis_weights != (1, 1, 1):  # in VR they are never fitted
        shares.advance(doses := shares.start(3), recording.columns(axis_weights))
    return Traits.of(
        recording.sickness.totals.means(duration_s),
        shares.total_nat_s(doses),
        shares.dose_share(doses),
        duration_s,
        rider,
        is_virtual=recording.is_virtual,
    )


def _simulate(sessions: list[Session]) -> Recording:
    source, parts = sessions[0].source, []
    try:
        ride = source.read()
    except InputError as error:
        raise InputError(error.code, f"{source.where}: {error}") from None
    for session in sessions:
        if session.time_s[-1] > ride.reading.duration_s + _LATE_S:
            raise study_error(
                session.last_rating_where,
                f"`time_s` is past the end of the recording, at {ride.reading.duration_s:.6g} s. "
                "Count seconds from its first sample, and leave out later ratings.",
            )

    def keep(feeling: Feeling) -> None:
        felt, seen = feeling.conflict[:, :3], feeling.conflict[:, 3:]
        kept = np.column_stack([felt, np.sqrt(nats(seen.copy()))]) if seen.shape[1] else felt
        parts.append(kept.astype(np.float32))

    options = Options(window_s=_WINDOW_S, rider=Rider(self_moved=source.self_moved))
    pipeline = Pipeline(options, ride.reading.layout, on_feeling=keep)
    state, windows = simulate_ride(pipeline, ride, options)
    answer = result(
        state, {name: each[-1:] for name, each in windows.items()}, ride.reading, options
    )
    force = np.repeat(
        windows["input_acceleration"].astype(float), round(_WINDOW_S / SAMPLE_S), axis=0
    )
    every = round(_BASELINE_STEP_S / _WINDOW_S)
    baselines = {
        "iso2631": iso2631.growing_msdv(force)[:: round(_BASELINE_STEP_S / SAMPLE_S)].copy(),
        "svc": np.append(0.0, windows["svc_misc"][every - 1 :: every]),
    }
    return Recording(
        np.concatenate(parts),
        state.sickness,
        baselines,
        [Notice(**each) for each in answer["warnings"]],
    )
