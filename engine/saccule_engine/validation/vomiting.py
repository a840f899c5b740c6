"""Run the spiking pipeline and every baseline on the vomiting under vertical sines."""

from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.parallel import in_parallel
from saccule_engine.core.timebase import TICK_S
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.results import windows
from saccule_engine.sickness.baselines import stage as baselines
from saccule_engine.sickness.baselines.formulas import mccauley_percent, ohanlon_percent
from saccule_engine.sickness.conflict import Percept
from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.stage import Sickness
from saccule_engine.sickness.symptoms import VOMITED, percent
from saccule_engine.telemetry.motion import Motion
from saccule_engine.validation.human_data import Observations, vertical_vomiting
from saccule_engine.validation.population_fit import held_out_fits

MODELS = {
    "saccule": "Saccule, from spikes; fitted to these data",
    "saccule_held_out": "Saccule, from spikes; each condition left out of the fit",
    "saccule_held_out_without_prior": "The same, without McCauley's surface as a prior",
    "mccauley": "McCauley 1976; fitted to these data",
    "ohanlon": "O'Hanlon 1974; fitted to part of them, and for 2 h only",
    "svc": "SVC In1",
    "iso2631": "ISO 2631-1",
}
_RATE_HZ = 25
_LOOK_AHEAD_S = 0.35


@dataclass(frozen=True)
class Validation:
    observed: Observations
    predicted_percent: dict[str, Floats]  # by model; NaN where a model says nothing

    def rms_error(self, model: str) -> tuple[float, int]:
        """In percentage points, and over how many points."""
        predicted = self.predicted_percent[model]
        points = np.flatnonzero(np.isfinite(predicted))
        return self.observed.take(points).rms_error(predicted[points]), len(points)


def validate() -> Validation:
    observed = vertical_vomiting()
    held_out = {
        "saccule_held_out": held_out_fits(fitted(), observed),
        "saccule_held_out_without_prior": held_out_fits(fitted(), observed, 0),
    }
    predicted = {model: np.full(observed.minutes.size, np.nan) for model in MODELS}

    def simulate(condition: int) -> None:
        points = np.flatnonzero(observed.condition == condition)
        fits = {model: each[condition] for model, each in held_out.items()}
        for model, percents in _simulate(observed.take(points), fits).items():
            predicted[model][points] = percents

    in_parallel(simulate, np.unique(observed.condition).tolist())
    sine = observed.frequency_hz, observed.rms_g
    predicted["mccauley"] = mccauley_percent(*sine, observed.minutes)
    predicted["ohanlon"] = np.where(observed.minutes >= 115, ohanlon_percent(*sine), np.nan)
    return Validation(observed, predicted)


def _simulate(points: Observations, fits: dict[str, Calibration]) -> dict[str, list[float]]:
    """One motion, read off at each point's time. The other fits take the same decoded force."""
    pipeline = Pipeline(Options(window_s=TICK_S), ("force",))
    state, parts, sent = pipeline.start(), [], 0
    percents: dict[str, list[float]] = {"saccule": [], "svc": [], "iso2631": []}
    for minutes in points.minutes:
        time_s = np.arange(sent, (60 * minutes + _LOOK_AHEAD_S) * _RATE_HZ) / _RATE_HZ
        force = np.zeros((len(time_s), 3), np.float32)
        swing = np.sqrt(2) * points.rms_g[0] * np.sin(2 * np.pi * points.frequency_hz[0] * time_s)
        force[:, 2] = G * (1 + swing)
        new = pipeline.advance(state, Motion(time_s, force))
        parts.append({name: new[name] for name in ("acceleration", "perceived_gravity")})
        sent += len(time_s)
        figures = baselines.summarise(state.baselines)["baselines"]
        percents["saccule"].append(float(percent(new["vomited"][-1])))
        percents["svc"].append(figures["svc_msi_percent"])
        percents["iso2631"].append(figures["iso2631_msi_percent"])
    decoded, gravity = (column.astype(np.float64) for column in windows.join(parts).values())
    ticks = np.round(60 * points.minutes / TICK_S).astype(int) - 1
    felt = Percept(decoded, np.zeros_like(decoded), gravity)
    for model, fit in fits.items():
        stage = Sickness(fit, Rider(), has_scene=False)
        course = stage.advance(stage.start(Rider()), felt, None, 0).course
        percents[model] = percent(course[ticks, VOMITED]).tolist()
    return percents
