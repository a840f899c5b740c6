"""The spiking models of Reniers' chapter 5."""

import numpy as np
from scipy import ndimage, signal

from saccule_engine.afferents.models import SPIKING, SpikingName
from saccule_engine.afferents.parameters import IRREGULAR, KINDS, SATURATION
from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import SAMPLE_S, STEP_S, STEPS_PER_SAMPLE
from saccule_engine.experiments.findings import (
    Bounds,
    Claim,
    Curve,
    Findings,
    Panel,
    above,
    below,
    near,
)
from saccule_engine.experiments.reniers import dropped_neurons, van_rossum
from saccule_engine.experiments.single_axis import NEURONS, SETTLING_S, fire, resting_intervals_s

_RATE_WINDOW_S = 0.03  # Reniers 5.3.8
_FOLLOWS_RATE: dict[SpikingName, tuple[str, Bounds]] = {
    "lif": ("matches", above(0.7)),
    "hodgkin-huxley": ("does not match", below(0.7)),
}
_TIME_SCALES_MS = np.geomspace(1, 200, 24)


def reproduce() -> Findings:
    return _intervals() | _rates() | _discrimination() | _dropped()


def _intervals() -> Findings:
    cvs, panels, edges_ms = {}, [], np.arange(0, 40.1, 0.5)
    for kind in KINDS:
        curves = []
        for name in list(SPIKING)[:4]:
            intervals_ms = 1e3 * resting_intervals_s(name, kind)
            cvs[name, kind.name] = float(intervals_ms.std() / intervals_ms.mean())
            shares = np.histogram(intervals_ms, edges_ms)[0] / len(intervals_ms)
            curves.append(Curve(name, edges_ms[:-1] + 0.25, shares))
        panels.append(Panel(f"Intervals at rest, {kind.name}", "Interval, ms", "Share", curves))
    claims = {}
    for (name, kind_name), cv in cvs.items():
        text = f"CV at rest, {kind_name} {name}"
        if name == "poisson":
            claim = near(text, 1, cv)
        elif kind_name == "irregular":
            claim = Claim(text, "over 0.15", cv, accepted=above(0.15))
        elif name == "hodgkin-huxley":
            claim = near(text, 0.177, cv)
        else:
            claim = Claim(text, "under 0.1", cv, accepted=below(0.1))
        claims[f"cv_{name}_{kind_name}".replace("-", "_")] = claim
    notes = ["The thesis prints few CVs, so most rows use its bounds for each kind of afferent."]
    return Findings(claims, panels, notes)


def _rates() -> Findings:
    white = np.random.default_rng(0).normal(size=round(12 / SAMPLE_S))
    frequency_hz = np.fft.rfftfreq(len(white), SAMPLE_S).astype(np.float64)
    _, low_pass = signal.freqs(*signal.butter(2, 15, analog=True), frequency_hz)
    spectrum = np.where((frequency_hz > 0) & (frequency_hz <= 15), np.fft.rfft(white) * low_pass, 0)
    spectrum *= 0.15 / np.fft.irfft(spectrum).std()
    steps = len(white) * STEPS_PER_SAMPLE
    time_s = STEP_S * np.arange(steps)
    kept, shown = time_s > SETTLING_S, (time_s > 4) & (time_s < 5.5)

    def smoothed(rate_hz: Floats) -> Floats:
        return ndimage.uniform_filter1d(rate_hz, round(_RATE_WINDOW_S / STEP_S))

    claims, panels = {}, []
    for kind in KINDS:
        drive_hz = np.fft.irfft(spectrum * kind.dynamics.response(frequency_hz), steps)
        # A sample stands at the end of its steps.
        drive_hz = np.roll(drive_hz, STEPS_PER_SAMPLE) * STEPS_PER_SAMPLE
        wanted_hz = smoothed(SATURATION.rate_hz(drive_hz))
        curves = [Curve("linear-nonlinear", time_s[shown], wanted_hz[shown])]
        for name, (theirs, accepted) in _FOLLOWS_RATE.items():
            raster = fire(name, kind, np.fft.irfft(spectrum))
            rate_hz = smoothed((raster > 0).mean(axis=1) / STEP_S)
            explained = 1 - np.mean((rate_hz - wanted_hz)[kept] ** 2) / wanted_hz[kept].var()
            text = f"R^2 of the linear-nonlinear rate, {NEURONS} {kind.name} {name} afferents"
            key = f"rate_{name}_{kind.name}".replace("-", "_")
            claims[key] = Claim(text, theirs, explained, accepted=accepted)
            curves.append(Curve(name, time_s[shown], rate_hz[shown]))
        panels.append(Panel(f"Rate, {kind.name} (fig. 5.16)", "Time, s", "Spikes/s", curves))
    notes = [
        "The rates answer synthetic noise of 0.15 G rms up to 15 Hz, in windows of 30 ms. The "
        "nerve's filter is fitted up to 8 Hz, and overshoots above."
    ]
    return Findings(claims, panels, notes)


