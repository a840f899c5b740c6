"""KITTI, TUM, NMEA, GPX, SUMO and VBO, each written from one synthetic drive."""

import contextlib
import re
from datetime import UTC, datetime, timedelta
from functools import reduce
from operator import xor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from engine_tests.rides import codes, result_of, shared
from engine_tests.tables import (
    FORCE,
    PATH,
    SPIN,
    TIME_S,
    TURN,
    YAW,
    assert_is_the_circle,
    assert_is_the_ride,
    columns_of,
    lines,
    read,
    text,
    zipped,
)
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G

# The circle starts eastwards, south of the equator and west of Greenwich, just before midnight.
LATITUDE = -33 + PATH[:, 1] / 110_904
LONGITUDE = -70 + PATH[:, 0] / 93_453
COMPASS = (90 - np.degrees(YAW)) % 360
WHEN = [datetime(2024, 1, 31, 23, 59, 57, tzinfo=UTC) + timedelta(seconds=t) for t in TIME_S]
HEAVE = np.sin(TIME_S).round(4)


def spaced(*columns):
    return text(None, *columns, separator=" ")


def matrices(body=np.eye(3), world=np.eye(3)):  # noqa: B008
    turns = world @ Rotation.from_quat(TURN).as_matrix() @ body.T
    return np.concatenate([turns, (PATH @ world.T)[:, :, None]], axis=2).reshape(-1, 12)


CAMERA = np.array([[0.0, -1, 0], [0, 0, -1], [1, 0, 0]])
KITTI_POSES = spaced(matrices(CAMERA, CAMERA))
TUM = spaced(TIME_S + 1.3e9, PATH, TURN)
OXTS = np.zeros((len(TIME_S), 30))
OXTS[:, :2], OXTS[:, 11:23] = [49, 8], np.hstack([FORCE, FORCE * 1.01, SPIN, SPIN * 2])


def drive(folder):
    return {
        f"{folder}/oxts/timestamps.txt": "".join(f"{t:%F %T.%f}000\n" for t in WHEN),
        f"{folder}/oxts/dataformat.txt": "lat: latitude of the unit (deg)\n",
        f"{folder}/velodyne_points/timestamps.txt": "2024-01-31 23:59:57.0\n",
        f"{folder}/velodyne_points/data/0000000000.bin": bytes(100),
    } | {
        f"{folder}/oxts/data/{n:010}.txt": row
        for n, row in reversed(list(enumerate(lines(None, OXTS, separator=" "))))
    }


def test_kitti_raw():
    assert_is_the_ride(read(zipped(drive("2024_01_31/drive_1"))), with_spin=True)
    assert_is_the_ride(read(spaced(OXTS), sample_rate_hz=50), with_spin=True)
    lacking = {name: content for name, content in drive("a").items() if "0007." not in name}
    with pytest.raises(InputError, match="300 times, but there are 299 samples"):
        read(zipped(lacking))


POSES = {
    "TUM": [TUM],
    "TUM, with its comments": ["# ground truth\n# timestamp tx ty tz qx qy qz qw\n" + TUM],
    "KITTI, with times.txt": [("poses.txt", KITTI_POSES), ("times.txt", spaced(TIME_S))],
    "a camera in a world with z up": [spaced(TIME_S, matrices(CAMERA))],
    "a lidar, 4 x 4": [spaced(TIME_S, matrices(), 0, 0, 0, 1)],
}


@pytest.mark.parametrize("name", POSES)
def test_trajectories(name):
    assert_is_the_circle(read(*POSES[name]))


def test_kitti_poses_have_no_time():
    with pytest.raises(InputError, match="sample_rate_hz"):
        read(KITTI_POSES)
    assert_is_the_circle(read(KITTI_POSES, sample_rate_hz=50))


def sentence(body):
    return f"${body}*{reduce(xor, body.encode()):02X}"


