"""The converter's part for VR: it filters a camera's poses, and adds the scene's signals."""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notices
from saccule_engine.core.state import Growing, State
from saccule_engine.telemetry.convert.camera import eased_snaps, head_signs, lookahead, rig
from saccule_engine.telemetry.convert.pose_rows import POSITION, TURN

_SLOWEST_HZ = 14.5  # for a stick's start to stand out from a neck's turning
_SAME_TIME_S = 1e-3


class ViewState(State):
    moves: Growing[Floats]  # rows of time, the snap turns so far, and the velocity
    places: Growing[Floats]  # rows of time and position
    first_position: Growing[Floats]  # empty until the first pose
    head_signs: Floats | None
    easing: lookahead.LookaheadState | None
    rig: lookahead.LookaheadState | None
    rig_poses: int = 0
    rig_last_s: float = 0.0


class Viewpoint:
    """A game's camera, or the head whose log is paired with one.

    Both go through the same filter, so that what they share cancels.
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

    def start(self) -> ViewState:
        return ViewState(
            moves=np.zeros((1, 7)),
            places=np.zeros((1, 4)),
            first_position=np.zeros(0),
            head_signs=head_signs.start() if self._watches else None,
            easing=lookahead.start(eased_snaps.SLOTS) if self._turns else None,
            rig=lookahead.start(rig.SLOTS) if self._separates else None,
        )

    def filtered(self, state: ViewState, rows: Floats, is_last: bool) -> Floats:
        """The poses to differentiate. Some are held back until later ones have come."""
        if self._is_camera and len(rows):
            self._remember_places(state, rows)
        if state.head_signs is not None:
            head_signs.watch(rows, state.head_signs)
        if state.easing:
            rows = lookahead.filtered(state.easing, eased_snaps.collapse, rows, is_last)
        if state.rig:
            rows = lookahead.filtered(state.rig, rig.separate, rows, is_last)
            if len(rows):
                state.rig_poses, state.rig_last_s = state.rig_poses + len(rows), float(rows[-1, 0])
        return rows

    def remember(self, state: ViewState, rows: Floats, snaps_rad: Floats, velocity: Floats) -> None:
        """Keep what `widened` will need: time, the snap turns so far by axis, and the velocity."""
        count = len(state.moves)
        known = np.concatenate([state.moves, np.empty((len(rows), 7))])
        known[count:, 0], known[count:, 1:4] = rows[:, 0], np.abs(snaps_rad)
        known[count - 1 :, 1:4] = known[count - 1 :, 1:4].cumsum(axis=0)
        known[count:, 4:] = velocity
        state.moves = known

    def widened(self, state: ViewState, time_s: Floats, values: Floats32) -> Floats32:
        """A camera's values as `scene.SCENE` has them, or a head's as `scene.merge` takes them."""
        moves, state.moves = _looked_up(state.moves, time_s)
        velocity = moves[:, 4:] * (time_s - moves[:, 0] < _SAME_TIME_S)[:, None]  # a gap is rest
        if not self._is_camera:
            added = [moves[:, 1:4], velocity] if self._has_path else [moves[:, 1:4]]
            return np.hstack([values, *added], dtype=np.float32)
        wide = np.zeros((len(values), 15), np.float32)
        wide[:, : min(6, values.shape[1])] = values[:, :6]
        wide[:, 6:9], wide[:, 12:] = moves[:, 1:4], velocity
        places, state.places = _looked_up(state.places, time_s)
        wide[:, 9:12] = places[:, 1:]
        return wide

    def report(self, state: ViewState, notices: Notices) -> None:
        if self._separates:
            notices.add(
                "head_estimated",
                "The result is an estimate: the player's own head movement was separated from "
                "the game's using one path alone, and all pitch and roll were taken as the "
                "head's. For a better one, log the head as well.",
            )
            if state.rig_poses < _SLOWEST_HZ * state.rig_last_s:
                notices.add(
                    "head_estimate_coarse",
                    "At under 15 poses a second a stick's turning is hard to tell from a neck's, "
                    "so the result may be too low. Log every frame.",
                    is_doubt=True,
                )
        elif state.head_signs is not None and head_signs.looks_like_a_head(state.head_signs):
            notices.add(
                "head_in_camera",
                "This path looks about as a tracked head does, and all of that counted as motion "
                "that is seen and not felt. If a player's head is in it, the result is far too "
                "high: set includes_head to true (--includes-head), or send the head's log too. "
                "If not, set includes_head to false.",
                is_doubt=True,
            )

    def _remember_places(self, state: ViewState, rows: Floats) -> None:
        """The camera's own way from its start, for the map."""
        if not len(state.first_position):
            state.first_position = rows[0, POSITION:TURN].copy()
        places = rows[:, :TURN].copy()
        places[:, POSITION:] -= state.first_position
        state.places = np.concatenate([state.places, places])


def _looked_up(table: Floats, time_s: Floats) -> tuple[Floats, Floats]:
    """Return a table's last row at or before each time, and the rows that are still needed."""
    at = np.maximum(table[:, 0].searchsorted(time_s, "right") - 1, 0)
    return table[at], table[at[-1] :] if len(at) else table
