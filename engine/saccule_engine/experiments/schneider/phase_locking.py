"""Chapter 3 of Schneider's thesis: noise frees a nucleus neuron from locking to its stimulus."""

import math

import numpy as np
from scipy import signal, stats

from saccule_engine.core.arrays import Floats
from saccule_engine.experiments.findings import Claim, Curve, Findings, Panel, above, below
from saccule_engine.experiments.schneider.nucleus_neuron import STEP_MS, Cell, conductance_spikes_ms

_CELL = Cell(leak=0.6)  # fig. 3.6
_DENSITY_PER_NA = 20.0  # uA/cm^2; 3.4.1, as is the next
_STIMULUS_NA = 0.13
_PRINTED_NOISE_NA = 0.0225  # fig. 3.9
# Euler and Maruyama's step scales a noise term by sqrt(dt), where a current gets dt.
_NOISE_NA = _PRINTED_NOISE_NA / math.sqrt(STEP_MS)
_BIASES_NA = (0.1, 0.25, 0.4)
_FREQUENCIES_HZ = (3, 8, 12, 15, 20)
_PHASES = (np.arange(40) + 0.5) / 40
_SETTLING_MS = 1000


def spikes_s(bias_na: float, noise_na: float, frequency_hz: float, seconds: int) -> Floats:
    time_s = np.arange(_SETTLING_MS + 1000 * seconds) / 1000
    white = np.random.default_rng(0).normal(size=len(time_s))
    noise = stats.zscore(signal.sosfilt(signal.butter(4, 50, fs=1000, output="sos"), white))
    stimulus = _STIMULUS_NA * np.sin(2 * np.pi * frequency_hz * time_s)
    found_ms = conductance_spikes_ms(
        _CELL, _DENSITY_PER_NA * (bias_na + noise_na * noise + stimulus)
    )
    return found_ms[found_ms >= _SETTLING_MS] / 1000


def phase_shares(times_s: Floats, frequency_hz: float) -> Floats:
    counts, _ = np.histogram(times_s * frequency_hz % 1, len(_PHASES), (0, 1))
    return np.asarray(counts / len(times_s), np.float64)


def locking_index(shares: Floats) -> float:
    """Eq. 3.7: 0 for spikes at all phases alike, 1 for spikes at one."""
    return float(1 - stats.entropy(shares) / math.log(len(shares)))


def sine_share(shares: Floats) -> float:
    """The variance that the best sine accounts for (VAF, eq. 3.6)."""
    return float(2 * abs(np.fft.rfft(shares)[1] / len(shares)) ** 2 / shares.var())


def reproduce() -> Findings:
    shares = {
        label: np.array(
            [
                [phase_shares(spikes_s(bias, noise_na, hz, seconds), hz) for hz in _FREQUENCIES_HZ]
                for bias in _BIASES_NA
            ]
        )
        for label, noise_na, seconds in (("no noise", 0.0, 10), ("noise", _NOISE_NA, 75))
    }
    locking = {n: np.apply_along_axis(locking_index, 2, each) for n, each in shares.items()}
    fits = {name: np.apply_along_axis(sine_share, 2, each) for name, each in shares.items()}
    is_fast = np.array(_FREQUENCIES_HZ) > 10

    def resting_cv(text: str, noise_na: float) -> Claim:
        intervals = np.diff(spikes_s(0.3, noise_na, 0, 40 if noise_na else 2))
        return Claim(text, "0.5 to 0.7", intervals.std() / intervals.mean(), accepted=(0.5, 0.7))

    locks, freed = "Without noise the neuron locks to fast sines", "Noise removes the locking"
    claims = {
        "quiet_locking": Claim(
            "No noise: mean phase locking index above 10 Hz",
            "locked",
            locking["no noise"][:, is_fast].mean(),
            accepted=above(0.3),
        ).counted(locks, "high noise", locking["noise"][:, is_fast].mean()),
        "quiet_fit": Claim(
            "No noise: mean VAF of a sine above 10 Hz",
            "under 0.1",
            fits["no noise"][:, is_fast].mean(),
            accepted=below(0.1),
        ).counted(locks, "high noise", fits["noise"][:, is_fast].mean()),
        "noisy_locking": Claim(
            "High noise: largest phase locking index",
            "negligible",
            locking["noise"].max(),
            accepted=below(0.1),
        ).counted(freed, "no noise", locking["no noise"].max()),
        "noisy_fit": Claim(
            "High noise: least VAF of a sine", "over 0.7", fits["noise"].min(), accepted=above(0.7)
        ).counted(freed, "no noise", fits["no noise"].min()),
        "noisy_cv": resting_cv("High noise: CV at rest", _NOISE_NA).excluded(
            "The noise's scaling was chosen to give this figure."
        ),
        "literal_cv": resting_cv(
            "The same, with 0.0225 nA as the current's sd", _PRINTED_NOISE_NA
        ).counted(
            "Noise of 0.0225 nA gives a CV of 0.5 to 0.7", "no noise", resting_cv("", 0.0).ours
        ),
    }
    example = _BIASES_NA.index(0.1), _FREQUENCIES_HZ.index(12)
    histograms = [Curve(name, _PHASES, each[example]) for name, each in shares.items()]
    means = [
        Curve(f"{measure}, {name}", _FREQUENCIES_HZ, values.mean(axis=0))
        for measure, by_noise in (("locking", locking), ("VAF", fits))
        for name, values in by_noise.items()
    ]
    panels = [
        Panel("0.1 nA at 12 Hz (figs. 3.6B, 3.9B)", "Phase, cycles", "Share", histograms),
        Panel("Locking and fit (figs. 3.6, 3.9)", "Frequency, Hz", "Mean over biases", means),
    ]
    notes = [
        "The noise is scaled as in an Euler-Maruyama step of 0.02 ms, which makes the printed "
        f"0.0225 nA a current with an sd of {_NOISE_NA:.2f} nA; one row shows the other reading.",
        f"The sine runs on, where the thesis restarts each cycle, at {len(_BIASES_NA)} biases and "
        f"{len(_FREQUENCIES_HZ)} frequencies. It gives no number of phase bins; here there are "
        f"{len(_PHASES)}. A locked neuron's VAF falls as they get finer: with 20 bins it is "
        "0.15. Each noisy histogram holds 75 s of spikes, where the thesis's hold 100 s.",
    ]
    return Findings(claims, panels, notes)
