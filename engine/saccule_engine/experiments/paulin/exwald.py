"""Paulin's Exwald model of spontaneous intervals, on simulated trains."""

import numpy as np
from scipy import integrate, stats

from saccule_engine.afferents.exwald import CONTINUUM
from saccule_engine.afferents.exwald_distribution import Exwald
from saccule_engine.afferents.parameters import IRREGULAR
from saccule_engine.afferents.renewal import draw_interval
from saccule_engine.core.arrays import Floats
from saccule_engine.core.draws import Streams, new_streams
from saccule_engine.core.jit import kernel
from saccule_engine.experiments.findings import Claim, Curve, Findings, Panel, above, around, below
from saccule_engine.experiments.paulin import candidates
from saccule_engine.experiments.single_axis import resting_intervals_s

TAUS_S = np.geomspace(1e-5, 1, 6)
_RANKED_TAUS_S = (5e-4, 1.5e-3, 5e-3, 1.5e-2)
_INTERVALS = 100_000
_BY_CONSTRUCTION = "The Exwald fits Exwald trains best by construction."


def sample(exwald: Exwald, count: int = _INTERVALS) -> Floats:
    """From the generator that the exwald afferents use."""
    return _draw(exwald.mu, exwald.shape, exwald.tau, count, new_streams(1, 0))


@kernel
def _draw(mu: float, shape: float, tau: float, count: int, streams: Streams) -> Floats:
    intervals = np.empty(count)
    for index in range(count):
        intervals[index] = draw_interval(mu, shape, tau, streams, 0)
    return intervals


def reproduce() -> Findings:
    return _density() | _recovery() | _ranking()


def _convolved(exwald: Exwald, t: float) -> float:
    part = np.geomspace(max(t - 40 * exwald.tau, 1e-5), t, 4001)
    wald = stats.invgauss.pdf(part, exwald.mu / exwald.shape, scale=exwald.shape)
    return float(integrate.simpson(wald * stats.expon.pdf(t - part, scale=exwald.tau), x=part))


def _density() -> Findings:
    errors: list[float] = []
    distances: list[float] = []
    for exwald in map(CONTINUUM.at, TAUS_S):
        drawn = sample(exwald)
        times = np.quantile(drawn, [0.001, 0.1, 0.5, 0.9, 0.999])
        plain = [_convolved(exwald, t) for t in times]
        errors.append(np.abs(np.exp(exwald.log_density(times)) / plain - 1).max())
        chances = np.exp(exwald.log_survival(drawn))
        distances.append(float(stats.kstest(chances, "uniform").statistic))
    claims = {
        "density": Claim(
            "Density against a numerical convolution, tau 10 us to 1 s: worst relative error",
            "",
            max(errors),
            accepted=below(1e-4),
        ),
        "sampling": Claim(
            "Samples against the density: worst Kolmogorov-Smirnov distance",
            "",
            max(distances),
            accepted=below(1.95 / np.sqrt(_INTERVALS)),  # chance exceeds this once in 1,000
        ),
    }
    curves, edges_s = [], np.linspace(0.004, 0.04, 73)
    middles_s = (edges_s[1:] + edges_s[:-1]) / 2
    for tau_s in (1e-4, 2e-3, 1.5e-2):
        drawn = sample(CONTINUUM.at(tau_s))
        seen = np.histogram(drawn, edges_s)[0] / len(drawn) / np.diff(edges_s)
        fit = np.exp(candidates.fit_exwald(drawn).log_density(middles_s))
        curves += [
            Curve(f"synthetic, tau {1e3 * tau_s:g} ms", 1e3 * middles_s, seen, is_points=True),
            Curve("its fit", 1e3 * middles_s, fit),
        ]
    return Findings(claims, [Panel("Fits (fig. 2)", "Interval, ms", "Density, 1/s", curves)], [])


