"""Names of what vehicles and game engines log beside the x, y and z of sensors."""
# ruff: noqa: E501

import re

_OWNER = (
    r"(?:gps|gnss|ins|nav|vehicle|veh|ego|car|can|obd|location|current|actual|field|pose|pos"
    r"|position|ground|true|ship)*"
)
_SPEED_UNITS = {"mps": "m/s", "ms": "m/s", "kmh": "km/h", "kph": "km/h", "mph": "mph"}
_ACC = r"(?:acc(?:el(?:eration)?)?|g(?:force|s)?)"
_ANGLE = r"(?:angle|euler|deg|rad)*"
# A pattern for the name's words run together, and the quantity and component that it gives.
_NAMES = [
    (rf"{_OWNER}lat(?:deg)?|{_OWNER}latitude(?:deg|yposition)?", "coordinates", "latitude_deg"),
    (rf"{_OWNER}(?:long?|lng)(?:deg)?|{_OWNER}longitude(?:deg|xposition)?", "coordinates", "longitude_deg"),
    (rf"{_OWNER}(?:wheel|forward|long|lon|longitudinal)?(?:speed|velocity|vel|spd|v|vf|sog)(?:overground|mps|ms|kmh|kph|mph)?", "speed", "speed"),
    (rf"{_OWNER}(?:heading|course|bearing|cog|hdg|azimuth)(?:true|overground)?{_ANGLE}", "heading_deg", "heading_deg"),
    (rf"(?P<stem>.*?)(?:yaw|^yw|^psi){_ANGLE}", "euler_deg", "yaw"),
    (rf"(?P<stem>.*?)pitch{_ANGLE}", "euler_deg", "pitch"),
    (rf"(?P<stem>.*?)(?<!sc)roll{_ANGLE}", "euler_deg", "roll"),
    (rf"(?:theta|rotation|rot|orientation|angle){_ANGLE}", "euler_deg", "lone angle"),
    ("p", "euler_deg", "p"),
    ("r|phi", "euler_deg", "r"),
    ("alpha", "euler_xyz", "x"),
    ("beta", "euler_xyz", "y"),
    ("gamma", "euler_xyz", "z"),
    (rf"(?P<stem>{_OWNER})(?:lat(?:eral)?{_ACC}|{_ACC}lat(?:eral)?)", "acceleration", "y"),
    (rf"(?P<stem>{_OWNER})(?:(?:long?|longitudinal|inline){_ACC}|{_ACC}(?:long?|longitudinal))", "acceleration", "x"),
    (rf"(?P<stem>{_OWNER})(?:yaw(?:rate|vel|velocity|speed)|psidot|turnrate|rateofturn|gyro)", "angular_velocity", "z"),
]  # fmt: skip
_PATTERNS = [(re.compile(pattern), quantity, axis) for pattern, quantity, axis in _NAMES]
ON_THE_ROAD = re.compile(r"lat|lon|inline", re.IGNORECASE)


def vehicle_role(glued: str) -> tuple[str, str, str] | None:
    """The quantity, the stem that its components share, and the component."""
    for pattern, quantity, component in _PATTERNS:
        if found := pattern.fullmatch(glued):
            is_alone = quantity in ("speed", "heading_deg")
            return quantity, glued if is_alone else found.groupdict().get("stem") or "", component
    return None


def glued_speed_unit(glued: str) -> str | None:
    return next((unit for ending, unit in _SPEED_UNITS.items() if glued.endswith(ending)), None)
