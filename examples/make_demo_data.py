"""Write the synthetic files that the guides in docs/guides/ use. None of them is a recording.

python examples/make_demo_data.py demo
"""

import argparse
import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

Floats = NDArray[np.float64]
METRES_PER_DEGREE = 111_320
POSE_HEADER = "time_s,pos_x (m),pos_y (m),pos_z (m),qx,qy,qz,qw"
random = np.random.default_rng(0)


def waves(at: Floats, rms: float, frequency: float) -> Floats:
    """Return a random sum of sines near one frequency."""
    phases = np.outer(at, random.uniform(0.6, 1.4, 8) * frequency) + random.uniform(0, 1, 8)
    return rms / 2 * np.sin(2 * np.pi * phases).sum(axis=1)


def write_table(path: Path, header: str, *columns: Floats) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(path, np.column_stack(columns), "%.5f", ",", header=header, comments="")


def write_drives(folder: Path) -> None:
    """Two controllers drive the same five roads. The second varies its speed less."""
    time_s = np.arange(0, 240, 0.1)
    for road in range(1, 6):
        surge, along = waves(time_s, 1, 0.06), np.arange(4000.0)
        bends = waves(along, 0.3, 1 / 400)
        for name, surge_m_s in (("before", 2.0), ("after", 1.2)):
            speed = np.maximum(12 + surge_m_s * surge, 0)
            yaw = np.interp(np.cumsum(speed) * 0.1, along, bends)
            x, y = (np.cumsum(speed * part(yaw)) * 0.1 for part in (np.cos, np.sin))
            header = "time_s,pos_x (m),pos_y (m),yaw (rad)"
            write_table(folder / name / f"road{road}.csv", header, time_s, x, y, yaw)


def write_road(path: Path) -> None:
    """Write 4 km of a winding road, with no times."""
    yaw = waves(np.arange(0.0, 4000, 10), 0.5, 1 / 400)
    east, north = (np.cumsum(10 * part(yaw)) / METRES_PER_DEGREE for part in (np.cos, np.sin))
    points = np.column_stack([11 + east / np.cos(np.radians(47)), 47 + north]).round(7)
    path.write_text(json.dumps({"type": "LineString", "coordinates": points.tolist()}))


def write_plays(folder: Path) -> None:
    """A player walks a level three times with smooth turns, and with snap turns. Unity's axes."""
    time_s = np.arange(0, 90, 1 / 30)
    zero = np.zeros_like(time_s)
    for play in range(1, 4):
        stick = waves(time_s, 1, 0.1)
        smooth_deg = np.cumsum(np.where(abs(stick) > 0.7, 90 * np.sign(stick), 0)) / 30
        look_deg = np.column_stack([waves(time_s, 20, 0.15), waves(time_s, 6, 0.2)])
        head = Rotation.from_euler("YX", look_deg, degrees=True)
        head_m = np.column_stack([waves(time_s, 0.02, 0.2), zero + 1.7, waves(time_s, 0.02, 0.2)])
        for name, yaw_deg in (("smooth", smooth_deg), ("snap", 30 * np.round(smooth_deg / 30))):
            rig = Rotation.from_euler("Y", yaw_deg[:, None], degrees=True)
            camera_m = np.cumsum(rig.apply([0, 0, 2 / 30]), axis=0) + rig.apply(head_m)
            poses = {"head": (head_m, head), "camera": (camera_m, rig * head)}
            for log, (position, rotation) in poses.items():
                path = folder / name / f"play{play}_{log}.csv"
                write_table(path, POSE_HEADER, time_s, position, rotation.as_quat())


def write_trial(folder: Path) -> None:
    """Twelve made-up people rate one drive in two seats. The soft seat is less sickening."""
    time_s = np.arange(0, 901, 0.1)
    force = waves(time_s, 0.9, 0.2), waves(time_s, 0.7, 0.15), 9.81 + waves(time_s, 0.1, 1)
    header = "time_s,accel_x (m/s^2),accel_y (m/s^2),accel_z (m/s^2)"
    write_table(folder / "drive.csv", header, time_s, *force)
    sessions, ratings = ["session,person,file,condition"], ["session,time_s,misc"]
    for person, susceptibility in enumerate(random.lognormal(-0.7, 0.8, 12), 1):
        for seat, factor in (("standard", 1), ("soft", 0.5)):
            sessions.append(f"p{person}-{seat},p{person},drive.csv,{seat}")
            for minute in range(1, 16):
                felt = 6 * (susceptibility * factor * minute / 20) ** 0.6
                misc = round(np.clip(felt + random.normal(0, 0.4), 0, 10))
                ratings.append(f"p{person}-{seat},{60 * minute},{misc}")
                if misc >= 6:  # people stop at the first nausea
                    break
    (folder / "sessions.csv").write_text("\n".join(sessions) + "\n")
    (folder / "ratings.csv").write_text("\n".join(ratings) + "\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    write_drives(folder)
    write_road(folder / "road.geojson")
    write_plays(folder)
    write_trial(folder / "trial")
