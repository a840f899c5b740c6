import bz2
import contextlib
import gzip
import json
import lzma
import pickle
import sys

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine_tests.bags import zstd
from engine_tests.rides import codes
from engine_tests.tables import (
    FORCE,
    NS,
    PLAIN,
    SPIN,
    TIME_S,
    assert_is_the_ride,
    read,
    saved,
    tarred,
    text,
    zipped,
)
from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.grouping import rides_among

FRAME = pd.DataFrame({"time": TIME_S, **dict(zip(("ax", "ay", "az"), FORCE.T, strict=True))})
RECORDS = FRAME.to_dict("records")


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def xyz(values):
    return dict(zip("xyz", values.tolist(), strict=True))


def stream(buffer, table):
    with pa.ipc.new_stream(buffer, table.schema) as writer:
        writer.write_table(table, 100)


WHEN = pd.to_datetime(NS)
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
    "Parquet, with a timestamp of any name": saved(
        FRAME.drop(columns="time").assign(recorded_at=WHEN.tz_localize("Europe/Oslo")).to_parquet
    ),
    "Parquet, with dates for an index": saved(
        FRAME.drop(columns="time").set_index(WHEN).to_parquet
    ),
    "Parquet, with dates named dt, and a delay": saved(
        FRAME.drop(columns="time").assign(lag=pd.to_timedelta(TIME_S * 2, "s"), dt=WHEN).to_parquet
    ),
    "Parquet, with lists": saved(pd.DataFrame({"t": TIME_S, "accel": FORCE.tolist()}).to_parquet),
    "Feather": saved(FRAME.to_feather),
    "Feather, in zstd and batches": saved(FRAME.to_feather, compression="zstd", chunksize=70),
    "Feather, with text and records": saved(
        pd.DataFrame({"when": WHEN.astype(str), "accel": list(map(xyz, FORCE))}).to_feather
    ),
    "Arrow's stream": saved(stream, pa.table(FRAME.assign(time=pd.to_timedelta(TIME_S, "s")))),
    "bz2": bz2.compress(PLAIN.encode()),
    "xz": lzma.compress(PLAIN.encode()),
    "zstd": zstd.compress(PLAIN.encode()),
    "tar in gzip": gzip.compress(tarred({"a/ride.csv": PLAIN, f"{'a' * 200}.jpg": PLAIN})),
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


def test_pickles_are_never_loaded():
    with pytest.raises(InputError, match="pickled"):
        read(saved(np.save, np.array([{}], object), allow_pickle=True))


@pytest.mark.parametrize(("module", "name"), [("openpyxl", "xlsx"), ("pyarrow.parquet", "Parquet")])
def test_a_missing_reader_names_its_extra(monkeypatch, module, name):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=f"`{name.lower()}` extra"):
        read(FILES[name])


@pytest.mark.parametrize(
    ("start", "words"),
    [
        (b"\xd0\xcf\x11\xe0", "old Excel.*xlsx"),
        (b"\x89HDF\r\n\x1a\n", "HDF5.*h5py"),
        (b"ULog\x01\x12\x35\x01", "PX4.*ulog2csv"),
        (b"LOGG\x90\0\0\0", "BLF.*needs decoding"),
        (b"(1436509052.249713) vcan0 044#2A366C2BBA\n", "candump.*DBC"),
        (b"\x0e\x10\x43\x08\x78\x06\x09\x00.FIT", "FIT.*GPX"),
        (text("timestamp,ID,DLC,Data", TIME_S, 291, 2, "0A0B"), "raw CAN.*DBC"),
        (pickle.dumps(FRAME), "pickle.*never loaded"),
        (b'<?xml version="1.0"?><kml xmlns="a"><Document/></kml>', "KML.*GPX"),
        (b"<tripinfos>\n<tripinfo/></tripinfos>", "SUMO.*--fcd-output"),
        (b"<!DOCTYPE html><html></html>", "web page.*raw file"),
    ],
    ids=lambda value: value if len(value) < 40 and isinstance(value, str) else "",
)
def test_a_known_format_is_named_with_the_way_to_convert_it(start, words):
    with pytest.raises(InputError, match=words):
        read(start)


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
    paths = ["d/oxts/data/0000000001.txt", "d/oxts/data/0000000000.txt", "d/oxts/timestamps.txt"]
    paths += ["d/image_00/timestamps.txt", "s/poses.txt", "s/times.txt"]
    paths += ["bag/metadata.yaml", "bag/b_0.db3.zstd", "bag/b_1.db3.zstd"]
    assert list(rides_among(paths).values()) == [[2, 1, 0], [4, 5], [6, 7, 8]]
