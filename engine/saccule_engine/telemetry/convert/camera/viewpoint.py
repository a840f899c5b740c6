"""The converter's part for VR: it filters a camera's poses, and adds the scene's signals."""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32, StageState
from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.convert.camera import eased_snaps, head_signs, lookahead, rig
from saccule_engine.telemetry.convert.pose_rows import POSITION, TURN

_SLOWEST_HZ = 14.5  # for a stick's start to stand out from a neck's turning
_SAME_TIME_S = 1e-3


class Viewpoint:
    """A game's camera, or the head whose log is paired with one.

    Both go through the same filter, so that what they share cancels. The state is made on first
    use, since streams of earlier formats lack it.
    """

    def __init__(
        self,
        *,
        is_camera: bool,
        is_paired: bool,
        includes_head: bool | None,
        has_path: bool,
        has_orientation: bool,
        has_sensors: bool,
    ) -> None:
        is_alone = is_camera and not is_paired
        self._is_camera, self._has_path = is_camera, has_path
        self._turns = has_orientation and not has_sensors
        self._separates = is_alone and includes_head is True
        self._watches = is_alone and includes_head is None and self._turns
        if self._separates and not self._turns:
            raise InputError(
                "invalid_request",
                "includes_head needs the camera's poses: orientation or euler_deg, with position "
                "if it moves, and no acceleration or angular_velocity. Send those, or omit it.",
            )

    def filtered(self, state: StageState, rows: Floats, is_last: bool) -> Floats:
        """The poses to differentiate. Some are held back until later ones have come."""
        if self._is_camera and len(rows):
            self._remember_places(state, rows)
        if self._watches:
            head_signs.watch(rows, state.setdefault("head_signs", head_signs.start()))
        if self._turns:
            rows = lookahead.filtered(
                state, "easing", eased_snaps.collapse, eased_snaps.SLOTS, rows, is_last
            )
        if self._separates:
            rows = lookahead.filtered(state, "rig", rig.separate, rig.SLOTS, rows, is_last)
            if len(rows):
                count = state["rig_poses"][0] if "rig_poses" in state else 0
                state["rig_poses"] = np.array([count + len(rows), rows[-1, 0]])
        return rows

    def remember(
        self, state: StageState, rows: Floats, snaps_rad: Floats, velocity: Floats
    ) -> None:
        """Keep what `widened` will need: time, the snap turns so far by axis, and the velocity."""
        _upgrade(state)
        count = len(state["moves"])
        known = np.concatenate([state["moves"], np.empty((len(rows), 7))])
        known[count:, 0], known[count:, 1:4] = rows[:, 0], np.abs(snaps_rad)
        known[count - 1 :, 1:4] = known[count - 1 :, 1:4].cumsum(axis=0)
        known[count:, 4:] = velocity
        state["moves"] = known

    def widened(self, state: StageState, time_s: Floats, values: Floats32) -> Floats32:
        """A camera's values as `scene.SCENE` has them, or a head's as `scene.merge` takes them."""
        _upgrade(state)
        moves = _looked_up(state, "moves", time_s)
        velocity = moves[:, 4:] * (time_s - moves[:, 0] < _SAME_TIME_S)[:, None]  # a gap is rest
        if not self._is_camera:
            added = [moves[:, 1:4], velocity] if self._has_path else [moves[:, 1:4]]
            return np.hstack([values, *added], dtype=np.float32)
        wide = np.zeros((len(values), 15), np.float32)
        wide[:, : min(6, values.shape[1])] = values[:, :6]
        wide[:, 6:9], wide[:, 12:] = moves[:, 1:4], velocity
        wide[:, 9:12] = _looked_up(state, "places", time_s)[:, 1:]
        return wide

    def report(self, state: StageState, notices: Notices) -> None:
        if self._separates:
            notices.add(
                "head_estimated",
                "The result is an estimate: the player's own head movement was told from the "
                "game's by the shape of one path, and all pitch and roll were taken as the head's. "
                "For a better one, log the head as well.",
            )
            count, last_s = state.get("rig_poses", np.zeros(2)).tolist()
            if count < _SLOWEST_HZ * last_s:
                notices.add(
                    "head_estimate_coarse",
                    "At under 15 poses a second a stick's turning is hard to tell from a neck's, "
                    "so the result may be too low. Log every frame.",
                    is_doubt=True,
                )
        elif "head_signs" in state and head_signs.looks_like_a_head(state["head_signs"]):
            notices.add(
                "head_in_camera",
                "This path looks about as a tracked head does, and all of that counted as motion "
                "that is seen and not felt. If a player's head is in it, the result is far too "
                "high: set includes_head to true (--includes-head), or send the head's log too. "
                "If not, set includes_head to false.",
                is_doubt=True,
            )

    def _remember_places(self, state: StageState, rows: Floats) -> None:
        """The camera's own way from its start, for the map."""
        _upgrade(state)
        first = state.setdefault("first_position", rows[0, POSITION:TURN].copy())
        places = rows[:, :TURN].copy()
        places[:, POSITION:] -= first
        state["places"] = np.concatenate([state["places"], places])


def _upgrade(state: StageState) -> None:
    """Start the two tables. Format 2 had one, of time, snap turns and position."""
    if "moves" not in state:
        known = state.pop("scene", np.zeros((1, 7)))
        state["moves"] = np.hstack([known[:, :4], np.zeros((len(known), 3))])
        state["places"] = known[:, [0, 4, 5, 6]]


def _looked_up(state: StageState, name: str, time_s: Floats) -> Floats:
    """A table's last row at or before each time. Earlier rows are then dropped."""
    table = state[name]
    at = np.maximum(table[:, 0].searchsorted(time_s, "right") - 1, 0)
    if len(at):
        state[name] = table[at[-1] :]
    return np.asarray(table[at])
