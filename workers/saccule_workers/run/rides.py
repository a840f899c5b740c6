"""Work on a ride for one short turn. A long one takes many, with a checkpoint between them."""

import time

from pydantic import BaseModel

from saccule_engine.core.limits import Limits
from saccule_engine.core.state import filled, flattened
from saccule_engine.core.stored_arrays import dump_arrays, load_arrays
from saccule_engine.core.version import model_version
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.results import report, windows
from saccule_engine.results.places import add_places, needed_for_ride, start_place
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.places import Places
from saccule_engine.telemetry.report import Reading
from saccule_workers.run.lease import Lease
from saccule_workers.store import codec

TURN_S = 1.0  # then the run goes to the back of the queue, so that short rides need not wait
_PIECE_SAMPLES = 100_000
_PLACES = -1  # they are kept before the first piece of windows, and deleted with the windows


class Checkpoint(BaseModel):
    model_version: str
    reading: Reading
    samples: int
    piece_samples: int = _PIECE_SAMPLES
    samples_done: int = 0
    seconds_done: float = 0.0
    turns: int = 0
    has_places: bool = False
    turn_ends: list[tuple[int, float]] = []  # of a kept ride: the samples and seconds done by each


def take_turn(lease: Lease, record: dict[str, bytes], limits: Limits) -> None:
    _Turn(lease, record, limits).take()


class _Turn:
    def __init__(self, lease: Lease, record: dict[str, bytes], limits: Limits) -> None:
        self._deadline = time.monotonic() + TURN_S
        self._lease = lease
        self._is_kept = record["task"] == b"kept_ride"
        self._options = Options.model_validate_json(record["options"])
        self._unstored: Motion | None = None  # most rides end in one turn, and are never stored
        self._places: Places | None = None
        if "checkpoint" in record:
            self._at = Checkpoint.model_validate_json(record["checkpoint"])
        else:
            ride = codec.load_source(lease.source()).read(limits)
            limits.check_work(ride.reading.duration_s, self._options)
            self._options.rider.check_within(ride.reading.duration_s)
            self._unstored = ride.motion
            self._places = ride.places
            self._at = Checkpoint(model_version="", reading=ride.reading, samples=len(ride.motion))
        self._pipeline = Pipeline(self._options, self._at.reading.layout)
        self._state = self._pipeline.start()
        if self._at.model_version == model_version():
            filled(self._state, load_arrays(record["state"]))
        else:  # a new run, or one that another model began: its state means nothing to this one
            kept = self._at.model_dump(
                include={"reading", "samples", "piece_samples", "has_places"}
            )
            self._at = Checkpoint(model_version=model_version(), **kept)

    def take(self) -> None:
        at, parts, duration_s = self._at, [], self._at.reading.duration_s
        began, began_at_s = time.monotonic(), at.seconds_done
        while at.samples_done < at.samples:
            motion = self._next_motion()
            end_s = duration_s if at.samples_done + len(motion) == at.samples else None
            for part, samples, done_s in self._pipeline.run(self._state, motion, end_s):
                parts.append(part)
                self._lease.used.add(done_s - at.seconds_done, self._options)
                at.samples_done, at.seconds_done = at.samples_done + samples, done_s
                if at.samples_done == at.samples:
                    break
                is_wanted = self._lease.renew(progress=done_s / duration_s)
                now = time.monotonic()
                # A ride that is nearly done is not worth storing and loading again.
                is_nearly_done = (now - began) * (duration_s - done_s) < TURN_S * (
                    done_s - began_at_s
                )
                if is_wanted or (now > self._deadline and not is_nearly_done):
                    self._save(windows.join(parts))
                    return
        earlier = [load_arrays(self._lease.get("windows", turn)) for turn in range(at.turns)]
        self._succeed(windows.join([*earlier, *parts]))

    def _next_motion(self) -> Motion:
        if self._unstored is not None:
            return self._unstored[self._at.samples_done :]
        piece, offset = divmod(self._at.samples_done, self._at.piece_samples)
        return Motion(**load_arrays(self._lease.get("motion", piece)))[offset:]

    def _store_motion(self) -> None:
        if self._unstored is not None:
            for number, begin in enumerate(range(0, self._at.samples, self._at.piece_samples)):
                piece = self._unstored[begin : begin + self._at.piece_samples]
                self._lease.put("motion", number, dump_arrays(vars(piece)))

    def _save(self, new_windows: windows.Windows) -> None:
        at, state = self._at, dump_arrays(flattened(self._state))
        self._store_motion()
        if self._places:
            needed = needed_for_ride(
                self._places, at.reading.duration_s, self._options.window_ticks
            )
            self._lease.put("windows", _PLACES, dump_arrays(needed.packed()))
            at.has_places = True
        self._lease.put("windows", at.turns, dump_arrays(new_windows))
        if self._is_kept:
            self._lease.put("snapshots", at.turns, state)
            at.turn_ends.append((at.samples_done, at.seconds_done))
        at.turns += 1
        self._lease.checkpoint(at.model_dump_json(), state)

    def _succeed(self, whole: windows.Windows) -> None:
        result = report.result(self._state, whole, self._at.reading, self._options)
        if self._at.has_places:
            self._places = Places.unpacked(load_arrays(self._lease.get("windows", _PLACES)))
        add_places(result, self._places)
        brief = {name: value for name, value in result.items() if name != "windows"}
        result |= report.of_whole_ride(self._state, self._options) | start_place(self._places)
        fields = {"result": report.as_json(result), "brief": report.as_json(brief)}
        if self._is_kept:
            self._store_motion()
            fields["keeps_motion"] = self._at.model_dump_json().encode()
        self._lease.finish("succeeded", progress="1", **fields)
