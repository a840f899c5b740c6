"""Stream a vehicle's IMU, and before each lane change ask which trajectory passengers can bear.

    python examples/vehicle_loop.py [--server URL]

The vehicle is synthetic. In a real one, `plan` is the planner and `read_imu` the IMU's driver.
"""

import argparse
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from saccule import Client, SacculeError, Stream

RATE_HZ = 50
CHUNK_SAMPLES = 25
HORIZON_S = 20  # until the next manoeuvre
CHANGE_TIMES_S = (3, 4.5, 7)
SHIFTS_M = (3.5, -1.0, 7.0)  # a lane to the left, around a parked car, two lanes to the left
IMU = {
    "sample_rate_hz": RATE_HZ,
    "acceleration_unit": "m/s^2",
    "includes_gravity": True,
    "frame": "ros",
}


def plan(shift_m: float, change_s: float) -> NDArray[np.float64]:
    """The specific force, as rows x, y and z, of a sideways shift and the straight road after."""
    time_s = np.arange(HORIZON_S * RATE_HZ) / RATE_HZ
    peak = 2 * np.pi * shift_m / change_s**2
    sideways = np.where(time_s < change_s, peak * np.sin(2 * np.pi * time_s / change_s), 0)
    return np.stack([np.zeros_like(time_s), sideways, np.full_like(time_s, 9.81)])


def read_imu(force: NDArray[np.float64]) -> Iterator[NDArray[np.float64]]:
    measured = force + np.random.default_rng(0).normal(0, 0.05, force.shape)
    yield from np.split(measured, force.shape[1] // CHUNK_SAMPLES, axis=1)


def as_motion(force: NDArray[np.float64]) -> dict[str, Any]:
    return {"acceleration": dict(zip("xyz", force, strict=True))}


def choose(stream: Stream, shift_m: float, budget_nat_s: float) -> NDArray[np.float64]:
    """The quickest trajectory whose dose is within the budget, or else the kindest."""
    plans = [plan(shift_m, change_s) for change_s in CHANGE_TIMES_S]
    forecast = stream.forecast([{"motion": as_motion(each)} for each in plans])
    doses = [outcome["added_dose_nat_s"] for outcome in forecast["candidates"]]
    within = [index for index, dose in enumerate(doses) if dose <= budget_nat_s]
    chosen = within[0] if within else forecast["kindest"]
    offers = ", ".join(
        f"{s:g} s: {dose:.2f}" for s, dose in zip(CHANGE_TIMES_S, doses, strict=True)
    )
    print(f"Shift {shift_m:+.1f} m. Doses {offers} nat s. Taking {CHANGE_TIMES_S[chosen]:g} s.")
    return plans[chosen]


def main() -> None:
    parser = argparse.ArgumentParser(description="Pick between a synthetic vehicle's trajectories.")
    parser.add_argument("--server", default="http://127.0.0.1:8000")
    parser.add_argument("--budget", type=float, default=2.0, help="nat s for each manoeuvre")
    flags = parser.parse_args()
    with Client(flags.server) as client, client.stream(motion=IMU) as stream:
        for shift_m in SHIFTS_M:
            for chunk in read_imu(choose(stream, shift_m, flags.budget)):
                stream.send(motion=as_motion(chunk))
        summary = stream.close()["summary"]
    print(f"After {summary['duration_s']:g} s the dose is {summary['dose_nat_s']:.2f} nat s.")


if __name__ == "__main__":
    try:
        main()
    except (SacculeError, ValueError) as error:
        raise SystemExit(str(error)) from None
