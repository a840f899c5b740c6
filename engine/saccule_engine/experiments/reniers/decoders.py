"""Experiments 1 to 5 of Reniers' chapter 7, on the thesis's own afferent and final decoder."""

from dataclasses import replace

import numpy as np

from saccule_engine.afferents.parameters import KINDS
from saccule_engine.core.timebase import TICK_S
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
from saccule_engine.experiments.reniers import gain
from saccule_engine.experiments.reniers.trials import FORCES_G, FREQUENCIES_HZ, TIME_S, Trial
from saccule_engine.perception.grid.presets import GRID
from saccule_engine.sickness.constants import fitted
from saccule_engine.validation.human_data import Observations, vertical_vomiting
from saccule_engine.validation.population_fit import sine_percent

Sweep = dict[float, list[Trial]]  # by peak force in G, a trial for each frequency
_AMPLITUDES_G = (0.1, 0.4, 0.7)
_PRODUCT = "the product's lif afferents"
_STILL = "no motion"


def reproduce() -> Findings:
    sweep = {peak_g: [Trial(hz, peak_g) for hz in FREQUENCIES_HZ] for peak_g in _AMPLITUDES_G}
    still = [Trial(hz, 0.0) for hz in FREQUENCIES_HZ]
    return (
        _neuron_count()
        | _disagreement(sweep, still)
        | _rest()
        | _error(sweep[0.4], still)
        | _sickness(sweep, still)
        | gain.reproduce(sweep[0.4])
    )


def _over_frequency(title: str, y_label: str, series: dict[str, list[float]]) -> Panel:
    curves = [Curve(label, FREQUENCIES_HZ, values) for label, values in series.items()]
    return Panel(title, "Frequency, Hz", y_label, curves, log_x=True)


def _neuron_count() -> Findings:
    grid = replace(GRID, steady_g=0.0, sd_times_rate=(1000.0, 2500.0))  # table 7.2
    trials = {count: Trial(1.0, 0.5, count, grid) for count in (2, 10, 50, 100)}
    few, many = trials[2], trials[100]

    def roughness(found: Trial) -> float:
        return float(np.std(found.estimate_g.reshape(-1, round(1 / TICK_S)), axis=0).mean())

    def correlation(found: Trial) -> float:
        return float(np.corrcoef(found.estimate_g, few.force_g(TIME_S))[0, 1])

    claims = {
        "two_neurons": Claim(
            "1: correlation of estimate and stimulus, 2 neurons of each kind",
            "it works",
            correlation(few),
            accepted=above(0.7),
        ).counted("Two neurons are enough", _STILL, correlation(replace(few, peak_g=0.0))),
        "smoother": Claim(
            "1: scatter between cycles, 100 neurons over 2",
            "smoother",
            roughness(many) / roughness(few),
            accepted=below(0.85),
        ).counted(
            "More neurons give a smoother estimate",
            "2 other neurons in place of 100",
            roughness(replace(few, seed=1)) / roughness(few),
        ),
        "error_by_count": Claim(
            "1: rms error, 100 neurons over 2",
            "no change",
            many.error_g() / few.error_g(),
            accepted=around(1),
        ).counted(
            "More neurons leave the error unchanged",
            _PRODUCT,
            replace(many, spiking="lif").error_g() / replace(few, spiking="lif").error_g(),
        ),
    }
    curves = [Curve(f"{n} neurons", TIME_S[:60], t.estimate_g[:60]) for n, t in trials.items()]
    curves.append(Curve("true", TIME_S[:60], few.force_g(TIME_S[:60])))
    notes = [
        "The afferents are the thesis's own (reniers-lif). The decoder expects the "
        "linear-nonlinear rate, which they only approximate.",
        "The sweep ends at 8.3 Hz, since the nerve's filter is fitted only up to 8 Hz.",
        "The thesis's instability at 100 neurons is underflow, and does not arise in logs.",
    ]
    return Findings(claims, [Panel("1: neuron count", "Time, s", "Force, G", curves)], notes)


def _disagreement(sweep: Sweep, still: list[Trial]) -> Findings:
    def by_frequency(trials: list[Trial]) -> float:
        fast = [each.disagreement_nats for each in trials if each.frequency_hz > 5]
        slow = [each.disagreement_nats for each in trials if each.frequency_hz < 0.5]
        return float(np.mean(fast) / np.mean(slow))

    series = {f"{g} G": [t.disagreement_nats for t in trials] for g, trials in sweep.items()}
    gentle, strong = (Trial(2.0, peak_g, spiking="lif") for peak_g in (0.1, 0.7))
    claims = {
        "disagreement_by_frequency": Claim(
            "2: KL between the kinds' likelihoods, above 5 Hz over below 0.5 Hz",
            "rises",
            by_frequency([each for trials in sweep.values() for each in trials]),
            accepted=above(1.15),
        ).counted("The two kinds disagree more at high frequency", _STILL, by_frequency(still)),
        "disagreement_by_amplitude": Claim(
            "2: the same KL, 0.7 G over 0.1 G",
            "little change",
            sum(series["0.7 G"]) / sum(series["0.1 G"]),
            accepted=around(1),
        ).counted(
            "Amplitude hardly changes that disagreement",
            f"{_PRODUCT}, at 2 Hz",
            strong.disagreement_nats / gentle.disagreement_nats,
        ),
    }
    notes = [
        "The decoder is given the frequency, and its likelihoods narrow as that rises. So the two "
        "kinds disagree more at a high frequency even when nothing moves."
    ]
    panel = _over_frequency("2: regular against irregular", "KL, nats", series)
    return Findings(claims, [panel], notes)


