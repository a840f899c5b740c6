"""Experiments 1 to 5 of Reniers' chapter 7, on model 5 with the settings of table 7.1."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_softmax

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.lif_neurons import LifNeurons
from saccule_engine.afferents.nerve import Nerve
from saccule_engine.afferents.parameters import KINDS
from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import LEAD_IN_TICKS, SAMPLE_S, SAMPLES_PER_TICK, TICK_S
from saccule_engine.experiments.findings import (
    Claim,
    Curve,
    Findings,
    Panel,
    above,
    around,
    below,
    near,
)
from saccule_engine.perception.counting import FIRST_TICK
from saccule_engine.perception.grid.decoder import GridDecoder
from saccule_engine.perception.grid.evidence import Evidence
from saccule_engine.perception.grid.presets import GRID, PRESETS, Grid
from saccule_engine.sickness.constants import fitted
from saccule_engine.validation.human_data import Observations, vertical_vomiting
from saccule_engine.validation.population_fit import sine_percent

_MODEL = PRESETS[5]
_TICKS = 200
_BEGIN = -FIRST_TICK * GRID.window_steps
_TIME_S = TICK_S * (np.arange(_TICKS) + 0.5)
_FORCES_G = np.linspace(-GRID.half_width_g, GRID.half_width_g, GRID.points)
_FREQUENCIES_HZ = np.array([0.1, 0.17, 0.3, 0.5, 0.8, 1.3, 1.9, 2.4, 3.1, 4.1, 5.3, 6.7, 8.3])
_AMPLITUDES_G = (0.1, 0.4, 0.7)


@dataclass(frozen=True)
class Trial:
    """Each array has a row for each tick."""

    true_g: Floats
    estimate_g: Floats
    surprise_nats: Floats
    log_likelihoods: list[Floats]  # regular and irregular, each normalised over the grid

    @property
    def error_g(self) -> float:
        return float(np.sqrt(np.mean((self.estimate_g - self.true_g) ** 2)))

    @property
    def disagreement_nats(self) -> float:
        regular, irregular = self.log_likelihoods
        return float((np.exp(regular) * (regular - irregular)).sum(axis=1).mean())


def trial(frequency_hz: float, peak_g: float, neurons: int = 10, grid: Grid = GRID) -> Trial:
    """Afferents of both kinds on a half circle. As in the thesis, the frequency is told."""
    angles = np.linspace(0, np.pi, neurons)
    directions = np.stack([np.sin(angles), np.zeros(neurons), np.cos(angles)])
    bundles = [Bundle(kind, LifNeurons(kind, 1.0), directions) for kind in KINDS]

    def force_g(time_s: Floats) -> Floats:
        return grid.steady_g + peak_g * np.sin(2 * np.pi * frequency_hz * np.maximum(time_s, 0))

    samples = np.arange((_TICKS - FIRST_TICK) * SAMPLES_PER_TICK)
    time_s = SAMPLE_S * (samples + 1) - LEAD_IN_TICKS * TICK_S
    nerve = Nerve(bundles, seed=0)
    rasters = nerve.fire(nerve.start(), np.outer(force_g(time_s), [0, 0, G]))

    told = replace(grid, frequency_hz=frequency_hz)
    decoder = GridDecoder(_MODEL, told, bundles, window_ticks=1)
    posterior = decoder.decode(decoder.start(), rasters)
    evidence = [Evidence(_MODEL, told, bundle, _FORCES_G) for bundle in bundles]
    logs = [
        log_softmax(each.log_likelihood(each.start(), raster, _BEGIN, _TICKS), axis=1)
        for each, raster in zip(evidence, rasters, strict=True)
    ]
    return Trial(force_g(_TIME_S), posterior.force[:, 2] / G, posterior.surprise_nats, logs)


def reproduce() -> Findings:
    sweep = {peak_g: [trial(hz, peak_g) for hz in _FREQUENCIES_HZ] for peak_g in _AMPLITUDES_G}
    return _neuron_count() | _disagreement(sweep) | _rest() | _sickness(sweep) | _gain(sweep[0.4])


def _over_frequency(title: str, y_label: str, series: dict[str, list[float]]) -> Panel:
    curves = [Curve(label, _FREQUENCIES_HZ, values) for label, values in series.items()]
    return Panel(title, "Frequency, Hz", y_label, curves, log_x=True)


def _neuron_count() -> Findings:
    grid = replace(GRID, steady_g=0.0, sd_times_rate=(1000.0, 2500.0))  # table 7.2
    trials = {count: trial(1.0, 0.5, count, grid) for count in (2, 10, 50, 100)}
    few, many = trials[2], trials[100]

    def roughness(found: Trial) -> float:
        return float(np.std(found.estimate_g.reshape(-1, round(1 / TICK_S)), axis=0).mean())

    claims = {
        "two_neurons": Claim(
            "1: correlation of estimate and stimulus, 2 neurons of each kind",
            "it works",
            np.corrcoef(few.estimate_g, few.true_g)[0, 1],
            accepted=above(0.7),
        ),
        "smoother": Claim(
            "1: scatter between cycles, 100 neurons over 2",
            "smoother",
            roughness(many) / roughness(few),
            accepted=below(0.85),
        ),
        "error_by_count": Claim(
            "1: rms error, 100 neurons over 2",
            "no change",
            many.error_g / few.error_g,
            accepted=around(1),
        ),
    }
    curves = [Curve(f"{n} neurons", _TIME_S[:60], t.estimate_g[:60]) for n, t in trials.items()]
    curves.append(Curve("true", _TIME_S[:60], few.true_g[:60]))
    notes = [
        "The afferents are the product's, whose rate follows the linear-nonlinear one; the "
        "thesis's do not, and it blames its errors on that.",
        "The window is always 0.05 s, and the sweep ends where the nerve's filter does, at 8.3 Hz.",
        "The thesis's instability at 100 neurons is underflow, and does not arise in logs.",
    ]
    return Findings(claims, [Panel("1: neuron count", "Time, s", "Force, G", curves)], notes)


def _disagreement(sweep: dict[float, list[Trial]]) -> Findings:
    nats = np.array([[each.disagreement_nats for each in trials] for trials in sweep.values()])
    claims = {
        "disagreement_by_frequency": Claim(
            "2: KL between the kinds' likelihoods, above 5 Hz over below 0.5 Hz",
            "rises",
            nats[:, _FREQUENCIES_HZ > 5].mean() / nats[:, _FREQUENCIES_HZ < 0.5].mean(),
            accepted=above(1.15),
        ),
        "disagreement_by_amplitude": Claim(
            "2: the same KL, 0.7 G over 0.1 G",
            "little change",
            nats[-1].mean() / nats[0].mean(),
            accepted=around(1),
        ),
    }
    series = {f"{peak_g} G": row for peak_g, row in zip(sweep, nats.tolist(), strict=True)}
    return Findings(
        claims, [_over_frequency("2: regular against irregular", "KL, nats", series)], []
    )


def _rest() -> Findings:
    found = trial(0.0, 0.0)
    chances = [np.exp(logs) for logs in found.log_likelihoods]
    regular, irregular = (np.sqrt(p @ _FORCES_G**2 - (p @ _FORCES_G) ** 2).mean() for p in chances)
    claims = {
        "error_at_rest": near("3: rms error at a steady 1 G", 0.178, found.error_g, "G"),
        "irregular_wider": Claim(
            "3: width of the likelihood, irregular over regular",
            "wider",
            irregular / regular,
            accepted=above(1),
        ),
    }
    curves = [
        Curve(kind.name, _FORCES_G, each.mean(axis=0))
        for kind, each in zip(KINDS, chances, strict=True)
    ]
    return Findings(claims, [Panel("3: at rest", "Force, G", "Mean likelihood", curves)], [])


def _sickness(sweep: dict[float, list[Trial]]) -> Findings:
    nats = {g: [float(t.surprise_nats.mean()) for t in trials] for g, trials in sweep.items()}
    errors_g = [each.error_g for each in sweep[0.4]]
    observed = vertical_vomiting()
    people = observed.take(np.flatnonzero((observed.minutes == 120) & (observed.rms_g == 0.2221)))
    fine_hz = np.geomspace(0.05, _FREQUENCIES_HZ[-1], 300)
    sines = Observations(fine_hz, *(np.full(300, value) for value in (0.2221, 120.0, 0.0)))
    msi = sine_percent(fitted(), sines)
    mean_nats = np.mean(list(nats.values()), axis=0)
    claims = {
        "error_by_frequency": Claim(
            "4: rms error at 0.4 G, 5.3 Hz over 0.1 Hz",
            "rises",
            errors_g[_FREQUENCIES_HZ.tolist().index(5.3)] / errors_g[0],
            accepted=above(1.15),
        ),
        "kl_peak": near("4: peak of the mean KL", 2.5, _FREQUENCIES_HZ[mean_nats.argmax()], "Hz"),
        "kl_plateau": Claim(
            "4: mean KL at 2.4 Hz over its peak",
            "",
            np.interp(2.4, _FREQUENCIES_HZ, mean_nats) / mean_nats.max(),
        ),
        "kl_by_amplitude": Claim(
            "4: mean KL, 0.7 G over 0.1 G",
            "rises",
            sum(nats[0.7]) / sum(nats[0.1]),
            accepted=above(1.15),
        ),
        "msi_peak": near(
            "4: peak of Saccule's MSI, against people's", 0.17, fine_hz[msi.argmax()], "Hz"
        ),
    }
    beside = [
        Curve("the thesis's mean KL", _FREQUENCIES_HZ, mean_nats / mean_nats.max()),
        Curve("Saccule's MSI", fine_hz, msi / msi.max()),
        Curve("people", people.frequency_hz, people.vomited_percent / msi.max(), is_points=True),
    ]
    panels = [
        _over_frequency("4: error", "rms, G", {"0.4 G": errors_g}),
        _over_frequency("4: mean KL", "nats", {f"{g} G": row for g, row in nats.items()}),
        Panel("4: KL beside sickness", "Frequency, Hz", "Share of peak", beside, log_x=True),
    ]
    notes = [
        "MSI is the closed form for 2 h at 0.22 g rms, and is fitted to the human data "
        "(O'Hanlon and McCauley 1974), so its peak is no independent result."
    ]
    return Findings(claims, panels, notes)


def _gain(trials: list[Trial]) -> Findings:
    gains = [float(np.ptp(each.estimate_g) / (2 * 0.4)) for each in trials]
    claim = Claim(
        "5: gain, 8.3 Hz over 0.1 Hz", "falls", gains[-1] / gains[0], accepted=below(0.85)
    )
    panel = _over_frequency("5: gain", "Estimate's range over the true one", {"0.4 G": gains})
    return Findings({"gain_by_frequency": claim}, [panel], [])
