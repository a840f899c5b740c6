"""Put a virtual camera's motion beside the head's, on the head's clock."""

import numpy as np

from saccule_engine.core.arrays import Floats32, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.state import part, prefixed
from saccule_engine.telemetry.motion import Layout, Motion, joined

SCENE: Layout = ("scene_force", "scene_spin")
_SLACK_S = 0.1  # the scene may start this much after the head, or end this much before


def with_still_head(scene: Motion) -> Motion:
    head = np.zeros((len(scene), 3), np.float32)
    head[:, 2] = G
    return Motion(scene.time_s, np.hstack([head, _force_and_spin(scene)]))


def merge(state: StageState, head: Motion, scene: Motion, *, is_last: bool) -> Motion:
    """Head samples wait in `state` until the scene has caught up with them."""
    if part("head", state):
        head = joined([Motion(**part("head", state)), head])
        scene = joined([Motion(**part("scene", state)), scene])
    ready = len(head) if is_last else head.index_at(scene.time_s[-1]) if len(scene) else 0
    head, waiting = head[:ready], head[ready:]
    needed = max(0, scene.index_at(head.time_s[-1]) - 1) if ready else 0
    state |= prefixed("head", vars(waiting)) | prefixed("scene", vars(scene[needed:]))
    seen = _force_and_spin(head)  # where there is no scene, the eyes agree with the head
    if ready and len(scene):
        from_s, to_s = scene.time_s[0] - _SLACK_S, scene.time_s[-1] + _SLACK_S
        covered = slice(head.index_at(from_s), head.index_at(to_s))
        for column, values in enumerate(_force_and_spin(scene).T):
            seen[covered, column] = np.interp(head.time_s[covered], scene.time_s, values)
    return Motion(head.time_s, np.hstack([head.values, seen]))


def _force_and_spin(motion: Motion) -> Floats32:
    values = np.zeros((len(motion), 6), np.float32)
    values[:, : motion.values.shape[1]] = motion.values[:, :6]
    return values