def _rest() -> Findings:
    def widths(trial: Trial) -> float:
        chances = map(np.exp, trial.log_likelihoods())
        regular, irregular = (np.sqrt(p @ FORCES_G**2 - (p @ FORCES_G) ** 2) for p in chances)
        return float(irregular.mean() / regular.mean())

    found = Trial(0.0, 0.0)
    swapped = replace(found, grid=replace(GRID, sd_times_rate=GRID.sd_times_rate[::-1]))
    claims = {
        "error_at_rest": near("3: rms error at a steady 1 G", 0.178, found.error_g(), "G").counted(
            "The error at rest is 0.178 G", _PRODUCT, replace(found, spiking="lif").error_g()
        ),
        "irregular_wider": Claim(
            "3: width of the likelihood, irregular over regular",
            "wider",
            widths(found),
            accepted=above(1),
        ).counted("The irregular likelihood is wider", "the two sds swapped", widths(swapped)),
    }
    curves = [
        Curve(kind.name, FORCES_G, np.exp(logs).mean(axis=0))
        for kind, logs in zip(KINDS, found.log_likelihoods(), strict=True)
    ]
    notes = [
        "At rest the thesis reports 0.309 G, and 0.178 G after retuning to 3.62 nA and a "
        "sensitivity of 0.33. That is ten times its earlier sensitivity and seems a misprint, so "
        "the constants here are those of 5.3.8."
    ]
    return Findings(claims, [Panel("3: at rest", "Force, G", "Mean likelihood", curves)], notes)


def _error(trials: list[Trial], still: list[Trial]) -> Findings:
    fast = FREQUENCIES_HZ.tolist().index(5.3)
    errors_g = [each.error_g() for each in trials]
    blind_g = [
        each.error_g(unmoved.estimate_g) for each, unmoved in zip(trials, still, strict=True)
    ]
    claim = Claim(
        "4: rms error at 0.4 G, 5.3 Hz over 0.1 Hz",
        "rises",
        errors_g[fast] / errors_g[0],
        accepted=above(1.15),
    ).counted("The error rises with frequency", "spikes from no motion", blind_g[fast] / blind_g[0])
    panel = _over_frequency("4: error", "rms, G", {"0.4 G": errors_g})
    return Findings({"error_by_frequency": claim}, [panel], [])


def _sickness(sweep: Sweep, still: list[Trial]) -> Findings:
    nats = {g: [each.surprise_nats for each in trials] for g, trials in sweep.items()}
    still_nats = [each.surprise_nats for each in still]
    observed = vertical_vomiting()
    people = observed.take(np.flatnonzero((observed.minutes == 120) & (observed.rms_g == 0.2221)))
    fine_hz = np.geomspace(0.05, FREQUENCIES_HZ[-1], 300)
    sines = Observations(fine_hz, *(np.full(300, value) for value in (0.2221, 120.0, 0.0)))
    msi = sine_percent(fitted(), sines)
    mean_nats = np.mean(list(nats.values()), axis=0)
    peak_hz, slow_hz = FREQUENCIES_HZ[mean_nats.argmax()], 2.5 / (2 * np.pi)
    # The text says 2.5 Hz, and the caption of fig. 7.13 says that every axis is in rad/s.
    nearer_hz = min((2.5, slow_hz), key=lambda hz: abs(np.log(peak_hz / hz)))
    claims = {
        "kl_peak": Claim(
            "4: peak of the mean KL", "2.5 Hz or 0.4 Hz", peak_hz, "Hz", around(nearer_hz)
        ).counted("The KL has a peak at 2.5", _STILL, FREQUENCIES_HZ[np.argmax(still_nats)]),
        "kl_plateau": Claim(
            "4: mean KL at 2.4 Hz over its peak",
            "",
            np.interp(2.4, FREQUENCIES_HZ, mean_nats) / mean_nats.max(),
        ),
        "kl_at_slow_reading": Claim(
            "4: mean KL at 0.4 Hz over its peak",
            "",
            np.interp(slow_hz, FREQUENCIES_HZ, mean_nats) / mean_nats.max(),
        ),
        "kl_by_amplitude": Claim(
            "4: mean KL, 0.7 G over 0.1 G",
            "rises",
            sum(nats[0.7]) / sum(nats[0.1]),
            accepted=above(1.15),
        ).counted(
            "The KL rises with amplitude",
            "no motion in place of 0.7 G",
            sum(still_nats) / sum(nats[0.1]),
        ),
        "msi_peak": near(
            "4: peak of Saccule's MSI, against people's", 0.17, fine_hz[msi.argmax()], "Hz"
        ).excluded("Saccule's MSI is fitted to these data."),
    }
    beside = [
        Curve("the thesis's mean KL", FREQUENCIES_HZ, mean_nats / mean_nats.max()),
        Curve("Saccule's MSI", fine_hz, msi / msi.max()),
        Curve("people", people.frequency_hz, people.vomited_percent / msi.max(), is_points=True),
    ]
    panels = [
        _over_frequency("4: mean KL", "nats", {f"{g} G": row for g, row in nats.items()}),
        Panel("4: KL beside sickness", "Frequency, Hz", "Share of peak", beside, log_x=True),
    ]
    notes = [
        "The thesis's text puts the KL's peak at 2.5 Hz, but a caption says that its axes are in "
        "rad/s, which gives 0.4 Hz. Either is accepted.",
        "MSI is the closed form for 2 h at 0.22 g rms. The people are O'Hanlon and McCauley's "
        "(1974).",
    ]
    return Findings(claims, panels, notes)
