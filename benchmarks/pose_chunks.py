"""What a second of VR poses costs a stream, against a second of IMU samples, over HTTP."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial

import httpx
import numpy as np

from benchmarks import rides
from benchmarks.server import JSON, serving
from benchmarks.timing import Row, seconds

_CHUNKS, _IMU_HZ, _POSES_HZ = 300, 100, 90
_PATH = {"frame": "unity", "position_unit": "m"}

Chunks = Callable[[int], dict[str, object]]


def rows() -> Iterator[Row]:
    imu = np.split(rides.imu(_CHUNKS, _IMU_HZ), _CHUNKS, axis=1)
    kinds: dict[str, tuple[dict[str, object], Chunks]] = {
        "IMU": (
            {"motion": {"sample_rate_hz": _IMU_HZ, **rides.DECLARED}},
            lambda n: {"motion": rides.samples(imu[n])},
        ),
        "the camera's": ({"virtual_motion": _PATH}, lambda n: {"virtual_motion": _poses(n, 3)}),
        "the head's and the camera's": (
            {"motion": _PATH, "virtual_motion": _PATH},
            lambda n: {"motion": _poses(n, 0.1), "virtual_motion": _poses(n, 3)},
        ),
    }
    with serving() as server:
        http = server.http
        urls = [http.post("/v1/streams", json=o).headers["location"] for o, _ in kinds.values()]
        turns = [
            [
                seconds(partial(_put, http, f"{url}/chunks/{n}", rides.as_json(chunks(n))))
                for url, (_, chunks) in zip(urls, kinds.values(), strict=True)
            ]
            for n in range(_CHUNKS)
        ]
    imu_ms, *poses_ms = (1e3 * statistics.median(each) for each in zip(*turns, strict=True))
    for whose, ms in zip(list(kinds)[1:], poses_ms, strict=True):
        measured = f"{ms:.1f} ms; {ms / imu_ms:.2f} x a chunk of IMU samples at {_IMU_HZ} Hz"
        yield Row(f"A 1 s chunk of {whose} poses at {_POSES_HZ} Hz, median", measured)


def _put(http: httpx.Client, url: str, body: bytes) -> None:
    http.put(url, content=body, headers=JSON).raise_for_status()


def _poses(second: int, reach_m: float) -> dict[str, object]:
    """Walking about and looking around."""
    time_s = second + np.arange(_POSES_HZ) / _POSES_HZ
    x, y, z, yaw, pitch = np.sin(np.outer([0.5, 9, 0.3, 0.7, 1.1], time_s))
    position = np.round([reach_m * x, 1.6 + 0.01 * y, reach_m * z], 5)
    (cos_yaw, cos_pitch), (sin_yaw, sin_pitch) = (f([yaw / 2, pitch / 9]) for f in (np.cos, np.sin))
    turn = [cos_yaw * cos_pitch, cos_yaw * sin_pitch, sin_yaw * cos_pitch, -sin_yaw * sin_pitch]
    return {
        "time_s": time_s.round(5),
        "position": dict(zip("xyz", position, strict=True)),
        "orientation": dict(zip("wxyz", np.round(turn, 5), strict=True)),
    }
