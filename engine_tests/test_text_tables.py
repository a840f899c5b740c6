"""Separators, encodings, preambles, names and clocks."""

import re
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine_tests.rides import codes
from engine_tests.tables import FORCE, PLAIN, SPIN, TIME_S, assert_is_the_ride, lines, read, text
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.telemetry.formats.text import delimited

EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")
BODY = PLAIN.partition("\n")[2]
UNITS = text("Zeit (s),ax (m/s²),ay (m/s²),az (m/s²),Temp (°C)", TIME_S, FORCE, 21)
MS = (TIME_S * 1000).round().astype(int)
NS = MS * 10**6 + 1_700_000_000_123_456_789
COUNT = np.arange(len(TIME_S))
MILLI_G = FORCE / G * 1000


def suffixed(values, unit):
    return np.char.add(values.astype(str), unit)


def vectors(form, values=FORCE):
    return [form.format(*row) for row in values.tolist()]


SPELLINGS = {
    "semicolons and decimal commas": EUROPEAN,
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "quoted decimal commas": re.sub(r"[^;\n]+", r'"\g<0>"', EUROPEAN).replace(";", ","),
    "time with a point, values with commas": re.sub(r"(?m)^(\d+),", r"\1.", EUROPEAN),
    "bars": PLAIN.replace(",", "|"),
    "padded": PLAIN.replace(",", " ,  "),
    "spaces": "  " + PLAIN.replace(",", "   "),
    "spaces, with units": "Time (s) X (m/s^2) Y (m/s^2) Z (m/s^2)\n" + BODY.replace(",", " "),
    "BOM": PLAIN.encode("utf-8-sig"),
    **{name: UNITS.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{name: UNITS.encode(name) for name in ("cp1252", "cp850")},
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace("\n", "\r"),
    "doubled CR": PLAIN.replace("\n", "\r\r\n"),
    "title": "My ride,,,\nDate,2024,3,\n,,,\n" + PLAIN,
    "sep line": "sep=;\n" + EUROPEAN,
    "comments": "# logger 2.1\n# x, y and z in m/s2\n" + PLAIN.replace("\n3.0,", "\n# lap\n3.0,"),
    "hash before the header": "# " + PLAIN,
    "percent before the header": "%" + PLAIN,
    "row of units": "time,x,y,z\nms,g,g,g\n" + text(None, MS, FORCE / G),
    "blank rows": PLAIN.replace("\n", "\n\n,,,\n"),
    "trailing separators": PLAIN.replace("\n", ",\n"),
    "trailing separators in rows only": "time,x,y,z\n" + BODY.replace("\n", ",\n"),
    "text columns": text("note,time,x,y,z,state", '"a, ""b""\nc"', TIME_S, FORCE, "on"),
    "any order and case": text("ACCZ,AccY,accx,TIME", FORCE[:, ::-1], TIME_S),
    "reversed": "\n".join(["time,x,y,z", *lines(None, TIME_S, FORCE)[::-1]]),
    "repeated header": PLAIN.replace("\n3.0,", "\ntime,x,y,z\n3.0,"),
    "footer": PLAIN + "Total,300,,\nEnd of file\n",
    "cut last line": PLAIN + "6.0,0.1",
    "typographic minus": PLAIN.replace("-", "\N{MINUS SIGN}"),
    "thousands": text("t (us);x;y;z", [f"{ms * 1000:,}" for ms in MS], FORCE, separator=";"),
    "no header": BODY,
    "pandas' numbers for names": "0,1,2,3\n" + BODY,
    "pandas' index": text(",time,x,y,z", COUNT, TIME_S, FORCE),
    "rate in the preamble": "# Sample rate: 50 Hz\n" + text("x,y,z", FORCE),
    "rate in a cell": "Sampling frequency (Hz),50,\n" + text("x,y,z", FORCE),
    "row of units above the names": "[ms],[mg],[mg],[mg]\n" + text("t,x,y,z", MS, MILLI_G),
    "row of units, then a blank one": "Time,X,Y,Z,Speed,RPM\ns,g,g,g,km/h,rpm\n,,,,,\n"
    + text(None, TIME_S, FORCE / G, 0, 0),
    "units in the preamble": "# Units: mg\n# time in ms\n" + text("t,x,y,z", MS, MILLI_G),
    "a range in the preamble": "Accelerometer range (g),16\n# acc: max 2 g\n" + PLAIN,
    "units in cells": text("t,x,y,z", suffixed(MS, "ms"), suffixed(MILLI_G, " mg")),
    "units in cells, and spaces": text("t x y z", TIME_S, suffixed(FORCE, " m/s²"), separator=" "),
    "units in cells, and no header": text(None, TIME_S, suffixed(FORCE / G, " g")),
    "spaces in the header, commas below": "Time x y z \n" + BODY,
    "tabs in the header, commas below": "t\tax\tay\taz\n" + BODY,
    "commas in the header, tabs below": "t, ax, ay, az\n" + BODY.replace(",", "\t"),
    "a quoted vector": text("t,acceleration (m/s^2)", TIME_S, vectors('"({}, {}, {})"')),
    "a bare vector": text("t,accel,note", TIME_S, vectors("({}, {}, {})"), '"a (b, c)"'),
    "a vector under three names": text("t,ax,ay,az", TIME_S, vectors("({},{},{})")),
    "a vector with decimal commas": text(
        "t;accel", TIME_S, vectors("({}, {}, {})"), separator=";"
    ).replace(".", ","),
    "NumPy's vector": text("t,accel", TIME_S, vectors("[ {}  {} {} ]")),
    "Unreal's vector": text("t,accel", TIME_S, vectors("X={:.4f} Y={:.4f} Z={:.4f}")),
    "milli-g": text("t_ms,acc_x_mg,acc_y_mg,acc_z_mg", MS, MILLI_G),
    "mixed units": text("t,ax [g],ay [m/s2],az [ft/s^2]", TIME_S, FORCE / [G, 1, 0.3048]),
}


@pytest.mark.parametrize("name", SPELLINGS)
@pytest.mark.parametrize("block_bytes", [2**20, 3000])
def test_spellings_of_one_table(name, block_bytes, monkeypatch):
    monkeypatch.setattr(delimited, "_BLOCK_BYTES", block_bytes)
    assert_is_the_ride(read(SPELLINGS[name]))


def test_unitys_cells_read_as_their_columns_would():
    path = FORCE / 10 + np.outer(TIME_S, [0, 0, 1])
    turn = np.stack([0 * TIME_S, np.sin(TIME_S / 9), 0 * TIME_S, np.cos(TIME_S / 9)], 1)
    cells = vectors('"({}, {}, {})"', path), vectors('"({}, {}, {}, {})"', turn)
    ride = read(text("time,position,rotation", TIME_S, *cells), frame="unity")
    plain = read(text("time,px,py,pz,qx,qy,qz,qw", TIME_S, path, turn), frame="unity")
    assert ride.reading.input.columns["orientation.w"] == "rotation.w"
    np.testing.assert_allclose(ride.motion.values, plain.motion.values, atol=1e-6)


def triple(pattern, axes="xyz"):
    return ",".join(pattern.replace("?", axis) for axis in axes)


LINEAR, DEGREES = FORCE - [0, 0, 9.81], np.degrees(SPIN)
LOGGERS = {
    "phyphox": text(
        f"Time (s),{triple('Acceleration ? (m/s^2)')},Absolute acceleration (m/s^2),"
        + triple("Gyroscope ? (rad/s)"), TIME_S, FORCE, 9.8, SPIN),
    "Physics Toolbox": text(
        f"time,{triple('gF?')},{triple('a?')},{triple('w?')},{triple('B?')}",
        TIME_S, FORCE / G, LINEAR, SPIN, FORCE * 4),
    "SensorLog": text(
        "loggingTime(txt),locationTimestamp_since1970(s),accelerometerTimestamp_sinceReboot(s),"
        f"{triple('accelerometerAcceleration?(G)', 'XYZ')},{triple('gyroRotation?(rad/s)', 'XYZ')},"
        + triple("motionUserAcceleration?(G)", "XYZ"),
        [f"2024-05-01 10:00:{t:06.3f} +0200" for t in TIME_S * 1.01], 1.7e9 + TIME_S // 1,
        TIME_S + 5000, FORCE / G, SPIN, LINEAR / G),
    "ROS 2": text(
        f"header.stamp.sec,header.stamp.nanosec,{triple('angular_velocity.?')},"
        f"linear_acceleration_covariance[0],{triple('linear_acceleration.?')}",
        NS // 10**9, NS % 10**9, SPIN, 0.01, FORCE),
    "EuRoC": text(
        f"#timestamp [ns],{triple('w_RS_S_? [rad s^-1]')},{triple('a_RS_S_? [m s^-2]')}",
        NS, SPIN, FORCE),
    "Xsens": "// Start Time: Unknown\n" + text(
        f"PacketCounter,SampleTimeFine,{triple('Acc_?', 'XYZ')},{triple('FreeAcc_?', 'XYZ')},"
        + triple("Gyr_?", "XYZ"), COUNT, (MS * 10 + 2**32 - 9000) % 2**32, FORCE, LINEAR, SPIN
    ).replace(",", "\t"),
    "WitMotion": text(
        f"Time,Device name,{triple('Acc?(g)', 'XYZ')},{triple('As?(°/s)', 'XYZ')},"
        + triple("Angle?(°)", "XYZ"), [f" 9:30:{t:06.3f}" for t in TIME_S], "WT901", FORCE / G,
        DEGREES, DEGREES),
    "VBOX": "File created on 01/05/2024\n[header]\ntime\n[column names]\n" + text(
        "sats,time,lat,long,velocity,LongAcc,LatAcc,VertAcc,RollRate (deg/s),PitchRate (deg/s),"
        "YawRate (deg/s)\n\n[data]", 9,
        [f"{datetime(1, 1, 1, 10, 59, 57) + timedelta(seconds=t):%H%M%S.%f}" for t in TIME_S],
        3100.1, -50.2, 30, FORCE / G, DEGREES).replace(",", " "),
    "CARLA": text(
        f"frame,timestamp,{triple('accelerometer.?')},{triple('gyroscope.?')},compass,"
        + triple("location.?"), COUNT, TIME_S, FORCE, SPIN, 1.5, FORCE * 9),
    "PX4": text(
        f"timestamp,{triple('gyro_rad_s[?]', '012')},{triple('accelerometer_m_s2[?]', '012')}",
        MS * 1000 + 5 * 10**7, SPIN, FORCE),
    "Arduino": text("millis,ax,ay,az,gx,gy,gz", MS, FORCE, DEGREES),
    "a row for each sensor": "time,sensor,x,y,z\n" + "\n".join(
        row for pair in zip(lines(None, TIME_S, "ACC", FORCE), lines(None, TIME_S, "GYRO", SPIN),
                            lines(None, TIME_S, "MAG", FORCE * 4), strict=True) for row in pair),
    "empty cells between sensors": "time,ax,ay,az,wx,wy,wz\n" + "\n".join(
        row for pair in zip(lines(None, TIME_S, FORCE, ",,"), lines(None, TIME_S, ",,", SPIN),
                            strict=True) for row in pair),
}  # fmt: skip


@pytest.mark.parametrize("logger", LOGGERS)
def test_loggers_names(logger):
    assert_is_the_ride(read(LOGGERS[logger]), with_spin=True)


def dated(form, start=datetime(2024, 1, 31, 23, 59, 57)):
    return [f"{start + timedelta(milliseconds=int(ms)):{form}}" for ms in MS]


CLOCKS = {
    "ms": MS,
    "us": MS * 1000,
    "ns of uptime": MS * 10**6 + 1_500_000_000_000,
    "epoch s": [f"{1_700_000_000 + t:.2f}" for t in TIME_S],
    "epoch ms": MS + 1_700_000_000_000,
    "epoch ns": NS,
    ".NET ticks": MS * 10**4 + 638_423_032_246_286_761,
    "Excel days": [f"{45_000.5 + t / 86_400:.12f}" for t in TIME_S],
    "ISO": dated("%Y-%m-%dT%H:%M:%S.%fZ"),
    "ISO, zone and trimmed zeros": [
        re.sub(r"\.?0*$", "", t, count=1) + "+01:00" for t in dated("%Y-%m-%d %H:%M:%S.%f")
    ],
    "day first": dated("%d/%m/%Y %H:%M:%S.%f"),
    "day first, ambiguous": dated("%d.%m.%Y %H:%M:%S.%f", datetime(2024, 2, 1, 23, 59, 57)),
    "month first, ambiguous": dated("%m/%d/%y %I:%M:%S.%f %p", datetime(2024, 2, 1, 23, 59, 57)),
    "month's name": dated("%d-%b-%Y %H:%M:%S.%f"),
    "over midnight": dated("%H:%M:%S.%f"),
    "colon before the fraction": [t[:-2] for t in dated("%H:%M:%S:%f")],
    "unpadded ms": [f"10:00:{ms // 1000}:{ms % 1000}" for ms in MS],
    "12 hours": dated("%I:%M:%S.%f", datetime(2024, 1, 1, 12, 59, 57)),
    "minutes and seconds": dated("%M:%S.%f"),
}


@pytest.mark.parametrize("name", CLOCKS)
def test_clocks(name):
    assert_is_the_ride(read(text("timestamp,x,y,z", CLOCKS[name], FORCE)))


def test_nanoseconds_since_1970_lose_nothing():
    ride = read(text("t,x,y,z", NS + COUNT % 7, FORCE))
    np.testing.assert_allclose(ride.motion.time_s, TIME_S + COUNT % 7 * 1e-9, atol=1e-12, rtol=0)


def test_the_finest_clock_is_taken_and_named():
    ride = read(text("timestamp,uptimeNanos,x,y,z", dated("%d/%m/%Y %H:%M:%S"), MS * 10**6, FORCE))
    assert (ride.reading.input.columns["time"], ride.reading.input.time_unit) == (
        "uptimeNanos",
        "ns",
    )


def test_a_guessed_unit_of_time_is_a_warning_and_can_be_set():
    content = text("t,x,y,z", COUNT * 500, FORCE)
    assert "time_unit_assumed" in codes(read(content))
    assert read(content).reading.input.sample_rate_hz == 2
    assert (
        read(text("t,x,y,z", COUNT * 5000, FORCE), time_unit="us").reading.input.sample_rate_hz
        == 200
    )


TWO_SEATS = text(f"t,{triple('front_acc_?')},{triple('rear_acc_?')}", TIME_S, FORCE * 1.01, FORCE)
TWO_CARS = "t,vehicle_id,x,y,z\n" + "\n".join(
    row
    for pair in zip(
        lines(None, TIME_S, 7, FORCE * 1.01), lines(None, TIME_S, 8, FORCE), strict=True
    )
    for row in pair
)


@pytest.mark.parametrize(
    ("content", "words", "cure"),
    [
        (
            TWO_SEATS,
            "'front_acc_x', 'rear_acc_x'",
            {"columns": {f"acceleration.{a}": f"rear_acc_{a}" for a in "xyz"}},
        ),
        (TWO_CARS, "'vehicle_id' is '7', '8'", {"where": {"vehicle_id": 8}}),
        (
            text(None, 1, FORCE, TIME_S, FORCE + 0.01),
            "2 candidates for acceleration",
            {"columns": {"time": 4, "acceleration.x": 1, "acceleration.y": 2, "acceleration.z": 3}},
        ),
        (text("n,x,y,z", COUNT, FORCE), "No column is named like time", {"sample_rate_hz": 50}),
        (
            text("t,x,y,z", "1.73234e+09", FORCE),
            "'t' is the same.*sample_rate_hz",
            {"sample_rate_hz": 50},
        ),
    ],
    ids=["two sensors", "two vehicles", "no header", "no time", "rounded stamps"],
)
def test_what_is_ambiguous_is_refused_and_the_cure_works(content, words, cure):
    with pytest.raises(InputError, match=words) as refusal:
        read(content)
    assert refusal.value.columns
    assert_is_the_ride(read(content, **cure))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (PLAIN.replace(".", ","), "Line 2 has 8 cells.*decimal"),
        (re.sub(r"\n3\.0,.*", "\n3.0,0,1,0,2,9,8", PLAIN), "Line 152 has 7 cells"),
        (re.sub(r"\n3\.0,.*", "\n3.0,0.1,9.8", PLAIN), "Line 152 has 3 cells"),
        (re.sub(r"\n3\.0,.*", "\n3.0,0,0,oops", PLAIN), "Line 152 has 'oops'.*column 'z'"),
        (re.sub(r"\n0\.0,.*", "\n0.0,0,0,oops", PLAIN), "Line 2 has 'oops'"),
        (re.sub(r"\n3\.0,.*", "\n3.0,0,0,inf", PLAIN), "Line 152 has 'inf'"),
        (re.sub(r"\n3,0;.*", "\n3,0;0;0;9.8", EUROPEAN), "Line 152 has '9.8'.*',' for decimals"),
        (text("t,x,y,z", dated("31/31/%Y %H:%M:%S.%f"), FORCE), "date that does not exist"),
        (text("t,ax (g),ay (g),az (g)", TIME_S, FORCE), "looks like m/s"),
        (SPELLINGS["units in cells"].replace(" mg\n3020", " g\n3020"), "Line 152 has .* g'"),
        (SPELLINGS["a quoted vector"].replace("\n0.0,", "\noops,"), "Line 2 has 'oops'"),
        (text("t,wx,wy,wz", TIME_S, SPIN), "accelerometer's file"),
    ],
    ids=lambda value: value[:24],
)
def test_faults_name_their_line_and_cause(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_blank_cell_drops_its_row_with_a_warning():
    ride = read(re.sub(r"\n3\.0,.*", "\n3.0,0.1,,9.8", PLAIN))
    assert "blank_cells" in codes(ride)
    np.testing.assert_allclose(ride.motion.force, np.delete(FORCE, 150, axis=0), atol=1e-5)


def test_an_axis_that_is_not_found_is_a_warning():
    assert "axes_missing" in codes(read(text("t,ax,sideways,az", TIME_S, FORCE)))


SPLINTERS = st.sampled_from(
    [*'\n\r,;\t"#-.:eE \0', "9" * 30, "1e999", "NaN", "é", "time", "\ufeff"]
)
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 40), SPLINTERS), min_size=1, max_size=6)


@settings(max_examples=250)
@given(
    st.sampled_from([PLAIN, EUROPEAN, *LOGGERS.values(), text("t,x,y,z", CLOCKS["ISO"], FORCE)]),
    EDITS,
)
def test_a_mangled_table_gives_a_result_or_a_clear_error(content, edits):
    for share, cut, splinter in edits:
        at = int(share**3 * len(content))  # mostly near the header
        content = content[:at] + splinter + content[at + cut :]
    try:
        motion = read(content).motion
    except InputError as error:
        assert 20 < len(str(error)) < 1500
        return
    assert np.isfinite(motion.values).all()
    assert np.all(np.diff(motion.time_s) > 0)
