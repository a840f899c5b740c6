"""Noise and jumps in a localiser's or a receiver's positions, which are not motion.

A whole path is taken in overlapping pieces, so that each is smoothed by as much as it needs. Where
a speed or a heading is known, only the path's departure from dead reckoning is smoothed.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices
from saccule_engine.core.triples import minus, row, scaled, set_row
from saccule_engine.telemetry.convert import band
from saccule_engine.telemetry.convert.health import smoother
from saccule_engine.telemetry.convert.neighbours import median_of_five

BLOCK_S = 0.2  # denser samples are averaged first
LEAST_NOISE_M = 0.004  # in a block's mean; less gives an imperceptible acceleration
_PIECE_BLOCKS, FEWEST_BLOCKS = 256, 24
THIRD_DIFFERENCE = math.sqrt(20)  # the size of white noise's third difference, over its own
# Noise's third differences have a correlation of -0.75 with the next, and none after three. Smooth
# motion's have a positive one, and a vibration's keep theirs.
WHITE_NEXT, WHITE_LATER = -0.4, 0.5
_STEADY_NOISE = 0.5  # the upper quartile over the rms: 1.15 for noise, and 0 for rare jolts
_LEAST_JUMP_M = 0.05
_LIKELY_JERK = 3.0  # m/s^3; what it explains between two samples is no jump
_OPPOSED = 0.25  # 1 for a lone jump, and a half if another follows closely
_JUMP_ROUGHNESS = 2.5  # times the path's usual roughness, which is about 9 sd of white noise
_ROUGHNESS_STEPS, _ROUGHNESS_QUANTILE = 128, 0.7  # a jump roughens three steps
_TRUST = 5.0  # nats by which a path must contradict a guide for that to be left out
_LEAST_GAIN = 0.1  # a repair that takes a smaller share off the motion is not made
_LEAST_GAIN_OF_VELOCITY = 0.25  # real driving is rough enough to lose a tenth, at 1 Hz
_LOWEST_HZ = 0.02  # of the smoothing's corner
# A velocity's noise covers the whole band, and gentle motion under it cannot be detected. What this
# corner leaves of the two is about as large as such motion, so a ride is never wrongly dead calm.
_LOWEST_OF_VELOCITY_HZ = 0.13
# The best estimate of a path has less motion than the path. With its corner raised by this factor,
# the noise that is let through makes up for that.
_UNBIASED = 1.2
_MOSTLY_NOISE = 2.5  # the raw motion over the repaired, if a velocity had little but noise
_UNSEEN_HZ = 0.1  # motion that matches the noise at this frequency may go undetected
DOUBTFUL_SHARE = 0.8  # hidden motion this large, over what is left, adds a third to it
_LEVEL, _VERTICAL = slice(0, 2), slice(2, 3)


class Guides(NamedTuple):
    """At the path's times. Units, signs and the heading's zero are fitted to the path."""

    speed: Floats | None = None
    heading_rad: Floats | None = None


@dataclass
class Repair:
    values: Floats  # the repaired positions or velocities
    jumps: Floats = field(default_factory=lambda: np.zeros(0))
    first_jump_s: float = 0.0
    is_of_velocity: bool = False
    noises: list[float] = field(default_factory=list)  # of each piece that was smoothed
    corners_hz: list[float] = field(default_factory=list)
    guides: set[str] = field(default_factory=set)
    hidden_variance: float = 0.0  # of the acceleration in the band, over the whole ride

    def report(self, raw_m_s2: float, kept_m_s2: float, notices: Notices) -> None:
        quantity, unit = ("velocity", "m/s") if self.is_of_velocity else ("position", "m")
        if len(self.jumps):
            notices.add(
                f"{quantity}_jumps",
                f"The {quantity} jumps {len(self.jumps):,} time(s), by up to "
                f"{self.jumps.max():.2g} {unit}, the first at {self.first_jump_s:.1f} s. The jumps "
                "were taken as a localiser's or a receiver's errors, and not as motion.",
            )
        if not self.noises:
            return
        how = f"It was smoothed above about {np.median(self.corners_hz):.2g} Hz"
        if self.guides:
            how += f", where the {' and the '.join(sorted(self.guides))} gave the motion"
        if self.is_of_velocity:
            is_hiding = raw_m_s2 > _MOSTLY_NOISE * kept_m_s2
            hidden_m_s2 = kept_m_s2
        else:
            hidden_m_s2 = math.sqrt(self.hidden_variance)
            is_hiding = hidden_m_s2 > DOUBTFUL_SHARE * kept_m_s2
        is_doubt = is_hiding and hidden_m_s2 > 2 * band.IMPERCEPTIBLE_M_S2
        hides = " The noise is as large as the motion. Send an accelerometer's data if you can."
        notices.add(
            f"{quantity}_noise",
            f"The {quantity} has about {np.median(self.noises):.2g} {unit} of noise, which is not "
            f"motion. {how}.{hides * is_doubt}",
            is_doubt=is_doubt,
        )


def needs_repair(time_s: Floats, position: Floats) -> bool:
    return len(_without_jumps(time_s, position).jumps) > 0 or any(
        any(_noisy_pieces(time_s, position[:, axes])) for axes in (_LEVEL, _VERTICAL)
    )


def repair(time_s: Floats, position: Floats, guides: Guides) -> Repair:
    """Return the path without its jumps and its noise. It may change `position`."""
    found = _without_jumps(time_s, position)
    for axes, own in ((_LEVEL, guides), (_VERTICAL, Guides())):
        found.values[:, axes] = without_noise(time_s, found.values[:, axes], own, found)
    return found


def without_noise(time_s: Floats, raw: Floats, guides: Guides, found: Repair) -> Floats:
    """Return positions or velocities with each noisy piece smoothed, and note that in `found`."""
    smooth = raw.copy()
    for rows, weights in _noisy_pieces(time_s, raw):
        piece, share = raw[rows] - raw[rows][0], float(weights.sum()) / len(time_s)
        own = Guides(*(None if each is None else each[rows] for each in guides))
        change = _smoothed_piece(time_s[rows], piece, own, found, share) - piece
        smooth[rows] += weights[:, None] * change
    return smooth


def is_worthwhile(found: Repair, raw_m_s2: float, repaired_m_s2: float) -> bool:
    least = _LEAST_GAIN_OF_VELOCITY if found.is_of_velocity else _LEAST_GAIN
    return raw_m_s2 - repaired_m_s2 > max(least * raw_m_s2, band.IMPERCEPTIBLE_M_S2 / 4)


def white_noise(means: Floats) -> float:
    """Return the size of the white noise in block means, or 0 if their roughness is not noise."""
    rough = np.diff(means, 3, axis=0)
    power = float(np.sum(rough**2))
    size = math.sqrt(power / max(rough.size, 1))
    if len(means) < FEWEST_BLOCKS or size < THIRD_DIFFERENCE * LEAST_NOISE_M:
        return 0.0
    next_, *later = (np.sum(rough[lag:] * rough[:-lag]) / power for lag in (1, 3, 4, 5, 6))
    is_white = next_ < WHITE_NEXT and max(map(abs, later)) < WHITE_LATER
    is_steady = np.quantile(np.linalg.norm(rough, axis=1), 0.75) > _STEADY_NOISE * size
    return size / THIRD_DIFFERENCE if is_white and is_steady else 0.0


def _without_jumps(time_s: Floats, position: Floats) -> Repair:
    steps_s = np.diff(time_s)
    velocity = np.diff(position, axis=0) / steps_s[:, None]
    beyond = _beyond_neighbours(velocity, steps_s)
    sizes_m = np.sqrt(np.einsum("ij,ij->i", beyond, beyond))
    allowed_m = _LEAST_JUMP_M + _LIKELY_JERK * steps_s**3
    ends = [0, 1, -2, -1]  # whose neighbours are all on one side
    allowed_m[ends] += 3 * G * steps_s[ends] ** 2
    jumps = np.flatnonzero(sizes_m > allowed_m)
    if not len(jumps):
        return Repair(position)
    bends = np.pad(np.diff(velocity, 2, axis=0), ((2, 2), (0, 0)))  # step i's is at i + 1
    own, around = bends[jumps + 1], bends[jumps] + bends[jumps + 2]
    # Beside a jump the velocity bends the other way, and beside a smooth peak the same way.
    jumps = jumps[np.sum(own * (around + _OPPOSED * own), axis=1) <= 0]
    roughness = np.linalg.norm(bends[2:-2], axis=1) / 2 * steps_s[1:-1]
    parts = np.array_split(roughness, max(1, len(roughness) // _ROUGHNESS_STEPS))
    usual = [np.quantile(part, _ROUGHNESS_QUANTILE) for part in parts]
    usual_m = np.pad(np.repeat(usual, list(map(len, parts))), 1, "edge")
    jumps = jumps[sizes_m[jumps] > _JUMP_ROUGHNESS * usual_m[jumps]]
    offsets = np.zeros_like(position)
    offsets[jumps + 1] = beyond[jumps]
    first_s = float(time_s[jumps[0] + 1]) if len(jumps) else 0.0
    return Repair(position - offsets.cumsum(axis=0), sizes_m[jumps], first_s)


@kernel
def _beyond_neighbours(velocity: Floats, steps_s: Floats) -> Floats:
    """Return how far each step goes beyond what the velocity around it explains."""
    beyond = np.empty_like(velocity)
    for i in range(len(velocity)):
        usual = median_of_five(velocity, i)
        set_row(beyond, i, scaled(minus(row(velocity, i), usual), steps_s[i]))
    return beyond


def _noisy_pieces(time_s: Floats, position: Floats) -> Iterator[tuple[slice, Floats]]:
    """Yield each one's rows and their weights. Pieces overlap by half, and fade into each other."""
    means_s, means = _evenly_spaced_means(time_s, position)
    count = max(1, round(2 * len(means_s) / _PIECE_BLOCKS) - 1)
    edges = np.linspace(0, len(means_s), count + 2).astype(int)
    rows = np.searchsorted(time_s, np.append(means_s, np.inf)[edges])
    rows[0] = 0
    for piece in range(count):
        if white_noise(means[edges[piece] : edges[piece + 2]]):
            knots_s = time_s[rows[piece : piece + 3].clip(max=len(time_s) - 1)]
            own = slice(rows[piece], rows[piece + 2])
            fade = np.interp(time_s[own], knots_s, (piece == 0, 1.0, piece == count - 1))
            yield own, np.sin(np.pi / 2 * fade) ** 2


