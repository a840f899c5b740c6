"""How a motion's samples are to be read: its form, units and axes."""

import numpy as np
from pydantic import BaseModel

from saccule_engine.telemetry.conventions.frames import Axes
from saccule_engine.telemetry.declared import Frame
from saccule_engine.telemetry.motion import Layout


class Conventions(BaseModel, frozen=True):
    """A unit is None where its quantity was not given."""

    acceleration_unit: str | None
    angular_velocity_unit: str | None
    position_unit: str | None
    has_orientation: bool  # in any form
    includes_gravity: bool
    frame: Frame
    levelling: tuple[tuple[float, ...], ...]
    levelled_deg: float
    speed_unit: str | None = None
    has_coordinates: bool = False
    has_compass: bool = False
    is_virtual: bool = False

    @property
    def axes(self) -> Axes:
        return Axes(self.frame, np.array(self.levelling), self.levelled_deg)

    @property
    def has_poses(self) -> bool:
        has_path = self.has_coordinates or bool(self.position_unit or self.speed_unit)
        return self.has_orientation or has_path

    @property
    def uses_gyro(self) -> bool:
        """A path in the world's axes has no use for rates on the body's."""
        is_on_the_body = self.has_orientation or self.acceleration_unit or self.speed_unit
        return bool(self.angular_velocity_unit and is_on_the_body)

    @property
    def layout(self) -> Layout:
        if self.has_orientation and not self.includes_gravity:
            return ("force", "spin", "gravity")
        turns = self.has_orientation or self.has_coordinates or self.angular_velocity_unit
        return ("force", "spin") if turns else ("force",)
