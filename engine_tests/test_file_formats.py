import contextlib
import gzip
import io
import json
import sys
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_typestore

from engine_tests.rides import codes
from engine_tests.tables import FORCE, PLAIN, SPIN, TIME_S, assert_is_the_ride, read, text
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.formats.grouping import rides_among

NS = (TIME_S * 1000).round().astype(int) * 10**6 + 1_700_000_000_123_456_789
FRAME = pd.DataFrame({"time": TIME_S, **dict(zip(("ax", "ay", "az"), FORCE.T, strict=True))})
RECORDS = FRAME.to_dict("records")


def saved(save, *arguments, **named):
    buffer = io.BytesIO()
    save(buffer, *arguments, **named)
    return buffer.getvalue()


def zipped(members):
    def save(buffer):
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return saved(save)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def xyz(values):
    return dict(zip("xyz", values.tolist(), strict=True))


FILES = {
    "JSON records": json.dumps(RECORDS),
    "JSON Lines": "\n".join(map(json.dumps, RECORDS)),
    "JSON Lines under comments": "# ride 4\r\n// v2\n" + "\n".join(map(json.dumps, RECORDS)),
    "JSON in a fence": f"```json\n{json.dumps(RECORDS)}\n```\n",
    "JSON under a key": json.dumps({"device": "a", "data": RECORDS}, indent=1),
    "JSON columns": json.dumps(FRAME.to_dict("list")),
    "JSON rows": json.dumps(FRAME.to_numpy().tolist()),
    "JSON nested": json.dumps(
        [{"t": int(t), "accel": f} for t, f in zip(NS, FORCE.tolist(), strict=True)]
    ),
    "JSON request": json.dumps({"motion": {"sample_rate_hz": 50, "acceleration": xyz(FORCE.T)}}),
    "npy": saved(np.save, FRAME.to_numpy()),
    "npy, transposed": saved(np.save, FRAME.to_numpy().T.astype(">f8")),
    "npy, structured": saved(np.save, FRAME.to_records(index=False)),
    "npz": saved(np.savez_compressed, t=NS.astype("datetime64[ns]"), accel=FORCE),
    "npz with a rate": saved(np.savez, acceleration=FORCE, sample_rate_hz=50),
    "xlsx": workbook(
        Notes=[["a", "b"]], Ride=[["Title"], [], list(FRAME), *FRAME.to_numpy().tolist()]
    ),
    "Parquet": saved(FRAME.to_parquet),
    "Parquet with dates": saved(FRAME.assign(time=pd.to_datetime(NS), note="a").to_parquet),
    "gzip": gzip.compress(PLAIN.encode()),
    "zip": zipped({"a/ride.csv": PLAIN, "__MACOSX/a/._ride.csv": b"\0\5", "read me.txt": "Hello"}),
}


@pytest.mark.parametrize("name", FILES)
def test_formats_are_told_by_content(name):
    assert_is_the_ride(read(("upload", FILES[name])))


def sensor_logger(values):
    return text("time,seconds_elapsed,z,y,x", NS, TIME_S, values[:, ::-1])


GRAVITY = np.tile([0, 0, 9.81], (len(TIME_S), 1))
SENSORS = {
    "Accelerometer": FORCE - GRAVITY,
    "Gravity": GRAVITY,
    "Gyroscope": SPIN,
    "Magnetometer": FORCE,
}
EXPORTS = {
    "phyphox": zipped({
        "Accelerometer.csv": text('"Time (s)","X (m/s^2)","Y (m/s^2)","Z (m/s^2)"', TIME_S, FORCE),
        "Gyroscope.csv": text('"Time (s)","X (rad/s)","Y (rad/s)","Z (rad/s)"', TIME_S, SPIN),
        "meta/device.csv": '"property","value"\n"version","1.1"\n"build","11"\n',
    }),
    "Sensor Logger": zipped(
        {f"{name}.csv": sensor_logger(values) for name, values in SENSORS.items()}
        | {"Annotation.csv": "", "Metadata.csv": "version,platform\n3,android\n"}
    ),
    "Sensor Logger, JSON": json.dumps([
        {"sensor": name, "time": str(t), **{a: str(v) for a, v in xyz(row).items()}}
        for name, values in SENSORS.items() for t, row in zip(NS, values, strict=True)
    ]),
}  # fmt: skip


@pytest.mark.parametrize("app", EXPORTS)
def test_phone_exports(app):
    assert_is_the_ride(read(("export", EXPORTS[app])), with_spin=True)


@pytest.mark.parametrize("names", [("gyro.csv", "accel.csv"), ("b.csv", "a.csv")])
def test_an_accelerometer_file_with_its_gyroscope_file(names):
    contents = (text("t,x,y,z", TIME_S, SPIN), PLAIN)
    assert_is_the_ride(read(*zip(names, contents, strict=True)), with_spin=True)


def test_a_gyroscope_file_from_another_time_is_refused():
    with pytest.raises(InputError, match="do not overlap"):
        read(PLAIN, ("gyro.csv", text("t,x,y,z", TIME_S + 100, SPIN)))


