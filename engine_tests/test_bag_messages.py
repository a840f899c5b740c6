"""Frames, custom messages and protobuf in bags. All samples are synthetic."""

import contextlib

import numpy as np
import pytest
from foxglove_schemas_protobuf import (
    FrameTransform_pb2,
    FrameTransforms_pb2,
    LocationFix_pb2,
    PoseInFrame_pb2,
)
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from hypothesis import given
from hypothesis import strategies as st
from mcap import writer as mcap
from rosbags.typesys import get_types_from_msg
from scipy.spatial.transform import Rotation

from engine_tests.bags import ODOMETRY, STORES, imu, odometry, poses, write_bag, write_mcap, xyz
from engine_tests.logs import unused
from engine_tests.tables import (
    FORCE,
    NS,
    PATH,
    SPIN,
    TURN,
    YAW,
    as_files,
    assert_is_the_circle,
    assert_is_the_ride,
    read,
    saved,
)
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.files import read_files
from saccule_engine.telemetry.units import EARTH_RADIUS_M

BANKED = Rotation.from_quat(TURN) * Rotation.from_euler("x", -np.arctan(2 / 9.81))
SAME, FRD = Rotation.identity(), Rotation.from_euler("x", np.pi)
NED = Rotation.from_matrix([[0, 1, 0], [1, 0, 0], [0, 0, -1]])
OPTICAL = Rotation.from_matrix([[0, 0, 1], [-1, 0, 0], [0, -1, 0]])
PLACES = np.degrees(PATH[:, [1, 0]] / EARTH_RADIUS_M) + 1e-3


def framed(topic, frame, **more):
    return topic[0], [message | {"header": {"frame_id": frame}} | more for message in topic[1]]


@pytest.mark.parametrize(
    ("frame", "world", "child", "body"),
    [
        ("map_ned", NED, "base_link_frd", FRD),
        ("odom_ned", NED, "base_link", FRD),
        ("odom_ned", NED, "base_link", SAME),
        ("map", SAME, "camera_optical_frame", OPTICAL),
        ("camera_optical", OPTICAL, "", OPTICAL),
        ("aligned", SAME, "turned", SAME),
    ],
)
def test_a_banked_turn_is_felt_as_no_turn_in_any_frame(frame, world, child, body):
    turned = poses(world.inv().apply(PATH), (world.inv() * BANKED * body).as_quat())
    topic = framed((ODOMETRY, [{"pose": {"pose": p}} for p in turned]), frame, child_frame_id=child)
    force = read(write_mcap({"/odom": topic})).motion.force[75:-75]
    np.testing.assert_allclose(force - [0, 0, np.hypot(2, 9.81)], 0, atol=0.06)


def test_an_imu_is_turned_by_its_frame_unless_the_user_names_one():
    bag = write_mcap({"/imu": framed(imu(FRD.apply(FORCE), FRD.apply(SPIN)), "imu_frd")})
    assert_is_the_ride(read(bag), with_spin=True)
    assert_is_the_ride(read(bag, frame="ned"), with_spin=True)


def test_a_receivers_twist_is_east_and_north():
    twists = [{"twist": {"linear": {"x": 10 * np.cos(a), "y": 10 * np.sin(a)}}} for a in YAW]
    force = read(write_mcap({"/vel": ("geometry_msgs/msg/TwistStamped", twists)})).motion.force
    np.testing.assert_allclose(np.hypot(force[75:-75, 0], force[75:-75, 1]), 2, atol=0.06)


def test_other_topics_are_spares_or_listed():
    fixes = [{"latitude": a, "longitude": b} for a, b in PLACES]
    bag = write_mcap({
        "/imu": imu(), "/odom": odometry(), "/fix": ("sensor_msgs/msg/NavSatFix", fixes),
        "/goal": ("geometry_msgs/msg/PoseStamped", [{"pose": poses()[0]}]),
        "/chat": ("std_msgs/msg/String", [{}]),
    })  # fmt: skip
    recording = read_files(as_files([bag]), DeclaredForFiles(), Limits())
    assert list(recording.channels) == ["acceleration", "angular_velocity"]
    assert recording.spares.keys() >= {"position", "speed", "coordinates"}
    assert "/goal" in [each.name for each in recording.unused]
    assert unused(read(bag, topic="/odom"))["/imu"] == "`topic` names another."


CUSTOM = {
    "car_msgs/msg/State": (
        "std_msgs/Header header\nuint8 mode\nstring[] notes\nfloat32[] ranges\n"
        "geometry_msgs/Pose goal\ngeometry_msgs/PoseWithCovariance state",
        [{"notes": ["a", "bcd"], "goal": poses()[0], "state": {"pose": pose}} for pose in poses()],
    ),
    "car_msgs/msg/Wrapped": ("bool ok\nsensor_msgs/Imu imu", [{"imu": each} for each in imu()[1]]),
    "car_msgs/msg/Report": (
        "std_msgs/Header header\nfloat32 longitudinal_velocity\nfloat64 yaw_rate",
        [{"longitudinal_velocity": 10, "yaw_rate": 0.2}] * len(NS),
    ),
}
for store in STORES.values():
    for name, (text, _) in CUSTOM.items():
        store.register(get_types_from_msg(text, name))


