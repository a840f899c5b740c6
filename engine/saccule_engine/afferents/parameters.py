"""The published constants of otolith afferents."""

import math
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Complexes, Floats

RESTING_DRIVE_HZ = 79.0  # Reniers 5.3.4


@dataclass(frozen=True)
class Dynamics:
    """Schneider's eq. 2.2, with Reniers' static gain in place of its zero at 0 Hz."""

    k: float  # spikes/s/G
    k1: float
    k2: float
    a_s: float
    b_s: float
    static_gain: float  # spikes/s/G

    def response(self, frequency_hz: Floats) -> Complexes:
        """Spikes/s per G of force along the preferred direction."""
        s = 2j * np.pi * frequency_hz
        corner = (self.static_gain / self.k) ** (1 / self.k1)
        gain = self.k * (s + corner) ** self.k1 * (1 + self.a_s * s) ** self.k2 / (1 + self.b_s * s)
        return np.asarray(gain, np.complex128)


@dataclass(frozen=True)
class Saturation:
    """Schneider's eq. 2.5 with the constants of Reniers' eq. 5.17."""

    sd_hz: float = 100.0
    centre_hz: float = 140.0
    top_hz: float = 290.0

    def rate_hz(self, drive_hz: Floats) -> Floats:
        """The firing rate for a linear drive, counted from rest."""
        z = (RESTING_DRIVE_HZ + drive_hz - self.centre_hz) / (self.sd_hz * math.sqrt(2))
        return np.asarray(self.top_hz / 2 * np.vectorize(math.erfc)(-z), np.float64)


@dataclass(frozen=True)
class LinearInput:
    """The input current of the thesis's own afferent (5.3.8), which has no sigmoid."""

    sensitivity_na_per_hz: float
    bias_na: float = 3.63


@dataclass(frozen=True)
class Membrane:
    """Reniers' leaky integrate-and-fire neuron (table 5.5). It rests at its reset voltage."""

    noise_na: float  # sd of the current in each of the thesis's Euler steps
    capacitance_nf: float = 1.0
    leak_us: float = 0.22
    reset_mv: float = -65.0
    threshold_mv: float = -50.0
    refractory_s: float = 0.003  # Reniers 5.3.8
    euler_step_s: float = 25e-6
    linear_input: LinearInput | None = None  # None: the current that gives the saturating rate

    @property
    def tau_s(self) -> float:
        return 1e-3 * self.capacitance_nf / self.leak_us

    @property
    def euler_noise_mv(self) -> float:
        return self.noise_na / self.capacitance_nf * 1e3 * self.euler_step_s

    @property
    def free_sd_mv(self) -> float:
        """The sd of the voltage if there were no threshold."""
        return self.euler_noise_mv * math.sqrt(self.tau_s / (2 * self.euler_step_s))

    @property
    def climb_mv(self) -> float:
        """From reset to threshold, for the diffusion that fires as the thesis's neuron does.

        Euler steps miss crossings between them, which acts as a threshold higher by 0.5826 of a
        step's noise (Siegmund's correction).
        """
        return self.threshold_mv - self.reset_mv + 0.5826 * self.euler_noise_mv


@dataclass(frozen=True)
class AfferentKind:
    name: str
    dynamics: Dynamics
    membrane: Membrane


SATURATION = Saturation()
REGULAR = AfferentKind(
    "regular",
    Dynamics(k=59.0106, k1=0.0643, k2=2.208, a_s=0.0138, b_s=0.0255, static_gain=45.0),
    Membrane(noise_na=0.68),
)
IRREGULAR = AfferentKind(
    "irregular",
    Dynamics(k=112.7417, k1=0.3084, k2=2.6834, a_s=0.0136, b_s=0.0318, static_gain=75.0),
    Membrane(noise_na=8.8),
)
KINDS = (REGULAR, IRREGULAR)
THESIS_INPUTS = {"regular": LinearInput(1 / 60), "irregular": LinearInput(1 / 30)}
CACHED_KINDS = 16  # users may scale the noise, so tables made for a kind must not pile up
