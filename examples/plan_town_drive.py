"""Plan the speed along a town street for the least sickness, with the forecast's gradient.

    python examples/plan_town_drive.py [--picture plan.png]

The street is synthetic: three legs with a bend each, and a stop after each. Both plans reach every
stop at the same time, within the same limits. The result is the model's prediction, and no trial on
people. It needs no server, and matplotlib only for the picture.
"""

import argparse
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import BSpline, CubicSpline
from scipy.optimize import minimize

from saccule import Local, Stream

Floats = NDArray[np.float64]
Cost = Callable[[Floats], tuple[float, Floats]]
"""From positions, [sample, (x, y)], to a cost and its gradient by them."""

STOPS_M = (0, 200, 370, 600)
BENDS = ((120, 90), (260, -70), (500, 60))  # each one's middle in metres, and its degrees
LEG_S, WAIT_S, KNOT_S, RATE_HZ = 30.0, 6.0, 1.5, 10
TOP_SPEED, TOP_FORWARD, TOP_SIDEWAYS = 13.9, 2.0, 2.5  # m/s, m/s^2 and m/s^2
LAPS = 17  # about half an hour

_ALONG_M = np.arange(-20.0, STOPS_M[-1] + 20, 0.5)
_HEADINGS = sum(np.radians(deg) * (1 + np.tanh((_ALONG_M - at) / 14)) / 2 for at, deg in BENDS)
_TANGENTS = np.stack([np.cos(_HEADINGS), np.sin(_HEADINGS)], axis=1)
HEADING = CubicSpline(_ALONG_M, _HEADINGS)
STREET = CubicSpline(_ALONG_M, cumulative_trapezoid(_TANGENTS, _ALONG_M, axis=0, initial=0))

# A plan is the distance gone over time, as the coefficients of a cubic B-spline.
_JOURNEY_S = (len(STOPS_M) - 1) * (WAIT_S + LEG_S)
TIME_S = np.arange(round(_JOURNEY_S * RATE_HZ) + 1) / RATE_HZ
_KNOTS_S = np.arange(-3, _JOURNEY_S / KNOT_S + 3.5) * KNOT_S
DISTANCE, SPEED, FORWARD = (
    BSpline(_KNOTS_S, np.eye(len(_KNOTS_S) - 4), 3)(TIME_S, order) for order in range(3)
)


def first_guess() -> tuple[Floats, NDArray[np.bool_]]:
    """A plan that makes the stops, and which of its coefficients are free to change."""
    leg, within_s = np.divmod(np.clip(_KNOTS_S[2:-2], 0, _JOURNEY_S - 1e-9), WAIT_S + LEG_S)
    done = np.clip((within_s - WAIT_S - KNOT_S) / (LEG_S - 2 * KNOT_S), 0, 1)
    plan = np.interp(leg + (1 - np.cos(np.pi * done)) / 2, range(len(STOPS_M)), STOPS_M)
    return plan, (done > 1e-6) & (done < 1 - 1e-6)


def motion(plan: Floats) -> dict[str, Floats]:
    speed = SPEED @ plan
    yaw_rate = HEADING(DISTANCE @ plan, 1) * speed
    return {
        "speed": speed,
        "forward": FORWARD @ plan,
        "sideways": speed * yaw_rate,
        "yaw": yaw_rate,
    }


