"""A road's points to the smooth path that a driver takes, as curvature on an even grid."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, median_filter, uniform_filter1d

from saccule_engine.core.arrays import Floats, Integers
from saccule_engine.core.errors import InputError
from saccule_engine.core.jit import kernel
from saccule_engine.telemetry.routes.road import Road, distances_along, steps_between


@dataclass(frozen=True)
class Smoothing:
    """All are assumptions."""

    grid_m: float = 2.0
    cluster_m: float = 5.0  # points nearer than this are averaged
    cluster_noises: float = 5.0  # or nearer than this many sds of the map's noise
    corner_m: float = 5.0  # the sd that rounds any corner: a right angle gets a radius of 8 m
    widest_m: float = 60.0  # the sd on a road that is nearly straight
    leeway_m: float = 1.4  # how far wider smoothing may move the path
    leeway_noises: float = 3.5  # or this many sds of the noise that averaging has left
    most_noise_m: float = 5.0
    dense_m: float = 30.0  # only points closer than this can show noise
    spike_m: float = 100.0  # a stray point is no farther off the road
    turning_back_deg: float = 150.0
    speed_window_m: float = 50.0  # a median removes a router's rounding on short segments
    stops_apart_m: float = 10.0


SMOOTHING = Smoothing()
SHORTEST_M = 10.0
_SCALES, _STEPS_A_SCALE = 8, 2
_FEWEST_FOR_NOISE, _STRIDE, _AROUND = 20, 10, 5  # in points
_ORDER = 6  # differences of a high order pass noise, and hardly any real bend
_QUARTILES_PER_SD = (
    np.array([0.3186, 0.6745]) * math.sqrt(math.comb(2 * _ORDER + 4, _ORDER + 2)) / 2
)


@dataclass(frozen=True)
class Outline:
    """A road with its clusters of points averaged and its stray points removed."""

    degrees: Floats
    along_m: Floats
    own_along_m: Floats  # where each of the road's own points lies on it
    noise_m: float  # the sd that is left


@dataclass(frozen=True)
class Path:
    along_m: Floats
    curvature: Floats  # in 1/m, positive to the left
    degrees: Floats
    speeds_m_s: Floats | None  # the file's own
    stops: Integers  # indexes of the grid, without the two ends


def outline_of(road: Road) -> Outline:
    """This takes time and memory by the number of points, however long the road is."""
    noise_m = _noise_m(road.steps_m)
    radius_m = max(SMOOTHING.cluster_m, SMOOTHING.cluster_noises * noise_m)
    points = np.c_[road.degrees[:, 0], np.unwrap(road.degrees[:, 1], period=360)]
    strays = _strays(road.steps_m, 1.5 * radius_m)
    points[strays] = (points[strays - 1] + points[strays + 1]) / 2
    ends, window = points[[0, -1]], _steadying_window(points, noise_m)
    points = uniform_filter1d(points, window, axis=0, mode="nearest")
    steps_m = steps_between(points)
    starts = np.flatnonzero(_starts_cluster(_on_plane(steps_m), radius_m))
    sizes = np.diff(starts, append=len(points))
    degrees, middles = np.add.reduceat(points, starts) / sizes[:, None], starts + (sizes - 1) / 2
    if len(degrees) > 1:
        degrees[[0, -1]], middles[[0, -1]] = ends, (0, len(points) - 1)
    along_m = distances_along(steps_between(degrees))
    if along_m[-1] < SHORTEST_M:
        raise InputError(
            "too_short", f"The road is under {SHORTEST_M:g} m long. Send a longer one, in degrees."
        )
    own_m = distances_along(steps_m)
    middles_m = np.interp(middles, np.arange(len(own_m)), own_m)
    return Outline(degrees, along_m, np.interp(own_m, middles_m, along_m), noise_m / window**0.5)


def _noise_m(steps_m: Floats) -> float:
    """Estimate the points' scatter from how unevenly they lie off their neighbours' chords."""
    steps_m = steps_m[steps_m.any(axis=1)]
    before, after = steps_m[:-1], steps_m[1:]
    chords_m = np.maximum(np.hypot(*(before + after).T), 1e-9)
    offsets_m = (before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]) / chords_m
    uneven_m = np.abs(np.diff(offsets_m, _ORDER))
    widest_m = maximum_filter1d(chords_m, _ORDER + 1)[_ORDER // 2 :][: len(uneven_m)]
    uneven_m = uneven_m[widest_m < 2 * SMOOTHING.dense_m]
    if len(uneven_m) < _FEWEST_FOR_NOISE:
        return 0.0
    by_quartile, by_median = np.quantile(uneven_m, (0.25, 0.5)) / _QUARTILES_PER_SD
    noise_m = min(by_median, 2 * by_quartile)  # a town's corners can spoil half of the differences
    return min(float(noise_m), SMOOTHING.most_noise_m)


def _steadying_window(degrees: Floats, noise_m: float) -> int:
    """Points that are close for their noise are averaged, or some would seem to turn back."""
    if not noise_m:
        return 1
    spacing_m = float(np.median(np.hypot(*steps_between(degrees[::_STRIDE]).T))) / _STRIDE
    return 1 + 2 * min(round(3 * noise_m / max(spacing_m, 1e-3)), len(degrees) // 4)


@kernel
def _starts_cluster(plane_m: Floats, radius_m: float) -> Floats:
    starts, first = np.zeros(len(plane_m)), 0
    starts[0] = 1
    for i in range(len(plane_m)):
        east, north = plane_m[i, 0] - plane_m[first, 0], plane_m[i, 1] - plane_m[first, 1]
        if east**2 + north**2 > radius_m**2:
            starts[i], first = 1, i
    return starts


def _turns_rad(steps_m: Floats) -> Floats:
    ways = steps_m[:, 0] + 1j * steps_m[:, 1]
    return np.asarray(np.angle(ways[1:] * ways[:-1].conj()), np.float64)


def _on_plane(steps_m: Floats) -> Floats:
    return np.vstack([np.zeros(2), steps_m.cumsum(axis=0)])


def _strays(steps_m: Floats, least_m: float) -> Integers:
    """Find each point that the road darts to and from, and then goes on as before."""
    lengths_m = np.hypot(*steps_m.T)
    shorter_m, longer_m = np.sort([lengths_m[:-1], lengths_m[1:]], axis=0)
    is_dart = (np.abs(_turns_rad(steps_m)) > np.pi / 2) & (longer_m < SMOOTHING.spike_m)
    at = 1 + np.flatnonzero(is_dart & (shorter_m > least_m))
    at = at[(at > _AROUND) & (at < len(steps_m) - _AROUND)]
    plane = _on_plane(steps_m) @ np.array([1, 1j])
    before, after = plane[at - 1] - plane[at - 1 - _AROUND], plane[at + 1 + _AROUND] - plane[at + 1]
    goes_on = np.abs(np.angle(after * before.conj())) < np.pi / 2
    usual_m = np.maximum(np.abs(before), np.abs(after)) / _AROUND
    return np.asarray(at[goes_on & (shorter_m[at - 1] > 1.2 * usual_m)], np.int64)


def path_of(road: Road, outline: Outline) -> Path:
    length_m = outline.along_m[-1]
    along_m = np.linspace(0, length_m, round(length_m / SMOOTHING.grid_m) + 1)
    step_m, count = along_m[1], len(along_m)
    turns_rad, corners = _turns_rad(steps_between(outline.degrees)), outline.along_m[1:-1] / step_m
    cells = np.minimum(corners.astype(np.int64), count - 2)
    turning = np.bincount(cells, turns_rad * (cells + 1 - corners), count)
    turning += np.bincount(cells + 1, turns_rad * (corners - cells), count)
    rounded = gaussian_filter1d(turning.astype(float) / step_m, SMOOTHING.corner_m / step_m)
    turning_back_m = step_m * corners[np.abs(turns_rad) > np.radians(SMOOTHING.turning_back_deg)]
    leeway_m = max(SMOOTHING.leeway_m, SMOOTHING.leeway_noises * outline.noise_m)
    return Path(
        along_m,
        _relaxed(rounded, step_m, leeway_m),
        np.stack([np.interp(along_m, outline.along_m, each) for each in outline.degrees.T], axis=1),
        _own_speeds(road, outline, along_m),
        _stops(np.append(outline.own_along_m[road.stops], turning_back_m), along_m),
    )


def _relaxed(curvature: Floats, step_m: float, leeway_m: float) -> Floats:
    """Spread each bend over as much road as the leeway allows.

    Smoothing with a variance V moves a bend of curvature k inwards by k V / 2. So V grows, scale by
    scale, only where that stays within the leeway. Curvature diffuses, which keeps each bend's
    whole angle and never adds a bend.
    """
    variance = np.full(len(curvature), SMOOTHING.corner_m**2)
    left_m = np.full(len(curvature), leeway_m)
    for scale_m in np.geomspace(SMOOTHING.corner_m, SMOOTHING.widest_m, _SCALES + 1)[1:]:
        window = 2 * round(scale_m / step_m) + 1
        sharpest = maximum_filter1d(np.abs(curvature), 2 * window + 1)
        added = np.minimum(scale_m**2 - variance, 2 * left_m / np.maximum(sharpest, 1e-12))
        added = np.maximum(uniform_filter1d(added, window), 0)  # an edge would make a kink
        variance, left_m = variance + added, np.maximum(left_m - sharpest * added / 2, 0)
        links = (added[1:] + added[:-1]) / (4 * _STEPS_A_SCALE * step_m**2)
        links = np.pad(links, 1, "edge")  # it may leave at the ends, where the heading is free
        bands = np.stack([-links[:-1], 1 + links[:-1] + links[1:]])
        for _ in range(_STEPS_A_SCALE):
            curvature = solveh_banded(bands, curvature, check_finite=False)
    return curvature


def _own_speeds(road: Road, outline: Outline, along_m: Floats) -> Floats | None:
    """A stretch with no speed takes those on either side of it."""
    segments = outline.own_along_m.searchsorted(along_m, "right") - 1
    speeds_m_s = road.speeds_m_s[np.clip(segments, 0, len(road.speeds_m_s) - 1)]
    if not (is_known := np.isfinite(speeds_m_s)).any():
        return None
    filled = np.interp(along_m, along_m[is_known], speeds_m_s[is_known])
    reach = min(round(SMOOTHING.speed_window_m / 2 / along_m[1]), len(along_m) // 4)
    return np.asarray(median_filter(filled, 2 * reach + 1, mode="nearest"), np.float64)


def _stops(places_m: Floats, along_m: Floats) -> Integers:
    """Stops that are close to each other, or to an end of the road, count once."""
    kept = [0.0]
    for place_m in np.sort(places_m):
        if min(place_m - kept[-1], along_m[-1] - place_m) >= SMOOTHING.stops_apart_m:
            kept.append(place_m)
    return np.array([round(place_m / along_m[1]) for place_m in kept[1:]], np.int64)
