"""Small files that stand for far more than the limit are refused, in a process with little room."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys

import h5py
import lz4.frame
import matio
import numpy as np
import pandas as pd
import pytest
from asammdf import MDF, Signal
from scipy.io import savemat

from engine_tests.bags import IMU, imu, write_bag, write_mcap, zstd
from engine_tests.tables import PLAIN, saved, tarred, zipped

LIMIT, ROOM, UNPACKED = 2**20, 48 * 2**20, 64 * 2**20
READ_EACH = f"""
import resource, sys
from pathlib import Path
import pyarrow, pyarrow.compute, pyarrow.parquet, openpyxl
from engine_tests.tables import PLAIN, read
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits

for warm_up in (PLAIN, Path(sys.argv[1], "..", "warm.parquet").read_bytes()):
    read(warm_up)
held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (held + {ROOM}, resource.RLIM_INFINITY))
for path in Path(sys.argv[1]).iterdir():
    try:
        read(path.read_bytes(), limits=Limits(max_body_bytes={LIMIT}))
    except InputError as error:
        print(path.name, error.code, sep=": ")
"""


def bombs(folder):
    zeros = bytes(UNPACKED)
    frame = pd.DataFrame({"time": np.zeros(UNPACKED // 8), "az": 0.0})
    kind, messages = imu()
    padded = [message | {"header": {"frame_id": "a" * 200_000}} for message in messages]
    with MDF() as mdf:
        mdf.append([Signal(frame.az.values, np.arange(len(frame)) // 10**6, name="acc_z")])
        measured = saved(mdf.save, compression=1)
    matio.save_to_mat(folder / "a.mat", {"t": np.zeros(3)})
    with h5py.File(folder / "a.mat", "r+") as hdf5:  # 80 GB, of which none is stored
        hdf5.create_dataset("az", (10**5, 10**5), "f8").attrs["MATLAB_class"] = np.bytes_("double")
    (bag := folder / "bag").mkdir()
    return {
        "gzip": gzip.compress(zeros, 1),
        "bz2": bz2.compress(zeros[: 2**22]) * 16,
        "xz": lzma.compress(zeros, preset=0),
        "lz4": lz4.frame.compress(zeros),
        "zstd": zstd.compress(zeros),
        "zip": zipped({"a.csv": zeros}),
        "gzip in zip": zipped({"a.csv.gz": gzip.compress(zeros, 1)}),
        "zstd in tar": tarred({"a.csv.zst": zstd.compress(zeros)}),
        "xlsx": zipped({"xl/workbook.xml": zeros}),
        "Parquet": saved(frame.to_parquet),
        "Feather": saved(frame.to_feather, chunksize=len(frame)),
        "ROS 1": write_bag(bag, {"/imu": (kind, padded)}, compression="LZ4")["a.bag"],
        "MCAP's chunk": write_mcap({"/imu": (IMU, [])}, messages=[(0, "/imu", zeros)]),
        "MCAP's message": write_mcap(
            {"/imu": (IMU, [])}, messages=[(0, "/imu", zstd.compress(zeros))]
        ),
        "MDF": measured,
        "MATLAB 7": saved(savemat, {"az": frame.az.values}, do_compression=True),
        "MATLAB 7.3": (folder / "a.mat").read_bytes(),
        "GPX's points": b"<gpx><trk><trkpt><time>1</time></trkpt>" + b"<trkpt/>" * 100_000,
    }


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux keeps to a cap on memory")
def test_files_that_unpack_past_the_limit_are_refused_early(tmp_path):
    (folder := tmp_path / "bombs").mkdir()
    ride = pd.read_csv(io.StringIO(PLAIN))
    ride.to_parquet(tmp_path / "warm.parquet")
    for name, content in (files := bombs(tmp_path)).items():
        assert len(content) < LIMIT, name
        (folder / name).write_bytes(content)
    done = subprocess.run([sys.executable, "-c", READ_EACH, folder], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert dict(line.split(": ") for line in done.stdout.splitlines()) == dict.fromkeys(
        files, "too_large"
    )
