"""Moved."""

from saccule_engine.telemetry.conventions.gravity import gravity_size as gravity_size
from saccule_engine.telemetry.conventions.gravity import some_samples as some_samples
from saccule_engine.telemetry.conventions.gravity import steady_length as steady_length
