"""Eliasmith, Westover and Anderson's network, under sideways translation with and without roll."""

import math

import numpy as np
from scipy.integrate import solve_ivp

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import TICK_S
from saccule_engine.experiments.findings import Claim, Curve, Findings, Panel, around, below
from saccule_engine.perception.tilt_network import DESIGN, TiltNetwork

_FREQUENCY_HZ, _PEAK = 0.5, 0.3 * G
_REST_S, _END_S = 1.0, 9.0
# What the roll adds to the otoliths' sideways signal, as a multiple of the translation.
CONDITIONS = {"alone": 0.0, "doubled": 1.0, "cancelled": -1.0}
_NUDGE_S = 1e-5
_TOPIC, _CONTROL = "The network tells translation from tilt", "the otoliths alone"


def translation(time_s: Floats) -> Floats:
    """Along y. It fades in over one cycle, so that the roll starts smoothly."""
    cycles = np.maximum(time_s - _REST_S, 0) * _FREQUENCY_HZ
    fade = np.sin(np.pi / 2 * np.minimum(cycles, 1)) ** 2
    return np.asarray(_PEAK * fade * np.sin(2 * np.pi * cycles), np.float64)


def motion(time_s: Floats, added: float) -> tuple[Floats, Floats]:
    """Specific force and angular velocity on the head's axes, [time, axis]."""

    def roll_at(at_s: Floats) -> Floats:
        return np.asarray(np.arcsin(added * translation(at_s) / G), np.float64)

    roll, moved, zero = roll_at(time_s), translation(time_s), np.zeros_like(time_s)
    cos, sin = np.cos(roll), np.sin(roll)
    force = np.stack([zero, moved * cos + G * sin, G * cos - moved * sin], axis=1)
    roll_rate = (roll_at(time_s + _NUDGE_S) - roll_at(time_s - _NUDGE_S)) / (2 * _NUDGE_S)
    return force, np.stack([roll_rate, zero, zero], axis=1)


def solve_equation(time_s: Floats, added: float) -> Floats:
    """Their eq. 2, written for gravity A - I, which needs no derivative of the force."""

    def turning(at_s: float, gravity: Floats) -> Floats:
        return np.asarray(np.cross(gravity, motion(np.array([at_s]), added)[1][0]), np.float64)

    solved = solve_ivp(turning, (0, _END_S), [0, 0, G], t_eval=time_s, rtol=1e-6, max_step=0.2)
    return np.asarray(motion(time_s, added)[0] - solved.y.T, np.float64)


def _match(felt: Floats, solved: Floats) -> tuple[float, float]:
    """Return the gain over the equation's solution, and the rms error in per cent of the peak."""
    gain = np.cov(felt, solved)[0, 1] / solved.var(ddof=1)
    return gain, 100 * np.sqrt(np.mean((felt - solved) ** 2)) / _PEAK


def reproduce() -> Findings:
    time_s = np.arange(TICK_S / 2, _END_S, TICK_S)
    network, moved = TiltNetwork(seed=0, fading_s=math.inf), translation(time_s)
    claims, panels, errors, otolith_errors = {}, [], [], []
    for name, added in CONDITIONS.items():
        force, spin = motion(time_s, added)
        felt = (force - network.gravity(network.start(), force, spin, 0))[:, 1]
        solved = solve_equation(time_s, added)[:, 1]
        gain, error = _match(felt, solved)
        otolith_gain, otolith_error = _match(force[:, 1], solved)
        text = f"Network's gain over the equation's, translation {name}"
        claim = Claim(text, "alike", gain, accepted=around(1))
        claims[name] = claim.counted(_TOPIC, _CONTROL, otolith_gain)
        errors.append(error)
        otolith_errors.append(otolith_error)
        series = {"otoliths": force[:, 1], "true": moved, "equation": solved, "network": felt}
        curves = [Curve(label, time_s, values) for label, values in series.items()]
        panels.append(Panel(f"Translation {name}", "Time, s", "Sideways, m/s^2", curves))
    claims["error"] = Claim(
        "Network against equation: rms error in the worst condition",
        "close",
        max(errors),
        "% of peak",
        below(15),
    ).counted(_TOPIC, _CONTROL, max(otolith_errors))
    notes = [
        f"The network has {sum(DESIGN.neurons):,} neurons, as theirs. The paper gives no cell "
        "constants, stimulus or error; the synthetic stimulus here is 0.3 G at 0.5 Hz.",
        "The monkeys' eye movements are not available, so the comparison is with the equation.",
    ]
    return Findings(claims, panels, notes)
