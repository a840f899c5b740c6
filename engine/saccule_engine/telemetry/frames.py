"""Moved."""

from saccule_engine.telemetry.conventions.frames import roll_pitch_yaw_order as roll_pitch_yaw_order