def _recovery() -> Findings:
    usual = [CONTINUUM.at(tau_s) for tau_s in TAUS_S]
    narrow = [each._replace(shape=max(each.shape, each.mu**3 / each.tau**2)) for each in usual]
    usual_fits, narrow_fits = (
        np.array([candidates.fit_exwald(sample(each)) for each in known])
        for known in (usual, narrow)
    )
    percents = 100 * np.abs(narrow_fits / narrow - 1).max(axis=0)
    claims = {
        f"recovered_{name}": Claim(
            f"Fitted {name}, tau 10 us to 1 s, Wald sd at most tau: worst error",
            "",
            percent,
            "%",
            below(15),
        )
        for name, percent in zip(("mu", "lambda", "tau"), percents, strict=True)
    }
    claims["hidden_tau"] = Claim(
        "Fitted tau, for a true 10 us under a Wald sd of 450 us",
        "",
        1e6 * usual_fits[0, 2],
        "us",
        around(10),
    )
    curves = [
        Curve("true", TAUS_S, TAUS_S),
        Curve("Wald sd at most tau", TAUS_S, narrow_fits[:, 2], is_points=True),
        Curve("on the continuum", TAUS_S, usual_fits[:, 2], is_points=True),
    ]
    panel = Panel("Recovery", "True tau, s", "Fitted tau, s", curves, log_x=True, log_y=True)
    notes = [
        f"Each fit has {_INTERVALS:,} synthetic intervals. A tau far below the Wald part's sd "
        "leaves almost no mark on them, so no fit can recover it."
    ]
    return Findings(claims, [panel], notes)


def _ranking() -> Findings:
    fits = [candidates.fit_all(sample(CONTINUUM.at(tau_s), 20_000)) for tau_s in _RANKED_TAUS_S]
    bits = {name: float(np.mean([fit[name] for fit in fits])) for name in fits[0]}
    lif = candidates.fit_all(resting_intervals_s("lif", IRREGULAR))

    # Intervals with no exponential wait, and so no reason to rank as the paper's do.
    erlang = candidates.fit_all(np.random.default_rng(0).gamma(3, 0.004, 20_000))
    walks, everyone, plain = list(candidates.WALKS), list(bits), list(candidates.PLAIN)
    order, control = "The order of the five plain candidates", "Erlang trains"

    def place(name: str, by: dict[str, float], among: list[str]) -> int:
        return 1 + sum(by[other] < by[name] for other in among)

    def ranked(text: str, theirs: int, ours: int) -> Claim:
        return Claim(text, str(theirs), ours, accepted=(theirs, theirs))

    def least_fall(by: dict[str, float]) -> float:
        return min(by[name] - by[f"offset {name}"] for name in walks)

    claims = {
        "exwald_place": ranked(
            f"Exwald's place by KL among {len(bits)}, on simulated Exwald trains",
            1,
            place("Exwald", bits, everyone),
        ).excluded(_BY_CONSTRUCTION),
        "exwald_place_on_lif": ranked(
            "Exwald's place on simulated irregular lif trains", 1, place("Exwald", lif, everyone)
        ).excluded("The paper's claim is about recorded afferents."),
        **{
            f"{name.lower()}_place": ranked(
                f"Place of {name} among the three random walks", theirs, place(name, bits, walks)
            ).counted(order, control, place(name, erlang, walks))
            for theirs, name in enumerate(("damage", "Wald", "Erlang"), 1)
        },
        **{
            f"{name.lower().replace('-', '_')}_place": Claim(
                f"Place of {name} among the five plain candidates",
                "4 or 5",
                place(name, bits, plain),
                accepted=(4, 5),
            ).counted(order, control, place(name, erlang, plain))
            for name in ("Weibull", "log-normal")
        },
        "offsets_help": Claim(
            "Least fall in a random walk's KL from a fixed offset",
            "it falls",
            least_fall(bits),
            "bits",
            above(0.001),
        ).counted("A fixed offset improves each random walk", control, least_fall(erlang)),
        "exnormal": Claim(
            "Exnormal's KL beyond Exwald's",
            "slightly more",
            bits["Exnormal"] - bits["Exwald"],
            "bits",
            (0, 0.01),
        ).excluded(_BY_CONSTRUCTION),
    }
    curves = [
        Curve(label, [by[name] + 1e-5 for name in bits], everyone, is_points=True)
        for label, by in (("synthetic Exwald trains", bits), ("synthetic lif trains", lif))
    ]
    panel = Panel("Ranking (fig. 1B)", "KL beyond the best, bits + 1e-5", "", curves, log_x=True)
    notes = [
        "The paper ranks on 306 recorded afferents, which are not available. The trains here are "
        "drawn from the Exwald, which it found to describe them, so they can test only the order "
        "of the other candidates."
    ]
    return Findings(claims, [panel], notes)
