"""Moved."""

from saccule_engine.telemetry.convert.events import Events as Events
