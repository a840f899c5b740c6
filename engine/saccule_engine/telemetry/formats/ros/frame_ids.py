"""A message's axes, by its `frame_id`. REP 103 marks those that are not ROS's own by a suffix."""

import re

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.telemetry.tables import rotations

_ENU_FROM_NED = np.array([[0.0, 1, 0], [1, 0, 0], [0, 0, -1]])
_FLU_FROM_FRD = np.diag([1.0, -1, -1])
_DOWN = re.compile(r"(?i)(?<![a-z])(ned|frd)(?![a-z])")
_OPTICAL = re.compile(r"(?i)(?<![a-z])optical(?![a-z])")


def on_ros_axes(vectors: dict[str, Floats], frame: str, child_frame: str) -> bool:
    """Turns each quantity in place. Returns whether the frames called for that."""
    is_posed = "position" in vectors
    world, body = _turn(frame, _ENU_FROM_NED), _turn(child_frame if is_posed else frame)
    if world is None and body is None:
        return False
    if is_posed and world is not None:
        vectors["position"] = vectors["position"] @ world.T
    if "orientation" in vectors:
        turns = rotations.matrices(np.roll(vectors["orientation"], -1, axis=1))
        turns = turns if world is None else world @ turns
        # A body whose frame has no suffix mostly has the world's kind of axes, and is upright.
        if body is None and np.nansum(turns[:, 2, 2]) < 0.5 * np.isfinite(turns[:, 2, 2]).sum():
            body = _turn(frame)
        turns = turns if body is None else turns @ body.T
        vectors["orientation"] = np.nan_to_num(np.roll(rotations.quaternions(turns), 1, axis=1))
    for name in vectors.keys() & {"acceleration", "angular_velocity", "velocity"}:
        vectors[name] = vectors[name] if body is None else vectors[name] @ body.T
    return True


def _turn(frame: str, if_down: Floats = _FLU_FROM_FRD) -> Floats | None:
    if _OPTICAL.search(frame):
        return rotations.ROS_FROM_OPTICAL
    return if_down if _DOWN.search(frame) else None
