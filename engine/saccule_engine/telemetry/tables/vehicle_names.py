"""Names of what vehicles and game engines log beside the x, y and z of sensors."""

import re
from typing import NamedTuple

from saccule_engine.telemetry.tables.words import Words

_OWNER = (
    r"(?:gps|gnss|ins|nav|vehicle|veh|ego|car|can|obd|esp|chassis|location|current|actual|field"
    r"|pose|pos|position|ground|gnd|overground|true|ship|wgs84|odom|odometry|filtered){0,3}"
)
_ANY = r"(?P<stem>.{0,40}?)"
_ACC = r"(?:acc(?:el(?:eration)?)?|g(?:force|s)?)"
_LONG = r"(?:long?|longitudinal|longi|lgt|inline)"
_LATERAL = r"(?:lat|lateral|transvers(?:al|e))"
_VERTICAL = r"(?:vert|vertical)"
_ANGLE = r"(?:angle|euler|deg|rad){0,2}"
_SPEED_UNITS = {"mps": "m/s", "ms": "m/s", "kmh": "km/h", "kph": "km/h", "mph": "mph"}
_SPEED = r"(?:speed|velocity|vel|spd|sog|geschwindigkeit|vitesse|velocidade?|速度|车速|車速)"
_VELOCITY = r"(?:v|vel|velocity|speed)"
_LATITUDE, _LONGITUDE = r"lat(?:itude?)?|纬度", r"long?|lng|longt?itude?|经度"
_HEADING = r"heading|course|bearing|hdg"
_ALTITUDE = r"alt(?:itude)?|elev(?:ation)?|height"
_YAW_RATE = (
    r"yaw(?:rate|vel|velocity|speed)|psidot|turnrate|rateofturn|headingrate|gierrate"
    r"|vitessedelacet|横摆角速度|ヨーレート"
)


def _towards(way: str) -> str:
    return rf"{_OWNER}(?:{_VELOCITY}(?:{way}|{way[0]})|{way}{_VELOCITY})"


# By quantity and component, a pattern for the name's words run together.
_NAMES = {
    ("coordinates", "latitude_deg"): rf"{_OWNER}(?:{_LATITUDE})(?:deg|wgs84|yposition|e7)?",
    ("coordinates", "longitude_deg"): rf"{_OWNER}(?:{_LONGITUDE})(?:deg|wgs84|xposition|e7)?",
    ("altitude_m", "altitude_m"): rf"{_OWNER}(?:{_ALTITUDE}|ele)(?:msl|wgs84|ellipsoid)?",
    ("speed", "speed"): (
        rf"{_OWNER}(?:wheel|forward|twist|linear|horizontal|{_LONG})?(?:{_SPEED}|v|vvel)"
        rf"{_OWNER}(?:{'|'.join(_SPEED_UNITS)})?"
    ),
    ("heading_deg", "heading_deg"): (
        rf"{_OWNER}(?:compass)?(?:{_HEADING}|cog|azimuth|direction){_OWNER}{_ANGLE}"
    ),
    ("position", "x"): rf"(?:utm|{_OWNER})east(?:ing)?|utme",
    ("position", "y"): rf"(?:utm|{_OWNER})north(?:ing)?|utmn",
    ("position", "z"): rf"{_OWNER}up",
    ("position", "-z"): rf"{_OWNER}down",
    ("velocity", "x"): _towards("east"),
    ("velocity", "y"): _towards("north"),
    ("velocity", "z"): _towards("up"),
    ("velocity", "-z"): _towards("down"),
    ("euler_deg", "yaw"): rf"{_ANY}(?:yaw|^yw|^psi){_ANGLE}",
    ("euler_deg", "pitch"): rf"{_ANY}pitch{_ANGLE}",
    ("euler_deg", "roll"): rf"{_ANY}(?<!sc)roll{_ANGLE}",
    ("euler_deg", "lone angle"): rf"(?:theta|rotation|rot|orientation|angle){_ANGLE}",
    ("euler_deg", "p"): "p",
    ("euler_deg", "r"): "r|phi",
    ("euler_xyz", "x"): "alpha",
    ("euler_xyz", "y"): "beta",
    ("euler_xyz", "z"): "gamma",
    ("acceleration", "y"): (
        rf"{_ANY}(?:{_LATERAL}{_ACC}|{_ACC}{_LATERAL}|querbeschl(?:eunigung)?){_OWNER}"
    ),
    ("acceleration", "x"): (
        rf"{_ANY}(?:{_LONG}{_ACC}|{_ACC}{_LONG}|l(?:ä|ae)ngsbeschl(?:eunigung)?){_OWNER}"
    ),
    ("acceleration", "z"): rf"{_ANY}(?:{_VERTICAL}{_ACC}|{_ACC}{_VERTICAL}){_OWNER}",
    ("angular_velocity", "z"): (
        rf"{_ANY}(?:{_YAW_RATE}|^(?:gpsgyro|gyro|omega|angularvelocity)){_OWNER}"
    ),
}
# Words that suggest a role among any others, which then say whose it is: `OSD.latitude`.
_KEYWORDS = {
    ("angular_velocity", "z"): _YAW_RATE,
    ("acceleration", "y"): rf"{_LATERAL}{_ACC}|{_ACC}{_LATERAL}",
    ("acceleration", "x"): rf"{_LONG}{_ACC}|{_ACC}{_LONG}",
    ("speed", "speed"): _SPEED,
    ("coordinates", "latitude_deg"): _LATITUDE,
    ("coordinates", "longitude_deg"): _LONGITUDE,
    ("heading_deg", "heading_deg"): _HEADING,
    ("altitude_m", "altitude_m"): _ALTITUDE,
    ("position", "x"): "east(?:ing)?",
    ("position", "y"): "north(?:ing)?",
    **{("euler_deg", angle): angle for angle in ("yaw", "pitch", "roll")},
    ("euler_deg", "lone angle"): "theta",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _NAMES.items()}
