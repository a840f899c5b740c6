"""What a column's name says about it."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from saccule_engine.telemetry.tables.loggers import alias_of
from saccule_engine.telemetry.tables.vehicle_names import (
    glued_unit,
    is_not_the_vehicles,
    vehicle_role,
)
from saccule_engine.telemetry.tables.words import UNITS, Words, measured_in, split_name, unit_named

# Short words must be whole, though an axis or a sensor's name may cling to them: `xmag`, `accstd`.
_CLINGS = r"([xyz]|acc(el)?|gyro?|pos|vel|raw|cal)?"
_NO_MOTION_WORD = re.compile(
    rf"{_CLINGS}(cov|std(dev|ev)?|var|mag|fov|err|sigma){_CLINGS}\d*|b[awg][xyz]?"
)
_NO_MOTION = re.compile(
    r"covariance|variance|bias|error|accuracy|magnet|magnitude|magfield|offset|drift|screen"
    r"|pedal|accelerator"
)
_NOT_MEASURED_WORD = re.compile(rf"{_CLINGS}(cmd|sp|des){_CLINGS}")
_NOT_MEASURED = re.compile(
    r"gaze|jerk|setpoint|command|desired|target|ang(ular)?acc|rot(ation)?(al)?acc|velinc|delta"
)
_ANOTHER_BODY = re.compile(
    r"(l|r|left|right)?(hand|controller|ctrl|wrist|foot)(pos|rot)?\w?\d*|(left|right)(eye)?"
    r"|lead(er|ing)?|ref(erence)?|obstacle|other|npc|pedestrian|gimbal|wheel|trailer"
)
PLACES = re.compile(
    r"^(local|global|world|utm|map|enu|odom|ego|veh|vehicle|car|head|hmd|cam|camera|player"
    r"|cent(er|re)|coord(inate)?s?)$"
)
"""What has an x and a y only as a position."""
_STEMS = {
    "angular_velocity": r"gyr|giro|ang(ular|le)?(vel|rate|speed)|rot(ation)?(al)?(rate|vel|speed)"
    r"|omega|twistangular|drehrate|velocityangular|角速度|rate(ofturn)?$|^(w|\u03c9)$",
    "acceleration": r"acc|acel|beschleunigung|versnelling|gforce|specificforce|加速度|ускорен"
    r"|^(a|f|la|(car|ego|veh|vehicle)a)$",
    "gravity": r"^(motion)?grav",
    "velocity": r"velocit|twistlinear|speed|vel(local|world|body)?$|^vel|^v$",
    "orientation": r"quat|orient|rot|attitude|^q|q$",
    "position": r"pos|location|^loc$|translation|displacement|^(p|t)$|" + PLACES.pattern,
}
_DIRECTIONS = {"forward": r"forward|fwd|front|facing|look|dir(ection)?$", "up": r"up(vec(tor)?)?$"}
_LETTERS = {"a": "acceleration", "w": "angular_velocity", "g": "gyro_or_gravity", "v": "velocity",
            "p": "position", "t": "position", "r": None, "o": None}  # fmt: skip
_FILE_WORDS = {
    "acceleration": r"acc(?!ura|ord|ess|oun)|acel|gforce|beschleunigung",
    "angular_velocity": r"gyr|giro|angular|rotationrate",
    "gravity": r"^gravity",
    "orientation": r"orientation|quaternion|rotationvector|attitude",
    "position": r"position|pose|trajector",
}
_BARE = re.compile(r"|values?|data|axis|arr\d*|achse|eje|axe|raw|sensor|col(umn)?")
_WORD_AXES = {
    "x": "longitudinale?|longitud|long|lon|inline|surge|forward|foreaft|roll|纵向|前後",
    "y": "lat[eé]rale?|transversale?|transverse|lat|sway|pitch|横向|侧向|左右",
    "z": "verticale?|vert|heave|yaw|垂向|上下",
}
_SHIP_AXES = {"surge": "x", "sway": "y", "heave": "z"}
_TIME = re.compile(
    r"(?<!mari)time(?!zone|out|step|r?diff|t(er|re))|stamp|clock"
    r"|epoch|elapsed|zeit|temps$|tiempo|tempo|tijd|czas|时间|時間|時刻|время"
    r"|^(t|ts|date|datum|datenum|utc|tick|sec|toc)$"
)
_NUMBERED = " by number"
_EULER = re.compile("euler|angle|ang$")


@dataclass(frozen=True)
class Meaning:
    """`quantity` is None for a bare axis, and `stem` is what the axes of one vector share."""

    quantity: str | None
    stem: str
    axis: str = ""  # or its number, in a list
    unit: str | None = None
    doubtful_unit: str | None = None
    scale: float = 1.0  # takes the numbers to `unit`, and to the axis's own direction
    is_loose: bool = False  # the name only hints at it
    has_other_words: bool = False  # which are not known, so a plainer name comes first
    is_of_another_body: bool = False  # such as a hand, or the car ahead


@lru_cache(4096)
def meaning(name: str) -> Meaning | None:
    words = split_name(name)
    if (plain := alias_of(words.glued)) is not None:
        own, words = words.unit, split_name(plain)
        words = replace(words, unit=own or words.unit)
    if (found := _of_a_sensor(words)) is None or found.is_loose:
        found = _of_a_vehicle(words) or found
    if found is None:
        return _speed_in_a_topic(name)
    if found.unit and (unit := UNITS[found.unit]).base:
        found = replace(found, unit=unit.base, scale=found.scale * unit.scale)
    is_of_another = is_of_another_body(words) and found.quantity != "speed"  # a wheel's will do
    return replace(found, is_of_another_body=is_of_another)


def _speed_in_a_topic(name: str) -> Meaning | None:
    """Exports of ROS bags put the topic before the field, and its words may hide a plain name."""
    topic, _, field = name.rpartition("/")
    if not topic.startswith("/") or not (found := meaning(field)) or found.quantity != "speed":
        return None
    words = split_name(topic)
    if is_no_motion(words) or is_not_measured(words) or is_not_the_vehicles(words):
        return None
    return replace(found, unit=found.unit or "m/s", has_other_words=True)  # ROS counts in SI


def is_of_another_body(name: Words) -> bool:
    return name.has(_ANOTHER_BODY)


def is_no_motion(name: Words) -> bool:
    """Whether it is another sensor, or describes a measurement and is none itself."""
    return name.has(_NO_MOTION_WORD) or bool(_NO_MOTION.search(name.glued))


def is_not_measured(name: Words) -> bool:
    """Whether it is a command, a gaze, or a derivative that is not felt as such."""
    return name.has(_NOT_MEASURED_WORD) or bool(_NOT_MEASURED.search(name.glued))


def _of_a_vehicle(name: Words) -> Meaning | None:
    if is_no_motion(name) or is_not_measured(name) or (role := vehicle_role(name)) is None:
        return None
    quantity, unit = role.quantity, name.unit
    kind = {"velocity": "speed", "altitude_m": "position"}.get(quantity, quantity)
    kind = "angle" if quantity.endswith(("_deg", "_xyz", "coordinates")) else kind
    unit = "m/s" if (kind, unit) == ("speed", "ms") else unit or glued_unit(quantity, name.glued)
    if unit and (quantity, measured_in(unit)) == ("angular_velocity", "angle"):
        unit = f"{unit}/s"
    is_a_rate = quantity == "euler_deg" and re.search("rate|vel|acc|gyr", role.stem)
    if (unit and measured_in(unit) != kind) or is_a_rate:
        return None
    sign = -1.0 if role.component.startswith("-") else 1.0
    # A unit confirms a hint, except that any angle is in degrees and any length in metres.
    is_loose = role.is_loose and not (unit and kind not in ("angle", "position"))
    axis = role.component.lstrip("-")
    return Meaning(
        quantity, role.stem, axis, unit, name.doubtful_unit, sign, is_loose, role.is_loose
    )


def _of_a_sensor(name: Words) -> Meaning | None:
    if measured_in(name.unit) == "other" or name.glued == "yw":  # a yaw, and no rate about y
        return None
    stem, axis = _without_axis(name)
    if _is_time(name) and not (axis and quantity_of(stem.removesuffix(_NUMBERED))):
        return Meaning("time", name.glued, unit=name.unit or _glued_time_unit(name.glued))
    if is_no_motion(name) or is_not_measured(name) or "compass" in stem:
        return None
    if not axis:  # a lone `acceleration` is taken to be vertical
        if name.glued not in ("a", "acc", "accel", "acceleration"):
            return None
        stem, axis = f"{name.glued} alone", "z"
    quantity, unit = _reconciled(_quantity_named(name, stem), name.unit, stem)
    if not stem and not name.glued.endswith(axis):  # an axis word alone
        quantity = quantity or ("position" if name.glued in _SHIP_AXES else None)
        is_a_place = name.glued in ("lat", "lon", "long") and quantity != "acceleration"
        if quantity is None or is_a_place:
            return None
    # A receiver's `acc` is its accuracy, and its `lat` is no lateral axis.
    is_a_receivers = "gps" in stem and (quantity == "acceleration" or axis not in name.glued)
    if quantity == "other" or is_a_receivers:
        return None
    is_loose = quantity is None and not _BARE.fullmatch(stem.removesuffix(_NUMBERED))
    if axis.isdecimal() and (is_loose or "speed" in stem):
        return None
    if quantity == "velocity" and re.search("lon|forward", name.glued):
        return None  # which is a speed
    return Meaning(quantity, stem, axis, unit, name.doubtful_unit, is_loose=is_loose)


def _quantity_named(name: Words, stem: str) -> str | None:
    stem = stem.removesuffix(_NUMBERED)
    if quantity := quantity_of(stem):
        return "euler_xyz" if quantity == "orientation" and _EULER.search(stem) else quantity
    if _EULER.search(stem):
        return "euler_xyz"
    if stem == "g":
        return "gyro_or_gravity"
    if len(name.tokens) > 1 and re.fullmatch(r"[awgvptro][xyzw]", name.tokens[-1]):  # `imu_ax`
        return _LETTERS[name.tokens[-1][0]]
    if _SHIP_AXES.keys() & set(name.words):
        return "position"
    return next((kind for kind, form in _DIRECTIONS.items() if re.search(form, stem)), None)


def _reconciled(quantity: str | None, unit: str | None, stem: str) -> tuple[str | None, str | None]:
    """The unit decides, but for two common slips: `gyro (deg)` and `accel (m/s)`."""
    match quantity, measured_in(unit):
        case (_, None) | ("gravity", "acceleration"):
            return quantity, unit
        case "angular_velocity", "angle" if not _EULER.search(stem):
            return quantity, f"{unit}/s"
        case "acceleration", "speed":
            return quantity, None
        case "velocity", "time" if unit == "ms":
            return quantity, "m/s"
        case "euler_xyz" | "orientation", "angle":
            return "euler_xyz", unit
        case (_, "time" | "angle") | ("acceleration", "position"):  # the last is a GPS's accuracy
            return "other", None
        case _, "speed":
            return "velocity" if quantity == "velocity" or _BARE.fullmatch(stem) else "other", unit
        case _, measured:
            return measured, unit


def quantity_of(text: str) -> str | None:
    return next((quantity for quantity, stem in _STEMS.items() if re.search(stem, text)), None)


def quantities_in(file_name: str) -> set[str]:
    """Stricter than for a column, since a file's name is often about something else."""
    return {quantity for quantity, word in _FILE_WORDS.items() if re.search(word, file_name)}


