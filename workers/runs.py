"""Work on a run for one short turn. A long ride takes many, with a checkpoint between them."""

import logging
import time
from dataclasses import fields

from pydantic import BaseModel
from redis import RedisError

from engine import windows
from engine.arrays import StageState
from engine.errors import InputError
from engine.limits import Limits
from engine.options import Options
from engine.pipeline import Pipeline
from engine.predict import chunks
from engine.report import result_json
from engine.state import dump_arrays, load_arrays
from engine.telemetry.motion import Motion
from engine.telemetry.reading import Reading
from engine.version import model_version
from workers import codec, layout
from workers.lease import Lease, LeaseLostError
from workers.predictions import Failure

MOST_ATTEMPTS = 3
TURN_S = 1.0  # then the run goes to the back of the queue, so that short rides need not wait
_PIECE_SAMPLES = 100_000
log = logging.getLogger(__name__)


class Checkpoint(BaseModel):
    model_version: str
    reading: Reading
    samples: int
    piece_samples: int = _PIECE_SAMPLES
    samples_done: int = 0
    turns: int = 0


def take_turn(lease: Lease, limits: Limits) -> bool:
    """Whether the run needs another turn."""
    try:
        if lease.claim() > MOST_ATTEMPTS:
            message = (
                f"The worker stopped {MOST_ATTEMPTS} times while on this ride. "
                "Give the workers more memory, or send a shorter ride."
            )
            lease.fail(Failure("worker_lost", message, is_bad_input=False))
            return False
        try:
            return _Turn(lease, limits).take()
        except InputError as error:
            lease.fail(Failure(error.code, str(error), is_bad_input=True, columns=error.columns))
        except (LeaseLostError, RedisError):
            raise
        except Exception:
            log.exception("run %s failed", lease.run_id)
            message = f"A fault in Saccule stopped run {lease.run_id}. The worker's log has more."
            lease.fail(Failure("internal", message, is_bad_input=False))
    except LeaseLostError:
        pass
    return False


class _Turn:
    def __init__(self, lease: Lease, limits: Limits) -> None:
        self._deadline = time.monotonic() + TURN_S
        self._lease = lease
        record = lease.record()
        layout.check_format(record["format"])
        self._options = Options.model_validate_json(record["options"])
        self._unstored: Motion | None = None  # most rides end in one turn, and are never stored
        if "checkpoint" in record:
            self._at = Checkpoint.model_validate_json(record["checkpoint"])
        else:
            ride = codec.load_source(lease.get_all("source")).read(limits)
            limits.check_work(ride.reading.duration_s, self._options)
            self._unstored = ride.motion
            self._at = Checkpoint(model_version="", reading=ride.reading, samples=len(ride.motion))
        self._pipeline = Pipeline(self._options, self._at.reading.layout)
        if self._at.model_version == model_version():
            self._state: StageState = load_arrays(record["state"])
        else:  # a new run, or one that another model began: its state means nothing to this one
            self._state = self._pipeline.start()
            self._at.model_version = model_version()
            self._at.samples_done = self._at.turns = 0

    def take(self) -> bool:
        at, parts = self._at, []
        while at.samples_done < at.samples:
            for chunk in chunks(self._next_motion(), self._options):
                at.samples_done += len(chunk)
                is_last = at.samples_done == at.samples
                self._state, part = self._pipeline.advance(
                    self._state, chunk, end_s=at.reading.duration_s if is_last else None
                )
                parts.append(part)
                if is_last:
                    break
                self._lease.renew(progress=chunk.time_s[-1] / at.reading.duration_s)
                if time.monotonic() > self._deadline:
                    self._save(windows.join(parts))
                    return True
        earlier = [load_arrays(self._lease.get("windows", turn)) for turn in range(at.turns)]
        whole = windows.join([*earlier, *parts])
        self._lease.succeed(result_json(self._state, whole, at.reading, self._options))
        return False

    def _next_motion(self) -> Motion:
        if self._unstored is not None:
            return self._unstored[self._at.samples_done :]
        piece, offset = divmod(self._at.samples_done, self._at.piece_samples)
        return Motion(**load_arrays(self._lease.get("motion", piece)))[offset:]

    def _save(self, new_windows: windows.Windows) -> None:
        at = self._at
        if self._unstored is not None:
            for number, begin in enumerate(range(0, at.samples, at.piece_samples)):
                piece = self._unstored[begin : begin + at.piece_samples]
                arrays = {field.name: getattr(piece, field.name) for field in fields(piece)}
                self._lease.put("motion", number, dump_arrays(arrays))
        self._lease.put("windows", at.turns, dump_arrays(new_windows))
        at.turns += 1
        self._lease.checkpoint(at.model_dump_json(), dump_arrays(self._state))
