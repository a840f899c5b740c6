"""MDF and MATLAB files. Each reading starts a process, so each file here holds several cases."""

import sys
import tempfile

import h5py
import matio
import numpy as np
import pandas as pd
import pytest
from asammdf import MDF, Signal
from scipy.io import savemat

from engine_tests.rides import codes
from engine_tests.tables import FORCE, NS, SPIN, TIME_S, assert_is_the_ride, read, saved
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.telemetry.formats.measurements.matlab import plain_variables


def mdf(groups, version="4.10", compression=2):
    with MDF(version=version) as file, tempfile.TemporaryDirectory() as folder:
        for group in groups:
            file.append(group)
        return file.save(f"{folder}/a", compression=compression).read_bytes()


def axes(name, values, unit, time_s=TIME_S, **more):
    return [
        Signal(column, time_s, unit, name.replace("?", axis), **more)
        for axis, column in zip("XYZ", values.T, strict=True)
    ]


@pytest.mark.parametrize("version", ["3.30", "4.10"])
def test_mdf_with_scaled_signals_in_groups_of_their_own(version):
    counts = (FORCE / G * 1e6).round().astype(np.int32)
    force = axes("Accel_?", counts, "g", conversion={"a": 1e-6, "b": 0})
    fine_s = np.arange(600) / 100
    spin = np.stack([np.interp(fine_s, TIME_S, column) for column in np.degrees(SPIN).T], 1)
    others = [Signal(np.ones(6), np.arange(6.0), "rpm", f"Pump{n}") for n in range(100)]
    groups = [others, axes("Gyro_?", spin, "deg/s", fine_s), *([axis] for axis in force)]
    assert_is_the_ride(read(mdf(groups, version)), with_spin=True)


def test_mdf_channels_of_any_name_can_be_chosen_and_invalid_samples_are_left_out():
    is_invalid = TIME_S == 3
    values = np.where(is_invalid[:, None], 60, FORCE)
    content = mdf([axes("Kanal?7", values, "", invalidation_bits=is_invalid)])
    with pytest.raises(InputError, match="'KanalX7'") as refusal:
        read(content)
    ride = read(
        content,
        columns=dict(zip([f"acceleration.{a}" for a in "xyz"], refusal.value.columns, strict=True)),
    )
    assert "blank_cells" in codes(ride)
    np.testing.assert_allclose(ride.motion.force, FORCE[~is_invalid], atol=2e-4)


def test_raw_can_needs_decoding_with_or_without_the_extra(monkeypatch):
    frames = mdf([[Signal(np.ones(300, np.uint32), TIME_S, name="CAN_DataFrame")]])
    plain = mdf([axes("Accel_?", FORCE, "m/s²")])
    for _ in range(2):
        with pytest.raises(InputError, match=r"MDF4.*needs decoding.*DBC"):
            read(frames)
        monkeypatch.setitem(sys.modules, "asammdf", None)
    with pytest.raises(InputError, match="`mdf` extra"):
        read(plain)


def test_only_arithmetic_is_evaluated():
    halved = mdf([axes("Accel_?", FORCE * 2, "m/s^2", conversion={"formula": "X / 2.00000"})])
    assert_is_the_ride(read(halved))
    with pytest.raises(InputError, match="more than arithmetic"):
        read(halved.replace(b"X / 2.00000", b"X.real / 2."))


def through_mat_io(folder, variables, version):
    matio.save_to_mat(folder / "a.mat", variables, version=version)
    return (folder / "a.mat").read_bytes()


def timetable(values, start=0):
    index = pd.Index(pd.to_datetime(NS), name="Timestamp")
    return pd.DataFrame(values, index, columns=list("XYZ"))[start:]


def signal(values):
    return {"time": TIME_S, "signals": {"values": values, "dimensions": 3, "label": ""}}


VARIABLES = {
    "arrays": {"t": TIME_S, "accel": FORCE, "gyro": SPIN.T, "note": "a ride"},
    "a struct with a rate": {"log": {"Fs": 50, "imu": {"acc": FORCE, "gyro": SPIN}}},
    "Simulink's structs with time": {"acceleration": signal(FORCE), "gyro": signal(SPIN)},
}


@pytest.mark.parametrize("name", VARIABLES)
def test_matlab(name):
    assert_is_the_ride(read(saved(savemat, VARIABLES[name], do_compression=True)), with_spin=True)


@pytest.mark.parametrize("version", ["v7", "v7.3"])
def test_matlab_mobiles_timetables(tmp_path, version):
    sensors = {"Acceleration": FORCE, "AngularVelocity": SPIN, "MagneticField": FORCE * 4}
    variables = {name: timetable(values) for name, values in sensors.items()}
    assert_is_the_ride(read(through_mat_io(tmp_path, variables, version)), with_spin=True)


def test_a_matlab_table_with_a_matrix_in_it(tmp_path):
    table = pd.DataFrame(FORCE, columns=["acc_1", "acc_2", "acc_3"]).assign(time=TIME_S)
    assert_is_the_ride(read(through_mat_io(tmp_path, {"ride": table}, "v7")))


def test_a_matlab_file_cannot_read_another_file(tmp_path):
    through_mat_io(tmp_path, {"t": TIME_S}, "v7.3")
    FORCE.T.copy().tofile(other := tmp_path / "other")
    with h5py.File(tmp_path / "a.mat", "r+") as file:
        linked = file.create_dataset("accel", (3, 300), "f8", external=[(other, 0, FORCE.nbytes)])
        linked.attrs["MATLAB_class"] = np.bytes_("double")
    with pytest.raises(InputError, match="links to data elsewhere"):
        read((tmp_path / "a.mat").read_bytes())


def test_damaged_files_are_refused():
    for whole in (saved(savemat, VARIABLES["arrays"]), mdf([axes("Accel_?", FORCE, "m/s^2")])):
        with pytest.raises(InputError, match="file cannot be read"):
            read(whole[:700])


@pytest.mark.parametrize("version", ["v7", "v7.3"])
def test_arrays_and_structs_are_read_without_mat_io_too(tmp_path, version):
    path, struct = tmp_path / "a.mat", np.empty((1, 1), [("accel", object)])
    struct["accel"][0, 0] = FORCE
    matio.save_to_mat(path, {"t": TIME_S[:, None], "imu": struct, "note": "a"}, version=version)
    found = plain_variables(path)
    np.testing.assert_array_equal(found["t"][:, 0], TIME_S)
    accel = found["imu.accel"] if version == "v7.3" else found["imu"]["accel"][0, 0]
    np.testing.assert_array_equal(accel, FORCE)
