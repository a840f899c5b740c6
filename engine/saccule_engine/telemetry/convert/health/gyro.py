"""Hold a gyroscope against the accelerometer: it must explain how gravity turns.

Only the sum of gravity and acceleration is measured, so a gyroscope is doubted only where no ride
could account for it. A vehicle may lean about one axis so that no force shows, but not about two,
and it cannot lean far without the force growing.
"""

import itertools
import math
from typing import Annotated, Literal

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.notices import Notices
from saccule_engine.core.record import Record
from saccule_engine.core.state import State
from saccule_engine.core.triples import (
    Triple,
    cross,
    dot,
    minus,
    plus,
    row,
    scaled,
    set_row,
    turned,
)

Verdict = Literal["used", "bias_removed", "axes_mended", "left_out"]
_VERDICTS: tuple[Verdict, ...] = ("used", "bias_removed", "axes_mended", "left_out")

_BLOCK_S = 0.5
_FIRST_VERDICT_S = 10.0
_FEWEST_BLOCKS = 36  # to judge the axes by
_LEAST_TILTING = 0.02  # rad/s rms; less does little harm on any axis
_FAINT_TILTING = (0.25 * _LEAST_TILTING * G) ** 2  # as a variance of the force's rate
_PLAIN_FORCE = 0.03  # a force this near 1 g, as a share, ...
_HIDDEN_LEAN = 0.25  # ... is within this angle of the vertical, in rad
_FOLLOWED_S, _IMPOSSIBLE_TILT = 8.0, math.radians(45)
_STRAIGHT = 0.1  # rad/s of yaw, below which a bias is measured
_LEAST_BIAS = 0.002  # rad/s
_LONGEST_BETWEEN_S = 60.0  # of two verdicts on a stream
_LONGEST_STEP_S = 0.6 * _BLOCK_S  # sparser samples cannot be followed
_BETTER_FIT, _UNEXPLAINED_SHARE = 5, 0.1  # other axes must fit so much better, and leave so little
_IN_STEP = 0.3  # a squared correlation from which the force keeps step with the tilt
_MISFITS = (1.8, 1000)  # unexplained over seen variance: worse than no gyroscope, yet no gondola
_FAILED_SHARE = 0.05  # of the trials at following gravity, beyond which the gyroscope is left out
_SETTLED_S = 30.0  # from then on a bias's standard error can be trusted
_PLAIN_BLOCKS = 3  # in a row, with a force of 1 g, to take it as gravity

# The rows of `work`: sums over the open block, and what is kept of the one before.
_PRODUCTS, _FORCE, _SPIN, _BEFORE, _FOLLOWED, _ROWS = 0, 3, 4, 5, 10, 11
# The rows of `straight`, which are sums over blocks with little yaw. Each rate's square follows it,
# and the tally is of the blocks and of the rate that a bend could explain.
_UNEXPLAINED, _TILTING, _YAW, _TALLY = 0, 2, 4, 5

_CROSS = np.cross(np.eye(3)[:, None], np.eye(3))  # [i, a] is the cross product of axes i and a
_TURNS = np.array(
    [
        np.eye(3)[list(order)] * signs
        for order in itertools.permutations(range(3))
        for signs in itertools.product((1, -1), repeat=3)
    ]
)
"""Every way to swap and reverse three axes. The first changes nothing."""
_MIRROR_PENALTY = np.where(np.linalg.det(_TURNS) > 0, 1, 1.02)
# From the nine products of spin and force to the rate of the force that each way implies.
_IMPLIED = -np.einsum("pij,iac->pcja", _TURNS, _CROSS).reshape(-1, 3, 9)


class _Marks(Record):
    last_s: float
    open_s: float  # the length of the open block
    before_s: float  # and of the one before
    plain: float  # blocks in a row whose force was near 1 g
    followed_for_s: float
    trials: float
    failures: float
    lean: float


class _Correction(Record):
    verdict: float  # an index of _VERDICTS
    turn: float  # an index of _TURNS
    bias: Annotated[Floats, 3]
    since_s: float
    next_verdict_s: float


class GyroState(State):
    work: Floats
    marks: _Marks
    moments: Floats  # of the nine products, the force's rate, and 1
    straight: Floats
    mend: _Correction  # under the name that released formats stored


