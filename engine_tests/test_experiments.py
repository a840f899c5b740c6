"""Each reproduction, run in full, and the measures that it rests on."""

import re
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from engine_tests.rides import PLAIN, along, clock, named, read, upright, wave
from saccule_engine.afferents.exwald_distribution import Exwald
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.experiments import eliasmith
from saccule_engine.experiments.drawing import draw
from saccule_engine.experiments.findings import Claim, Findings, above, near
from saccule_engine.experiments.names import REPRODUCTIONS
from saccule_engine.experiments.paulin import candidates, exwald
from saccule_engine.experiments.reniers import dropped_neurons, gain, van_rossum
from saccule_engine.experiments.reniers.trials import FREQUENCIES_HZ
from saccule_engine.experiments.schneider import coding, nucleus_neuron, phase_locking
from saccule_engine.experiments.schneider.linear_nonlinear import CANAL, OTOLITH, RATE_HZ

# The claims that we do not reproduce, each with the range in which our own figure lies.
MISSES = {
    "reniers-spiking": {
        "rate_reniers_lif_regular": (-1.5, 0.3),
        "rate_hodgkin_huxley_regular": (0.65, 0.77),
        "best_time_scale_irregular": (10, 21),
        "best_time_scale_regular": (60, 200),
    },
    "reniers-decoders": {
        "error_by_count": (1.1, 1.3),
        "irregular_wider": (0.93, 1.0),
        "error_by_frequency": (1.0, 1.15),
        "kl_peak": (2.4, 8.3),
        "gain_by_frequency": (0.9, 1.3),
        "gain_short_window": (0.55, 0.8),
    },
    "paulin-exwald": {
        "hidden_tau": (20, 300),
        "damage_place": (2, 2),
        "wald_place": (1, 1),
        "log_normal_place": (1, 3),
    },
    "karmali-velocity-storage": {"literal_corner": (2.2, 2.6)},
    "eliasmith-tilt-translation": {},
    "schneider-coding": {
        **{f"divergence_regular_{level}": (0.3, 0.65) for level in coding.LATERAL},
        **{f"divergence_irregular_{level}": (0.05, 0.3) for level in coding.LATERAL},
    },
    "schneider-nuclei": {"literal_cv": (0.08, 0.13)},
}


@cache
def findings(name):
    return REPRODUCTIONS[name].run()


@pytest.mark.parametrize("name", REPRODUCTIONS)
def test_every_claim_holds_but_the_known_misses(name):
    claims = findings(name).claims
    assert {key for key, claim in claims.items() if claim.agrees is False} <= MISSES[name].keys()
    for key, (low, high) in MISSES[name].items():
        assert low <= claims[key].ours <= high, key


def test_the_manual_has_each_count_and_each_miss():
    manual = (Path(__file__).parents[1] / "docs" / "papers.md").read_text()
    verdicts = []
    for name in REPRODUCTIONS:
        topics = findings(name).topics
        verdicts += topics.values()
        assert re.search(rf"`{name}` .* {sum(topics.values())} of {len(topics)} \|", manual), name
        for topic, is_reproduced in topics.items():
            assert (f"| {topic} |" in manual) != is_reproduced, topic
    assert f"{sum(verdicts)} of {len(verdicts)} published claims" in manual


def test_the_checks_that_a_control_passes_are_the_known_ones():
    passed = {
        key
        for name in REPRODUCTIONS
        for key, claim in findings(name).claims.items()
        if claim.control and claim.accepts(claim.control.value)
    }
    optimal = {f"{word}_{axis}" for word in ("narrower", "closer") for axis in ("lateral", "yaw")}
    thesis = {"disagreement_by_frequency", "gain_by_frequency", "gain_long_window"}
    assert passed == {"alone", *optimal, *thesis}


def test_a_claim_counts_once_and_only_if_it_is_published_and_can_fail():
    good, bad = near("", 10, 10), near("", 10, 20)
    rows = [
        good.counted("twice", "", 0),
        good.counted("twice", "", np.nan),
        bad.counted("partly", "", 0),
        good.counted("partly", "", 0),
        good.counted("cannot fail", "", 10),
        good.counted("fitted", "", 0).excluded("It is fitted."),
        Claim("", "", 1, accepted=above(0)).counted("unpublished", "", -1),
        good,
    ]
    assert Findings(dict(enumerate(rows)), [], []).topics == {"twice": True, "partly": False}


