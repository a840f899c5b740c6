"""`saccule predict`."""

import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import orjson

from saccule_engine.comparison.compare import compare_items
from saccule_engine.core.errors import InputError
from saccule_engine.results import geojson
from saccule_service.commands.comparison_display import show_ranking
from saccule_service.commands.display import printable, show_result
from saccule_service.commands.flags import fail
from saccule_service.commands.rider_flags import save_profile
from saccule_service.commands.runs import Result, Run, print_json, shorten_names


def run(flags: Mapping[str, Any]) -> None:
    work = Run("predict", flags)
    paths = [Path(path) for path in flags["files"]]
    path_map = _PathMap(Path(flags["geojson"])) if flags.get("geojson") else None

    def show(name: str, result: Result) -> None:
        if flags["as_json"]:
            print_json(result)
        else:
            show_result(name, result)
        if flags["save_profile"]:
            save_profile(Path(flags["save_profile"]), result["summary"]["rider_profile"])
        if path_map:
            path_map.add(name, result)

    rides = work.find_rides(paths)
    if len(rides) > 1 or len(flags.get("style") or ()) > 1:
        work.refuse_flags_for_one_ride()
    try:
        work.predict(rides, show)
    finally:  # the rides that finished are kept, whatever stopped the rest
        shorten_names(work.items)
        is_many = sum("result" in item for item in work.items) > 1
        comparison = compare_items(work.items) if is_many else None
        try:
            if comparison and not flags["as_json"]:
                show_ranking(comparison, work.items)
        finally:  # also if the output's pipe has closed
            work.write_report(comparison)
            if path_map:
                path_map.write()
    work.finish([])
    if path_map and not path_map.is_whole:
        raise SystemExit(1)


class _PathMap:
    """--geojson: one FeatureCollection, in which each feature names its `ride`."""

    def __init__(self, path: Path) -> None:
        if path.suffix.lower() != ".geojson":  # a slip must not overwrite a recording
            fail("--geojson names the file to write, such as ride.geojson.", 2)
        if path.exists() and not _is_ours(path):
            fail(printable(f"Saccule did not write {path}. Give --geojson another name."), 2)
        try:
            tempfile.TemporaryFile(dir=path.parent).close()
        except OSError as error:
            fail(printable(f"Cannot write {path}: {error.strerror}. Choose another folder."), 2)
        self._path = path
        self._rides: list[dict[str, Any]] = []
        self.is_whole = True

    def add(self, name: str, result: Result) -> None:
        try:
            self._rides.append({"name": name, "features": geojson.features(result)})
        except InputError as error:
            print(printable(f"saccule: {name}: --geojson: {error}"), file=sys.stderr)
            self.is_whole = False

    def write(self) -> None:
        if not self._rides:
            return
        shorten_names(self._rides)
        features = [
            feature | {"properties": {"ride": ride["name"], **feature["properties"]}}
            for ride in self._rides
            for feature in ride["features"]
        ]
        try:
            self._path.write_bytes(
                orjson.dumps({"type": "FeatureCollection", "features": features})
            )
        except OSError as error:
            fail(printable(f"Cannot write {self._path}: {error.strerror}."))
        print(printable(f"The path is in {self._path}."), file=sys.stderr)


def _is_ours(path: Path) -> bool:
    """A road may be a .geojson file too, and is not to be overwritten."""
    try:
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError:
        return False
    return not head or b'"conflict_nats"' in head