def start() -> GyroState:
    return GyroState(
        work=np.zeros((_ROWS, 3)),
        marks=_Marks.new(),
        moments=np.zeros((13, 13)),
        straight=np.zeros((6, 3)),
        mend=_Correction.new(),
    )


def watch(state: GyroState, time_s: Floats, values: Floats32) -> None:
    _watch(
        time_s,
        values,
        state.work,
        state.marks,
        state.moments,
        state.straight,
    )


def repair_live(state: GyroState, time_s: Floats, values: Floats32) -> None:
    """Judge at fixed times of the ride, and repair what follows each, in place."""
    correction = state.mend
    while len(time_s):
        due_s = max(correction.next_verdict_s, _FIRST_VERDICT_S)
        count = len(time_s) if time_s[-1] < due_s else int(np.searchsorted(time_s, due_s))
        watch(state, time_s[:count], values[:count])
        apply(state, values[:count])
        time_s, values = time_s[count:], values[count:]
        if len(time_s):
            judge(state, since_s=due_s)
            correction.next_verdict_s = due_s + min(
                max(_FIRST_VERDICT_S, due_s / 4), _LONGEST_BETWEEN_S
            )


def judge(state: GyroState, since_s: float = 0.0) -> None:
    correction = state.mend
    turn, bias = _best_turn(state), np.zeros(3)
    if turn == 0:
        bias = _bias(state.straight, state.moments[12, 12])
    found = "left_out" if turn is None else "axes_mended" if turn else "used"
    code = _VERDICTS.index("bias_removed" if bias.any() else found)
    correction.since_s = correction.since_s if code == correction.verdict else since_s
    correction.verdict, correction.turn, correction.bias = code, turn or 0, bias


def apply(state: GyroState, values: Floats32) -> None:
    if (found := _verdict(state)) == "used":
        return
    correction = state.mend
    turn = np.zeros((3, 3)) if found == "left_out" else _TURNS[int(correction.turn)]
    _turn_and_shift(values, turn, correction.bias)


def _verdict(state: GyroState) -> Verdict:
    return _VERDICTS[int(state.mend.verdict)]


def report(state: GyroState, notices: Notices) -> Verdict:
    if (found := _verdict(state)) == "used":
        return found
    correction = state.mend
    when = f"from {correction.since_s:.0f} s on" if correction.since_s else "for the whole ride"
    if found == "left_out":
        notices.add(
            "gyro_disagrees",
            "The gyroscope shows tilting that the accelerometer does not, and that no leaning "
            "vehicle explains. The two are probably on different axes, as when an app turns only "
            f"the acceleration to the earth's. The gyroscope was left out {when}, so tilt counts "
            "as acceleration. Send both on the same axes to have it used.",
        )
    elif found == "axes_mended":
        axes = [
            "-" * int(r.sum() < 0) + "xyz"[np.abs(r).argmax()] for r in _TURNS[int(correction.turn)]
        ]
        notices.add(
            "gyro_axes_mended",
            "The gyroscope is on other axes than the accelerometer. Only one way to swap them "
            f"explains how gravity turns, so its {', '.join(axes)} were taken as x, y, z {when}.",
        )
    else:
        bias_deg_s = np.degrees(np.linalg.norm(correction.bias))
        notices.add(
            "gyro_bias",
            f"The gyroscope reads {bias_deg_s:.2g} deg/s while gravity "
            f"stays put. That bias was taken off {when}.",
        )
    return found


