"""Formats that are known but not read. Each is refused by name, with the way to convert it."""

import re

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import File

DECODE_CAN = (
    "It needs decoding: apply the vehicle's DBC file, with asammdf or cantools, and send the "
    "decoded signals as MDF or CSV."
)
_SPREADSHEET = "Save it as xlsx or CSV."
_REPACK = "Unpack it, or pack it as zip."
# By a pattern for the start of the file.
_KNOWN = {
    rb"\xd0\xcf\x11\xe0": ("an old Excel file", _SPREADSHEET),
    rb"PK\x03\x04.{26}mimetypeapplication/vnd.oasis": ("an OpenDocument file", _SPREADSHEET),
    rb"7z\xbc\xaf\x27\x1c": ("a 7z archive", _REPACK),
    rb"Rar!\x1a\x07": ("a RAR archive", _REPACK),
    rb"\x89HDF\r\n": ("an HDF5 or netCDF-4 file", "Save its arrays as .npz, with h5py."),
    rb"CDF[\x01\x02\x05]": ("a netCDF file", "Save it as CSV, with xarray's to_dataframe."),
    rb"\x80[\x02-\x05][\x95\]}(c]": (
        "a Python pickle", "Pickles are never loaded. Save the data as CSV, Parquet or .npz."),
    rb"TDSm": ("a LabVIEW TDMS file", "Save it as CSV, with npTDMS's as_dataframe."),
    rb"ULog\x01\x12\x35": (
        "a PX4 ULog", "Run pyulog's ulog2csv, and send the sensor_combined file."),
    rb"\xa3\x95\x80": (
        "an ArduPilot log", "Run pymavlink's mavlogdump.py --format csv --types IMU."),
    rb"H Product:Blackbox": ("a Betaflight Blackbox log", "Run blackbox_decode, and send its CSV."),
    rb"[\x0c\x0e].{7}\.FIT": (
        "a Garmin FIT file", "Export it as GPX, or as CSV with the FIT SDK's FitCSVTool."),
    rb"\xb5\x62[\x01-\x28]": (
        "a u-blox UBX log", "Convert it to GPX with GPSBabel or u-center, or log NMEA."),
    rb"\xaa\x44[\x12\x13]": ("a NovAtel log", "Export it as CSV or NMEA with NovAtel's converter."),
    rb"\xfa\xff.": ("an Xsens MTB file", "Export it as text from MT Manager."),
    rb"VBB[\0-\x08]": ("a Racelogic VBB file", "Export it as VBO or CSV from VBOX Test Suite."),
    rb".{4}CARLA_RECORDER": (
        "a CARLA recording", "Replay it, and log the vehicle's transform or IMU as CSV."),
    rb"<hCNF": ("an AiM XRK file", "Export it as CSV from Race Studio."),
    rb"\x40\0\0\0\0\0\0\0": ("a MoTeC log", "Export it as CSV from i2."),
    rb"#ROSBAG V1|#ROSRECORD": ("a ROS bag from before 2010", "Run rosbag fix on it."),
    rb"LOGG.\0\0\0": ("a Vector BLF log of raw CAN frames", DECODE_CAN),
    rb"date [^\n]{10,60}\nbase (hex|dec) ": ("a Vector ASC log of raw CAN frames", DECODE_CAN),
    rb";\$FILEVERSION=": ("a PCAN trace of raw CAN frames", DECODE_CAN),
    rb"\s*(\(\d+\.\d+\)\s+)?\w*can\d+\s+[0-9A-F]{3,8}(#|\s+\[\d)": (
        "a candump log of raw CAN frames", DECODE_CAN),
    rb"\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x0a\x0d\x0d\x0a.{4}(\x4d\x3c|\x1a\x2b)": (
        "a capture of network packets", "Decode it with the sensor's own software, to CSV."),
    rb".{4}ftyp": (
        "a video", "Export its telemetry as CSV; gpmf-parser and Gyroflow can for action cameras."),
    rb"%PDF-|\x89PNG|\xff\xd8\xff": ("a document or a picture", "Send the telemetry itself."),
}  # fmt: skip
_PATTERNS = {re.compile(pattern, re.DOTALL): words for pattern, words in _KNOWN.items()}


def refusal(kind: str, cure: str) -> InputError:
    return InputError("not_telemetry", f"This is {kind}, which Saccule does not read. {cure}")


def refuse_if_known(file: File) -> None:
    for pattern, words in _PATTERNS.items():
        if pattern.match(file.content[:256]):
            raise refusal(*words)
