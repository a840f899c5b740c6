"""Replay the IMU messages of a ROS 1 or ROS 2 bag into a stream, as a live node would send them.

    python examples/replay_bag.py BAG [--topic /imu/data] [--speed 1] [--server URL]

It needs no ROS. For only the final result, `saccule predict BAG` is quicker.
"""

import argparse
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from rosbags.highlevel import AnyReader, AnyReaderError
from rosbags.typesys import Stores, get_typestore

from saccule import Client, SacculeError

CHUNK_S = 1.0
# As sensor_msgs/Imu defines them. The frame is left out, so gravity shows how the IMU is mounted.
UNITS = {"acceleration_unit": "m/s^2", "angular_velocity_unit": "rad/s"}


def imu_messages(bag: Path, topic: str | None) -> Iterator[Any]:
    with AnyReader([bag], default_typestore=get_typestore(Stores.LATEST)) as reader:
        imus = [each for each in reader.connections if each.msgtype == "sensor_msgs/msg/Imu"]
        chosen = [each for each in imus if topic in (None, each.topic)]
        if len({each.topic for each in chosen}) != 1:
            topics = sorted({each.topic for each in imus})
            raise ValueError(f"The bag's sensor_msgs/Imu topics are {topics}. Name one by --topic.")
        for connection, _, raw in reader.messages(chosen):
            yield reader.deserialize(raw, connection.msgtype)


def stamp_s(message: Any) -> float:
    return float(message.header.stamp.sec + message.header.stamp.nanosec / 1e9)


def in_chunks(messages: Iterable[Any]) -> Iterator[list[Any]]:
    chunk: list[Any] = []
    for message in messages:
        if chunk and abs(stamp_s(message) - stamp_s(chunk[0])) >= CHUNK_S:
            yield chunk
            chunk = []
        chunk.append(message)
    if chunk:
        yield chunk


def as_motion(chunk: list[Any]) -> dict[str, Any]:
    def columns(field: str) -> dict[str, list[float]]:
        return {axis: [getattr(getattr(each, field), axis) for each in chunk] for axis in "xyz"}

    return {
        "time_s": [stamp_s(each) for each in chunk],
        "acceleration": columns("linear_acceleration"),
        "angular_velocity": columns("angular_velocity"),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Replay a bag's IMU messages into a stream.")
    parser.add_argument("bag", type=Path, help="a .bag file, or a ROS 2 bag's folder")
    parser.add_argument("--topic", help="needed if several have IMU messages")
    parser.add_argument("--speed", type=float, default=1, help="times real time; 0 does not wait")
    parser.add_argument("--server", default="http://127.0.0.1:8000")
    flags = parser.parse_args()
    with Client(flags.server) as client, client.stream(motion=UNITS) as stream:
        began = time.monotonic()
        for chunk in in_chunks(imu_messages(flags.bag, flags.topic)):
            summary = stream.send(motion=as_motion(chunk))["summary"]
            print(f"{summary['duration_s']:8.2f} s  MSI {summary['msi_percent']:.3f} %", flush=True)
            if flags.speed > 0:
                time.sleep(max(0, began + summary["duration_s"] / flags.speed - time.monotonic()))
        last = stream.close()
    for warning in last["warnings"]:
        print("Warning:", warning["message"])
    summary = last["summary"]
    print(
        f"After {summary['duration_s']:g} s the dose is {summary['dose_nat_s']:.2f} nat s, "
        f"and the MSI {summary['msi_percent']:.3f} %."
    )


if __name__ == "__main__":
    try:
        main()
    except (SacculeError, AnyReaderError, OSError, ValueError) as error:
        raise SystemExit(str(error)) from None
