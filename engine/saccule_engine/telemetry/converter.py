"""Moved."""

from saccule_engine.telemetry.convert.converter import live_converter as live_converter