def write_bag(folder, kind, topics=("/imu/data",), padding=0):
    store = get_typestore(Stores.ROS1_NOETIC if kind == "ros1" else Stores.LATEST)
    make, imu = store.types, "sensor_msgs/msg/Imu"
    if kind == "ros1":
        writer, encode = rosbag1.Writer(folder / "a.bag"), store.serialize_ros1
        writer.set_compression(writer.CompressionFormat.BZ2)
    else:
        plugin = rosbag2.StoragePlugin[kind]
        writer = rosbag2.Writer(folder / "a", version=9, storage_plugin=plugin)
        encode = store.serialize_cdr
    with writer:
        for topic in topics:
            connection = writer.add_connection(topic, imu, typestore=store)
            for stamp, force, spin in zip(NS.tolist(), FORCE, SPIN, strict=True):
                header = make["std_msgs/msg/Header"](
                    stamp=make["builtin_interfaces/msg/Time"](*divmod(stamp, 10**9)),
                    frame_id="a" * padding,
                    **({"seq": 0} if kind == "ros1" else {}),
                )
                vector, zeros = make["geometry_msgs/msg/Vector3"], np.zeros(9)
                turn = make["geometry_msgs/msg/Quaternion"](0, 0, 0, 1)
                message = make[imu](
                    header, turn, zeros, vector(*spin), zeros, vector(*force), zeros
                )
                writer.write(connection, stamp + stamp % 7_000_000, encode(message, imu))
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("kind", ["ros1", "SQLITE3", "MCAP"])
def test_bags(tmp_path, kind):
    files = write_bag(tmp_path, kind)
    assert_is_the_ride(read(*files.items()), with_spin=True)
    assert_is_the_ride(read(("bag.zip", zipped(files))), with_spin=True)


def test_a_bags_topics_are_listed_and_can_be_chosen(tmp_path):
    (bag,) = write_bag(tmp_path, "ros1", ("/front/imu", "/rear/imu")).values()
    with pytest.raises(InputError, match=r"/front/imu.*/rear/imu.*`topic`"):
        read(bag)
    assert_is_the_ride(read(bag, topic="/rear/imu"), with_spin=True)


def test_pickles_are_never_loaded():
    with pytest.raises(InputError, match="pickled"):
        read(saved(np.save, np.array([{}], object), allow_pickle=True))


@pytest.mark.parametrize(("module", "name"), [("openpyxl", "xlsx"), ("pyarrow.parquet", "Parquet")])
def test_a_missing_reader_names_its_extra(monkeypatch, module, name):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=f"`{name.lower()}` extra"):
        read(FILES[name])


def test_archives_that_unpack_past_the_limit_are_refused_early(tmp_path):
    zeros = bytes(60 * 2**20)
    bombs = [
        gzip.compress(zeros, 1),
        zipped({"a.csv": zeros}),
        zipped({"a.csv.gz": gzip.compress(zeros, 1)}),
        zipped({"xl/workbook.xml": zeros}),
        saved(pd.DataFrame({"time": np.zeros(3 * 10**6), "az": 0.0}).to_parquet),
        *write_bag(tmp_path, "ros1", padding=10_000).values(),
    ]
    for bomb in bombs:
        assert len(bomb) < 2**20
        tracemalloc.start()
        with pytest.raises(InputError, match="unpack to more than"):
            read(bomb, limits=Limits(max_body_bytes=2**20))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 20 * 2**20


def test_unknown_bytes_are_no_telemetry():
    with pytest.raises(InputError, match="known format"):
        read(bytes(range(256)))


@given(st.sampled_from(list(FILES)), st.floats(0, 1), st.binary(max_size=8), st.booleans())
def test_a_damaged_file_gives_a_result_or_a_clear_error(name, share, splinter, is_cut):
    content = FILES[name].encode() if isinstance(FILES[name], str) else FILES[name]
    at = int(share * len(content))
    content = content[:at] + splinter + (b"" if is_cut else content[at + len(splinter) :])
    with contextlib.suppress(InputError):
        assert np.isfinite(read(content).motion.values).all()


def test_a_broken_member_of_an_export_is_never_passed_over_in_silence():
    broken = PLAIN.replace("\n3.0,", "\n3,0,")
    assert "file_skipped" in codes(read(zipped({"ride.csv": PLAIN, "other.csv": broken})))
    with pytest.raises(InputError, match=r"gyro\.csv.*Line 152"):
        read(zipped({"ride.csv": PLAIN, "gyro.csv": broken}))


def test_files_are_grouped_into_rides():
    paths = ["a_accel.csv", "b_accel.csv", "a_gyro.csv", "c.csv", "c.json", "x/Gyroscope.csv"]
    paths += ["x/Linear Acceleration.csv", "x/meta/time.csv", "bag/metadata.yaml", "bag/b_0.db3"]
    assert list(rides_among(paths).values()) == [[0, 2], [1], [3], [4], [5, 6], [8, 9]]
