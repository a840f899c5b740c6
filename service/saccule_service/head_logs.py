"""Which files are a VR camera's path and the log of the head that wore it."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_CAMERA, _HEAD = {"camera", "cam"}, {"head", "headset", "hmd"}


def head_logs(names: Sequence[str]) -> dict[str, str]:
    """Return the head log's name for each camera that has one in its folder.

    `level1_camera.csv` goes with `level1_head.csv`, or failing that with a plain `head.csv`.
    """
    cameras, heads = {}, {}
    for name in names:
        path = PurePosixPath(name.replace("\\", "/"))
        words = [word.lower() for word in _WORD.findall(path.name.partition(".")[0])]
        rest = tuple(word for word in words if word not in _CAMERA | _HEAD)
        if _CAMERA.intersection(words):
            if not _HEAD.intersection(words):
                cameras[name] = path.parent, rest
        elif _HEAD.intersection(words):
            heads[path.parent, rest] = name
    return {
        name: head
        for name, (folder, rest) in cameras.items()
        if (head := heads.get((folder, rest)) or heads.get((folder, ())))
    }
