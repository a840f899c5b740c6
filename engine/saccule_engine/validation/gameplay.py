"""Run synthetic scenes and recorded play through the spikes, beside the published VR results."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from saccule_engine.core.arrays import Floats
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source
from saccule_engine.validation import scenes
from saccule_engine.validation.figures import Figure, Kind
from saccule_engine.validation.rides import Arrays, along, clock, posed, result_of, ride_of, sine

_SHORT_S = 300
_PLAYED = {
    "standing": "standing and looking about",
    "smooth_turns": "walking, with smooth turns",
    "snap_turns": "walking, with snap turns",
    "eased_snap_turns": "walking, with eased snap turns",
}
_POSE_ROLES = [f"position.{axis}" for axis in "xyz"] + [f"orientation.{axis}" for axis in "xyzw"]
_HEADERLESS = {"time": 0} | {role: 9 + at for at, role in enumerate(_POSE_ROLES)}
HEADSETS: dict[str, tuple[str, dict[str, Any]]] = {
    "quest_2": (
        "vr_unity_quest2_headerless.txt",
        {"frame": "unity", "columns": _HEADERLESS, "time_unit": "ticks"},
    ),
    "quest_pro": ("vr_openxr_questpro_per_eye.csv", {"frame": "openxr"}),
}


def made_up_scenes() -> Iterator[Figure]:
    for figures in (_sessions, _in_a_room, _turning, _comfort_settings):
        yield from figures()


def _sessions() -> Iterator[Figure]:
    speeds: dict[float, Kind] = {scenes.WALKING_M_S: "fit", 3: "assumption", 10: "assumption"}
    for speed, kind in speeds.items():
        found = _fms_mean(scenes.steady(60 * scenes.WALKING_MINUTES, speed))
        what = f"fms_mean over {scenes.WALKING_MINUTES} min of straight travel at {speed:g} m/s"
        yield Figure(f"travel_{speed:g}", what, found, kind)
    game = scenes.steady(60 * scenes.TYPICAL_MINUTES, scenes.GAME_M_S, scenes.GAME_DEG_S)
    result = result_of(ride_of(None, game))
    early, late = (result["windows"]["fms"][60 * at - 1] for at in scenes.GROWTH_MINUTES)
    summary = result["summary"]
    yield Figure("game_growth", "A steady game: FMS at 15 min over 3 min", late / early, "fit")
    yield Figure("game_nausea", "  nausea after 30 min, %", summary["nausea_percent"], "fit")
    yield Figure("game_vomiting", "  vomiting after 30 min, %", summary["msi_percent"], "fit")
    in_an_hour = summary["outlook"]["nausea_percent_60_min"]
    yield Figure("game_nausea_60", "  nausea after 60 min, %", in_an_hour, "fit")

    time_s = clock(1200)
    spun = Rotation.from_rotvec(along("z", np.radians(72) * time_s))
    tilted = posed(
        time_s, along("x", 0 * time_s), Rotation.from_euler("y", 18, degrees=True) * spun
    )
    what = "Nausea after 20 min of a scene that turns at 72 deg/s, 18 degrees off vertical, %"
    yield Figure("tilted_spin", what, _summary(None, tilted)["nausea_percent"], "not fitted")


def _in_a_room() -> Iterator[Figure]:
    time_s = clock(1200)
    prompt, late = (
        _summary(scenes.walking(time_s), scenes.walking(time_s - lag_s)) for lag_s in (0, 0.15)
    )
    what = "20 min of walking about a room: nausea, %"
    yield Figure("walking", what, prompt["nausea_percent"], "assumption")
    added = late["vr"]["fms_mean"] - prompt["vr"]["fms_mean"]
    yield Figure("walking_late", "  what 150 ms of lag adds to fms_mean", added, "not fitted")


def _turning() -> Iterator[Figure]:
    time_s = clock(_SHORT_S)
    still, yaw = np.zeros((len(time_s), 3)), np.radians(time_s)

    def fms_mean(position: Floats, turn: Floats) -> float:
        return _fms_mean(posed(time_s, position, Rotation.from_rotvec(turn)))

    for rate in (0, 15, 30, 60, 72, 288):
        what = f"fms_mean over 5 min: steady yaw at {rate} deg/s"
        yield Figure(f"yaw_{rate}", what, fms_mean(still, along("z", rate * yaw)), "assumption")
    found = fms_mean(still, along("z", np.radians(30) * np.floor(time_s)))
    yield Figure("snap_turns", "  a snap turn of 30 degrees each second", found, "assumption")
    swing = np.radians(60) * np.arcsin(sine(time_s, 1 / 8, 1.0)) / (np.pi / 2)  # at 30 deg/s
    for name, axis in {"roll": "x", "pitch": "y", "yaw": "z"}.items():
        found = fms_mean(still, along(axis, swing))
        yield Figure(f"swing_{name}", f"  a swing of 60 degrees in {name}", found, "not fitted")
    found = fms_mean(still, along("y", 60 * yaw))
    yield Figure("pitch", "  steady pitch at 60 deg/s", found, "not fitted")
    found = fms_mean(still, Rotation.from_euler("YX", np.outer(60 * yaw, [1, 1])).as_rotvec())
    yield Figure("pitch_and_roll", "  the same with roll", found, "not fitted")
    rates_hz = [0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1.6]
    scores = [
        fms_mean(along("x", sine(time_s, hz, 2 / (2 * np.pi * hz))), still) for hz in rates_hz
    ]
    what = "Seen fore-aft motion of one peak speed is worst at, Hz"
    yield Figure("worst_hz", what, rates_hz[int(np.argmax(scores))], "not fitted")


def _comfort_settings() -> Iterator[Figure]:
    time_s = np.arange(90 * scenes.FRAMES_HZ) / scenes.FRAMES_HZ
    head = scenes.looking_about(time_s)

    def played(yaw_rad: Floats) -> Any:
        return _summary(posed(time_s, *head), scenes.rig_and_head(time_s, yaw_rad, 3.0, head))["vr"]

    smooth = played(scenes.stick_turns(time_s))
    what = "fms_mean over 90 s of a player who walks and looks about: smooth turns"
    yield Figure("player_smooth", what, smooth["fms_mean"], "not fitted")
    yield Figure(
        "player_lag_ms", "  its lag_ms, where there is none", smooth["lag_ms"], "not fitted"
    )
    for eased_ms in (0, 150):
        found = played(scenes.snap_turns(time_s, eased_ms / 1000))["fms_mean"]
        what = f"  snap turns that take {eased_ms} ms"
        yield Figure(f"player_snaps_{eased_ms}", what, found, "assumption")


def recordings(folder: Path) -> Iterator[Figure]:
    """Logs that have the head in them, with and without its own. Absent ones are left out."""
    head = folder / "gameplay/head.csv"
    for name, what in _PLAYED.items():
        camera = folder / f"gameplay/camera_{name}.csv"
        if head.exists() and camera.exists():
            found = _fms_of(head, camera, frame="godot")
            yield Figure(f"godot_{name}", f"fms_mean in Godot: {what}", found, "not fitted")
            found = _fms_of(None, camera, frame="godot", includes_head=True)
            yield Figure(
                f"godot_{name}_alone", "  from the camera's log alone", found, "assumption"
            )
    for name, (file_name, declared) in HEADSETS.items():
        if (folder / file_name).exists():
            found = _fms_of(None, folder / file_name, includes_head=True, **declared)
            what = f"fms_mean of a person who looks about in a {name.replace('_', ' ').title()}"
            yield Figure(name, what, found, "assumption")


def result_of_files(head: Path | None, camera: Path, **declared: Any) -> dict[str, Any]:
    own, seen = ([File(at.name, at.read_bytes())] if at else [] for at in (head, camera))
    virtual = Source(DeclaredForFiles(**declared), seen)
    ride = Source(DeclaredForFiles(frame=declared["frame"]), own, virtual=virtual).read(Limits())
    return result_of(ride)


def _fms_of(head: Path | None, camera: Path, **declared: Any) -> float:
    return float(result_of_files(head, camera, **declared)["summary"]["vr"]["fms_mean"])


def _summary(head: Arrays | None, camera: Arrays) -> Any:
    return result_of(ride_of(head, camera))["summary"]


def _fms_mean(camera: Arrays) -> float:
    return float(_summary(None, camera)["vr"]["fms_mean"])