def is_other_sensor(text: str) -> bool:
    """Whether a file, a clock or a kind of row belongs to no accelerometer, gyroscope or pose."""
    words = split_name(text)
    is_named = re.search("vel|speed|baro|light|sound|micro|gps|compass|^mag", words.glued)
    return bool(is_named) or is_no_motion(words) or is_not_measured(words)


def _without_axis(name: Words) -> tuple[str, str]:
    glued = name.glued
    if found := _axis_word(name.tokens):
        return found
    is_apart = len(name.tokens) > 1 and re.fullmatch("[0-4]", name.tokens[-1])
    if is_apart or re.fullmatch(r"(q|.+(ity|[^\dxyzw]))[0-4]", glued):
        return glued[:-1] + _NUMBERED, glued[-1]
    for axis, forms in _WORD_AXES.items():
        if word := re.fullmatch(rf"(?:{forms})(.*)|(.*?)(?:{forms})", glued):
            stem = word[1] or word[2] or ""
            is_turn = bool(re.search("roll|pitch|yaw", glued))
            is_named = not stem or stem == "g" or quantity_of(stem)
            if is_named and is_turn == (quantity_of(stem) == "angular_velocity"):
                return ("gforce" if stem == "g" else stem), axis
    for pattern in (r"(?P<stem>.+)(?P<axis>[xyzw])(?P<number>\d*)", r"(?P<axis>[xyz])(?P<stem>.+)"):
        if (ends := re.fullmatch(pattern, glued)) and not glued.endswith(
            ("ity", "max", "index", "raw", "yaw")
        ):
            stem = ends["stem"] + ends.groupdict().get("number", "")
            is_known = quantity_of(ends["stem"]) or ends["stem"] == "g" or _EULER.search(stem)
            if (
                is_known
                or _BARE.fullmatch(stem)
                or re.fullmatch(r"[awgvptro][xyzw]", name.tokens[-1])
            ):
                return stem, ends["axis"]
    if len(name.words) == 2 and (ship := _SHIP_AXES.keys() & set(name.words)):  # `MRU heave`
        return glued.replace(ship_axis := min(ship), ""), _SHIP_AXES[ship_axis]
    return _axis_word(name.words) or (glued, "")


def _axis_word(words: tuple[str, ...]) -> tuple[str, str] | None:
    for index in reversed(range(len(words))):
        if words[index] in ("x", "y", "z") or (words[index] == "w" and (index or len(words) == 1)):
            return "".join(words[:index] + words[index + 1 :]), words[index]
    return None


def _is_time(name: Words) -> bool:
    glued = name.glued
    is_a_span = re.search("delta|^dt|diff|interval|duration|period", glued)
    if is_a_span or measured_in(name.unit) not in (None, "time"):
        return False
    is_unit_alone = measured_in(unit_named(glued)) == "time"
    return bool(_TIME.search(glued)) or name.tokens[-1:] in (("t",), ("ts",)) or is_unit_alone


def _glued_time_unit(glued: str) -> str | None:
    for unit, form in (("ns", "nano|nsec"), ("us", "micro|usec"), ("ms", "milli|msec")):
        if re.search(rf"{form}|(^|time|stamp){unit}$", glued):
            return unit
    return "s" if re.search("seconds|sec$", glued) else None