def test_eq_7_1_has_its_closed_form_and_can_be_fitted():
    lag = 1 / np.hypot(1, 2 * np.pi * FREQUENCIES_HZ * 0.66)
    np.testing.assert_allclose(gain.otolith_gain(3, 3, 0.66), lag / lag[0])
    known = gain.otolith_gain(2, 0.4, 0.05)
    np.testing.assert_allclose(gain.closest_otolith_gain(known), known, atol=1e-3)


@pytest.mark.parametrize("name", REPRODUCTIONS)
def test_every_curve_is_drawn(name):
    panels = findings(name).panels
    drawn = draw(panels, name).axes
    assert [len(axes.lines) for axes in drawn] == [len(panel.curves) for panel in panels]
    assert all(np.isfinite(line.get_xydata()).all() for axes in drawn for line in axes.lines)


def test_a_claim_says_when_it_is_missed():
    assert near("", 10, 11.4).verdict == "yes (8.5 to 11.5)"
    assert near("", 10, 11.6).verdict == "NO (8.5 to 11.5)"
    assert Claim("", "", np.nan, accepted=above(0)).verdict == "NO (from 0)"
    assert Claim("", "", 1.0).agrees is None


@given(st.integers(0, 99), st.floats(0.002, 0.1))
@settings(max_examples=10)
def test_the_van_rossum_distance_is_the_integral(seed, tau_s):
    counts = np.random.default_rng(seed).poisson(0.05, (2, 200)).astype(float)
    step_s = van_rossum.BIN_S / 20
    ages_s = np.arange(step_s / 2, 0.1 + 8 * tau_s, step_s)[:, None]
    ages_s = ages_s - van_rossum.BIN_S * np.arange(200)
    difference = np.exp(-np.abs(ages_s) / tau_s) * (ages_s > 0) @ (counts[0] - counts[1])
    plain = np.sum(difference**2) * step_s / (2 * tau_s)
    assert van_rossum.squared_distances(counts, tau_s)[0, 1] == pytest.approx(plain, rel=1e-3)


def test_discrimination_runs_from_chance_to_certainty():
    unrelated = np.random.default_rng(0).poisson(0.05, (10, 20, 300)).astype(float)
    assert van_rossum.share_correct(unrelated, 0.01) == pytest.approx(1 / 10, abs=0.02)
    assert van_rossum.share_correct(np.repeat(unrelated[:, :1], 3, axis=1), 0.01) == 1


def test_bursts_repeat_and_random_intervals_do_not():
    voltage = dropped_neurons.izhikevich_voltage(dropped_neurons.IZHIKEVICH_CELLS["bursting"], 10.0)
    bursts = dropped_neurons.settled_intervals(voltage)
    assert dropped_neurons.unrepeated_cv(bursts) < 0.01 < 1 < stats.variation(bursts)
    random = np.random.default_rng(0).gamma(16, size=5000)
    assert dropped_neurons.unrepeated_cv(random) == pytest.approx(0.25, rel=0.05)


@given(st.floats(0.03, 0.4), st.floats(-2, 1))
@settings(max_examples=20)
def test_a_wait_added_on_a_grid_gives_the_exwald(cv, log_tau):
    known = Exwald(1.0, 1 / cv**2, 10**log_tau)
    t = np.quantile(exwald.sample(known, 2000), [0.01, 0.2, 0.5, 0.9, 0.99])
    on_grid = candidates.with_wait(candidates.WALKS["Wald"], t, 1.0, cv, known.tau)
    np.testing.assert_allclose(on_grid, known.log_density(t), atol=0.01)


@given(st.floats(-5, 0), st.floats(0.2, 1))
@settings(max_examples=12)
def test_a_fit_is_as_likely_as_the_truth_and_finds_its_tau(log_tau, sd_share):
    tau = 10**log_tau
    known = Exwald(0.0127, 0.0127**3 / (sd_share * min(tau, 0.005)) ** 2, tau)
    drawn = exwald.sample(known, 20_000)
    fit = candidates.fit_exwald(drawn)
    assert fit.log_density(drawn).mean() > known.log_density(drawn).mean() - 1e-4
    assert fit.tau == pytest.approx(tau, rel=0.05)


def test_the_ranking_can_go_against_the_exwald():
    bits = candidates.fit_all(0.013 * np.random.default_rng(0).weibull(6, 5000))
    assert bits["Weibull"] == 0 < 0.01 < bits["Exwald"]


