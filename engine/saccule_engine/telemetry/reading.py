"""Moved."""

from saccule_engine.telemetry.report import InputReport as InputReport
from saccule_engine.telemetry.report import Reading as Reading
