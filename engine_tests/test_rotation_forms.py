"""One synthetic camera, with its rotation in each form that games and headsets log."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from engine_tests.drives import wander
from engine_tests.logs import TIME_S, YAW, ZERO, X, Y, doubts, in_turns, log, unused
from engine_tests.tables import read, saved

T = TIME_S
PLACE = np.stack([X / 5, ZERO + 1.6, Y / 5])
ANGLES = np.stack([T / 3 - YAW, wander(T, 3, 0.15), ZERO], 1)  # yaw, pitch and roll; two turns
TURNS = Rotation.from_euler("YXZ", ANGLES)
XYZW, MATRIX = TURNS.as_quat().T, TURNS.as_matrix()
POSES = np.concatenate(
    [np.concatenate([MATRIX, PLACE.T[:, :, None]], 2), np.tile([[[0, 0, 0, 1]]], (len(T), 1, 1))], 1
)
HAND = [PLACE + 0.2 * np.sin(T), np.sin(T / 2), 0, 0, np.cos(T / 2)]
HEAD = "t,pos_x,pos_y,pos_z"


def names(stem, endings):
    return ",".join(f"{stem}{ending}" for ending in endings)


def records(**columns):
    return json.dumps(
        [{"t": T[n]} | {k: v[n].tolist() for k, v in columns.items()} for n in range(len(T))]
    )


def assert_is_the_camera(ride, frame="unity"):
    plain = read(log(f"{HEAD},{names('rot_', 'xyzw')}", T, PLACE, XYZW), frame=frame)
    assert np.abs(plain.motion.values[:, 3:6]).mean() > 0.1
    np.testing.assert_allclose(ride.motion.values[:, :6], plain.motion.values[:, :6], atol=0.03)
    assert not doubts(ride)


FORMS = {
    "a list with w last": records(position=PLACE.T, rotation=XYZW.T),
    "a list with w first": records(position=PLACE.T, rotation=np.roll(XYZW.T, 1, axis=1)),
    "numbered from 1": log(f"{HEAD},{names('q', '1234')}", T, PLACE, XYZW),
    "under other letters": log(f"{HEAD},{names('o', 'xyzw')}", T, PLACE, XYZW),
    "a blank w": log(f"{HEAD},{names('rot_', 'xyzw')}", T, PLACE, XYZW[:3], ""),
    "no w": log(f"{HEAD},{names('rot_', 'xyz')}", T, PLACE, XYZW[:3]),
    "no w, which was kept positive": log(
        f"{HEAD},{names('q', 'xyz')}", T, PLACE, XYZW[:3] * np.sign(XYZW[3])
    ),
    "a list of Euler angles": records(pos=PLACE.T, rot=np.degrees(ANGLES[:, [1, 0, 2]])),
    "rx, ry and rz": log(f"{HEAD},rx,ry,rz", T, PLACE, np.degrees(ANGLES.T[[1, 0, 2]])),
    "radians that wrap": log(
        f"{HEAD},yaw,pitch,roll", T, PLACE, (ANGLES.T + np.pi) % (2 * np.pi) - np.pi
    ),
    "a forward vector": log(
        f"{HEAD},{names('forward_', 'xyz')},{names('gaze_dir_', 'xyz')}",
        T,
        PLACE,
        MATRIX[:, :, 2].T,
        1,
        0,
        0,
    ),
    "forward and up": log(
        f"{HEAD},{names('f_', 'xyz')},{names('up_', 'xyz')}",
        T,
        PLACE,
        MATRIX[:, :, 2].T,
        MATRIX[:, :, 1].T,
    ),
    "a 3 x 3 matrix": log(f"{HEAD},{names('r', range(9))}", T, PLACE, MATRIX.reshape(-1, 9).T),
    "OpenVR's 3 x 4": log(
        "t," + names("m", (f"{r}{c}" for r in "012" for c in "0123")),
        T,
        POSES[:, :3].reshape(-1, 12).T,
    ),
    "WebXR's columns": records(matrix=POSES.mT.reshape(-1, 16)),
    "nested rows": records(transform=POSES),
    "an array of matrices": ("a.npz", saved(np.savez, t=T, pose=POSES)),
    "beside a hand's quaternion": log(
        f"t,{names('HeadPos', 'XYZ')},{names('HeadRot', 'XYZ')},"
        f"{names('RHandPos', 'XYZ')},{names('RHandQuat', 'XYZW')}",
        T,
        PLACE,
        np.degrees(ANGLES.T[[1, 0, 2]]),
        *HAND,
    ),
    "in turns with the hands": in_turns(
        "t,device,x,y,z,qx,qy,qz,qw", [T, "LeftHand", *HAND], [T, "Head", PLACE, XYZW]
    ),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_same_camera(name):
    assert_is_the_camera(read(FORMS[name], frame="unity"))


def test_openxrs_forward_vector_is_minus_z():
    content = log(f"{HEAD},{names('forward_', 'xyz')}", T, PLACE, -MATRIX[:, :, 2].T)
    assert_is_the_camera(read(content, frame="openxr"), "openxr")
    assert_is_the_camera(read(content), "openxr")


@pytest.mark.parametrize(
    "name", ["a list with w last", "a blank w", "a forward vector", "WebXR's columns"]
)
def test_the_columns_that_are_reported_can_be_sent_again(name):
    columns = read(FORMS[name], frame="unity").reading.input.columns
    assert_is_the_camera(read(FORMS[name], frame="unity", columns=columns))


def test_naming_a_bodys_position_keeps_that_bodys_rotation():
    header = ",".join(
        f"{names(f'{body}_pos_', 'xyz')},{names(f'{body}_rot_', 'xyzw')}" for body in "ab"
    )
    content = log(f"t,{header}", T, *HAND, PLACE, XYZW)
    ride = read(content, frame="unity", columns={f"position.{a}": f"b_pos_{a}" for a in "xyz"})
    assert_is_the_camera(ride)
    assert [name[:7] for name in unused(ride)] == ["a_pos_x", "a_rot_w"]


def test_a_head_that_stays_in_its_rig_is_doubted_if_the_rig_travels():
    header = f"t,{names('RigPos', 'XYZ')},{names('HeadPos', 'XYZ')}"
    assert "columns_chosen" in doubts(read(log(header, T, PLACE, 0.1 * np.sin(T), 1.6, 0)))
    assert "columns_chosen" not in doubts(read(log(header, T, PLACE, PLACE + 0.1)))


def test_another_bodys_rotation_is_not_borrowed():
    header = f"{HEAD},{names('hand_pos_', 'xyz')},{names('hand_rot_', 'xyzw')}"
    assert "orientation.w" not in read(log(header, T, PLACE, *HAND)).reading.input.columns


@settings(max_examples=25)
@given(st.floats(-3.1, 3.1), st.sampled_from(["ZYX", "YXZ"]), st.booleans(), st.integers(0, 99))
def test_w_is_found_at_any_heading_with_either_axis_up(start, axes, is_last, seed):
    angles = np.stack(
        [start + wander(T, seed, 0.3), *(wander(T, seed + n, 0.03) for n in (1, 2))], 1
    )
    listed = Rotation.from_euler(axes, angles).as_quat(scalar_first=not is_last)
    ride = read(records(pos=0 * PLACE.T, quat=listed))
    assert ride.reading.input.columns["orientation.w"] == f"quat[{3 * is_last}]"


def test_a_list_whose_order_nothing_shows_is_doubted():
    tumbling = Rotation.from_euler("xyz", np.stack([T / 2, T / 3, T / 5], 1)).as_quat()
    assert "quaternion_order_assumed" in doubts(read(records(pos=PLACE.T, quat=tumbling)))