def place(n):
    def minutes(degrees, width):
        return f"{int(-degrees):0{width}}{-degrees % 1 * 60:011.8f}"

    return f"{minutes(LATITUDE[n], 2)},S,{minutes(LONGITUDE[n], 3)},W"


def clock(n):
    return f"{WHEN[n]:%H%M%S.%f}"[:-3]


SENTENCES = {
    "GGA": lambda n: f"G{'PN'[n > 99]}GGA,{clock(n)},{place(n)},4,12,0.7,5.0,M,4.6,M,,",
    "RMC": lambda n: f"GPRMC,{clock(n)},A,{place(n)},19.438,{COMPASS[n]:.3f},310124,,,A",
    "GLL": lambda n: f"GPGLL,{place(n)},{clock(n)},A",
    "ZDA": lambda n: f"INZDA,{clock(n)},31,01,2024,,",
    "HDT": lambda n: f"HEHDT,{COMPASS[n]:.3f},T",
    "VTG": lambda n: f"GPVTG,{COMPASS[n]:.3f},T,,M,19.438,N,36.0,K,A",
    "GSV": lambda n: "GPGSV,1,1,01,07,79,048,42",
    "PSXN": lambda n: f"PSXN,23,0.1,0.2,{COMPASS[n]:.3f},{-HEAVE[n]}",
    "PASHR": lambda n: f"PASHR,{clock(n)},{COMPASS[n]:.3f},T,0.1,0.2,{HEAVE[n]},0.1,0.1,0.1,2,1",
    "PHLIN": lambda n: f"PHLIN,0.01,0.02,{HEAVE[n]}",
}


def nmea(form="{1}", **every):
    """`every` gives each kind of sentence, and the samples from one to the next."""
    return "".join(
        form.format(WHEN[n], sentence(SENTENCES[kind](n)), round(WHEN[n].timestamp() * 1000))
        + "\r\n"
        for n in range(len(TIME_S))
        for kind, step in every.items()
        if n % step == 0
    )


FIXES = {
    "GGA": nmea(GGA=5, GSV=50),
    "RMC": nmea(RMC=5),
    "GLL, VTG and HDT": nmea(GLL=5, VTG=5, HDT=5),
    "Android's log": "# Header\n" + nmea("NMEA,{1},{2}", GGA=5, RMC=5),
    "old line ends": nmea(GGA=5, RMC=5).replace("\n", ""),
    "no checksums": re.sub(r"\*..", "", nmea(GGA=5)),
}


@pytest.mark.parametrize("name", FIXES)
def test_nmea_fixes(name):
    found = columns_of(FIXES[name], "time (s)", "latitude (deg)", "longitude (deg)")
    start_s = WHEN[0].timestamp() if "RMC" in FIXES[name] else 86_397  # only RMC has the date
    np.testing.assert_allclose(found[:, 0], start_s + TIME_S[::5], atol=1e-6, rtol=0)
    np.testing.assert_allclose(found[:, 1:], np.c_[LATITUDE, LONGITUDE][::5], atol=1e-8, rtol=0)
    assert_is_the_circle(read(FIXES[name]))


HEAVES = {
    "after each time": nmea(ZDA=1, PSXN=1),
    "with its own time": nmea(PASHR=1),
    "faster than the fixes": nmea(GGA=50, PHLIN=1),
    "with only a logger's dates": nmea("{0:%FT%T.%f}Z {1}", PSXN=1),
    "with only a logger's ms": nmea("{2} {1}", PHLIN=1),
}


@pytest.mark.parametrize("name", HEAVES)
def test_nmea_heave(name):
    time_s, heave = columns_of(HEAVES[name], "time (s)", "position.z (m)").T
    np.testing.assert_allclose((time_s - 86_397 + 1) % 86_400 - 1, TIME_S, atol=1e-6, rtol=0)
    np.testing.assert_allclose(heave, HEAVE)


