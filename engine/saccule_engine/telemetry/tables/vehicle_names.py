"""Names of what vehicles and game engines log beside the x, y and z of sensors."""

import re

_OWNER = (
    r"(?:gps|gnss|ins|nav|vehicle|veh|ego|car|can|obd|esp|chassis|location|current|actual|field"
    r"|pose|pos|position|ground|overground|true|ship|wgs84){0,3}"
)
_ANY = r"(?P<stem>.{0,40}?)"
_ACC = r"(?:acc(?:el(?:eration)?)?|g(?:force|s)?)"
_LONG = r"(?:long?|longitudinal|inline)"
_ANGLE = r"(?:angle|euler|deg|rad){0,2}"
_SPEED_UNITS = {"mps": "m/s", "ms": "m/s", "kmh": "km/h", "kph": "km/h", "mph": "mph"}
_SPEED = r"(?:speed|velocity|vel|spd|v|vf|vvel|sog|geschwindigkeit|vitesse|velocidad|twistlinearx)"
# By quantity and component, a pattern for the name's words run together.
_NAMES = {
    ("coordinates", "latitude_deg"): rf"{_OWNER}lat(?:itude)?(?:deg|wgs84|yposition)?",
    ("coordinates", "longitude_deg"): rf"{_OWNER}(?:long?|lng|longitude)(?:deg|wgs84|xposition)?",
    ("speed", "speed"): (
        rf"{_OWNER}(?:wheel|forward|twist|{_LONG})?{_SPEED}{_OWNER}(?:{'|'.join(_SPEED_UNITS)})?"
    ),
    ("heading_deg", "heading_deg"): (
        rf"{_OWNER}(?:heading|course|bearing|cog|hdg|azimuth|direction){_OWNER}{_ANGLE}"
    ),
    ("position", "x"): rf"(?:utm|{_OWNER})east(?:ing)?|utme",
    ("position", "y"): rf"(?:utm|{_OWNER})north(?:ing)?|utmn",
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
        rf"{_ANY}(?:lat(?:eral)?{_ACC}|{_ACC}lat(?:eral)?|querbeschleunigung){_OWNER}"
    ),
    ("acceleration", "x"): (
        rf"{_ANY}(?:{_LONG}{_ACC}|{_ACC}{_LONG}|l(?:ä|ae)ngsbeschleunigung|^aego){_OWNER}"
    ),
    ("angular_velocity", "z"): (
        rf"{_ANY}(?:yaw(?:rate|vel|velocity|speed)|psidot|turnrate|rateofturn|gierrate|"
        rf"^(?:gpsgyro|gyro|omega|angularvelocity)){_OWNER}"
    ),
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _NAMES.items()}
_NOT_MEASURED = re.compile(r"steer|wheel|desired|request|ref|limit|max|min|lead|obj|pred|plan|wind")
ON_THE_ROAD = re.compile(r"lat|lon|inline|quer|aego", re.IGNORECASE)


def vehicle_role(glued: str) -> tuple[str, str, str] | None:
    """The quantity, the stem that its components share, and the component."""
    for (quantity, component), pattern in _PATTERNS.items():
        if found := pattern.fullmatch(glued):
            stem = found.groupdict().get("stem") or ""
            if _NOT_MEASURED.search(stem):
                return None
            return quantity, glued if quantity == component else stem, component
    return None


def glued_unit(quantity: str, glued: str) -> str | None:
    """A unit with no separator before it, as in `speedKmh`, `yawRad` or `LatG`."""
    if quantity == "speed":
        return next((unit for end, unit in _SPEED_UNITS.items() if glued.endswith(end)), None)
    if quantity == "acceleration":
        return None if re.search("acc|beschl|aego", glued) else "g"
    if glued.startswith("eulerdeg"):
        return "deg"
    return glued[-3:] if glued.endswith(("deg", "rad")) else None
