"""Each question about a file comes with choices, and each choice can be sent as it is."""

import numpy as np
import pytest

from engine_tests.bags import imu, write_mcap
from engine_tests.drives import dose
from engine_tests.logs import (
    AX,
    AY,
    DOSE,
    FORCE,
    HEADING,
    NOISE,
    SPEED,
    SPIN,
    TIME_S,
    YAW,
    ZERO,
    X,
    Y,
    in_turns,
    log,
)
from engine_tests.tables import as_files, read, zipped
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.fleet_files import with_a_ride_for_each_vehicle

T, AT_REST = TIME_S, np.array([[0], [0], [9.8]]) + 0.05 * NOISE[:3]
IMU = "t,ax,ay,az"
TWO_FILES = zipped({"front.csv": log(IMU, T, AT_REST), "rear.csv": log(IMU, T, FORCE)})
TWO_CARS = in_turns("t,vehicle_id,x,y,yaw", [T, "bus", 15 * T, 0, 0], [T, "car", X, Y, YAW])
BY_NAME = {f"acceleration.{axis}": f"a{axis}" for axis in "xyz"}
QUESTIONS = {
    "two sensors": (
        "ambiguous_columns",
        log("t,acc1_x,acc1_y,acc1_z,acc2_x,acc2_y,acc2_z", T, AT_REST, FORCE),
        {},
    ),
    "two under one name": ("ambiguous_columns", log(f"{IMU},ax,ay,az", T, AT_REST, FORCE), {}),
    "two with no header": ("ambiguous_columns", log(None, T, AT_REST, FORCE), {}),
    "two paths": (
        "ambiguous_columns",
        log("t,a_pos_x,a_pos_y,b_pos_x,b_pos_y", T, 15 * T, 0, X, Y),
        {},
    ),
    "two files": ("ambiguous_columns", TWO_FILES, {}),
    "columns that two files have": ("ambiguous_columns", TWO_FILES, {"columns": BY_NAME}),
    "a file that is not there": ("no_such_topic", TWO_FILES, {"topic": "roof.csv"}),
    "a column that is not there": (
        "no_such_column",
        log(IMU, T, FORCE),
        {"columns": {"speed": "v"}},
    ),
    "a fleet": ("ambiguous_rows", TWO_CARS, {"frame": "ros"}),
    "a vehicle that is not there": ("no_rows", TWO_CARS, {"where": {"vehicle_id": "van"}}),
    "two objects under any name": (
        "ambiguous_rows",
        in_turns("t,k,ax,ay,az", [T, 0, AX, AY, ZERO], [T, 1, 0.1, 0, 0]),
        {},
    ),
    "a speed's unit": ("ambiguous_unit", log("t,speed,heading", T, 3.6 * SPEED + 30, HEADING), {}),
    "names that say nothing": ("no_motion", log("k,c,d,e,h,i,j", T, FORCE, SPIN), {}),
    "a clock's name that says nothing": ("no_time", log("aika,ax,ay,az", T, FORCE), {}),
    "no clock": ("no_time", log("ax,ay,az", FORCE), {}),
}


def asked(content, **declared):
    with pytest.raises(InputError) as question:
        read(content, **declared)
    return question.value


@pytest.mark.parametrize("name", QUESTIONS)
def test_each_choice_is_answered_and_one_is_right(name):
    code, content, declared = QUESTIONS[name]
    question = asked(content, **declared)
    assert question.code == code
    assert len({choice["label"] for choice in question.choices}) == len(question.choices)
    doses = []
    for choice in question.choices:
        assert choice["motion"].get("frame") == declared.get("frame")
        try:
            doses.append(dose(read(content, **choice["motion"])))
        except InputError as error:  # a unit that is wrong enough is refused by its result
            assert (code, error.code) == ("ambiguous_unit", "implausible")
    faster = 1.5 if code == "ambiguous_unit" else 1  # its speed is higher, and so are its bends
    assert any(each == pytest.approx(faster * DOSE, rel=0.15) for each in doses)


def test_a_path_or_an_acceleration():
    content = log("t,x,y,z", T, 2 + 0.1 * AX, 0.1 * AY, ZERO)
    choices = asked(content).choices
    taken = [read(content, **choice["motion"]).reading.input.columns for choice in choices]
    assert [list(each)[1] for each in taken] == ["position.x", "acceleration.x"]


def test_an_accelerometers_choice_has_its_own_gyroscope():
    bag = write_mcap({"/front/imu": imu(), "/rear/imu": imu()})
    for choice, topic in zip(asked(bag).choices, ("/front/imu", "/rear/imu"), strict=True):
        columns = read(bag, **choice["motion"]).reading.input.columns
        assert columns["angular_velocity.z"].startswith(topic)


def test_a_counter_within_one_timestamp_is_no_second_source():
    content = log("t,idx,ax,ay,az", T // 0.2 * 0.2, np.arange(len(T)) % 2, FORCE)
    assert read(content).reading.input.samples == len(T)


def test_a_batch_splits_mixed_sources_too():
    content = in_turns("t,idx,ax,ay,az", [T, 0, FORCE], [T, 1, AT_REST])
    rides = with_a_ride_for_each_vehicle([("a", as_files([content]))], DeclaredForFiles(), Limits())
    assert [name for name, _ in rides] == ["a: idx=0", "a: idx=1"]


def test_a_huge_fleet_is_named_as_one_and_counted_before_it_is_split():
    content = "t,vehicle_id,x,y\n" + "".join(f"0,{n},{n},0\n" for n in range(210_000))
    assert "at least 2" in str(asked(content))
    with pytest.raises(InputError, match="limit of 1,000"):
        with_a_ride_for_each_vehicle(
            [("a", as_files([content]))], DeclaredForFiles(), Limits(), 1000
        )
