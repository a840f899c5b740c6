"""Telling stimuli apart by the van Rossum distance between spike trains (Reniers 5.3.7)."""

import numpy as np
from scipy import signal, sparse

from saccule_engine.afferents.parameters import Membrane
from saccule_engine.core.arrays import Floats
from saccule_engine.core.draws import Streams, new_streams, normal
from saccule_engine.core.jit import kernel

BIN_S = 0.0005
_BIAS_NA = 3.53  # Reniers table 5.5
_CUTOFF_HZ = 15.0
_SETTLING_S = 0.2


def responses(membrane: Membrane, stimuli: int, trials: int, seconds: float) -> Floats:
    """Spike counts, [stimulus, trial, bin], of the thesis's own neuron, with no refractory time.

    Signal and noise are white, with one sd in each Euler step. The signal is then low-passed.
    """
    step_s, generator = membrane.euler_step_s, np.random.default_rng(0)
    white = generator.normal(size=(stimuli, round((_SETTLING_S + seconds) / step_s)))
    smooth = signal.sosfilt(signal.butter(2, _CUTOFF_HZ, fs=1 / step_s, output="sos"), white)
    mv_per_na = membrane.euler_noise_mv / membrane.noise_na
    climb_mv = membrane.threshold_mv - membrane.reset_mv
    counts = _fire(
        mv_per_na * (_BIAS_NA + membrane.noise_na * smooth),
        membrane.euler_noise_mv,
        step_s / membrane.tau_s,
        climb_mv,
        generator.uniform(0, climb_mv, (stimuli, trials)),
        round(BIN_S / step_s),
        new_streams(1, 0),
    )
    return counts[:, :, round(_SETTLING_S / BIN_S) :]


@kernel
def _fire(
    push_mv: Floats,
    noise_mv: float,
    leak: float,
    climb_mv: float,
    first_mv: Floats,
    steps_per_bin: int,
    streams: Streams,
) -> Floats:
    stimuli, trials = first_mv.shape
    counts = np.zeros((stimuli, trials, push_mv.shape[1] // steps_per_bin))
    for stimulus in range(stimuli):
        for trial in range(trials):
            v = first_mv[stimulus, trial]
            for step in range(counts.shape[2] * steps_per_bin):
                v += push_mv[stimulus, step] - leak * v + noise_mv * normal(streams, 0)
                if v >= climb_mv:
                    v = 0.0
                    counts[stimulus, trial, step // steps_per_bin] += 1
    return counts


def squared_distances(counts: Floats, tau_s: float) -> Floats:
    """Eq. 5.18 for each pair of trains, [train, bin], with the tails beyond the last bin."""
    keep = np.exp(-BIN_S / tau_s)
    # Spikes in the same bin are counted half each way.
    one_way = sparse.csr_array(counts) @ signal.lfilter([0.5, keep / 2], [1, -keep], counts).T
    overlap = one_way + one_way.T  # the sum of exp(-|t - u| / tau)
    own = np.diag(overlap)
    return np.asarray((own[:, None] + own - 2 * overlap) / 4, np.float64)


def share_correct(counts: Floats, tau_s: float) -> float:
    """How often a train is nearest to its own stimulus's template, over all choices of them."""
    stimuli, trials, bins = counts.shape
    apart = squared_distances(counts.reshape(-1, bins), tau_s).reshape(2 * (stimuli, trials))
    chances = []
    for stimulus in range(stimuli):
        own = apart[stimulus, :, stimulus]
        others = np.delete(apart[stimulus], stimulus, axis=1)
        wins = (own[:, :, None, None] < others[:, None]).mean(axis=3).prod(axis=2)
        chances.append(wins[~np.eye(trials, dtype=bool)])
    return float(np.mean(chances))
