"""Experiment 5 of Reniers' chapter 7: the decoder's gain against human perception (eq. 7.1)."""

from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from saccule_engine.core.arrays import Floats
from saccule_engine.experiments.findings import NEAR, Claim, Curve, Findings, Panel, below
from saccule_engine.experiments.reniers.trials import FREQUENCIES_HZ, Trial

# Young and Meiry's (1968) lead and two lags, from a third party's transcription.
YOUNG_MEIRY_S = (13.2, 5.33, 0.66)
_TOPIC = "The gain follows eq. 7.1"
_MEAN = "a plain mean over the window"


def otolith_gain(lead_s: float, slow_s: float, fast_s: float) -> Floats:
    """Return the magnitude of eq. 7.1 at each frequency, as a share of its largest."""
    s = 2j * np.pi * FREQUENCIES_HZ
    return _normalised(np.abs((1 + lead_s * s) / ((1 + slow_s * s) * (1 + fast_s * s))))


def closest_otolith_gain(gains: Floats) -> Floats:
    """Return eq. 7.1 with the time constants that suit these gains best."""

    def misfit(logs: Floats) -> Floats:
        return otolith_gain(*np.exp(logs)) - gains

    starts = np.log([YOUNG_MEIRY_S, (1.0, 0.5, 0.02)])
    fits = [least_squares(misfit, start, bounds=(-9, 6)) for start in starts]
    return otolith_gain(*np.exp(min(fits, key=lambda fit: fit.cost).x))


def reproduce(trials: list[Trial]) -> Findings:
    """`trials` has one trial for each frequency, with the usual window of 0.05 s."""
    gains = {0.05: _gains(trials)}
    for window_s in (0.02, 0.1):
        gains[window_s] = _gains(
            [replace(t, grid=replace(t.grid, window_s=window_s)) for t in trials]
        )
    means = {w: _normalised(np.abs(np.sinc(FREQUENCIES_HZ * w))) for w in gains}
    young, closest = otolith_gain(*YOUNG_MEIRY_S), closest_otolith_gain(gains[0.1])
    claims = {
        "gain_by_frequency": Claim(
            "5: gain, 8.3 Hz over 0.1 Hz",
            "falls",
            gains[0.05][-1] / gains[0.05][0],
            accepted=below(0.85),
        ).counted(_TOPIC, _MEAN, means[0.05][-1] / means[0.05][0]),
        "gain_short_window": Claim(
            "5: rms distance of the gain from eq. 7.1 with Young's constants, window 0.02 s",
            "aligns",
            _distance(gains[0.02], young),
            accepted=below(NEAR),
        ).counted(_TOPIC, _MEAN, _distance(means[0.02], young)),
        "gain_long_window": Claim(
            "5: rms distance of the gain from the best fit of eq. 7.1, window 0.1 s",
            "aligns",
            _distance(gains[0.1], closest),
            accepted=below(NEAR),
        ).counted(_TOPIC, _MEAN, _distance(means[0.1], closest_otolith_gain(means[0.1]))),
    }
    curves = [Curve(f"window {w} s", FREQUENCIES_HZ, gains[w]) for w in sorted(gains)]
    curves += [
        Curve("eq. 7.1, Young and Meiry", FREQUENCIES_HZ, young),
        Curve("eq. 7.1, fitted at 0.1 s", FREQUENCIES_HZ, closest),
    ]
    panel = Panel("5: gain (fig. 7.15)", "Frequency, Hz", "Share of peak", curves, log_x=True)
    notes = [
        "The thesis prints no constants for eq. 7.1. It matches a window of 0.02 s to Young's and "
        "Telban's, and one of 0.1 s to Soyka's. We have only Young's, from a third party's "
        "transcription, so at 0.1 s the constants are fitted. Each gain is a share of its peak."
    ]
    return Findings(claims, [panel], notes)


def _gains(trials: list[Trial]) -> Floats:
    return _normalised(np.array([np.ptp(each.estimate_g) for each in trials]))


def _normalised(gains: Floats) -> Floats:
    return np.asarray(gains / gains.max(), np.float64)


def _distance(gains: Floats, others: Floats) -> float:
    return float(np.sqrt(np.mean((gains - others) ** 2)))
