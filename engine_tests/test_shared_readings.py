"""Every shared file keeps its reading, and those that were once misread give the right values."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

from engine_tests import tables
from engine_tests.rides import result_of, shared
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import Declared, DeclaredForFiles
from saccule_engine.telemetry.source import Source

# After a deliberate change, rewrite it with `RECORD_READINGS=1 pytest THIS_FILE`.
HELD = Path(__file__).with_name("shared_readings.json")
TOGETHER = ("train_phyphox_*", "car_android_*", "car_comma2k19/*")

MISREAD = {  # MSDV, vertical and horizontal, from the folder's README
    "ship_heave_speed_yaw_rate.csv": (5.3, 0),
    "ship_heave_roll_pitch.csv": (7.67, 3.82),
    "lateral_accel_with_speed.csv": (0, 9.79),
    "lateral_accel_with_speed_straight.csv": (0, 6.86),
    "nuscenes_zoe_veh_info.json": (0, 4.31),
    "obd_1hz_vibration.csv": (0, 18.04),
    "bag_autoware_accel_and_odom.zip": (0, 34.7),
    "bag_gps_fix_and_vel.zip": (0, 24.2),
    "bag_bank_ned.zip": (1.2, 0.71),
    "bag_bank_enu.zip": (1.2, 0.71),
    "car_quaternion_xyzw_list.json": (0, 6.46),
    "waymo_heading_unwrapped_speed.csv": (0, 9.79),
    "ndt_jitter_parked_named.csv": (0, 0),
    "ndt_jitter_calm_drive.csv": (0, 0.28),
    "calm_localiser_jumps.csv": (0, 0.28),
    "calm_clean.csv": (0, 0.28),
    "headerless_time_last.csv": (0.66, 6.02),
    "ngsim_feet.csv": (0, 6.86),
    "base_link_names.csv": (0, 7.6),
    "stops_with_blank_course.nmea": (0, 23.4),
    "carla_velocity_only.csv": (0, 9.79),
    "titles_no_header.dat": (0, 9.79),
    "name_cell_header.csv": (0, 9.79),
    "date_space_time.pos": (0, 9.79),
    "last_row_zeros.csv": (0, 9.79),
}
CAMERAS = {
    "vr_rotation_list.json": "unity",
    "vr_forward_vector.csv": "unity",
    "vr_rot_w_empty.csv": "unity",
    "vr_head_and_hands.csv": "unity",
    "vr_openvr_matrix.csv": "openxr",
    "vr_webxr_matrix.json": "openxr",
}


def files(pattern):
    return [(path.name, path.read_bytes()) for path in sorted(shared("telemetry").glob(pattern))]


def msdv(ride):
    x, y, z = result_of(ride)["summary"]["msdv"].values()
    return z, np.hypot(x, y)


def test_every_misread_file_is_tested():
    others = {"two_objects_idx.csv", "px4_sensor_combined.csv", "vr_clean.csv"}
    assert {name for name, _ in files("misread/*")} == {*MISREAD, *CAMERAS, *others}


@pytest.mark.parametrize("name", MISREAD)
def test_a_misread_file_is_right_with_no_options(name):
    found = msdv(tables.read(*files(f"misread/{name}")))
    assert found == pytest.approx(MISREAD[name], rel=0.2, abs=0.1)


def test_two_objects_are_a_question_with_a_choice_for_each():
    content = files("misread/two_objects_idx.csv")
    with pytest.raises(InputError) as asked:
        tables.read(*content)
    found = [msdv(tables.read(*content, **each["motion"]))[1] for each in asked.value.choices]
    assert sorted(found) == pytest.approx([0, 9.79], rel=0.2, abs=0.1)


def test_px4s_gyroscope_is_used():
    assert tables.read(*files("misread/px4*")).reading.input.gyroscope == "used"


def mean_fms(name, frame):
    camera = Source(DeclaredForFiles(frame=frame), tables.as_files(files(f"misread/{name}")))
    result = result_of(Source(Declared(), virtual=camera).read(Limits()))
    return np.mean(result["windows"]["fms"])


@pytest.mark.parametrize("name", CAMERAS)
def test_a_camera_keeps_its_rotation(name):
    expected = mean_fms("vr_clean.csv", "unity")
    assert mean_fms(name, CAMERAS[name]) == pytest.approx(expected, rel=0.05)


def reading_of(pattern):
    """Sizes in place of a hash, since the last bits of a sum depend on the processor."""
    try:
        ride = tables.read(*files(pattern))
    except InputError as error:
        return {"error": error.code}
    taken, values = ride.reading.input, np.float64(ride.motion.values[:, :6])
    units = (taken.acceleration_unit, taken.position_unit, taken.speed_unit)
    late = values[len(values) // 2 :]  # so that a change of sign or of order shows too
    return {
        "read_as": " ".join(filter(None, (taken.frame, *units, taken.angular_velocity_unit))),
        "doubts": sorted({each.code for each in ride.reading.warnings if each.is_doubt}),
        "sizes": [float(f"{size:.5g}") for size in (*values.std(axis=0), *late.mean(axis=0))],
    }


def test_every_shared_file_keeps_its_reading():
    folder = shared("telemetry")
    if os.environ.get("RECORD_READINGS"):
        paths = (p for p in sorted(folder.rglob("*.*")) if p.suffix not in (".md", ".npy"))
        patterns = [*(path.relative_to(folder).as_posix() for path in paths), *TOGETHER]
        lines = (f"{json.dumps(each)}: {json.dumps(reading_of(each))}" for each in patterns)
        HELD.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    for pattern, held in json.loads(HELD.read_text()).items():
        if "sizes" in held:
            held["sizes"] = pytest.approx(held["sizes"], rel=1e-3, abs=1e-4)
        assert reading_of(pattern) == held, pattern
