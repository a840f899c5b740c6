"""How a motion's samples are to be read: its form, units and axes."""

from typing import Any

import numpy as np
from pydantic import BaseModel, model_validator

from saccule_engine.telemetry.conventions.form import Form, Rotation, Translation
from saccule_engine.telemetry.conventions.frames import Axes
from saccule_engine.telemetry.declared import GAME_FRAMES, Frame
from saccule_engine.telemetry.motion import Layout


class Conventions(BaseModel, frozen=True):
    """A unit is None where its quantity was not given, or is not used."""

    form: Form
    acceleration_unit: str | None
    angular_velocity_unit: str | None
    position_unit: str | None
    speed_unit: str | None = None  # of a velocity too
    includes_gravity: bool
    frame: Frame
    levelling: tuple[tuple[float, ...], ...]
    levelled_deg: float
    is_virtual: bool = False
    is_paired: bool = False  # the ride has both a head and a camera
    includes_head: bool | None = None

    @model_validator(mode="before")
    @classmethod
    def _upgraded(cls, stored: Any) -> Any:
        is_old = isinstance(stored, dict) and "form" not in stored
        return stored | {"form": _form_of_flags(stored)} if is_old else stored

    @property
    def axes(self) -> Axes:
        return Axes(self.frame, np.array(self.levelling), self.levelled_deg)

    @property
    def has_orientation(self) -> bool:
        return self.form.has_angles

    @property
    def has_poses(self) -> bool:
        return self.form.has_poses

    @property
    def has_coordinates(self) -> bool:
        return self.form.has_coordinates

    @property
    def has_inertia(self) -> bool:
        """A game's camera can stop dead or leap, and a vehicle cannot."""
        return not (self.is_virtual or self.is_paired or self.frame in GAME_FRAMES)

    @property
    def layout(self) -> Layout:
        if self.form.has_angles and not self.includes_gravity:
            return ("force", "spin", "gravity")
        turns = self.form.rotation is not Rotation.NONE or self.angular_velocity_unit
        return ("force", "spin") if turns else ("force",)


def _form_of_flags(stored: dict[str, Any]) -> Form:
    """Streams of formats 1 and 2 stored flags in place of a form."""
    has_position, has_speed = stored["position_unit"], stored.get("speed_unit")
    if stored.get("has_coordinates"):
        return Form(Translation.COORDINATES, Rotation.COURSE)
    if stored["acceleration_unit"]:
        translation = Translation.ACCELERATION
    elif has_speed:
        translation = Translation.SPEED_AND_HEIGHT if has_position else Translation.SPEED
    else:
        translation = Translation.POSITION if has_position else Translation.NONE
    has_rates = bool(stored["angular_velocity_unit"])
    if not stored["has_orientation"]:
        is_used = has_rates and translation is not Translation.POSITION
        return Form(translation, Rotation.RATES if is_used else Rotation.NONE)
    if has_rates:
        return Form(translation, Rotation.ANGLES_AND_RATES)
    return Form(translation, Rotation.HEADING if stored.get("has_compass") else Rotation.ANGLES)
