"""What particular loggers and data sets call their columns. Every such alias stands here.

A key is a whole name, as its letters and digits, without its unit. One that ends in * stands for
that name with x, y and z. A value is the same column under a plain name, or "" if it is no motion.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Logger:
    source: str
    aliases: Mapping[str, str] = field(default_factory=dict)
    signature: tuple[str, ...] = ()  # names that a table must all have; with none, any table counts
    declared: Mapping[str, Any] = field(default_factory=dict)  # what its documentation states

    def plain_name(self, name: str) -> str | None:
        plain = self.aliases.get(f"{name[:-1]}*")
        if name[-1:] in ("x", "y", "z") and plain is not None:
            return plain.replace("*", name[-1])
        return self.aliases.get(name)


LOGGERS = (
    Logger("Physics Toolbox Sensor Suite", {"gf*": "gforce *"}),
    Logger("Arduino's sketch for the MPU-6050", {"ac*": "acceleration *", "gy*": "gyro *"}),
    Logger("Betaflight", {f"gyroadc{n}": f"gyro {a} (deg/s)" for n, a in enumerate("xyz")}),
    Logger("ArduPilot's logs", {"gcrs": "course (deg)"}),
    Logger(
        "A position towards north, east and down, as ArduPilot logs it",
        {"pn": "north", "pe": "east", "pd": "down"},
        signature=("pn", "pe"),
    ),
    Logger("WitMotion's sensors", {"as*": "angular speed *"}),
    Logger("ST's LSM6 sensors", {"xl*": "accelerometer *"}),
    Logger(
        "The EuRoC MAV data set",
        {
            "arss*": "acceleration *", "wrss*": "angular velocity *", "prsr*": "position *",
            "vrsr*": "velocity *", "bwrss*": "", "barss*": "",
        },
    ),
    Logger("openpilot's carState", {"vego": "speed (m/s)", "aego": "longitudinal acc (m/s^2)"}),
    Logger("KITTI's OXTS files", {"vf": "speed"}),
    Logger("CarSim", {"av*": "angular velocity *"}),
    Logger("FASTSim's drive cycles", {"cycsecs": "time (s)", "cycmps": "speed (m/s)"}),
    Logger("RTKLIB's solution files", {"gpst": "time"}),
    Logger("Garmin's FIT files", {"positionlat": "latitude", "positionlong": "longitude"}),
    Logger("u-blox receivers", {"itow": "time (ms)", "gspeed": "speed", "headmot": "course"}),
    Logger(
        "Flight mechanics' names for the body's rates",
        {"p": "gyro x", "q": "gyro y", "r": "gyro z"},
        signature=("p", "q", "r"),
    ),
    Logger(
        "A ROS Twist, as bagpy exports it",
        {"linear*": "velocity * (m/s)", "angular*": "angular velocity * (rad/s)"},
        signature=("linearx", "angularz"),
    ),
    Logger(
        "Garmin's flight data logs",
        {
            "gndspd": "speed (kn)", "hdg": "heading (deg)", "trk": "course (deg)",
            "latac": "lateral acc (g)", "normac": "vertical acc (g)", "altgps": "altitude (ft)",
            "altmsl": "", "altb": "", "altind": "",
        },
        signature=("lcltime", "gndspd"),
    ),
    Logger(
        "The NGSIM trajectories",
        {
            "local*": "position * (ft)", "global*": "world position * (ft)",
            "vvel": "speed (ft/s)", "vacc": "",
        },
        signature=("vehicleid", "localx", "localy", "vvel"),
    ),
    Logger(
        "nuScenes' CAN bus expansion",
        {
            "longitudinalaccel": "longitudinal acc (m/s^2)", "transversalaccel": "lateral acc (g)",
            "odomspeed": "speed (km/h)",
        },
        signature=("utime", "transversalaccel", "odomspeed"),
    ),
    Logger(
        "nuScenes' CAN bus expansion",
        {"vehiclespeed": "speed (km/h)", "yawrate": "yaw rate (deg/s)"},
        signature=("utime", "vehiclespeed", "yawrate", "rearleftrpm"),
    ),
    Logger(
        "The highD and inD data sets",
        {"height": ""},
        signature=("frame", "xvelocity", "yvelocity", "xacceleration", "width"),
        declared={"sample_rate_hz": 25.0, "acceleration_unit": "m/s^2", "frame": "ros"},
    ),
    Logger(
        "FastF1's telemetry",
        {"*": "position * (1/10 m)", "speed": "speed (km/h)"},
        signature=("sessiontime", "ngear", "drs", "speed"),
    ),
    Logger(
        "PX4's vehicle_local_position",
        {"*": "position * (m)", "v*": "velocity * (m/s)", "a*": "world acc * (m/s^2)"},
        signature=("timestamp", "x", "vx", "zderiv", "xyvalid"),
        declared={"frame": "ned"},
    ),
    Logger(
        "AirSim's recordings",
        {"pos*": "position * (m)"},
        signature=("timestamp", "posx", "qw", "imagefile"),
        declared={"frame": "ned"},
    ),
)  # fmt: skip


def alias_of(name: str) -> str | None:
    """The plain name of one that means the same in any table."""
    plain = (logger.plain_name(name) for logger in LOGGERS if not logger.signature)
    return next((each for each in plain if each is not None), None)


def loggers_of(names: Collection[str]) -> list[Logger]:
    """Those whose signature a table with these names has."""
    return [each for each in LOGGERS if each.signature and all(n in names for n in each.signature)]