def test_nmea_heave_is_not_spread_over_a_gap():
    rows = nmea(ZDA=10, PHLIN=1).splitlines()
    time_s, heave = columns_of("\n".join(rows[:110] + rows[220:]), "time (s)", "position.z (m)").T
    np.testing.assert_allclose(heave, np.sin(time_s - WHEN[0].timestamp()), atol=1e-4)
    assert len(heave) == 200


def test_nmea_is_dated_so_that_a_night_between_two_rides_is_no_step_back():
    days = nmea(GGA=5, RMC=5) + re.sub(r"\*..", "", nmea(GGA=5, RMC=5)).replace("310124", "030224")
    time_s = columns_of(re.sub(r"\*..", "", days), "time (s)")[:, 0]
    np.testing.assert_allclose(time_s[60:] - time_s[:60], 3 * 86_400)


def test_nmea_bridges_a_course_that_is_blank_at_a_stop():
    rows = re.sub(r"\*..", "", nmea(RMC=5)).splitlines()
    rows[20:40] = [re.sub(r"19\.438,[\d.]+", "0.0,", row) for row in rows[20:40]]
    speed, heading = columns_of("\n".join(rows), "speed (kn)", "heading (deg)").T
    assert not speed[20:40].any()
    np.testing.assert_allclose(heading, COMPASS[::5], atol=0.01)


def test_nmea_gives_a_ships_roll_and_pitch():
    for log in (nmea(ZDA=1, PSXN=1), nmea(PASHR=1)):
        np.testing.assert_allclose(columns_of(log, "roll (deg)", "pitch (deg)") - [0.1, 0.2], 0)


def test_nmea_with_no_clock_asks_for_the_rate():
    with pytest.raises(InputError, match="sample_rate_hz"):
        read(nmea(PHLIN=1))
    assert read(nmea(PHLIN=1), sample_rate_hz=50).reading.input.sample_rate_hz == 50


def test_nmea_that_is_damaged_or_void_is_left_out():
    rows = nmea(PASHR=1).splitlines()
    rows[100], rows[200] = rows[100].replace(",0.9", ",9.9"), rows[200][:41]
    assert len(columns_of("\n".join(rows), "position.z (m)")) == 298
    assert "line_skipped" in codes(read("\n".join(rows)))
    with pytest.raises(InputError, match=r"no valid position.*'GPRMC'"):
        read(re.sub(r"\*..", "", nmea(RMC=5)).replace(",A,", ",V,"))


def test_tables_that_only_look_like_nmea_or_xml_stay_tables():
    fixes = [f'"{row}"' for row in nmea(GGA=1).split()]
    assert_is_the_ride(read(text("time,ax,ay,az,gps", TIME_S, FORCE, fixes)))
    assert_is_the_ride(read("<t> <x> <y> <z>\n" + spaced(TIME_S, FORCE)))
    columns = {"time": 1, "acceleration.x": 2, "acceleration.y": 3, "acceleration.z": 4}
    assert_is_the_ride(read(text(None, "$PASHR", TIME_S, FORCE), columns=columns))


def points(form):
    return "\n".join(
        form.format(f"{WHEN[n]:%FT%T.%f}Z", LATITUDE[n], LONGITUDE[n]) for n in range(0, 300, 5)
    )


TRACK = points('<trkpt lat="{1}" lon="{2}"><ele>5</ele><time>\n {0}\n</time></trkpt>')
GPX = f"""<?xml version="1.0" encoding="UTF-8"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><time>2020-01-01T00:00:00Z</time>
</metadata><wpt lat="1" lon="2"><name>Caf\xe9 &amp; bar</name></wpt>
<trk><trkseg>{TRACK}</trkseg></trk></gpx>"""
TCX_POINT = (
    "<Trackpoint><Time>{0}</Time><Position><LatitudeDegrees>{1}</LatitudeDegrees>"
    "<LongitudeDegrees>{2}</LongitudeDegrees></Position></Trackpoint>"
)
TRACKS = {
    "GPX": GPX,
    "in UTF-16": GPX.replace("UTF-8", "UTF-16").encode("utf-16"),
    "in a code page": GPX.encode("cp1252"),
    "with prefixes": re.sub(r"<(/?)(?=\w)", r"<\1g:", GPX),
    "cut off": GPX[:-15],
    "TCX": f"<TrainingCenterDatabase><Track>{points(TCX_POINT)}</Track></TrainingCenterDatabase>",
}


