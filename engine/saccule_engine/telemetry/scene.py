"""Put a virtual camera's motion beside the head's, on the head's clock."""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.gravity import G
from saccule_engine.core.state import Growing, State
from saccule_engine.core.stored_arrays import NamedArrays
from saccule_engine.telemetry.convert.camera import travel
from saccule_engine.telemetry.motion import Layout, Motion, joined

SCENE: Layout = ("scene_force", "scene_spin", "scene_snaps", "scene_position", "scene_travel")
_COLUMNS = 3 * len(SCENE)
_SNAPS, _POSITION, _TRAVEL = (slice(at, at + 3) for at in (6, 9, 12))
_SLACK_S = 0.1  # the scene may start this much after the head, or end this much before


class MergeState(State):
    head: Growing[NamedArrays]  # the samples of each that wait for the other's
    scene: Growing[NamedArrays]
    travel: Floats


def start() -> MergeState:
    return MergeState(head={}, scene={}, travel=travel.start())


def with_still_head(scene: Motion) -> Motion:
    head = np.zeros((len(scene), 3), np.float32)
    head[:, 2] = G
    return Motion(scene.time_s, np.hstack([head, _widened(scene.values)]))


def merge(
    state: MergeState,
    head: Motion,
    scene: Motion,
    *,
    is_last: bool,
    head_layout: Layout,
) -> Motion:
    """Head samples wait in `state` until the scene has caught up with them.

    After its layout's columns a head may have its own snap turns, and then its velocity. Both are
    taken off the camera's.
    """
    scene = Motion(scene.time_s, _widened(scene.values))
    if state.head:
        head = joined([Motion(**state.head), head])
        kept = Motion(state.scene["time_s"], _widened(state.scene["values"]))
        scene = joined([kept, scene])
    ready = len(head) if is_last else head.index_at(scene.time_s[-1]) if len(scene) else 0
    head, waiting = head[:ready], head[ready:]
    needed = max(0, scene.index_at(head.time_s[-1]) - 1) if ready else 0
    state.head, state.scene = vars(waiting), vars(scene[needed:])
    columns = 3 * len(head_layout)
    felt, own = head.values[:, :columns], head.values[:, columns:]
    seen = _widened(felt[:, :6])  # where there is no scene, the eyes agree with the head
    if ready and len(scene):
        from_s, to_s = scene.time_s[0] - _SLACK_S, scene.time_s[-1] + _SLACK_S
        covered = slice(head.index_at(from_s), head.index_at(to_s))
        for column, values in enumerate(scene.values.T):
            rows = slice(None) if _SNAPS.start <= column < _POSITION.stop else covered  # held
            seen[rows, column] = np.interp(head.time_s[rows], scene.time_s, values)
        _take_off_head(state, Motion(head.time_s, seen), own)
    return Motion(head.time_s, np.hstack([felt, seen]))


def _take_off_head(state: MergeState, scene: Motion, own: Floats32) -> None:
    seen, velocity = scene.values, scene.values[:, _TRAVEL]
    if own.shape[1]:
        seen[:, _SNAPS] -= own[:, :3]
    if own.shape[1] > 3:
        # A steady speed is not felt, so a carried head in a still scene has no travel.
        unfelt = velocity - own[:, 3:]
        speed, unfelt_speed = np.linalg.norm(velocity, axis=1), np.linalg.norm(unfelt, axis=1)
        velocity[:] = unfelt * np.minimum(1, speed / (unfelt_speed + 1e-9))[:, None]
    else:  # the head's speed is unknown, so what could be its own walking is left out
        places = seen[:, _POSITION].astype(np.float64)
        velocity *= travel.travelling(scene.time_s.copy(), places, state.travel)[:, None]


def _widened(values: Floats32) -> Floats32:
    """With all of the scene's columns. Narrower values have its first ones."""
    if values.shape[1] == _COLUMNS:
        return values
    wide = np.zeros((len(values), _COLUMNS), np.float32)
    known = values.shape[1] if values.shape[1] >= _POSITION.stop else min(6, values.shape[1])
    wide[:, :known] = values[:, :known]
    return wide