_KEYWORD_PATTERNS = {role: re.compile(pattern) for role, pattern in _KEYWORDS.items()}
_LONGEST_KEYWORD = 3  # words
_NOT_THE_VEHICLES = re.compile(
    r"steer\w*|wheel\w*|desired|request\w*|ref|reference|limit\w*|max\w*|min|minimum|lead(er|ing)?"
    r"|obj(ect)?\d*|pred(icted|iction)?|plan(ned|ner|ning)?|wind\w*"
)
_NOT_THE_KEYWORDS = re.compile(
    r"engine|eng|motor|fan|pump|turbo|shaft|prop|rotor|rpm|air|sound|play(back)?|set|cruise|avg"
    r"|average|mean|top|rel(ative)?|diff(erence)?|change|vert(ical)?|climb|lat(eral)?|ang(ular)?|rot\w*"
    r"|yaw|pitch|roll|[xyzneud]|home|start|origin|wave|acc\w*|rate|valid|status|flag|input|rc"
    r"|stick|dist(ance)?|dev(iation)?|sd|sigma|moment|torque|ride|heave|trim|ok|qf"
)
ON_THE_ROAD = re.compile(
    r"lat|lon|lgt|inline|quer|transvers|aego|纵向|横向|侧向|前後|左右", re.IGNORECASE
)


class VehicleRole(NamedTuple):
    quantity: str
    stem: str  # what its components share
    component: str  # after a minus sign, if it runs the other way
    is_loose: bool = False


def vehicle_role(name: Words) -> VehicleRole | None:
    for (quantity, component), pattern in _PATTERNS.items():
        if found := pattern.fullmatch(name.glued):
            stem = found.groupdict().get("stem") or ""
            if stem and (is_not_the_vehicles(name) or _NOT_THE_VEHICLES.fullmatch(stem)):
                return None
            stem = "compass" if quantity == "velocity" else stem
            return VehicleRole(quantity, name.glued if quantity == component else stem, component)
    return None if is_not_the_vehicles(name) else _by_keyword(name.words)


def is_not_the_vehicles(name: Words) -> bool:
    return name.has(_NOT_THE_VEHICLES)


def _by_keyword(words: tuple[str, ...]) -> VehicleRole | None:
    runs = [
        (begin, begin + length)
        for length in range(_LONGEST_KEYWORD, 0, -1)
        for begin in range(len(words) - length + 1)
    ]
    for (quantity, component), pattern in _KEYWORD_PATTERNS.items():
        for begin, end in runs:
            if pattern.fullmatch("".join(words[begin:end])):
                others = words[:begin] + words[end:]
                if any(map(_NOT_THE_KEYWORDS.fullmatch, others)):
                    return None
                return VehicleRole(quantity, "".join(others), component, is_loose=True)
    return None


def glued_unit(quantity: str, glued: str) -> str | None:
    """A unit with no separator before it, as in `speedkmh`, `yawrad` or `LatG`."""
    if quantity == "speed":
        return next((unit for end, unit in _SPEED_UNITS.items() if glued.endswith(end)), None)
    if quantity == "acceleration":
        return None if re.search("acc|beschl", glued) else "g"
    if glued.startswith("eulerdeg"):
        return "deg"
    return glued[-3:] if glued.endswith(("deg", "rad")) else None
