"""The spiking models of Reniers' chapter 5."""

from dataclasses import replace

import numpy as np
from scipy import ndimage, signal, stats

from saccule_engine.afferents.models import SPIKING, SpikingName
from saccule_engine.afferents.parameters import KINDS, SATURATION
from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import SAMPLE_S, STEP_S, STEPS_PER_SAMPLE
from saccule_engine.experiments.findings import (
    Bounds,
    Claim,
    Curve,
    Findings,
    Panel,
    above,
    around,
    below,
    near,
)
from saccule_engine.experiments.reniers import dropped_neurons, ganglion, van_rossum
from saccule_engine.experiments.single_axis import NEURONS, SETTLING_S, fire, resting_intervals_s

_RATE_WINDOW_S = 0.03  # Reniers 5.3.8
_RATE_MODELS: tuple[SpikingName, ...] = ("reniers-lif", "lif", "hodgkin-huxley")
_OTHER = {"regular": "irregular", "irregular": "regular"}
_NOT_THEIRS = "The thesis does not run this neuron."
_TIME_SCALES_MS = np.geomspace(1, 200, 24)


def reproduce() -> Findings:
    resting_s = {
        (name, kind.name): resting_intervals_s(name, kind, seconds=4)
        for kind in KINDS
        for name in SPIKING
    }
    random_s = resting_s["reniers-lif", "irregular"]
    return _intervals(resting_s) | _rates() | _discrimination() | _dropped(random_s)


def _intervals(resting_s: dict[tuple[SpikingName, str], Floats]) -> Findings:
    edges_ms = np.arange(0, 40.1, 0.5)
    cvs = {key: float(stats.variation(each)) for key, each in resting_s.items()}
    claims: dict[str, Claim] = {}
    panels = []
    for kind, other in _OTHER.items():
        theirs, bounds = (
            ("under 0.1", below(0.1)) if kind == "regular" else ("over 0.15", above(0.15))
        )
        rows = {
            name: Claim(f"CV at rest, {kind} {name}", theirs, cvs[name, kind], accepted=bounds)
            for name in SPIKING
        }
        intervals_s = {name: resting_s[name, kind] for name in SPIKING}
        intervals_s["hodgkin-huxley"] = ganglion.resting_intervals_s(kind)
        tuned = replace(
            rows["hodgkin-huxley"], ours=float(stats.variation(intervals_s["hodgkin-huxley"]))
        )
        claims |= {
            f"cv_reniers_lif_{kind}": rows["reniers-lif"].counted(
                "The LIF neuron can be regular or irregular",
                f"the {other} one",
                cvs["reniers-lif", other],
            ),
            f"cv_lif_{kind}": rows["lif"].excluded(_NOT_THEIRS),
            f"cv_exwald_{kind}": rows["exwald"].excluded(_NOT_THEIRS),
            f"cv_poisson_{kind}": near(rows["poisson"].text, 1, cvs["poisson", kind]).counted(
                "Poisson spikes have a CV of 1", "the LIF neuron", cvs["reniers-lif", kind]
            ),
            f"cv_hodgkin_huxley_{kind}": _ganglion_claim(tuned, kind, cvs),
        }
        curves = [
            Curve(name, edges_ms[:-1] + 0.25, np.histogram(1e3 * each, edges_ms)[0] / len(each))
            for name, each in intervals_s.items()
        ]
        panels.append(Panel(f"Intervals at rest, {kind}", "Interval, ms", "Share", curves))
    notes = [
        "The thesis prints few CVs, so most rows use its bounds for each kind of afferent.",
        "The Hodgkin-Huxley CVs are for the thesis's cells (table 5.6), with one EPSC in 0.75 ms "
        "and the amplitude tuned to 79 spikes/s. Its regular CV levels off at 0.2 (fig. 5.22), "
        "which is the figure compared here. One train of 0.5 s had 0.177 (fig. 5.21).",
    ]
    return Findings(claims, panels, notes)


def _ganglion_claim(row: Claim, kind: str, cvs: dict[tuple[SpikingName, str], float]) -> Claim:
    topic = "The Hodgkin-Huxley neuron cannot be regular"
    if kind == "irregular":
        return row.counted(topic, "the regular LIF neuron", cvs["reniers-lif", "regular"])
    return replace(row, theirs="0.2", accepted=around(0.2)).counted(
        topic, "the EPSCs' rate tuned in place of their amplitude", cvs["hodgkin-huxley", kind]
    )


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

    claims: dict[str, Claim] = {}
    panels = []
    for kind in KINDS:
        drive_hz = np.fft.irfft(spectrum * kind.dynamics.response(frequency_hz), steps)
        # A sample stands at the end of its steps.
        drive_hz = np.roll(drive_hz, STEPS_PER_SAMPLE) * STEPS_PER_SAMPLE
        wanted_hz = smoothed(SATURATION.rate_hz(drive_hz))
        curves = [Curve("linear-nonlinear", time_s[shown], wanted_hz[shown])]
        rates_hz = {
            name: smoothed((fire(name, kind, np.fft.irfft(spectrum)) > 0).mean(axis=1) / STEP_S)
            for name in _RATE_MODELS
        }
        curves += [Curve(name, time_s[shown], each[shown]) for name, each in rates_hz.items()]
        claims |= _rate_claims(
            kind.name, wanted_hz[kept], {n: r[kept] for n, r in rates_hz.items()}
        )
        panels.append(Panel(f"Rate, {kind.name} (fig. 5.16)", "Time, s", "Spikes/s", curves))
    notes = [
        "The rates answer synthetic noise of 0.15 G rms up to 15 Hz, in windows of 30 ms. The "
        "nerve's filter is fitted up to 8 Hz, and overshoots above."
    ]
    return Findings(claims, panels, notes)


