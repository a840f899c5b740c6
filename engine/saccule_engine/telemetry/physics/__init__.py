"""Moved."""

from saccule_engine.telemetry.conventions import paths as paths