def _best_turn(state: GyroState) -> int | None:
    """The way to take the gyroscope's axes, or None if no way fits."""
    moments, marks = state.moments, state.marks
    if (blocks := moments[12, 12]) < _FEWEST_BLOCKS:
        return 0
    means = moments[12, :12] / blocks
    spread = moments[:12, :12] / blocks - np.outer(means, means)  # a bias drops out
    # Turning about one axis proves nothing: away from that axis it makes a force like a tilt's.
    spins = np.trace(spread[:9, :9].reshape(3, 3, 3, 3), axis1=1, axis2=3)
    if np.linalg.eigvalsh(spins)[1] > _FAINT_TILTING:
        seen = spread[9:, 9:]
        implied = _IMPLIED @ spread[:9, :9] @ _IMPLIED.transpose(0, 2, 1)
        shared = _IMPLIED @ spread[:9, 9:]
        misfits = np.trace(seen + implied - 2 * shared, axis1=1, axis2=2)
        best = int(np.argmin(misfits * _MIRROR_PENALTY))
        if misfits[0] > _BETTER_FIT * misfits[best] + _FAINT_TILTING:
            # Two directions of tilt fix all three axes, if nearly all of each is explained.
            weaker, left_over, _ = _in_two_tilts(seen, implied[best], shared[best])
            if weaker > _FAINT_TILTING and left_over.max() < _UNEXPLAINED_SHARE:
                return best
        weaker, left_over, in_step = _in_two_tilts(seen, implied[0], shared[0])
        has_two_tilts = weaker > G**2 * (_LEAST_TILTING**2 + marks.lean / blocks)
        # A force that keeps step with the tilt is a lever's, and none at all is a gondola's.
        if (
            has_two_tilts
            and in_step.min() < _IN_STEP
            and _MISFITS[0] < left_over.min() < _MISFITS[1]
        ):
            return None
    return None if marks.failures >= max(2, _FAILED_SHARE * marks.trials) else 0


def _in_two_tilts(seen: Floats, implied: Floats, shared: Floats) -> tuple[float, Floats, Floats]:
    """From covariances of the force's rate, for the two directions in which most tilt is implied.

    It gives the weaker one's variance, and for each the share of the seen rate that is left
    unexplained, and the squared correlation.
    """
    sizes, directions = np.linalg.eigh(implied)
    sizes, two = sizes[1:] + 1e-12, directions[:, 1:]
    own, common = np.diag(two.T @ seen @ two) + 1e-12, np.diag(two.T @ shared @ two)
    return float(sizes[0]), (own + sizes - 2 * common) / own, common**2 / (own * sizes)


def _bias(straight: Floats, blocks: float) -> Floats:
    """The rate that goes on while gravity stays put, if it is more than a lean could hide."""
    count = straight[_TALLY, 0]
    if (seconds := count * _BLOCK_S) < _FIRST_VERDICT_S - 2:
        return np.zeros(3)
    means = straight / count
    # On a boat the steadier measure is what the force leaves unexplained; in a car, the rate.
    spreads = {at: np.sum(means[at + 1] - means[at] ** 2) for at in (_UNEXPLAINED, _TILTING)}
    steadier = min(spreads, key=spreads.__getitem__)
    rate, error = means[steadier], math.sqrt(max(0, spreads[steadier]) / count)
    doubt = min(2 * _HIDDEN_LEAN / seconds, 4 * error if seconds > _SETTLED_S else math.inf)
    # Changes of tilt add up to little, unless blocks between them were passed over.
    doubt = max(doubt, 3 * error * min(1, math.sqrt(10 * (1 - count / blocks))))
    is_large = np.linalg.norm(rate) > _LEAST_BIAS + doubt + means[_TALLY, 1]
    if not is_large or min(means[_UNEXPLAINED] @ rate, means[_TILTING] @ rate) < rate @ rate / 2:
        return np.zeros(3)
    # Gravity cannot show a bias in yaw, but one like the others' is likelier than a bend.
    return np.asarray(rate + means[_YAW] * (np.linalg.norm(means[_YAW]) < np.linalg.norm(rate)))


@kernel
def _turn_and_shift(values: Floats32, turn: Floats, bias: Floats) -> None:
    for i in range(len(values)):
        spin = (np.float64(values[i, 3]), np.float64(values[i, 4]), np.float64(values[i, 5]))
        if dot(spin, spin):  # a gap has no bias
            for axis in range(3):
                values[i, 3 + axis] = dot(row(turn, axis), spin) - bias[axis]


@inline
def _add(array: Floats, index: int, value: Triple) -> None:
    set_row(array, index, plus(row(array, index), 1.0, value))


