"""Moved."""

from saccule_engine.telemetry.convert.gradients import by_samples as by_samples
