"""Simulate a stretch of a kept ride again, from the snapshot before it, to show its spikes."""

from engine import report
from engine.errors import InputError
from engine.limits import Limits
from engine.options import Options
from engine.pipeline import Pipeline
from engine.predict import chunks
from engine.state import load_arrays
from engine.telemetry.motion import Motion
from engine.version import model_version
from workers.lease import Lease
from workers.rides import Checkpoint

_LOOK_AHEAD_S = 3.0  # of the pipeline, and of the cubic through samples at 1 Hz


def show_stretch(lease: Lease, record: dict[str, bytes], limits: Limits) -> None:
    options, ride_key = Options.model_validate_json(record["options"]), lease.source()["ride"]

    def stored(part: bytes, name: int | str) -> bytes:
        found = lease.redis.hget(ride_key + part, str(name))
        if not isinstance(found, bytes):
            raise InputError("not_found", "The prediction has just expired or been deleted.")
        return found

    ride, span = Checkpoint.model_validate_json(stored(b"", "keeps_motion")), options.detail
    assert span
    duration_s = ride.reading.duration_s
    if span.start_s >= duration_s:
        raise InputError("invalid_request", f"start_s must be under the ride's {duration_s:g} s.")
    pipeline = Pipeline(options, ride.reading.layout)
    state, done = pipeline.start(), 0
    usable = ride.turn_ends if ride.model_version == model_version() else []
    if turns := sum(done_s <= span.start_s for _, done_s in usable):
        snapshot = load_arrays(stored(b":snapshots", turns - 1))
        state |= {name: each for name, each in snapshot.items() if not name.startswith("detail.")}
        done = usable[turns - 1][0]
    while done < ride.samples:
        piece, offset = divmod(done, ride.piece_samples)
        motion = Motion(**load_arrays(stored(b":motion", piece)))[offset:]
        needed = motion[: motion.index_at(span.end_s + _LOOK_AHEAD_S) + 1]
        for chunk in chunks(needed, options):
            done += len(chunk)
            state, _ = pipeline.advance(
                state, chunk, end_s=duration_s if done == ride.samples else None
            )
            lease.count(chunk.time_s[-1] - chunk.time_s[0], options)
            lease.renew()
        if len(needed) < len(motion):
            break
    lease.finish("succeeded", result=report.as_json(report.detail(state, options) or {}))