def _evenly_spaced_means(time_s: Floats, position: Floats) -> tuple[Floats, Floats]:
    """Blocks hold varying numbers of samples. The way covered between them would pass for noise."""
    means_s, means = band.block_means(time_s, position, BLOCK_S)
    if len(means_s) < FEWEST_BLOCKS:
        return means_s, means
    steps_s = np.diff(means_s)[:, None]
    even = np.diff(means, axis=0) / steps_s * np.median(steps_s)
    return means_s, np.vstack([np.zeros_like(even[:1]), even.cumsum(axis=0)])


def _smoothed_piece(
    time_s: Floats, position: Floats, guides: Guides, found: Repair, share: float
) -> Floats:
    from scipy.interpolate import CubicSpline

    lowest_hz = _LOWEST_OF_VELOCITY_HZ if found.is_of_velocity else _LOWEST_HZ

    def fitted(reckoned: Floats) -> tuple[smoother.Fit, Floats, Floats]:
        means_s, means = band.block_means(time_s, position - reckoned, BLOCK_S)
        return smoother.best_fit(means_s, means, lowest_hz), means_s, means

    fit, means_s, means = fitted(np.zeros_like(position))
    spline = CubicSpline(means_s, smoother.smoothed(means_s, means, _UNBIASED * fit.corner_hz))
    smooth, used = spline(time_s), set[str]()
    for names, reckoned in _dead_reckonings(time_s, spline(time_s, 1), guides):
        other, _, means = fitted(reckoned)
        if other.misfit < fit.misfit + _TRUST:
            fit, used = other, names
            departure = smoother.smoothed(means_s, means, _UNBIASED * fit.corner_hz)
            smooth = reckoned + CubicSpline(means_s, departure)(time_s)
            break
    found.noises.append(fit.noise * math.sqrt(len(time_s) / len(means_s)))
    found.corners_hz.append(_UNBIASED * fit.corner_hz)
    found.guides |= used
    if used != {"heading", "speed"}:
        fit = fit._replace(corner_hz=max(fit.corner_hz, _UNSEEN_HZ))
    hidden = smoother.hidden_variance(fit, float(np.median(np.diff(means_s))), band.SICKENING_HZ)
    found.hidden_variance += share * position.shape[1] * hidden
    return np.asarray(smooth, np.float64)


