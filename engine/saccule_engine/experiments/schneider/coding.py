"""Chapter 2 of Schneider's thesis: irregular afferents suit natural motion better."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations

import numpy as np
from scipy import stats

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import LEAD_IN_TICKS, SAMPLES_PER_TICK, whole_ticks
from saccule_engine.experiments.findings import Claim, Curve, Findings, Panel, above, below, near
from saccule_engine.experiments.schneider.linear_nonlinear import (
    BAND_HZ,
    CANAL,
    OTOLITH,
    RATE_HZ,
    Afferent,
    Comparison,
)
from saccule_engine.telemetry import resample
from saccule_engine.telemetry.ride import Ride

# The sd and kurtosis of monkeys' head motion by level of activity, in G and deg/s (table 2.1).
LATERAL = {"low": (0.17, 6.8), "medium": (0.2, 7.69), "high": (0.41, 18.59), "all": (0.25, 42.0)}
FORE_AFT_HIGH = (0.68, 7.86)
YAW = (42.07, 96.69)
_PUBLISHED_BITS = {  # for lateral motion; 2.3.5
    "regular": {"low": 0.73, "medium": 0.70, "high": 0.56, "all": 0.67},
    "irregular": {"low": 0.39, "medium": 0.33, "high": 0.15, "all": 0.30},
}
_SECONDS = 1200
_LEAST_SD = 1e-6
_SUITED = "Irregular afferents suit natural motion better"


@dataclass(frozen=True)
class Stimulus:
    name: str
    unit: str
    values: Floats
    afferents: dict[str, Afferent]

    @cached_property
    def comparisons(self) -> dict[str, Comparison]:
        return {kind: afferent.compare(self.values) for kind, afferent in self.afferents.items()}

    def ratios(self) -> tuple[float, float]:
        """Return the optimal sd and the divergence, each as irregular over regular."""
        regular, irregular = self.comparisons.values()
        return (
            irregular.optimal_sd / regular.optimal_sd,
            irregular.divergence_bits / regular.divergence_bits,
        )

    def whitened(self) -> "Stimulus":
        white = np.random.default_rng(0).normal(scale=self.values.std(), size=len(self.values))
        return replace(self, values=white)


def synthetic(sd: float, kurtosis: float) -> Floats:
    """Noise whose power falls as f^(-4/3) (appendix D), in bouts that give it this kurtosis."""
    generator = np.random.default_rng(0)
    frequency_hz = np.fft.rfftfreq(_SECONDS * RATE_HZ, 1 / RATE_HZ)

    def noise(gain: Floats) -> Floats:
        series = np.fft.irfft(np.fft.rfft(generator.normal(size=_SECONDS * RATE_HZ)) * gain)
        return np.asarray(stats.zscore(series), np.float64)

    carrier = noise(np.maximum(frequency_hz, 0.1) ** (-2 / 3) * (frequency_hz <= BAND_HZ))
    bouts = noise(np.exp(-((frequency_hz / 0.5) ** 2)))
    depths = np.linspace(0, 1.5, 31)
    reached = [stats.kurtosis(carrier * np.exp(depth * bouts), fisher=False) for depth in depths]
    depth = np.interp(kurtosis, reached, depths)
    return np.asarray(sd * stats.zscore(carrier * np.exp(depth * bouts)), np.float64)


def reproduce(recording: Ride | None = None) -> Findings:
    return _recorded(recording) if recording else _natural()


def _natural() -> Findings:
    lateral = {level: synthetic(*moments) for level, moments in LATERAL.items()}
    lively = synthetic(*FORE_AFT_HIGH)
    negative = {n: 100 * np.mean(a.linear_rate_hz(lively) < 0) for n, a in OTOLITH.items()}
    text = "Time for which the linear rate is negative, high activity, {} otolith"
    topic = "A linear model often gives irregular afferents a negative rate"
    claims = {
        "negative_regular": Claim(
            text.format("regular"), "5 % or less", negative["regular"], "%", below(5)
        ).counted(topic, "the irregular one", negative["irregular"]),
        "negative_irregular": Claim(
            text.format("irregular"), "over 20 %", negative["irregular"], "%", above(20)
        ).counted(topic, "the regular one", negative["regular"]),
    }
    bits = {
        (kind, level): afferent.compare(motion).divergence_bits
        for kind, afferent in OTOLITH.items()
        for level, motion in lateral.items()
    }
    claims |= {
        f"divergence_{kind}_{level}": near(
            f"JS divergence, {kind} otolith, lateral, {level} activity",
            theirs,
            bits[kind, level],
            "bits",
        ).counted("The eight JS divergences", f"the {other} one", bits[other, level])
        for kind, other in permutations(OTOLITH)
        for level, theirs in _PUBLISHED_BITS[kind].items()
    }
    time_s, piece = np.arange(300) / RATE_HZ, slice(3000, 3300)
    rates = [
        Curve("linear", time_s, OTOLITH["irregular"].linear_rate_hz(lively)[piece]),
        Curve("linear-nonlinear", time_s, OTOLITH["irregular"].rate_hz(lively)[piece]),
    ]
    band_hz = np.geomspace(0.05, BAND_HZ, 60)
    panels = [
        Panel(
            f"{organ} gain (fig. 2.3B)",
            "Frequency, Hz",
            f"Spikes/s per {unit}",
            [Curve(n, band_hz, np.abs(each.response(band_hz))) for n, each in afferents.items()],
            log_x=True,
        )
        for organ, unit, afferents in (("Otolith", "G", OTOLITH), ("Canal", "deg/s", CANAL))
    ]
    panels.append(Panel("Irregular otolith, synthetic motion", "Time, s", "Spikes/s", rates))
    notes = [
        "The monkeys' recordings are not available. The motion is synthetic, with the sd and "
        "kurtosis of table 2.1 and the spectrum of appendix D's linear motion, also for yaw."
    ]
    stimuli = [
        Stimulus("lateral", "G", lateral["all"], OTOLITH),
        Stimulus("yaw", "deg/s", synthetic(*YAW), CANAL),
    ]
    return Findings(claims, panels, notes) | _optimal(stimuli, "synthetic")


def _recorded(ride: Ride) -> Findings:
    motion, layout = ride.motion, ride.reading.layout
    state = resample.start(channels=motion.values.shape[1])
    most = resample.advance(state, motion.time_s, motion.values)
    rest = resample.finish(state, whole_ticks(ride.reading.duration_s))
    samples = np.concatenate([most, rest])[LEAD_IN_TICKS * SAMPLES_PER_TICK :]
    stimuli = [
        Stimulus(name, "G", samples[:, axis] / G, OTOLITH)
        for axis, name in enumerate(("fore-aft", "lateral", "vertical"))
    ]
    if "spin" in layout:
        yaw = np.degrees(samples[:, 3 * layout.index("spin") + 2])
        stimuli.append(Stimulus("yaw", "deg/s", yaw, CANAL))
    moving = [each for each in stimuli if each.values.std() > _LEAST_SD]
    if not moving:
        raise InputError("no_motion", "The recording is constant. Give one that has motion in it.")
    claims = {
        f"divergence_{kind}_{each.name}".replace("-", "_"): Claim(
            f"JS divergence, {kind}, {each.name}", "", compared.divergence_bits, "bits"
        )
        for each in moving
        for kind, compared in each.comparisons.items()
    }
    notes = ["The recording is low-passed at 12.5 Hz, as for a prediction."]
    return Findings(claims, [], notes) | _optimal(moving, "recorded")


def _optimal(stimuli: list[Stimulus], origin: str) -> Findings:
    claims, panels = {}, []
    for each in stimuli:
        regular, key = each.comparisons["regular"], each.name.replace("-", "_")
        measures = {"narrower": "Sd of the optimal stimulus", "closer": "JS divergence"}
        controls = each.whitened().ratios() if origin == "synthetic" else None
        for index, (word, measure) in enumerate(measures.items()):
            text = f"{measure}, irregular over regular, {each.name}"
            claim = Claim(text, word, each.ratios()[index], accepted=below(1))
            claims[f"{word}_{key}"] = (
                claim.counted(_SUITED, "white noise", controls[index])
                if controls
                else claim.excluded("The thesis's claim is about monkeys' head motion.")
            )
        curves = [Curve(origin, regular.middles, regular.given)]
        curves += [
            Curve(f"optimal, {n}", c.middles, c.optimal) for n, c in each.comparisons.items()
        ]
        panels.append(Panel(f"Stimuli, {each.name} (fig. 2.8)", each.unit, "Share", curves))
    notes = [
        "The thesis's text lacks the fits of its sigmoids and their noise. Every afferent here has "
        "Reniers' sigmoid, and the optimum is the noise-free one of eq. 2.9, where the thesis's "
        "figures use eq. 2.10."
    ]
    return Findings(claims, panels, notes)