@pytest.mark.parametrize("name", TRACKS)
def test_tracks(name):
    found = columns_of(TRACKS[name], "latitude (deg)", "longitude (deg)")
    np.testing.assert_array_equal(found, np.stack([LATITUDE, LONGITUDE], 1)[::5])
    assert_is_the_circle(read(TRACKS[name]))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (GPX.replace("<gpx", '<!DOCTYPE gpx [<!ENTITY a "b">]><gpx'), "DOCTYPE"),
        (GPX.replace("<gpx", '<!DOCTYPE gpx SYSTEM "gpx.dtd"><gpx'), "DOCTYPE"),
        (GPX.replace("&amp;", "&a;"), "broken: undefined entity: line 3"),
        (GPX.replace("<trk>", "<a>" * 40), "nested"),
        (GPX.replace("</trk>", f"</trk><trk>{TRACK}</trk>"), "2 vehicles or trips.*trip_id"),
    ],
    ids=lambda value: value[:24],
)
def test_faulty_xml(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def fcd(x=PATH[:, 0], y=PATH[:, 1], time="{1:.2f}"):
    steps = (
        f'<timestep time="{time.format(WHEN[n] + timedelta(seconds=3), TIME_S[n])}">'
        f'<vehicle id="car" x="{x[n]}" y="{y[n]}" angle="{COMPASS[n]}" speed="10" lane="a"/>'
        '<person id="walker" x="0" y="0"/></timestep>\n'
        for n in range(0, 300, 5)
    )
    return f"<!-- made up -->\n<fcd-export>{''.join(steps)}</fcd-export>"


SUMO_NAMES = "timestep_time;vehicle_acceleration;vehicle_angle;vehicle_id;vehicle_speed;"
SUMO = {
    "XML": fcd(),
    "with a clock's times": fcd(time="{0:%T.%f}"),
    "CSV": text(
        SUMO_NAMES + "vehicle_x;vehicle_y",
        *(TIME_S, 0.01, COMPASS, "car", 10, PATH[:, :2]),
        separator=";",
    ),
}


SUMO["CSV in capitals"] = SUMO["CSV"].upper()


@pytest.mark.parametrize("name", SUMO)
def test_sumo(name):
    assert_is_the_circle(read(SUMO[name]))


def test_sumo_in_degrees():
    found = columns_of(fcd(LONGITUDE, LATITUDE), "vehicle_y", "vehicle_x")
    np.testing.assert_array_equal(found, np.stack([LATITUDE, LONGITUDE], 1)[::5])
    assert_is_the_circle(read(fcd(LONGITUDE, LATITUDE), columns=PLACES))


PLACES = {"latitude_deg": "latitude (deg)", "longitude_deg": "longitude (deg)"}


def vbo(units):
    names = "sats time lat long velocity heading RollRate PitchRate YawRate X_Accel Y_Accel Z_Accel"
    header = ["satellites", "time", "latitude", "longitude", "velocity kmh", *names.split()[5:]]
    rows = spaced(
        *("014", list(map(clock, range(300))), LATITUDE * 60, LONGITUDE * -60, 36, COMPASS),
        *(np.degrees(SPIN), FORCE / G * 1000, 1),
    )
    sections = {
        "header": "\n".join([*header, "Gear"]),
        "channel units": "\n".join(units),
        "comments": "Log Rate (Hz) : 50.00",
        "column names": names + " Gear",
    }
    above = "".join(f"[{title}]\n{content}\n\n" for title, content in sections.items())
    return f"File created on 31/01/2024\n\n{above}[data]\n{rows}".replace("\n", "\r\n")


UNITS = [*["°/s"] * 3, *["mg"] * 3]
VBO = vbo([*UNITS, ""])


@pytest.mark.parametrize("units", [[*UNITS, ""], ["s", *UNITS, "-"], [*[""] * 6, *UNITS, "", ""]])
def test_vbo_has_its_units_in_a_section(units):
    content = vbo(units).encode("cp1252")
    assert_is_the_ride(read(content), with_spin=True)
    found = columns_of(
        content, "latitude (deg)", "longitude (deg)", "YawRate (°/s)", "speed (km/h)"
    )
    np.testing.assert_allclose(found[:, :2], np.stack([LATITUDE, LONGITUDE], 1))


def test_a_vbos_units_are_not_used_if_they_cannot_be_lined_up():
    found = columns_of(vbo([*UNITS, "-", "-", "-"]), "YawRate", "X_Accel")
    np.testing.assert_allclose(found[:, 1], FORCE[:, 0] / G * 1000)


def test_a_fault_in_a_vbo_names_its_line():
    rows = VBO.split("\r\n")
    rows[99] = rows[99].replace(" 2359", " x")
    with pytest.raises(InputError, match="Line 100 has 'x"):
        read("\r\n".join(rows))


def recorded(name, **declared):
    return read((name, shared(f"telemetry/vehicles/{name}").read_bytes()), **declared)


@pytest.mark.parametrize(
    ("name", "declared", "vertical", "horizontal"),
    [
        ("kitti_oxts.zip", {}, 0.09, 1.84),
        ("kitti_poses.txt", {"sample_rate_hz": 10}, 1.38, 22.1),
        ("robot_odometry.mcap", {}, 0, 0.68),
        ("argoverse_ego_poses.feather", {}, 0.19, 2.44),
        ("many_tracks.csv", {"where": {"track_id": 1}}, 0, 2.3),
        ("kart_units_row.csv", {}, None, 12.76),
        ("parked_car.VBO", {}, 0.01, 0.25),
        ("ship_nmea.txt", {}, 10.53, None),
    ],
)
def test_real_logs_agree_with_a_separate_calculation(name, declared, vertical, horizontal):
    x, y, z = result_of(recorded(name, **declared))["summary"]["msdv"].values()
    for found, expected in ((z, vertical), (np.hypot(x, y), horizontal)):
        assert expected is None or found == pytest.approx(expected, rel=0.2, abs=0.15)


def test_real_tum_trajectories():
    msdv = result_of(recorded("tum_z_up.txt"))["summary"]["msdv"]
    assert np.linalg.norm(list(msdv.values())) == pytest.approx(3.17, rel=0.2)
    assert "columns_assumed" in codes(recorded("tum_headerless.txt"))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("kitti_poses.txt", "sample_rate_hz"),
        ("many_tracks.csv", "8 vehicles.*--where track_id=1"),
        ("sumo_fcd.xml", "26 vehicles.*--where vehicle_id=carflow.0"),
        ("car_sparse.gpx", "apart"),
        ("raw_can.MF4", "MDF4.*needs decoding"),
    ],
)
def test_real_logs_that_must_be_refused(name, words):
    with pytest.raises(InputError, match=words):
        recorded(name)


SPLINTERS = st.sampled_from([*'\n,*$"<>[]-.: \0', "", "9" * 30, "1e999", "nan", "é"])


@settings(max_examples=200)
@given(
    st.sampled_from([TUM, *POSES["a lidar, 4 x 4"], GPX, VBO, *SUMO.values(), *HEAVES.values()]),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 20), SPLINTERS), min_size=1, max_size=4),
)
def test_a_mangled_log_gives_a_result_or_a_clear_error(content, edits):
    for share, cut, splinter in edits:
        at = int(share**3 * len(content))
        content = content[:at] + splinter + content[at + cut :]
    with contextlib.suppress(InputError):
        assert np.isfinite(read(content).motion.values).all()
