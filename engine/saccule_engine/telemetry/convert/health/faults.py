"""A ledger of a ride's faults: how much of each kind there was, and when."""

from typing import Annotated

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline
from saccule_engine.core.notices import Notices
from saccule_engine.core.record import Record, Table

SPIKE, PLATEAU, DROPOUT, FROZEN, FROZEN_GYRO, CLIPPED, LOST, HELD, JITTER = range(9)
_LISTED = 3  # stretches whose times are kept
_APART_S = 1.0  # faults that are nearer are one stretch
# The share of a ride from which a fault is a doubt. What a frozen sensor missed may be the worst
# of the ride, and a little clipping already makes slow motion up.
_DOUBTFUL_SHARES = {FROZEN: 0.1, CLIPPED: 0.005}

_BRIDGED = "They were replaced by the level around them."
_WARNINGS = {  # the code, the fewest samples that are worth a word, and the message
    SPIKE: (
        "spikes_removed", 1,
        "{samples:,} samples were beyond 10 g or 70 rad/s, {when}. " + _BRIDGED,
    ),
    PLATEAU: (
        "impossible_plateau", 1,
        '{samples:,} samples leap to a value that no motion gives, such as a "not available" '
        "code, {when}. " + _BRIDGED,
    ),
    DROPOUT: (
        "zero_dropouts", 1,
        "{samples:,} samples read exactly 0 on every axis, gravity and all, {when}. " + _BRIDGED,
    ),
    FROZEN: (
        "frozen_sensor", 1,
        "The accelerometer repeats one value for {seconds:.0f} s, {when}. Nothing is known of the "
        "motion then, so the result is too low, and does not show that the ride was calm.",
    ),
    FROZEN_GYRO: (
        "frozen_gyro", 1,
        "The gyroscope repeats one value for {seconds:.0f} s, {when}. It was left out there.",
    ),
    CLIPPED: (
        "clipped", 1,
        "The accelerometer is at the end of its range in {samples:,} samples, {when}. Vibration "
        "that is cut off looks like slow motion, so the dose is probably too high. Record with a "
        "wider range, or on a softer mount.",
    ),
    LOST: (
        "tracking_lost", 1,
        "{samples:,} samples are zeros, frozen or impossible, as when tracking or a fix is lost, "
        "{when}. They were left out, and a long loss counts as rest.",
    ),
    HELD: (
        "poses_held", 10,
        "{samples:,} poses only repeat the one before until the next update, {when}. Only the "
        "updates were used.",
    ),
    JITTER: (
        "stamp_jitter", 20,
        "The path is smoother with even time steps than with its timestamps, in {samples:,} "
        "samples, {when}. The jitter in the timestamps was removed.",
    ),
}  # fmt: skip


class Fault(Record):
    samples: float
    seconds: float
    stretches: float
    last_s: float
    spans: Annotated[Floats, (_LISTED, 2)]  # when the first stretches begin and end


def start() -> Table:
    """Return a ledger, which has a `Fault` for each kind."""
    return Fault.table(len(_WARNINGS))


@inline
def note(ledger: Table, kind: int, begin_s: float, end_s: float) -> None:
    """One more faulty sample, which spoils this span."""
    fault: Fault = ledger[kind]
    is_new = not fault.stretches or begin_s > fault.last_s + _APART_S
    fault.samples += 1
    fault.seconds += end_s - begin_s
    fault.stretches += is_new
    fault.last_s = end_s
    if fault.stretches <= _LISTED:
        at = int(fault.stretches - 1)
        if is_new:
            fault.spans[at, 0] = begin_s
        fault.spans[at, 1] = end_s


def report(ledger: Table, duration_s: float, notices: Notices) -> None:
    for kind, samples in enumerate(ledger["samples"].tolist()):
        code, fewest, message = _WARNINGS[kind]
        if samples >= fewest:
            seconds, times = ledger[kind].seconds, when(ledger, kind)
            notices.add(
                code,
                message.format(samples=int(samples), seconds=seconds, when=times),
                is_doubt=bool(seconds > _DOUBTFUL_SHARES.get(kind, np.inf) * duration_s),
            )


def when(ledger: Table, kind: int) -> str:
    count = int(ledger[kind].stretches)
    spans = [
        f"at {end_s:.1f} s" if end_s - begin_s < 0.15 else f"from {begin_s:.1f} to {end_s:.1f} s"
        for begin_s, end_s in ledger[kind].spans[:count].tolist()
    ]
    more = f" and in {count - _LISTED:,} more stretch(es)" if count > _LISTED else ""
    return (", ".join(spans) or "earlier in the stream") + more