def _rate_claims(
    kind: str, wanted_hz: Floats, rates_hz: dict[SpikingName, Floats]
) -> dict[str, Claim]:
    def explained(rate_hz: Floats) -> float:
        return float(1 - np.mean((rate_hz - wanted_hz) ** 2) / wanted_hz.var())

    def row(name: SpikingName, theirs: str, accepted: Bounds) -> Claim:
        text = f"R^2 of the linear-nonlinear rate, {NEURONS} {kind} {name} afferents"
        return Claim(text, theirs, explained(rates_hz[name]), accepted=accepted)

    return {
        f"rate_reniers_lif_{kind}": row("reniers-lif", "matches", above(0.7)).counted(
            "The LIF neuron follows the linear-nonlinear rate",
            "its rate reversed in time",
            explained(rates_hz["reniers-lif"][::-1]),
        ),
        f"rate_lif_{kind}": row("lif", "matches", above(0.7)).excluded(_NOT_THEIRS),
        f"rate_hodgkin_huxley_{kind}": row("hodgkin-huxley", "does not match", below(0.7)).counted(
            "The Hodgkin-Huxley neuron does not follow that rate",
            "lif afferents",
            explained(rates_hz["lif"]),
        ),
    }


def _discrimination() -> Findings:
    counts = {
        kind.name: van_rossum.responses(kind.membrane, stimuli=24, trials=12, seconds=1)
        for kind in KINDS
    }
    correct = {
        name: [van_rossum.share_correct(each, ms / 1e3) for ms in _TIME_SCALES_MS]
        for name, each in counts.items()
    }
    best_ms = {name: _TIME_SCALES_MS[np.argmax(shares)] for name, shares in correct.items()}
    mixed = counts["irregular"].swapaxes(0, 1).reshape(counts["irregular"].shape)
    claims = {
        f"best_time_scale_{name}": near(
            f"Best van Rossum time scale, {name}", theirs_ms, best_ms[name], "ms"
        ).counted(
            "The best time scales are 10 and 37 ms",
            f"the {_OTHER[name]} one",
            best_ms[_OTHER[name]],
        )
        for name, theirs_ms in (("irregular", 10), ("regular", 37))
    }
    claims["discrimination"] = Claim(
        "Best discrimination, irregular over regular",
        "much higher",
        max(correct["irregular"]) / max(correct["regular"]),
        accepted=above(1.5),
    ).counted(
        "Irregular afferents discriminate stimuli better",
        "irregular trains assigned to the wrong stimuli",
        van_rossum.share_correct(mixed, best_ms["irregular"] / 1e3) / max(correct["regular"]),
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


def _dropped(random_s: Floats) -> Findings:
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
    claims = {
        "izhikevich": Claim(
            f"Izhikevich: largest CV beyond a repeating pattern, in {len(izhikevich)} settings",
            "never irregular",
            max(map(dropped_neurons.unrepeated_cv, izhikevich.values())),
            accepted=below(0.1),
        ).counted(
            "Izhikevich's neuron is never irregular",
            "the irregular LIF neuron",
            dropped_neurons.unrepeated_cv(random_s),
        ),
        "fitzhugh_nagumo": Claim(
            f"FitzHugh-Nagumo: largest CV, at {len(fitzhugh)} currents",
            "no noise, no bursts",
            max(each.std() / each.mean() for each in fitzhugh),
            accepted=below(0.1),
        ).excluded("Two variables without noise can only repeat themselves."),
    }
    trains = {
        "irregular LIF": random_s,
        "Izhikevich, bursting": izhikevich["bursting", 10.0],
        "Izhikevich, tonic": izhikevich["tonic", 35.0],
        "FitzHugh-Nagumo": fitzhugh[0],
    }
    curves = [Curve(name, np.arange(40), t[:40] / t.mean()) for name, t in trains.items()]
    panel = Panel("Why two models are dropped", "Interval number", "Interval over mean", curves)
    return Findings(claims, [panel], [])
