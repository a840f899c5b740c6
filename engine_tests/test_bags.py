"""ROS 1 bags, ROS 2 bags and MCAP."""

import contextlib
import json
import sqlite3

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine_tests.bags import IMU, TREE, imu, odometry, poses, write_bag, write_mcap, xyz
from engine_tests.rides import codes
from engine_tests.tables import (
    FORCE,
    NS,
    PATH,
    SPIN,
    TIME_S,
    assert_is_the_circle,
    assert_is_the_ride,
    columns_of,
    read,
    zipped,
)
from saccule_engine.core.errors import InputError

ONE_IMU = {"/imu/data": imu()}


@pytest.mark.parametrize(
    ("kind", "compression"),
    [
        *(("ros1", method) for method in (None, "BZ2", "LZ4")),
        *(("SQLITE3", mode) for mode in (None, "FILE", "MESSAGE")),
        *(("MCAP", mode) for mode in (None, "FILE", "MESSAGE", "STORAGE")),
    ],
)
def test_bags(tmp_path, kind, compression):
    files = write_bag(tmp_path, ONE_IMU, kind, compression)
    assert_is_the_ride(ride := read(*files.items()), with_spin=True)
    assert "file_cut_off" not in codes(ride)
    assert_is_the_ride(read(("bag.zip", zipped(files))), with_spin=True)


@pytest.mark.parametrize(
    "form",
    [
        {"profile": "ros1", "encoding": "ros1", "compression": "LZ4"},
        {"profile": "", "compression": "NONE"},
        {"use_chunking": False, "use_statistics": False, "use_summary_offsets": False},
    ],
    ids=["ROS 1", "no profile", "no chunks"],
)
def test_mcap_of_any_profile(form):
    assert_is_the_ride(read(write_mcap(ONE_IMU, **form)), with_spin=True)


def test_mcap_with_json_is_read_and_other_encodings_are_named():
    sent = [(t, "/a", json.dumps(m).encode()) for t, m in zip(NS.tolist(), imu()[1], strict=True)]
    assert_is_the_ride(read(write_mcap({"/a": imu()}, "", "json", messages=sent)), with_spin=True)
    with pytest.raises(InputError, match=r"/a: .*'flatbuffer' are not read.*CSV"):
        read(write_mcap({"/a": imu()}, "", "flatbuffer", messages=sent))


@pytest.fixture(scope="module")
def recordings(tmp_path_factory):
    return [
        write_mcap(ONE_IMU, chunk_size=10_000),
        write_mcap(ONE_IMU, compression="NONE"),
        write_mcap(ONE_IMU, use_chunking=False),
        *write_bag(tmp_path_factory.mktemp("plain"), ONE_IMU).values(),
        *write_bag(tmp_path_factory.mktemp("packed"), ONE_IMU, compression="BZ2").values(),
    ]