@pytest.mark.parametrize(("added", "otolith_gain"), [(0, 1), (1, 2), (-1, 0)])
def test_the_equation_finds_the_translation_that_the_otoliths_miss(added, otolith_gain):
    time_s = clock(8, 20)
    moved, (force, _) = eliasmith.translation(time_s), eliasmith.motion(time_s, added)
    np.testing.assert_allclose(force[:, 1], otolith_gain * moved, atol=0.15)
    roll = np.arcsin(added * moved / G)
    solved = eliasmith.solve_equation(time_s, added)
    np.testing.assert_allclose(solved[:, 1], moved * np.cos(roll), atol=1e-3)


@pytest.mark.parametrize("afferent", [*OTOLITH.values(), *CANAL.values()])
def test_the_optimal_stimulus_spreads_the_rates_evenly(afferent):
    normal = coding.synthetic(sd=1, kurtosis=3)
    best = afferent.compare(normal).optimal_sd * normal
    linear_hz = afferent.linear_rate_hz(best)
    chances = stats.norm.cdf(linear_hz - afferent.resting_hz, scale=100)
    assert stats.kstest(chances, "uniform").statistic < 0.02
    assert afferent.compare(best).divergence_bits < 0.01
    assert afferent.compare(best / 10).divergence_bits > 0.4


def test_canal_afferents_have_their_mid_band_gain():
    turning = wave(clock(100, RATE_HZ), 0.5, 10)
    gains = [np.std(each.linear_rate_hz(turning)) / turning.std() for each in CANAL.values()]
    np.testing.assert_allclose(gains, [2.83 * 2.7 / 17.5, 27.09 * 0.6 / 30], rtol=0.01)


def test_synthetic_head_motion_has_the_published_moments():
    motion = coding.synthetic(*coding.LATERAL["all"])
    assert (motion.std(), stats.kurtosis(motion, fisher=False)) == pytest.approx((0.25, 42), 0.03)


def test_a_recording_is_compared_on_the_axes_that_move():
    def claims(peak):
        force = upright(along("x", wave(clock(30), 1, peak)))
        ride = read(named("acceleration", force), sample_rate_hz=50, **PLAIN)
        return coding.reproduce(ride).claims

    gentle, lively = claims(1), claims(7)
    assert all(key.endswith("fore_aft") for key in gentle)
    key = "divergence_irregular_fore_aft"
    assert lively[key].ours < 0.3 < gentle[key].ours
    with pytest.raises(InputError, match="has motion in it"):
        claims(0)


def test_locking_and_fit_tell_a_sine_from_a_spike():
    sine, spike = (1 + 0.3 * np.cos(np.arange(20) * np.pi / 10 + 1)) / 20, np.eye(20)[3]
    measures = phase_locking.locking_index, phase_locking.sine_share
    found = [measure(shares) for shares, measure in product((sine, spike), measures)]
    assert found == pytest.approx([0, 1, 1, 2 / 19], abs=0.01)


def test_the_nucleus_neuron_agrees_with_plain_euler_steps():
    steepness, halves_mv = np.array([0.055, 0.055, 0.08, 0.075]), np.array([-33, -40, -30, -56])

    def slopes(v, n, x, c, p):
        m_to, n_to, x_to, p_to = special.expit(2 * steepness * (v - halves_mv))
        calcium = 0.25 * x**2 / (1 + c) * (v - 124)
        ions = (10 * m_to**3 * (1 - n) + 0.05 * p) * (v - 55) + calcium + 0.3 * (v + 50)
        ions += (2 * n**4 + c / (0.5 + c)) * (v + 80)
        n_rate = 0.4 * np.cosh(0.055 * (v + 40))
        return [4 - ions, (n_to - n) * n_rate, (x_to - x) / 10, -(calcium + c) / 20, (p_to - p) / 5]

    states, step_ms = [np.array([-60, 0.1, 0, 0, 0.3])], nucleus_neuron.STEP_MS
    for _ in range(round(150 / step_ms)):
        states.append(states[-1] + step_ms * np.array(slopes(*states[-1])))
    rises = np.flatnonzero(np.diff(np.sign(np.array(states)[:, 0] + 20)) > 0)
    ours = nucleus_neuron.conductance_spikes_ms(nucleus_neuron.Cell(), np.full(151, 4.0))
    assert len(ours) > 4
    np.testing.assert_allclose(ours, rises * step_ms, atol=step_ms)
