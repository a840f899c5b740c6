"""The synthetic ride as ROS messages, in the files that rosbags and the mcap library write."""

import importlib
import sys

import numpy as np
from mcap import writer as mcap
from rosbags import rosbag1, rosbag2
from rosbags.interfaces import Nodetype
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from engine_tests.tables import FORCE, NS, PATH, SPIN, TURN, saved

zstd = importlib.import_module(
    "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
)
IMU, ODOMETRY, TREE = "sensor_msgs/msg/Imu", "nav_msgs/msg/Odometry", "tf2_msgs/msg/TFMessage"
STORES = {"cdr": get_typestore(Stores.LATEST), "ros1": get_typestore(Stores.ROS1_NOETIC)}
STORES["ros1"].register(get_types_from_msg("geometry_msgs/TransformStamped[] transforms", TREE))


def xyz(values):
    return dict(zip("xyzw", values, strict=False))


def imu(force=FORCE, spin=SPIN):
    pairs = zip(force, spin, strict=True)
    return IMU, [{"linear_acceleration": xyz(f), "angular_velocity": xyz(s)} for f, s in pairs]


def poses(path=PATH, turn=TURN):
    return [{"position": xyz(p), "orientation": xyz(q)} for p, q in zip(path, turn, strict=True)]


def odometry(path=PATH):
    twist = {"twist": {"linear": {"x": 10}, "angular": {"z": 0.2}}}
    return ODOMETRY, [{"pose": {"pose": pose}, "twist": twist} for pose in poses(path)]


def _made(store, type_name, given, stamp):
    """A message with zeros for what is not given."""
    if type_name.endswith("/Time"):
        return store.types[type_name](*divmod(stamp, 10**9))
    fields = {}
    for name, (node, detail) in store.fielddefs[type_name][1]:
        if node == Nodetype.BASE:
            fields[name] = given.get(name, "" if detail[0] == "string" else 0)
        elif node == Nodetype.NAME:
            fields[name] = _made(store, detail, given.get(name, {}), stamp)
        elif node == Nodetype.ARRAY:
            fields[name] = np.zeros(detail[1])
        elif detail[0][0] == Nodetype.BASE:
            fields[name] = given.get(name, np.ones(3, np.float32))
        else:
            fields[name] = [_made(store, detail[0][1], each, stamp) for each in given[name]]
    return store.types[type_name](**fields)


def _encoded(topics, encoding):
    """Each message's time of recording, which is late by up to 7 ms, its topic and its bytes."""
    store = STORES[encoding]
    encode = store.serialize_ros1 if encoding == "ros1" else store.serialize_cdr
    return sorted(
        (stamp + stamp % 7_000_000, topic, bytes(encode(_made(store, kind, given, stamp), kind)))
        for topic, (kind, messages) in topics.items()
        for stamp, given in zip(NS.tolist(), messages, strict=False)
    )


def write_bag(folder, topics, kind="ros1", compression=None):
    """`kind` is ros1, SQLITE3 or MCAP. Gives each file's content by its name."""
    if kind == "ros1":
        writer, encoding = rosbag1.Writer(folder / "a.bag"), "ros1"
        writer.chunk_threshold = 20_000
        if compression:
            writer.set_compression(writer.CompressionFormat[compression])
    else:
        plugin, encoding = rosbag2.StoragePlugin[kind], "cdr"
        writer = rosbag2.Writer(folder / "a", version=9, storage_plugin=plugin)
        if compression:
            writer.set_compression(
                rosbag2.CompressionMode[compression], rosbag2.CompressionFormat.ZSTD
            )
    with writer:
        connections = {
            topic: writer.add_connection(topic, kind, typestore=STORES[encoding])
            for topic, (kind, _) in topics.items()
        }
        for recorded_ns, topic, payload in _encoded(topics, encoding):
            writer.write(connections[topic], recorded_ns, payload)
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def write_mcap(topics, profile="ros2", encoding="cdr", compression="ZSTD", messages=None, **more):
    """`messages` are encoded already."""

    def save(buffer):
        writer = mcap.Writer(buffer, compression=mcap.CompressionType[compression], **more)
        writer.start(profile)
        channels = {}
        for topic, (kind, _) in topics.items():
            name = kind.replace("/msg/", "/") if encoding == "ros1" else kind
            schema = writer.register_schema(name, "", b"")
            channels[topic] = writer.register_channel(topic, encoding, schema)
        for recorded_ns, topic, payload in messages or _encoded(topics, encoding):
            writer.add_message(channels[topic], recorded_ns, payload, recorded_ns)
        writer.finish()

    return saved(save)
