"""The laboratory's steady motions, as a sensor reads them and as a conflict in closed form."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.perception.velocity_storage import CANALS
from saccule_engine.sickness.constants import Calibration
from saccule_engine.validation.rides import Arrays, along, sensed, sine

_STORAGE_S = (CANALS.observer_gain + 1) * CANALS.cupula_s


@dataclass(frozen=True)
class Sway:
    """A horizontal sine. The head may roll into it, so that the lateral force shrinks."""

    hz: float
    peak_m_s2: float
    roll_deg: float = 0.0
    roll_late_deg: float = 0.0
    axis: str = "y"

    @classmethod
    def leaning(cls, hz: float, peak_m_s2: float) -> "Sway":
        return cls(hz, peak_m_s2, math.degrees(math.atan(peak_m_s2 / G)))

    @classmethod
    def rolling(cls, hz: float, roll_deg: float, head_height_m: float) -> "Sway":
        """Roll alone, with the head above the axis."""
        swing_m = -head_height_m * math.radians(roll_deg)  # against the head's acceleration
        return cls(hz, swing_m * (2 * math.pi * hz) ** 2, roll_deg)

    def sensed(self, time_s: Floats) -> Arrays:
        sway = along(self.axis, sine(time_s, self.hz, self.peak_m_s2))
        late_s = self.roll_late_deg / 360 / self.hz
        roll = -sine(time_s - late_s, self.hz, math.radians(self.roll_deg))
        turn = Rotation.from_rotvec(along("x", roll)) if self.roll_deg else None
        return sensed(time_s, sway, turn)

    def conflict_size(self, model: Calibration) -> float:
        """For small angles. Only the turn that the beliefs add to the head's is a conflict."""
        stored = 2j * math.pi * self.hz * _STORAGE_S
        roll = cmath.rect(math.radians(self.roll_deg), -math.radians(self.roll_late_deg))
        peak = abs(self.peak_m_s2 + G * roll * (model.turn_gain * stored / (1 + stored) - 1))
        return float(model.horizontal.sine_conflict_size(self.hz, peak / math.sqrt(2)))


@dataclass(frozen=True)
class TiltedSpin:
    """Steady rotation about the body's long axis, which is tilted from the vertical."""

    tilt_deg: float
    deg_s: float

    def sensed(self, time_s: Floats) -> Arrays:
        spin = Rotation.from_rotvec(along("z", np.radians(self.deg_s) * time_s))
        turn = Rotation.from_euler("x", self.tilt_deg, degrees=True) * spin
        return sensed(time_s, np.zeros((len(time_s), 3)), turn)

    def conflict_size(self, model: Calibration) -> float:
        """Once the canals' signal has faded, a force of constant size circles the head."""
        force = G * math.sin(math.radians(self.tilt_deg))
        return math.sqrt(2 * model.horizontal.sine_conflict_nats(self.deg_s / 360, force))


SteadyMotion = Sway | TiltedSpin