@pytest.mark.parametrize("container", ["ros1", "SQLITE3", "MCAP"])
@pytest.mark.parametrize("kind", CUSTOM)
def test_a_custom_message_is_read_by_the_bags_own_definition(tmp_path, kind, container):
    files = write_bag(tmp_path, {"/car": (kind, CUSTOM[kind][1])}, container).items()
    for ride in (read(*files), read(*files, topic="/car")):
        if kind.endswith("Wrapped"):
            assert_is_the_ride(ride, with_spin=True)
        else:
            assert_is_the_circle(ride)


def one_topic(kind, definition, encoding, payloads):
    def save(buffer):
        writer = mcap.Writer(buffer, compression=mcap.CompressionType.NONE, use_chunking=False)
        writer.start()
        channel = writer.register_channel(
            "/a", encoding, writer.register_schema(kind, "", definition)
        )
        for at_ns, payload in zip(NS.tolist(), payloads, strict=False):
            writer.add_message(channel, at_ns + at_ns % 7_000_000, payload, at_ns)
        writer.finish()

    return saved(save)


def descriptors(file):
    """As Foxglove's writers list them: each file before those that it needs."""
    return [descriptor_pb2.FileDescriptorProto.FromString(file.serialized_pb)] + [
        each for needed in file.dependencies for each in descriptors(needed)
    ]


def protobuf(kind, messages):
    files = descriptor_pb2.FileDescriptorSet(file=descriptors(kind.DESCRIPTOR.file))
    payloads = [kind(**message).SerializeToString() for message in messages]
    return one_topic(kind.DESCRIPTOR.full_name, files.SerializeToString(), "protobuf", payloads)


def custom_protobuf():
    needed = PoseInFrame_pb2.DESCRIPTOR
    file = descriptor_pb2.FileDescriptorProto(
        name="car.proto", package="car", dependency=[needed.name]
    )
    fields = file.message_type.add(name="State").field
    fields.add(name="parent", number=1, type="TYPE_MESSAGE", type_name=".car.State")
    fields.add(name="ego", number=2, type="TYPE_MESSAGE", type_name=".foxglove.PoseInFrame")
    added = descriptor_pool.Default().AddSerializedFile(file.SerializeToString())
    return message_factory.GetMessageClass(added.message_types_by_name["State"])


STAMPS = [{"timestamp": {"seconds": ns // 10**9, "nanos": ns % 10**9}} for ns in NS.tolist()]
POSES = [stamp | {"pose": pose} for stamp, pose in zip(STAMPS, poses(), strict=True)]
MOVES = [
    stamp | {"child_frame_id": "base_link", "translation": xyz(place), "rotation": xyz(turn)}
    for stamp, place, turn in zip(STAMPS, PATH, TURN, strict=True)
]
PROTOBUF = {
    "PoseInFrame": protobuf(PoseInFrame_pb2.PoseInFrame, POSES),
    "FrameTransform": protobuf(FrameTransform_pb2.FrameTransform, MOVES),
    "FrameTransforms": protobuf(
        FrameTransforms_pb2.FrameTransforms, [{"transforms": [m]} for m in MOVES]
    ),
    "LocationFix": protobuf(
        LocationFix_pb2.LocationFix,
        [s | {"latitude": a, "longitude": b} for s, (a, b) in zip(STAMPS, PLACES, strict=True)],
    ),
    "inside a custom message": protobuf(custom_protobuf(), [{"ego": pose} for pose in POSES]),
}


@pytest.mark.parametrize("name", PROTOBUF)
def test_foxgloves_schemas(name):
    assert_is_the_circle(read(PROTOBUF[name]))


def test_protobuf_has_the_limit_of_json():
    with pytest.raises(InputError, match="limited to 5,000 bytes"):
        read(PROTOBUF["PoseInFrame"], limits=Limits(max_json_bytes=5_000))


PART = "\n" + "=" * 80 + "\nMSG: a/Part\n"


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        ("float64 speed\nState inner", "nested over 8 deep"),
        (f"float64 speed\nPart[2000000000] parts{PART}", "more fields than bytes"),
        ("float64 speed\nfloat64[2000000000] numbers", "cannot be read"),
        ("float64 speed; import os", "no messages of a type"),
    ],
    ids=["endless", "empty parts", "too long", "no definition"],
)
def test_a_definition_cannot_make_endless_work(definition, words):
    with pytest.raises(InputError, match=words):
        read(one_topic("a/State", definition.encode(), "ros1", [bytes(200)] * 20))


@given(st.floats(0, 1), st.binary(min_size=1, max_size=4))
def test_damaged_protobuf_gives_a_result_or_a_clear_error(share, splinter):
    whole = PROTOBUF["inside a custom message"]
    at = int(share**3 * len(whole))
    with contextlib.suppress(InputError):
        assert np.isfinite(
            read(whole[:at] + splinter + whole[at + len(splinter) :]).motion.values
        ).all()
