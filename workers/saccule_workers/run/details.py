"""Simulate a stretch of a kept ride again, from the snapshot before it, to show its spikes."""

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.state import filled
from saccule_engine.core.stored_arrays import load_arrays
from saccule_engine.core.version import model_version
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.replay import LOOK_AHEAD_S, recording
from saccule_engine.results import report
from saccule_engine.telemetry.motion import Motion
from saccule_workers.run.lease import Lease
from saccule_workers.run.rides import Checkpoint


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
    pipeline = Pipeline(recording(options, span, duration_s), ride.reading.layout)
    state, done = pipeline.start(), 0
    usable = ride.turn_ends if ride.model_version == model_version() else []
    if turns := sum(done_s <= span.start_s for _, done_s in usable):
        snapshot = load_arrays(stored(b":snapshots", turns - 1))
        filled(state, {n: each for n, each in snapshot.items() if not n.startswith("detail.")})
        done = usable[turns - 1][0]
    while done < ride.samples:
        piece, offset = divmod(done, ride.piece_samples)
        motion = Motion(**load_arrays(stored(b":motion", piece)))[offset:]
        needed = motion[: motion.index_at(span.end_s + LOOK_AHEAD_S) + 1]
        done, done_s = done + len(needed), float(needed.time_s[0])
        for _, _, until_s in pipeline.run(
            state, needed, duration_s if done == ride.samples else None
        ):
            lease.used.add(until_s - done_s, options)
            done_s = until_s
            lease.renew()
        if len(needed) < len(motion):
            break
    lease.finish("succeeded", result=report.as_json(report.detail(state, options) or {}))
