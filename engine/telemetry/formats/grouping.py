"""Which of many files belong to one ride."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

_SENSOR_WORDS = re.compile(
    r"(linear|total|user|raw)?[ _-]?(accel(eration|erometer)?|acc(?![a-z])|gyro(scope)?"
    r"|gyr(?![a-z]))([ _-]?uncalibrated)?([ _-](t|values?)(?![a-z]))?"
    r"|^(gravity|magnetometer\w*|orientation|location\w*|metadata|annotation|barometer|compass)$"
)


def rides_among(paths: Sequence[str]) -> dict[str, list[int]]:
    """Each ride's name, with the places of its files.

    Files in one folder are one ride if their names differ only in the sensor, or if the folder is
    a ROS 2 bag.
    """
    parsed = [PurePosixPath(path.replace("\\", "/")) for path in paths]
    bags = {path.parent for path in parsed if path.suffix in (".db3", ".mcap")}
    bags &= {path.parent for path in parsed if path.name == "metadata.yaml"}
    groups: dict[tuple[PurePosixPath, str], list[int]] = defaultdict(list)
    for place, path in enumerate(parsed):
        if path.parent.name == "meta" and path.name in ("device.csv", "time.csv"):
            continue  # phyphox's notes on an export
        rest = re.sub(r"[\W_]", "", _SENSOR_WORDS.sub("", _stem(path)))
        groups[path.parent, "" if path.parent in bags else rest].append(place)
    rides: dict[str, list[int]] = {}
    for (folder, _), places in groups.items():
        stems = [_stem(parsed[place]) for place in places]
        unnamed = [stem for stem in stems if not _SENSOR_WORDS.search(stem)]
        is_one = folder in bags or (len(unnamed) <= 1 and len(set(stems)) == len(stems))
        for together in [places] if is_one else [[place] for place in places]:
            name = paths[together[0]] + (f" (+{len(together) - 1})" if len(together) > 1 else "")
            rides[name if name not in rides else f"{name} #{together[0] + 1}"] = together
    return rides


def _stem(path: PurePosixPath) -> str:
    return path.name.lower().removesuffix(".gz").rsplit(".", 1)[0]
