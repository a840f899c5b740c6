"""The form, units and axes of a motion. A name only suggests them; the samples decide."""

from saccule_engine.telemetry.conventions.detect import frame_of_path as frame_of_path
from saccule_engine.telemetry.conventions.model import Conventions as Conventions
