"""Samples at any times to the pipeline's fixed rate, without aliasing.

The samples are joined by a cubic, whose exact mean is taken over short bins. A bin's mean is blind
to just those frequencies that would fold to near 0 Hz, where sickness is made. A low-pass filter
then removes the vibration that is left, and halves the rate.
"""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import Growing, State
from saccule_engine.core.timebase import LEAD_IN_TICKS, SAMPLE_S, SAMPLES_PER_TICK

_BINS_PER_SAMPLE = 2
_BIN_S = SAMPLE_S / _BINS_PER_SAMPLE
_BINS_PER_TICK = _BINS_PER_SAMPLE * SAMPLES_PER_TICK
_REACH = 36  # bins either side of a sample: a look-ahead of 0.18 s
_CUTOFF_HZ = 12.5  # flat to 6 Hz, and 70 dB down from 19 Hz
_TAPS = np.sinc(2 * _CUTOFF_HZ * _BIN_S * (np.arange(2 * _REACH) - _REACH + 0.5))
_TAPS *= np.kaiser(2 * _REACH, 7.0)
_TAPS /= _TAPS.sum()
_STRAND_TAPS = 2 * _REACH // _BINS_PER_SAMPLE
_CACHED_SAMPLES = 512  # worked on at a time, so that they stay in the nearest cache


class ResampleState(State):
    time_s: Growing[Floats]  # the last samples, which the cubic still needs, and any that are held
    values: Growing[Floats]
    open_bin: Floats
    bins: Growing[Floats]  # those that the filter still needs
    bins_made: int = 0
    ticks_made: int = 0


def start(channels: int) -> ResampleState:
    return ResampleState(
        time_s=np.zeros(0),
        values=np.zeros((0, channels)),
        open_bin=np.zeros(channels),
        bins=np.zeros((channels, 0)),
    )


def advance(state: ResampleState, time_s: Floats, values: Floats32) -> Floats:
    """Whole ticks of [sample, channel], sampled at the end of each step. The lead-in is first."""
    hold(state, time_s, values)
    _add_bins(state)
    return _low_pass(state)


def hold(state: ResampleState, time_s: Floats, values: Floats | Floats32) -> None:
    """Keep samples for the next `advance`, which gives the same as if they had come with it."""
    if not state.time_s.size:  # a doubled first sample gives the cubic its first slope
        state.time_s, state.values = time_s[:1], values[:1].astype(np.float64)
    state.time_s = np.concatenate([state.time_s, time_s])
    state.values = np.concatenate([state.values, values], dtype=np.float64)


def most_ticks(last_s: float) -> int:
    """Return a bound on the ticks, after the lead-in, that samples up to this time can make."""
    return (int(last_s / _BIN_S) + 1 - _REACH) // _BINS_PER_TICK


def finish(state: ResampleState, ticks: int) -> Floats:
    """The rest, up to `ticks` in all. The last value is held, and then the ride is mirrored."""
    last_s = state.time_s[-1]
    end_s = max(last_s + _BIN_S, (ticks - 1) * _BINS_PER_TICK * _BIN_S)
    hold(state, np.array([end_s, end_s + _BIN_S]), state.values[[-1, -1]])
    _add_bins(state)
    wanted = (ticks - state.ticks_made) * _BINS_PER_TICK + 2 * _REACH
    if not state.ticks_made:
        wanted -= _REACH  # the mirror before the start is still to come
    missing = max(0, wanted - state.bins.shape[1])
    state.bins = np.pad(state.bins, ((0, 0), (0, missing)), "symmetric")[:, :wanted]
    return _low_pass(state)


def _add_bins(state: ResampleState) -> None:
    bins = _bin_means(state.time_s, state.values, state.bins_made, state.open_bin)
    state.time_s, state.values = state.time_s[-3:].copy(), state.values[-3:].copy()
    state.bins_made += bins.shape[1]
    state.bins = np.concatenate([state.bins, bins], axis=1)


def _low_pass(state: ResampleState) -> Floats:
    bins = state.bins
    is_first = not state.ticks_made
    if is_first:
        bins = np.concatenate([bins[:, :_REACH][:, ::-1], bins], axis=1)
    ticks = (bins.shape[1] - 2 * _REACH) // _BINS_PER_TICK
    if ticks <= 0:
        return np.zeros((0, len(bins)))
    samples = _convolve(np.ascontiguousarray(bins), _TAPS, ticks * SAMPLES_PER_TICK + 1)
    state.bins = bins[:, ticks * _BINS_PER_TICK :].copy()
    state.ticks_made += ticks
    if not is_first:
        return samples[1:]
    lead_in = np.repeat(samples[:1], LEAD_IN_TICKS * SAMPLES_PER_TICK, axis=0)
    return np.concatenate([lead_in, samples[1:]])


@kernel
def _bin_means(time_s: Floats, values: Floats, first_bin: int, open_bin: Floats) -> Floats:
    """Integrate a Hermite cubic over every interval that has a sample on both sides of it."""
    channels = values.shape[1]
    room = int(time_s[-1] / _BIN_S) + 2 - first_bin if time_s.size > 3 else 0
    bins = np.empty((channels, room))
    made = 0
    for i in range(1, time_s.size - 2):
        begin, end = time_s[i], time_s[i + 1]
        span = end - begin
        # Slopes across both neighbours stay bounded when samples come in bursts.
        early, late = span / (end - time_s[i - 1]), span / (time_s[i + 2] - begin)
        per_span = 1 / span
        closed = made
        for channel in range(channels):
            a, b = values[i, channel], values[i + 1, channel]
            slope_a = (b - values[i - 1, channel]) * early
            slope_b = (values[i + 2, channel] - a) * late
            cubic = b - a - (2 * slope_a + slope_b) * (1 / 3)
            quartic = 0.5 * (a - b) + 0.25 * (slope_a + slope_b)
            total, done, closed = open_bin[channel], 0.0, made
            while (first_bin + closed + 1) * _BIN_S <= end:
                x = ((first_bin + closed + 1) * _BIN_S - begin) * per_span
                area = span * x * (a + x * (0.5 * slope_a + x * (cubic + x * quartic)))
                bins[channel, closed] = (total + area - done) * (1 / _BIN_S)
                total, done, closed = 0.0, area, closed + 1
            open_bin[channel] = total + span * (a + 0.5 * slope_a + cubic + quartic) - done
        made = closed
    return bins[:, :made]


@kernel
def _convolve(bins: Floats, taps: Floats, count: int) -> Floats:
    """Samples are the inner loop, so the sums vectorise and keep their order."""
    samples = np.empty((count, len(bins)))
    total, strand = np.empty(_CACHED_SAMPLES), np.empty(_CACHED_SAMPLES + _STRAND_TAPS)
    for begin in range(0, count, _CACHED_SAMPLES):
        size = min(_CACHED_SAMPLES, count - begin)
        for channel in range(len(bins)):
            total[:size] = 0.0
            for offset in range(_BINS_PER_SAMPLE):
                for i in range(size + _STRAND_TAPS - 1):
                    strand[i] = bins[channel, (begin + i) * _BINS_PER_SAMPLE + offset]
                for sample in range(size):
                    so_far = total[sample]
                    for shift in range(_STRAND_TAPS):
                        so_far += taps[shift * _BINS_PER_SAMPLE + offset] * strand[sample + shift]
                    total[sample] = so_far
            for sample in range(size):
                samples[begin + sample, channel] = total[sample]
    return samples