def _dead_reckonings(
    time_s: Floats, velocity: Floats, guides: Guides
) -> Iterator[tuple[set[str], Floats]]:
    """Yield the paths that the guides give, most guides first. `velocity` gives what they lack."""
    from scipy.interpolate import CubicSpline

    if guides.speed is None and guides.heading_rad is None:
        return
    course = velocity[:, 0] + 1j * velocity[:, 1]
    aheads = {"": np.exp(1j * np.angle(course))}
    if guides.heading_rad is not None:
        turns = (np.exp(1j * sign * guides.heading_rad) for sign in (1, -1))
        turn = max(turns, key=lambda each: abs(np.vdot(each, course)))
        aheads["heading"] = turn * np.exp(1j * np.angle(np.vdot(turn, course)))
    for (heading, ahead), speed in itertools.product(reversed(aheads.items()), ("speed", "")):
        along = (course * ahead.conj()).real
        if speed and guides.speed is not None:
            given = np.abs(guides.speed) * np.sign(along)
            along = given * (given @ along) / max(given @ given, 1e-12)
        elif speed or not heading:
            continue
        moves = _as_columns(along * ahead)
        moves = without_noise(time_s, moves, Guides(), Repair(moves))  # the guides' own
        yield {heading, speed} - {""}, CubicSpline(time_s, moves).antiderivative()(time_s)


def _as_columns(level: NDArray[np.complex128]) -> Floats:
    return np.stack([level.real, level.imag], axis=1)