@kernel
def _watch(
    time_s: Floats, values: Floats32, work: Floats, marks: _Marks, moments: Floats, straight: Floats
) -> None:
    for i in range(len(time_s)):
        step_s, marks.last_s = time_s[i] - marks.last_s, time_s[i]
        if step_s > _LONGEST_STEP_S:
            work[:] = 0.0
            marks.open_s = marks.before_s = marks.plain = marks.followed_for_s = 0.0
            continue
        force = (np.float64(values[i, 0]), np.float64(values[i, 1]), np.float64(values[i, 2]))
        spin = (np.float64(values[i, 3]), np.float64(values[i, 4]), np.float64(values[i, 5]))
        for axis in range(3):
            _add(work, _PRODUCTS + axis, scaled(force, np.float64(values[i, 3 + axis]) * step_s))
        _add(work, _FORCE, scaled(force, step_s))
        _add(work, _SPIN, scaled(spin, step_s))
        set_row(work, _FOLLOWED, turned(row(work, _FOLLOWED), spin, step_s))
        marks.open_s += step_s
        if marks.open_s > _BLOCK_S - 1e-6:
            _close_block(work, marks, moments, straight)


@inline
def _close_block(work: Floats, marks: _Marks, moments: Floats, straight: Floats) -> None:
    for index in range(_BEFORE):
        set_row(work, index, scaled(row(work, index), 1 / marks.open_s))
    force = row(work, _FORCE)
    size = math.sqrt(dot(force, force)) + 1e-9
    is_plain = abs(size / G - 1) < _PLAIN_FORCE
    if marks.before_s:
        between_s = (marks.open_s + marks.before_s) / 2
        seen = scaled(minus(force, row(work, _BEFORE + _FORCE)), 1 / between_s)
        terms = np.ones(13)
        for at in range(9):
            terms[at] = (work[at // 3, at % 3] + work[_BEFORE + at // 3, at % 3]) / 2
        terms[9], terms[10], terms[11] = seen
        for a in range(13):
            for b in range(13):
                moments[a, b] += terms[a] * terms[b]
        up = scaled(force, 1 / size)
        yaw = dot(row(work, _SPIN), up)
        # A vehicle that leans into a bend pitches up at its yaw rate times the lean's tangent.
        marks.lean += yaw**2 * max(_HIDDEN_LEAN**2, (size / G) ** 2 - 1)
        if abs(yaw) < _STRAIGHT and abs(size / G - 1) < 4 * _PLAIN_FORCE:
            implied = (terms[7] - terms[5], terms[2] - terms[6], terms[3] - terms[1])
            for at, change in ((_UNEXPLAINED, seen), (_TILTING, (0.0, 0.0, 0.0))):
                rate = scaled(cross(up, minus(change, implied)), 1 / size)
                _add(straight, at, rate)
                _add(straight, at + 1, (rate[0] ** 2, rate[1] ** 2, rate[2] ** 2))
            _add(straight, _YAW, scaled(up, yaw))
            hidden = abs(yaw) * _HIDDEN_LEAN * max(1.0, (size / G - 1) / _PLAIN_FORCE)
            blurred = 0.05 * dot(row(work, _SPIN), row(work, _SPIN)) ** 1.5  # by a block's length
            _add(straight, _TALLY, (1.0, hidden + blurred, 0.0))
    marks.plain = marks.plain + 1 if is_plain else 0
    _follow_gravity(work, marks, scaled(force, 1 / size))
    for index in range(_BEFORE):
        set_row(work, _BEFORE + index, row(work, index))
        set_row(work, index, (0.0, 0.0, 0.0))
    marks.before_s, marks.open_s = marks.open_s, 0.0


@inline
def _follow_gravity(work: Floats, marks: _Marks, up: Triple) -> None:
    """From one moment of plain gravity to a later one, the gyroscope must carry up onto up."""
    marks.followed_for_s += marks.open_s
    followed = row(work, _FOLLOWED)
    is_following = dot(followed, followed) > 0.5
    if marks.plain < _PLAIN_BLOCKS or (is_following and marks.followed_for_s < _FOLLOWED_S):
        return
    if is_following and marks.followed_for_s < 2 * _FOLLOWED_S:
        marks.trials += 1
        marks.failures += dot(followed, up) < math.cos(_IMPOSSIBLE_TILT)
    # The block's mean is half a block old.
    set_row(work, _FOLLOWED, turned(up, row(work, _SPIN), marks.open_s / 2))
    marks.followed_for_s = 0.0