def room(plan: Floats) -> Floats:
    """How far within each limit the plan is, twice a second."""
    speed, forward, sideways, _ = (each[:: RATE_HZ // 2] for each in motion(plan).values())
    left = [speed + 1e-6, TOP_SPEED - speed, TOP_FORWARD**2 - forward**2]
    return np.concatenate([*left, TOP_SIDEWAYS**2 - sideways**2])


def optimised(start: Floats, free: NDArray[np.bool_], cost: Cost) -> Floats:
    def whole(values: Floats) -> Floats:
        plan = start.copy()
        plan[free] = values
        return plan

    def by_coefficients(values: Floats) -> tuple[float, Floats]:
        along_m = DISTANCE @ whole(values)
        value, by_position = cost(STREET(along_m))
        return value, (by_position * STREET(along_m, 1)).sum(axis=1) @ DISTANCE[:, free]

    limits = {"type": "ineq", "fun": lambda values: room(whole(values))}
    stopping = {"maxiter": 300, "ftol": 1e-4}
    found = minimize(
        by_coefficients, start[free], jac=True, method="SLSQP", constraints=limits, options=stopping
    )
    if not found.success:
        raise SystemExit(f"The optimiser gave up: {found.message}")
    return whole(found.x)


def jerk(position: Floats) -> tuple[float, Floats]:
    """The time integral of the squared jerk, sideways too."""
    rates = np.diff(position, 3, axis=0) * RATE_HZ**3
    by_position = -2 * RATE_HZ**2 * np.diff(np.pad(rates, ((3, 3), (0, 0))), 3, axis=0)
    return float((rates**2).sum() / RATE_HZ), by_position


def dose_on(stream: Stream) -> Cost:
    def dose(position: Floats) -> tuple[float, Floats]:
        path = {"position": {"x": position[:, 0], "y": position[:, 1]}}
        (outcome,) = stream.forecast([{"motion": path}], gradient=True)["candidates"]
        by_axis: Any = outcome["gradient"]
        return outcome["added_dose_nat_s"], np.stack([by_axis["x"], by_axis["y"]], axis=1)

    return dose


def ride(model: Local, plan: Floats) -> Any:
    """Through the spikes, as a sensor in the car would have it, lap after lap."""
    _, forward, sideways, yaw_rate = (np.tile(each[:-1], LAPS) for each in motion(plan).values())
    sensed = {"acceleration": {"x": forward, "y": sideways}, "angular_velocity": {"z": yaw_rate}}
    declared = {"sample_rate_hz": RATE_HZ, "includes_gravity": False, "frame": "ros"}
    return model.predict(motion=sensed | declared)["result"]


def draw(plans: dict[str, Floats], results: dict[str, Any], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 6), layout="constrained")
    panels = figure.subplot_mosaic(
        [["speed", "street"], ["forward", "street"], ["sideways", "misc"]], width_ratios=[2, 1]
    )
    for name, plan in plans.items():
        for quantity, unit in {"speed": "m/s", "forward": "m/s^2", "sideways": "m/s^2"}.items():
            panels[quantity].plot(TIME_S, motion(plan)[quantity], label=name)
            panels[quantity].set_ylabel(f"{quantity.capitalize()}, {unit}")
        windows = results[name]["windows"]
        panels["misc"].plot(np.divide(windows["end_s"], 60), windows["misc"])
    panels["speed"].legend(loc="lower right", fontsize=8, framealpha=1)
    panels["sideways"].set_xlabel("Seconds")
    panels["misc"].set(xlabel="Minutes, lap after lap", ylabel="Predicted MISC")
    panels["street"].plot(*STREET(np.arange(STOPS_M[-1])).T, color="grey")
    panels["street"].plot(*STREET(STOPS_M).T, "ko")
    panels["street"].set(aspect="equal", title="A synthetic street and its stops, m")
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--picture", help="draw both plans into this file")
    arguments, (guess, free) = parser.parse_args(), first_guess()
    declared = {"sample_rate_hz": RATE_HZ, "frame": "ros", "position_unit": "m"}
    with Local() as model, model.stream(motion=declared) as stream:
        stream.send(motion={"position": {"x": np.zeros(2 * RATE_HZ)}})  # the car is at rest
        plans = {"Least jerk": optimised(guess, free, jerk)}
        plans["Least dose"] = optimised(plans["Least jerk"], free, dose_on(stream))
        results = {name: ride(model, plan) for name, plan in plans.items()}
    for name, result in results.items():
        summary = result["summary"]
        msdv = np.hypot(summary["msdv"]["x"], summary["msdv"]["y"])
        print(
            f"{name}: dose {summary['dose_nat_s']:.1f} nat s, "
            f"peak MISC {summary['peak_misc']:.2f}, nausea {summary['nausea_percent']:.1f} %, "
            f"MSDV {msdv:.1f} m/s^1.5, in {summary['duration_s'] / 60:.0f} min"
        )
    if arguments.picture:
        draw(plans, results, arguments.picture)


if __name__ == "__main__":
    main()
