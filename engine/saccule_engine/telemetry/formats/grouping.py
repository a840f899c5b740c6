"""Which of many files belong to one ride."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats import archives
from saccule_engine.telemetry.formats.file import Budget, File
from saccule_engine.telemetry.formats.vehicles import kitti

_SENSOR_WORDS = re.compile(
    r"(linear|total|user|raw)?[ _-]?(accel(eration|erometer)?|acc(?![a-z])|gyro(scope)?"
    r"|gyr(?![a-z]))([ _-]?uncalibrated)?([ _-](t|values?)(?![a-z]))?"
    r"|^(gravity|magnetometer\w*|orientation|location\w*|metadata|annotation|barometer|compass)$"
)


def rides_in(files: Sequence[File], budget: Budget) -> list[tuple[str, list[File]]]:
    """Each ride's name and files. A zip may hold one ride or many."""
    rides, loose = [], []
    for file in files:
        inside = _grouped(_members(file, budget))
        if len(inside) > 1:
            rides += [(f"{file.name}/{n}" if len(files) > 1 else n, its) for n, its in inside]
        elif inside:
            rides.append((file.name if len(files) > 1 else inside[0][0], [file]))
        else:
            loose.append(file)
    return _grouped(loose) + rides


def _members(file: File, budget: Budget) -> list[File]:
    content = file.content
    if not archives.is_zip(content) or archives.is_workbook(content) or file.name.endswith(".npz"):
        return []
    try:
        return [each for each in archives.unzip(file, budget) if not each.name.endswith(".md")]
    except InputError as error:
        if error.code == "too_large":
            raise
        return []  # it goes to a worker as it is, and fails alone there


def _grouped(files: Sequence[File]) -> list[tuple[str, list[File]]]:
    rides = rides_among([file.name for file in files])
    return [(name, [files[place] for place in places]) for name, places in rides.items()]


def rides_among(paths: Sequence[str]) -> dict[str, list[int]]:
    """Each ride's name, with the places of its files.

    Files in one folder are one ride if their names differ only in the sensor, or if the folder is
    a ROS 2 bag, a KITTI drive or a phone app's export.
    """
    parsed = [PurePosixPath(path.replace("\\", "/")) for path in paths]
    wholes = _folders_of_one_ride(parsed)
    groups: dict[tuple[PurePosixPath, str], list[int]] = defaultdict(list)
    drives = kitti.drives(parsed)
    in_drives = {place for places in drives.values() for place in places}
    for place, path in enumerate(parsed):
        is_note = _is_phyphox_note(path) or (drives and kitti.is_note(path))
        if is_note or place in in_drives or (len(paths) > 1 and _is_no_recording(path)):
            continue
        rest = re.sub(r"[\W_]", "", _SENSOR_WORDS.sub("", _stem(path)))
        groups[path.parent, "" if path.parent in wholes else rest].append(place)
    rides = {str(folder / "oxts.csv"): places for folder, places in drives.items()}
    for (folder, _), places in groups.items():
        stems = [_stem(parsed[place]) for place in places]
        unnamed = [stem for stem in stems if not _SENSOR_WORDS.search(stem)]
        is_one = folder in wholes or (len(unnamed) <= 1 and len(set(stems)) == len(stems))
        for together in [places] if is_one else [[place] for place in places]:
            name = paths[together[0]] + (f" (+{len(together) - 1})" if len(together) > 1 else "")
            rides[name if name not in rides else f"{name} #{together[0] + 1}"] = together
    return rides


def is_export(files: Sequence[File]) -> bool:
    """Whether these are an app's unpacked export, with its notes and other sensors."""
    return bool(_folders_of_one_ride([PurePosixPath(file.name) for file in files]))


def _folders_of_one_ride(paths: list[PurePosixPath]) -> set[PurePosixPath]:
    def holding(name: str) -> set[PurePosixPath]:
        return {path.parent for path in paths if path.name == name}

    bags = {path.parent for path in paths if {".db3", ".mcap"} & set(path.suffixes)}
    phyphox = {path.parent.parent for path in paths if _is_phyphox_note(path)}
    sensor_logger = holding("Metadata.csv") & holding("Accelerometer.csv")
    kitti_poses = holding("poses.txt") & holding("times.txt")
    return kitti_poses | (bags & holding("metadata.yaml")) | phyphox | sensor_logger


def _is_no_recording(path: PurePosixPath) -> bool:
    """What a folder holds beside its recordings."""
    is_hidden = path.name.startswith(".") or "__MACOSX" in path.parts
    return is_hidden or path.suffix.lower() == ".md" or path.name in ("Thumbs.db", "desktop.ini")


def _is_phyphox_note(path: PurePosixPath) -> bool:
    return path.parent.name == "meta" and path.name in ("device.csv", "time.csv")


def _stem(path: PurePosixPath) -> str:
    return archives.PACKED_SUFFIX.sub("", path.name.lower()).rsplit(".", 1)[0]
