"""KITTI keeps a drive's samples in a file each, and its times in another. They are joined here."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.tables.table import ALTITUDE, LATITUDE, LONGITUDE, Stated

_ANGLES = ("roll", "pitch", "yaw")
OXTS = [
    LATITUDE,
    LONGITUDE,
    ALTITUDE,
    *(Stated(f"{angle} (rad)", f"euler_deg.{angle}", "rad") for angle in _ANGLES),
    *(Stated(name, None) for name in ("vn", "ve")),
    Stated("vf", "speed", "m/s"),
    *(Stated(name, None) for name in ("vl", "vu")),
    *(Stated(f"acceleration.{a} (m/s^2)", f"acceleration.{a}", "m/s^2") for a in "xyz"),
    *(Stated(name, None) for name in ("af", "al", "au")),
    *(Stated(f"angular_velocity.{a} (rad/s)", f"angular_velocity.{a}", "rad/s") for a in "xyz"),
    *(Stated(name, None) for name in ("wf", "wl", "wu", "pos_accuracy", "vel_accuracy")),
    *(Stated(name, None) for name in ("navstat", "numsats", "posmode", "velmode", "orimode")),
]
OXTS_NAMES = [column.name for column in OXTS]
_OTHER_SENSOR = re.compile(r"image_0[0-3]|velodyne(_points)?")
_NOTES = re.compile(r"dataformat\.txt|calib(_\w+_to_\w+)?\.txt|tracklet_labels\.xml")


def is_sample(path: PurePosixPath) -> bool:
    return bool(re.fullmatch(r"\d{10}\.txt", path.name)) and path.parent.name in ("data", "")


def is_other_sensor(path: PurePosixPath) -> bool:
    return any(_OTHER_SENSOR.fullmatch(folder) for folder in path.parts[:-1])


def is_note(path: PurePosixPath) -> bool:
    return is_other_sensor(path) or bool(_NOTES.fullmatch(path.name))


def drives(paths: Sequence[PurePosixPath]) -> dict[PurePosixPath, list[int]]:
    """Each drive's folder, with the places of its timestamps.txt and then of its samples."""
    samples: dict[PurePosixPath, list[int]] = defaultdict(list)
    for place, path in sorted(enumerate(paths), key=lambda pair: pair[1].name):
        if is_sample(path):
            samples[path.parent.parent].append(place)
    times = {path.parent: at for at, path in enumerate(paths) if path.name == "timestamps.txt"}
    return {
        f: [times[f], *its] for f, its in samples.items() if f in times and not is_note(f / "_")
    }


def joined(files: Sequence[File]) -> list[File]:
    """With one table for each raw drive, and for poses that have their times.txt."""
    paths = [PurePosixPath(file.name) for file in files]
    tables, used = [], set()
    for folder, places in drives(paths).items():
        tables.append(_drive(folder, files[places[0]], [files[place] for place in places[1:]]))
        used |= set(places)
    times = [at for at, path in enumerate(paths) if path.name == "times.txt"]
    poses = [at for at, file in enumerate(files) if times and _is_poses(file)]
    if len(times) == len(poses) == 1:
        rows = _side_by_side(files[times[0]], files[poses[0]].content.strip().splitlines())
        tables.append(File(files[poses[0]].name, b"\n".join(map(b" ".join, rows))))
        used |= {*times, *poses}
    used |= {at for at, path in enumerate(paths) if tables and is_note(path)}
    return tables + [file for at, file in enumerate(files) if at not in used]


def _is_poses(file: File) -> bool:
    return len(file.content[:1000].partition(b"\n")[0].split()) == 12


def _drive(folder: PurePosixPath, times: File, samples: list[File]) -> File:
    for sample in samples:
        if len(sample.content[:4096].split()) != len(OXTS_NAMES):
            raise InputError(
                "ragged",
                f"{quoted(sample.name)} is not a KITTI sample of {len(OXTS_NAMES)} numbers. "
                "Correct it, or remove it and its line of timestamps.txt.",
            )
    rows = _side_by_side(times, [b",".join(sample.content[:4096].split()) for sample in samples])
    header = ",".join(["time", *OXTS_NAMES]).encode()
    return File(str(folder / "oxts.csv"), b"\n".join([header, *map(b",".join, rows)]))


def _side_by_side(times: File, rows: list[bytes]) -> list[tuple[bytes, bytes]]:
    if (count := times.content.strip().count(b"\n") + 1) != len(rows):
        raise InputError(
            "ragged",
            f"{quoted(times.name)} has {count:,} times, but there are {len(rows):,} samples. "
            "Send the whole drive.",
        )
    return list(zip(map(bytes.strip, times.content.strip().split(b"\n")), rows, strict=True))
