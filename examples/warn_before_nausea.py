"""Stream a ride, take the rider's ratings, and warn some minutes before they reach nausea.

    python examples/warn_before_nausea.py [--server URL] [--profile rider.json]

The road and the rider are synthetic. In a real car, `read_imu` is the IMU's driver and `ask_rider`
a prompt on a screen. With --profile, what is learnt of the rider is kept for their next ride.
"""

import argparse
import json
from pathlib import Path
from typing import Any

import numpy as np

from saccule import Client, Local, SacculeError

RATE_HZ, CHUNK_S, ASK_EVERY_S, RIDE_S = 10, 10, 60, 1500
WARN_MINUTES = 10  # more minutes warn sooner, and more often in vain
NAUSEA_AT_S = 1320  # of the made-up rider
IMU = {"sample_rate_hz": RATE_HZ, "includes_gravity": False, "frame": "ros"}


def read_imu(from_s: int) -> dict[str, Any]:
    """A winding road."""
    time_s = from_s + np.arange(CHUNK_S * RATE_HZ) / RATE_HZ
    return {"acceleration": {"x": 0.7 * np.sin(1.3 * time_s), "y": 1.1 * np.sin(0.9 * time_s)}}


def ask_rider(now_s: int) -> int:
    """MISC: 0 is fine, 1 to 5 are ever stronger symptoms without nausea, and 6 is nausea."""
    return round(6 * (now_s / NAUSEA_AT_S) ** 0.8)


def warning(summary: Any) -> str | None:
    at_minutes = summary["outlook"]["minutes_to_nausea"]
    if at_minutes is not None and (left := at_minutes - summary["duration_s"] / 60) <= WARN_MINUTES:
        return f"nausea in about {max(0, left):.0f} min"
    return None


def ride(model: Client | Local, rider: dict[str, Any]) -> Any:
    """The final summary."""
    with model.stream(motion=IMU, options={"rider": rider}) as stream:
        for now_s in range(CHUNK_S, RIDE_S + 1, CHUNK_S):
            said = [] if now_s % ASK_EVERY_S else [{"time_s": now_s, "misc": ask_rider(now_s)}]
            summary = stream.send(motion=read_imu(now_s - CHUNK_S), ratings=said)["summary"]
            for rating in said:
                band = summary["misc_interval"]
                print(
                    f"{now_s // 60:2} min: said {rating['misc']}; taken to be at "
                    f"{summary['misc']:.1f} ({band['low']:.1f} to {band['high']:.1f})"
                )
            if cause := warning(summary):
                print(f"Warning at {now_s / 60:.1f} min: {cause}. Look outside, or take a break.")
                print(stream.budget(remaining_s=RIDE_S - now_s, misc_limit=5)["message"])
                break
    return stream.close()["summary"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--server", help="left out, the model runs in this process")
    parser.add_argument("--profile", type=Path, help="read if it exists, and then written")
    arguments = parser.parse_args()
    path: Path | None = arguments.profile
    rider = {"profile": json.loads(path.read_text())} if path and path.exists() else {}
    try:
        with Client(arguments.server) if arguments.server else Local() as model:
            summary = ride(model, rider)
    except SacculeError as error:
        raise SystemExit(str(error)) from None
    if path:
        path.write_text(json.dumps(summary["rider_profile"]))


if __name__ == "__main__":
    main()
