"""Put a virtual camera's motion beside the head's, on the head's clock."""

import numpy as np

from saccule_engine.core.arrays import Floats32, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.state import part, prefixed
from saccule_engine.telemetry.motion import Layout, Motion, joined

SCENE: Layout = ("scene_force", "scene_spin", "scene_snaps", "scene_position")
_COLUMNS = 3 * len(SCENE)
_SLACK_S = 0.1  # the scene may start this much after the head, or end this much before


def with_still_head(scene: Motion) -> Motion:
    head = np.zeros((len(scene), 3), np.float32)
    head[:, 2] = G
    return Motion(scene.time_s, np.hstack([head, _widened(scene.values)]))


def merge(state: StageState, head: Motion, scene: Motion, *, is_last: bool) -> Motion:
    """Head samples wait in `state` until the scene has caught up with them."""
    if scene.values.shape[1] < _COLUMNS:
        scene = Motion(scene.time_s, _widened(scene.values))
    if part("head", state):
        head = joined([Motion(**part("head", state)), head])
        kept = Motion(state["scene.time_s"], _widened(state["scene.values"]))
        scene = joined([kept, scene])
    ready = len(head) if is_last else head.index_at(scene.time_s[-1]) if len(scene) else 0
    head, waiting = head[:ready], head[ready:]
    needed = max(0, scene.index_at(head.time_s[-1]) - 1) if ready else 0
    state |= prefixed("head", vars(waiting)) | prefixed("scene", vars(scene[needed:]))
    seen = _widened(head.values[:, :6])  # where there is no scene, the eyes agree with the head
    if ready and len(scene):
        from_s, to_s = scene.time_s[0] - _SLACK_S, scene.time_s[-1] + _SLACK_S
        covered = slice(head.index_at(from_s), head.index_at(to_s))
        for column, values in enumerate(scene.values.T):
            rows = covered if column < 6 else slice(None)  # snaps and position are held
            seen[rows, column] = np.interp(head.time_s[rows], scene.time_s, values)
    return Motion(head.time_s, np.hstack([head.values, seen]))


def _widened(values: Floats32) -> Floats32:
    """With all of the scene's columns. Narrower values start with force, and then spin if any."""
    if values.shape[1] == _COLUMNS:
        return values
    wide = np.zeros((len(values), _COLUMNS), np.float32)
    wide[:, : min(6, values.shape[1])] = values[:, :6]
    return wide