@pytest.mark.parametrize("ending", [b"", bytes(3000)], ids=["cut", "then zeros"])
def test_a_recording_that_is_cut_off_is_read_as_far_as_it_goes(recordings, ending):
    for whole in recordings:
        ride = read(whole[: len(whole) * 6 // 10] + ending)
        assert "file_cut_off" in codes(ride)
        count = len(ride.motion.time_s)
        assert 80 < count < 300
        np.testing.assert_allclose(ride.motion.force, FORCE[:count], atol=2e-4)


@given(st.integers(0, 4), st.floats(0, 1), st.binary(min_size=1, max_size=8))
def test_a_damaged_recording_gives_a_result_or_a_clear_error(recordings, which, share, splinter):
    whole, at = recordings[which], int(share**2 * len(recordings[which]))
    with contextlib.suppress(InputError):
        ride = read(whole[:at] + splinter + whole[at + len(splinter) :])
        assert np.isfinite(ride.motion.values).all()


def test_topics_are_listed_and_can_be_chosen():
    bag = write_mcap({"/front/imu": imu(FORCE * 1.01), "/rear/imu": imu(), "/odom": odometry()})
    with pytest.raises(InputError, match=r"/front/imu.*/rear/imu.*`topic`"):
        read(bag)
    assert_is_the_ride(read(bag, topic="/rear/imu"), with_spin=True)
    assert_is_the_circle(read(bag, topic="odom"))
    with pytest.raises(InputError, match=r"choices are '/front/imu', '/odom', '/rear/imu'"):
        read(bag, topic="/none")


def test_an_accelerometer_and_a_gyroscope_on_topics_of_their_own():
    camera = {"/accel/sample": imu(spin=0 * SPIN), "/gyro/sample": imu(force=0 * FORCE)}
    assert_is_the_ride(read(write_mcap(camera)), with_spin=True)
    assert "no_gyro" in codes(read(write_mcap(camera), topic="/accel/sample"))


def moved(frame, pose):
    change = {"translation": pose["position"], "rotation": pose["orientation"]}
    return {"child_frame_id": frame, "transform": change}


STILL = poses(0 * PATH)
PATHS = {
    "Odometry": odometry(),
    "PoseStamped": ("geometry_msgs/msg/PoseStamped", [{"pose": pose} for pose in poses()]),
    "PoseWithCovarianceStamped": (
        "geometry_msgs/msg/PoseWithCovarianceStamped",
        [{"pose": {"pose": pose}} for pose in poses()],
    ),
    "TransformStamped": ("geometry_msgs/msg/TransformStamped", [moved("a", p) for p in poses()]),
    "tf": (
        TREE,
        [
            {"transforms": [moved("wheel", still), moved("odom", far), moved("base_link", pose)]}
            for still, far, pose in zip(STILL, poses(PATH / 100), poses(), strict=True)
        ],
    ),
}


@pytest.mark.parametrize("encoding", ["cdr", "ros1"])
@pytest.mark.parametrize("kind", PATHS)
def test_paths(kind, encoding):
    goals = ("geometry_msgs/msg/PoseStamped", [{"pose": pose} for pose in STILL])
    assert_is_the_circle(read(write_mcap({"/car": PATHS[kind], "/goal": goals}, "", encoding)))


def test_odometry_is_taken_before_other_poses_and_says_so():
    ride = read(write_mcap({"/amcl": PATHS["PoseStamped"], "/odom": odometry()}))
    assert any("'/odom', and not from '/amcl'" in n.message for n in ride.reading.warnings)


def test_a_twist_alone_or_in_odometry_that_has_no_pose():
    kind, messages = odometry(0 * PATH)
    twists = ("geometry_msgs/msg/TwistStamped", [message["twist"] for message in messages])
    for topic in ((kind, messages), twists):
        assert_is_the_circle(read(write_mcap({"/a": topic})))


def test_fixes_without_a_fix_are_blank():
    fixes = [{"latitude": 50 + t / 1e4, "status": {"status": -int(t < 1)}} for t in TIME_S]
    found = columns_of(write_mcap({"/fix": ("sensor_msgs/msg/NavSatFix", fixes)}), "latitude (deg)")
    np.testing.assert_allclose(found[:, 0], np.where(TIME_S < 1, np.nan, 50 + TIME_S / 1e4))


def test_vectors_are_told_by_their_topics_names():
    topics = {
        f"/imu/{name}": ("geometry_msgs/msg/Vector3Stamped", [{"vector": xyz(v)} for v in values])
        for name, values in {"acceleration": FORCE, "angular_velocity": SPIN, "mag": PATH}.items()
    }
    assert_is_the_ride(read(write_mcap(topics)), with_spin=True)


def test_a_bag_with_no_motion_lists_its_topics():
    with pytest.raises(InputError, match="/chat: std_msgs/msg/String"):
        read(write_mcap({"/chat": ("std_msgs/msg/String", [{}])}))


def test_a_database_whose_messages_never_end_is_refused():
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.executescript(f"""
            create table topics(id, name, type, serialization_format);
            insert into topics values (1, '/imu', '{IMU}', 'cdr');
            create view messages as with recursive n(i) as (select 1 union all select i from n)
                select 1 topic_id, i timestamp, x'00' data from n""")
        with pytest.raises(InputError, match="no bag"):
            read(database.serialize())
