"""The form of a motion: where its translation and its rotation come from."""

from collections.abc import Set
from enum import StrEnum
from typing import NamedTuple

from saccule_engine.telemetry.recording import QUANTITIES


class Translation(StrEnum):
    NONE = "none"  # the body only turns
    ACCELERATION = "acceleration"
    POSITION = "position"
    WORLD_VELOCITY = "world_velocity"
    BODY_VELOCITY = "body_velocity"
    SPEED = "speed"
    SPEED_AND_HEIGHT = "speed_and_height"  # the height is a heave or an altitude
    COORDINATES = "coordinates"
    COORDINATES_AND_HEIGHT = "coordinates_and_height"


class Rotation(StrEnum):
    NONE = "none"
    RATES = "rates"  # a gyroscope
    ANGLES = "angles"  # a quaternion, or Euler angles
    HEADING = "heading"  # a compass or a course, with roll and pitch if they are given
    ANGLES_AND_RATES = "angles_and_rates"  # angles show where up is, and rates give the spin
    ANGLES_AND_YAW_RATE = "angles_and_yaw_rate"  # the angles also give the rates of tilt
    COURSE = "course"  # the body points where its path goes
    COURSE_AND_TILT = "course_and_tilt"  # the same, with roll and pitch


_WITH_ANGLES = (
    Rotation.ANGLES_AND_RATES,
    Rotation.ANGLES_AND_YAW_RATE,
    Rotation.HEADING,
    Rotation.ANGLES,
)
_WITH_ANY_ANGLES = frozenset({*_WITH_ANGLES, Rotation.COURSE_AND_TILT})
_WITH_RATES = frozenset({Rotation.RATES, Rotation.ANGLES_AND_RATES, Rotation.ANGLES_AND_YAW_RATE})
_ON_THE_BODY = (*_WITH_ANGLES, Rotation.RATES, Rotation.NONE)
_IN_THE_WORLD = (*_WITH_ANGLES, Rotation.NONE)  # rates alone cannot turn the world's axes
_ON_A_MAP = (Rotation.COURSE_AND_TILT, Rotation.COURSE)

ALLOWED: dict[Translation, tuple[Rotation, ...]] = {
    Translation.NONE: _WITH_ANGLES,
    Translation.ACCELERATION: _ON_THE_BODY,
    Translation.POSITION: _IN_THE_WORLD,
    Translation.WORLD_VELOCITY: _IN_THE_WORLD,
    Translation.BODY_VELOCITY: _ON_THE_BODY,
    Translation.SPEED: _ON_THE_BODY,
    Translation.SPEED_AND_HEIGHT: _ON_THE_BODY,
    Translation.COORDINATES: _ON_A_MAP,
    Translation.COORDINATES_AND_HEIGHT: _ON_A_MAP,
}
"""The rotations that go with each translation, best first."""

TILT_ROLES = frozenset({"euler_deg.roll", "euler_deg.pitch"})
_YAW_ROLES = frozenset({"euler_deg.yaw", "heading_deg", *QUANTITIES["orientation"]})
_RATE_ROLES = frozenset(QUANTITIES["angular_velocity"])
_SOURCES: dict[Translation, tuple[str, ...]] = {
    Translation.NONE: (),
    Translation.ACCELERATION: ("acceleration",),
    Translation.POSITION: ("position",),
    Translation.WORLD_VELOCITY: ("velocity",),
    Translation.BODY_VELOCITY: ("velocity",),
    Translation.SPEED: ("speed",),
    Translation.SPEED_AND_HEIGHT: ("speed",),
    Translation.COORDINATES: ("coordinates",),
    Translation.COORDINATES_AND_HEIGHT: ("coordinates",),
}


class Form(NamedTuple):
    translation: Translation
    rotation: Rotation

    @property
    def has_angles(self) -> bool:
        return self.rotation in _WITH_ANY_ANGLES

    @property
    def has_rates(self) -> bool:
        return self.rotation in _WITH_RATES

    @property
    def has_speed(self) -> bool:
        return self.translation in (Translation.SPEED, Translation.SPEED_AND_HEIGHT)

    @property
    def has_velocity(self) -> bool:
        return self.translation in (Translation.WORLD_VELOCITY, Translation.BODY_VELOCITY)

    @property
    def has_coordinates(self) -> bool:
        return self.rotation in _ON_A_MAP

    @property
    def has_height(self) -> bool:
        heights = Translation.SPEED_AND_HEIGHT, Translation.COORDINATES_AND_HEIGHT
        return self.translation in heights

    @property
    def has_track(self) -> bool:
        """Whether it gives places on the ground."""
        return self.translation is Translation.POSITION or self.has_coordinates

    @property
    def has_poses(self) -> bool:
        """Whether anything in it has to be differentiated."""
        return self.has_angles or self.translation is not Translation.ACCELERATION


def form_with(translation: Translation, roles: Set[str], up_axis: str = "z") -> Form:
    """Return the form with the best rotation that these roles, such as `euler_deg.yaw`, give."""
    has_angles = bool(roles & (TILT_ROLES | _YAW_ROLES))
    yaw_rate = f"angular_velocity.{up_axis}"
    has_yaw_rate, has_tilt_rates = yaw_rate in roles, bool(roles & _RATE_ROLES - {yaw_rate})
    is_given = {
        Rotation.ANGLES_AND_RATES: has_angles and has_tilt_rates,
        Rotation.ANGLES_AND_YAW_RATE: has_angles and has_yaw_rate,
        Rotation.HEADING: "heading_deg" in roles,
        Rotation.ANGLES: has_angles,
        Rotation.RATES: has_yaw_rate or has_tilt_rates,
        Rotation.COURSE_AND_TILT: bool(roles & TILT_ROLES),
    }
    return Form(translation, next(r for r in ALLOWED[translation] if is_given.get(r, True)))


def used_roles(form: Form, roles: Set[str]) -> set[str]:
    """Return those of the given roles that a motion of this form is made from."""
    used = {role for name in _SOURCES[form.translation] for role in QUANTITIES[name]}
    if form.has_height:
        used |= roles & set(QUANTITIES["position"]) or {"altitude_m"}
    if form.has_angles:
        used |= TILT_ROLES if form.has_coordinates else TILT_ROLES | _YAW_ROLES
    return (used | _RATE_ROLES if form.has_rates else used) & set(roles)


def shows_turning(roles: Set[str]) -> bool:
    """Whether these roles give a yaw or its rate. A game's yaw rate is about y."""
    return bool(roles & {*_YAW_ROLES, "angular_velocity.z", "angular_velocity.y"})
