"""Karmali and Merfeld's particle filter, on their stimulus: rest, then a ramp to 90 deg/s."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import curve_fit

from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import TICK_S
from saccule_engine.experiments.findings import Claim, Curve, Findings, Panel, below, near
from saccule_engine.perception.kalman_storage import (
    AFFERENT_SD_DEG_S,
    IRREGULAR_NOISE,
    REGULAR_NOISE,
    CanalNoise,
    KalmanStorage,
    kalman_gain,
)
from saccule_engine.perception.particle_storage import ParticleStorage
from saccule_engine.perception.velocity_storage import CANALS

_REST_S, _RAMP_S, _SPEED_DEG_S = 10.0, 1.0, 90.0
_TIME_S = np.arange(TICK_S / 2, 50, TICK_S)
_SPIN = np.radians(_SPEED_DEG_S * np.clip((_TIME_S - _REST_S) / _RAMP_S, 0, 1))[:, None]
_STEADY = (_TIME_S > 3) & (_TIME_S < _REST_S)
_DECAYING = _TIME_S > _REST_S + _RAMP_S + 0.5
_NOISE_RISES = (0, 4, 8, 12)  # per cent
_NOISIER, _PRINTED = "8 % more sensor noise", "the corner at 400 Hz"


@dataclass(frozen=True)
class Run:
    estimate_deg_s: Floats
    gains: Floats
    afferent_sd_deg_s: float
    estimate_sd_deg_s: float

    @property
    def gain(self) -> float:
        return float(self.gains[_TIME_S > _REST_S].mean())

    @property
    def time_constant_s(self) -> float:
        since_s, seen = _TIME_S[_DECAYING] - _REST_S, self.estimate_deg_s[_DECAYING]
        fitted, _ = curve_fit(lambda t, top, tau: top * np.exp(-t / tau), since_s, seen, (60, 10))
        return float(fitted[1])


def run(noise: CanalNoise) -> Run:
    storage = ParticleStorage(0, noise, axes=1)
    trace = storage.trace(storage.start(), _SPIN)
    estimate, within_tick, afferent_sd = np.degrees(trace[:3])[:, :, 0]
    estimate_sd = math.sqrt(np.mean(within_tick[_STEADY] ** 2) + estimate[_STEADY].var())
    return Run(estimate, trace.gain[:, 0], float(afferent_sd[_STEADY].mean()), estimate_sd)


def reproduce() -> Findings:
    regular, irregular = run(REGULAR_NOISE), run(IRREGULAR_NOISE)
    noisier = {rise: run(_noisier(rise)) if rise else irregular for rise in _NOISE_RISES}
    return _storage(regular, irregular, noisier[8]) | _rising_noise(noisier)


def _noisier(percent: float) -> CanalNoise:
    sd = IRREGULAR_NOISE.measurement_sd * (1 + percent / 100)
    return replace(IRREGULAR_NOISE, measurement_sd=sd)


def _storage(regular: Run, irregular: Run, noisier: Run) -> Findings:
    claims: dict[str, Claim] = {}
    literal = run(replace(REGULAR_NOISE, corner_rad_s=2 * math.pi * 400))
    stores = "The particles give a gain of 3, and so a time constant of 23 s"
    for kind, noise, found in (
        ("regular", REGULAR_NOISE, regular),
        ("irregular", IRREGULAR_NOISE, irregular),
    ):
        who = f"{noise.particles} {kind} particles"
        claims |= {
            f"{kind}_gain": near(f"Gain, {who}", 3, found.gain).counted(
                stores, _NOISIER, noisier.gain
            ),
            f"{kind}_time_constant": near(
                f"Time constant, {who}", 23, found.time_constant_s, "s"
            ).counted(stores, _NOISIER, noisier.time_constant_s),
            f"{kind}_afferent_noise": near(
                f"Afferent noise, {kind}", AFFERENT_SD_DEG_S[kind], found.afferent_sd_deg_s, "deg/s"
            ).excluded("The noise's corner was chosen to give this figure."),
            f"{kind}_perceptual_noise": near(
                f"Perceptual noise, {kind}", 0.87, found.estimate_sd_deg_s, "deg/s"
            ).counted("The perceptual noise is 0.87 deg/s", _PRINTED, literal.estimate_sd_deg_s),
        }
    kalman, gain = KalmanStorage(), kalman_gain(IRREGULAR_NOISE)
    # The stage scales its estimate up to pass all of a quick turn, which the paper does not.
    optimal = (
        np.degrees(kalman.advance(kalman.start(), np.tile(_SPIN, 3))[:, 0]) * gain / (gain + 1)
    )

    def apart(found: Run) -> float:
        return float(100 * np.sqrt(np.mean((found.estimate_deg_s - optimal) ** 2)) / optimal.max())

    alike = "The Kalman filter gives the same gain and estimate"
    claims |= {
        "kalman_gain": near("Gain of the Kalman filter", 3, gain).counted(
            alike, "50 % more sensor noise", kalman_gain(_noisier(50))
        ),
        "kalman_agreement": Claim(
            "Particle and Kalman estimates: rms difference",
            "alike",
            apart(irregular),
            "% of peak",
            below(5),
        ).counted(alike, f"particles with {_NOISIER}", apart(noisier)),
        "literal_corner": near(
            "Afferent noise, regular, with the noise's corner at 400 Hz as printed",
            4,
            literal.afferent_sd_deg_s,
            "deg/s",
        ).counted(
            "Noise filtered at 400 Hz gives the afferents' noise",
            "irregular afferents",
            irregular.afferent_sd_deg_s,
        ),
    }
    canal = optimal.max() * np.exp(-(_TIME_S[_DECAYING] - _REST_S - _RAMP_S) / CANALS.cupula_s)
    runs = {"regular particles": regular, "irregular particles": irregular}
    estimates = [
        Curve("rotation", _TIME_S, np.degrees(_SPIN[:, 0])),
        *(Curve(name, _TIME_S, found.estimate_deg_s) for name, found in runs.items()),
        Curve("Kalman filter", _TIME_S, optimal),
        Curve("the canal's own decay", _TIME_S[_DECAYING], canal),
    ]
    gains = [Curve(name, _TIME_S, found.gains) for name, found in runs.items()]
    panels = [
        Panel("Velocity storage (figs. 5, 7, 8)", "Time, s", "deg/s", estimates),
        Panel("The particles' gain", "Time, s", "Gain", gains),
    ]
    notes = [
        "The paper filters its noise at 400 Hz. Its noise figures come out only at 400 rad/s, "
        "which is used here; one row shows the printed corner.",
        "Our copy of the paper lacks table 2. The regular noise levels are the irregular ones "
        "times 4.0 / 8.7.",
    ]
    return Findings(claims, panels, notes)


def _rising_noise(runs: dict[int, Run]) -> Findings:
    usual, noisier, kalman_gains = runs[0], runs[8], {n: kalman_gain(_noisier(n)) for n in runs}
    topic, kalman = "More noise lowers the gain, until it collapses", "the Kalman filter"
    claims = {
        "shorter_with_noise": Claim(
            f"Time constant with {_NOISIER}, over the usual one",
            "shorter",
            noisier.time_constant_s / usual.time_constant_s,
            accepted=below(0.98),
        ).excluded("It repeats the time constant below."),
        "noisier_gain": near(f"Gain with {_NOISIER}", 2, noisier.gain).counted(
            topic, kalman, kalman_gains[8]
        ),
        "noisier_time_constant": near(
            f"Time constant with {_NOISIER}", 17, noisier.time_constant_s, "s"
        ).counted(topic, "the usual noise", usual.time_constant_s),
        "collapse": Claim(
            "Gain with 12 % more sensor noise", "0", runs[12].gain, "", below(0.3)
        ).counted(topic, kalman, kalman_gains[12]),
    }
    curves = [
        Curve("particle filter", _NOISE_RISES, [each.gain for each in runs.values()]),
        Curve("Kalman filter", _NOISE_RISES, list(kalman_gains.values())),
        Curve("paper", (0, 8, 10), (3, 2, 0), is_points=True),
    ]
    panel = Panel("Rising noise (fig. 9)", "Added sensor noise, %", "Gain", curves)
    return Findings(claims, [panel], [])