def _discrimination() -> Findings:
    correct = {}
    for kind in KINDS:
        counts = van_rossum.responses(kind.membrane, stimuli=24, trials=12, seconds=1)
        correct[kind.name] = [van_rossum.share_correct(counts, ms / 1e3) for ms in _TIME_SCALES_MS]
    claims = {
        f"best_time_scale_{name}": near(
            f"Best van Rossum time scale, {name}",
            theirs_ms,
            _TIME_SCALES_MS[np.argmax(correct[name])],
            "ms",
        )
        for name, theirs_ms in (("irregular", 10), ("regular", 37))
    }
    claims["discrimination"] = Claim(
        "Best discrimination, irregular over regular",
        "much higher",
        max(correct["irregular"]) / max(correct["regular"]),
        accepted=above(1.5),
    )
    claims["regular_discrimination"] = Claim(
        "Discrimination at 37 ms over that at the best time scale, regular",
        "",
        np.interp(37, _TIME_SCALES_MS, correct["regular"]) / max(correct["regular"]),
    )
    curves = [Curve(name, _TIME_SCALES_MS, shares) for name, shares in correct.items()]
    panel = Panel(
        "Discrimination (fig. 5.14)", "Time scale, ms", "Share correct", curves, log_x=True
    )
    notes = [
        "Discrimination runs the thesis's own neuron (table 5.5). The thesis does not say how many "
        "stimuli it used; here there are 24 of 1 s, with 12 trials of each."
    ]
    return Findings(claims, [panel], notes)


def _dropped() -> Findings:
    izhikevich = {
        (name, current): dropped_neurons.settled_intervals(
            dropped_neurons.izhikevich_voltage(cell, current)
        )
        for name, cell in dropped_neurons.IZHIKEVICH_CELLS.items()
        for current in (10.0, 20.0, 35.0)
    }
    fitzhugh = [
        dropped_neurons.settled_intervals(dropped_neurons.fitzhugh_nagumo_voltage(current))
        for current in (0.4, 0.8, 1.2)
    ]
    random_ms = 1e3 * resting_intervals_s("lif", IRREGULAR)
    claims = {
        "izhikevich": Claim(
            f"Izhikevich: largest CV beyond a repeating pattern, in {len(izhikevich)} settings",
            "never irregular",
            max(map(dropped_neurons.unrepeated_cv, izhikevich.values())),
            accepted=below(0.1),
        ),
        "fitzhugh_nagumo": Claim(
            f"FitzHugh-Nagumo: largest CV, at {len(fitzhugh)} currents",
            "no noise, no bursts",
            max(each.std() / each.mean() for each in fitzhugh),
            accepted=below(0.1),
        ),
    }
    trains = {
        "irregular lif": random_ms,
        "Izhikevich, bursting": izhikevich["bursting", 10.0],
        "Izhikevich, tonic": izhikevich["tonic", 35.0],
        "FitzHugh-Nagumo": fitzhugh[0],
    }
    curves = [Curve(name, np.arange(40), t[:40] / t.mean()) for name, t in trains.items()]
    panel = Panel("Why two models are dropped", "Interval number", "Interval over mean", curves)
    return Findings(claims, [panel], [])
