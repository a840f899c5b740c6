"""A ride as it arrives: files or arrays, and what the user says about them."""

from dataclasses import dataclass, field

from engine.arrays import Floats
from engine.limits import Limits
from engine.telemetry.declared import Declared
from engine.telemetry.files import File, read_files
from engine.telemetry.recording import from_arrays
from engine.telemetry.ride import Ride, interpret


@dataclass(frozen=True)
class Source:
    declared: Declared
    files: list[File] = field(default_factory=list)
    arrays: dict[str, Floats] = field(default_factory=dict)

    def read(self, limits: Limits) -> Ride:
        recording = read_files(self.files) if self.files else from_arrays(self.arrays)
        return interpret(recording, self.declared, limits)
