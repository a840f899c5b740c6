"""A ride as it arrives: files or arrays, and what the user says about them."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pydantic import ValidationError

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notice
from saccule_engine.telemetry.clock import Timeline
from saccule_engine.telemetry.declared import GAME_FRAMES, Declared, DeclaredForFiles
from saccule_engine.telemetry.files import read_files
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.recording import ANGLES, ROLES, Recording, from_arrays
from saccule_engine.telemetry.ride import Ride, interpret, with_scene
from saccule_engine.telemetry.routes.ride import drive_file, drive_recording

_OF_A_HEADSET = re.compile(r"head(?!er|ing)|hmd|cent(er|re)_?eye", re.IGNORECASE)
_HEAD_LOG_ALONE = Notice(
    code="head_log_alone",
    message="This looks like the log of a headset or of a game's camera, but it was read as a ride "
    "in which the rider is carried along this path. For VR, send the camera's path as "
    "`virtual_file` (--virtual), and the real head's, if you have it, as `file` (--virtual-file "
    "then names the camera's). If the rider really walked so, set options.rider.self_moved.",
)
_NO_TRANSLATION = Notice(
    code="no_translation",
    message="Only angles were found, so the rider turns on the spot, and any acceleration is "
    "missing from the result. Name a position, a speed or an acceleration in `columns`.",
    is_doubt=True,
)


@dataclass(frozen=True)
class Source:
    """The head's motion. It has no samples if there is only a `virtual` one."""

    declared: Declared
    files: list[File] = field(default_factory=list)
    arrays: dict[str, Floats] = field(default_factory=dict)
    virtual: "Source | None" = None

    def read(self, limits: Limits) -> Ride:
        if self.virtual is None:
            ride = self._interpret(limits)[0]
            if self.files and _is_a_heads_log(ride):
                ride.reading.warnings.append(_HEAD_LOG_ALONE)
            if self.files and not getattr(self.declared, "columns", None) and _only_turns(ride):
                ride.reading.warnings.append(_NO_TRANSLATION)
            return ride
        head = self._interpret(limits, is_paired=True) if self.files or self.arrays else None
        with about_virtual_motion():
            virtual = self.virtual._interpret(limits, is_virtual=True, is_paired=bool(head))
        return with_scene(head, virtual)

    def _interpret(
        self, limits: Limits, *, is_virtual: bool = False, is_paired: bool = False
    ) -> tuple[Ride, Timeline]:
        try:
            return self._interpret_samples(limits, is_virtual=is_virtual, is_paired=is_paired)
        except InputError as error:
            error.complete_choices(self.declared.model_dump(exclude_none=True))
            raise

    def _interpret_samples(
        self, limits: Limits, *, is_virtual: bool, is_paired: bool
    ) -> tuple[Ride, Timeline]:
        def interpreted(recording: Recording, declared: Declared) -> tuple[Ride, Timeline]:
            return drive_recording(recording, declared, limits) or interpret(
                recording, declared, limits, is_virtual=is_virtual, is_paired=is_paired
            )

        if not self.files:
            return interpreted(from_arrays(self.arrays), self.declared)
        given = self.declared.model_dump(exclude_none=True)
        if driven := drive_file(self.files, DeclaredForFiles(**given), limits):
            return driven
        recording = read_files(self.files, DeclaredForFiles(**given), limits)
        try:
            return interpreted(recording, DeclaredForFiles(**recording.declared | given))
        except ValidationError as error:
            field = error.errors()[0]["loc"][0]
            raise InputError("invalid_request", f"The file's own {field} is not valid.") from None
        except InputError as error:
            error.columns = recording.offered
            raise


def _only_turns(ride: Ride) -> bool:
    return (
        all(
            ROLES[role][0] in (*ANGLES, "angular_velocity")
            for role in ride.reading.input.columns.keys() & ROLES.keys()
        )
        and not ride.reading.input.route
    )


def _is_a_heads_log(ride: Ride) -> bool:
    """Poses on a game engine's axes, or under a headset's names."""
    taken = ride.reading.input
    is_named = bool(_OF_A_HEADSET.search(" ".join(taken.columns.values())))
    return taken.acceleration_unit is None and (is_named or taken.frame in GAME_FRAMES)


@contextlib.contextmanager
def about_virtual_motion() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.about("virtual_motion") from None
