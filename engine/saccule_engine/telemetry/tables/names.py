"""What a column's name says about it."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from saccule_engine.telemetry.tables.vehicle_names import glued_unit, vehicle_role

# Units, as they look once spaces, carets, stars and dots are gone. A code page that was misread
# leaves a stray sign or two for a superscript, a degree or a micro.
_STRAY = r"[^\x00-\x7f]{1,2}|\?"
_PER_S = r"(/|per|p)?(s|sec)(-1)?"
_PER_S2 = rf"(/|per|p)?(s|sec)(-?2|ss?|s|/s|/sec|{_STRAY})"
_UNITS = {
    "m/s^2": ("acceleration", rf"(m|meters?|metres?){_PER_S2}"),
    "cm/s^2": ("acceleration", rf"cm{_PER_S2}|gal"),
    "mm/s^2": ("acceleration", rf"mm{_PER_S2}"),
    "ft/s^2": ("acceleration", rf"(ft|feet){_PER_S2}"),
    "g": ("acceleration", r"g'?s?|g-?force|gn"),
    "mg": ("acceleration", r"mg|milli-?g"),
    "deg": ("angle", r"deg(rees?)?|°|â°"),
    "rad": ("angle", r"rad(ians?)?"),
    "rad/s": ("angular_velocity", rf"rad(ians?)?{_PER_S}"),
    "deg/s": ("angular_velocity", rf"dps|deg(rees?)?{_PER_S}|({_STRAY}|o)(/s|/sec|s-1)"),
    "m": ("position", r"m|meters?|metres?"),
    "cm": ("position", r"cm"),
    "mm": ("position", r"mm"),
    "ft": ("position", r"ft|feet"),
    "s": ("time", r"s|secs?|seconds?"),
    "ms": ("time", r"ms|msecs?|millis|milli-?seconds?"),
    "us": ("time", rf"(u|{_STRAY})(s|secs?)|micros|micro-?seconds?"),
    "ns": ("time", r"ns|nsecs?|nanos|nanosecs?|nano-?seconds?"),
    "min": ("time", r"mins?|minutes?"),
    "ticks": ("time", r"ticks"),
    "m/s": ("speed", r"(m|meters?|metres?)(/|per|p)(s|sec|second)|ms-1"),
    "km/h": ("speed", r"km/?hr?|kph|kmph"),
    "mph": ("speed", r"mph|mi/h"),
    "kn": ("speed", r"kn|kts?|knots?"),
    "other": ("other", rf"(u|m|n|{_STRAY})t|gauss|{_STRAY}|[hk]?pa|%|(rad|deg|{_STRAY}){_PER_S2}"
              r"|m/s3"),
}  # fmt: skip
_NOT_MOTION = re.compile(
    r"cov|bias|^b[aw]|std|var$|error|accuracy|mag|compass|gaze|fov|jerk|offset|drift|setpoint|cmd"
    r"|target|pedal|accelerator|ang(ular)?acc|rot(ation)?(al)?acc|velinc|delta|gps|screen"
)
PLACES = re.compile(
    r"^(local|global|world|utm|map|enu|odom|ego|veh|vehicle|car|head|hmd|cam|camera|player"
    r"|cent(er|re)|coord(inate)?s?)$"
)
"""What has an x and a y only as a position."""
_STEMS = {
    "angular_velocity": r"gyr|giro|ang(ular|le)?(vel|rate|speed)|rot(ation)?(al)?(rate|vel|speed)"
    r"|omega|twistangular|drehrate|rate(ofturn)?$|^(w|as|av|wrss|\u03c9)$",
    "acceleration": r"acc|acel|beschleunigung|versnelling|gforce|specificforce|加速度|ускорен"
    r"|^(a|gf|f|la|arss|xl|(car|ego|veh|vehicle)a)$",
    "gravity": r"^(motion)?grav",
    "orientation": r"quat|orient|rot|attitude|^q|q$",
    "position": r"pos|location|translation|displacement|^(p|t|prsr)$|" + PLACES.pattern,
}
_FILE_WORDS = {
    "acceleration": r"acc(?!ura|ord|ess|oun)|acel|gforce|beschleunigung",
    "angular_velocity": r"gyr|giro|angular|rotationrate",
    "gravity": r"^gravity",
    "orientation": r"orientation|quaternion|rotationvector|attitude",
    "position": r"position|pose|trajector",
}
_BARE = re.compile(r"|values?|data|axis|arr\d*|achse|eje|axe|raw|sensor|col(umn)?")
_WORD_AXES = {
    "x": "longitudinal|longitud|long|lon|surge|forward|foreaft|roll",
    "y": "lateral|lat|sway|pitch",
    "z": "vertical|vert|heave|yaw",
}
_TIME = re.compile(
    r"time(?!zone|out|step|r?diff)|stamp|clock|epoch|elapsed|zeit|temps$|tiempo|tempo|tijd|czas"
    r"|时间|время|^(t|ts|date|datum|utc|tick|sec|toc)$"
)
_EULER = re.compile("euler|angle")
_BRACKETS = re.compile(r"[(\[{<]([^)\]}>]*)[)\]}>]")


@dataclass(frozen=True)
class Meaning:
    """`quantity` is None for a bare axis, and `stem` is what the axes of one vector share."""

    quantity: str | None
    stem: str
    axis: str = ""
    unit: str | None = None
    doubtful_unit: str | None = None


@lru_cache(4096)
def meaning(name: str) -> Meaning | None:
    name = unicodedata.normalize("NFKC", name[:200]).lower().replace("\N{MINUS SIGN}", "-")
    words, unit, doubtful = _without_unit(name)
    return _of_a_sensor(words, unit, doubtful) or _of_a_vehicle("".join(words), unit, doubtful)


def _of_a_vehicle(glued: str, unit: str | None, doubtful: str | None) -> Meaning | None:
    if (role := vehicle_role(glued)) is None:
        return None
    quantity, stem, axis = role
    unit = "m/s" if (quantity, unit) == ("speed", "ms") else unit or glued_unit(quantity, glued)
    kind = "angle" if quantity.endswith(("_deg", "_xyz", "coordinates")) else quantity
    is_a_rate = quantity == "euler_deg" and re.search("rate|vel|acc|gyr", stem)
    if (
        (unit and _UNITS[unit][0] != kind)
        or is_a_rate
        or _NOT_MOTION.search(stem.replace("gps", ""))
    ):
        return None
    return Meaning(quantity, stem, axis, unit, doubtful)


def _of_a_sensor(words: list[str], unit: str | None, doubtful: str | None) -> Meaning | None:
    of_unit = _UNITS[unit][0] if unit else None
    if of_unit in ("other", "speed") or words == ["yw"]:  # which is a yaw, and no rate about y
        return None
    stem, axis = _without_axis(words)
    glued = "".join(words)
    if of_unit in (None, "time") and _is_time(words, unit) and not (axis and quantity_of(stem)):
        return Meaning("time", glued, unit=unit or _glued_time_unit(glued))
    is_euler = _EULER.search(stem) and quantity_of(stem) in (None, "orientation")
    if of_unit == "angle" or (is_euler and not of_unit):
        is_euler = is_euler or (quantity_of(stem) == "orientation" and axis != "w")
        is_plain = axis in ("x", "y", "z") and not _NOT_MOTION.search(stem)
        return Meaning("euler_xyz", stem, axis, unit) if is_euler and is_plain else None
    if not axis:  # a lone `acceleration` is taken to be vertical
        if glued not in ("a", "acc", "accel", "acceleration"):
            return None
        stem, axis = f"{glued} alone", "z"
    if _NOT_MOTION.search(stem) or of_unit == "time":
        return None
    quantity = quantity_of(stem)
    if of_unit and quantity != "gravity":
        quantity = of_unit
    elif quantity is None and stem == "g":
        quantity = "gyro_or_gravity"
    elif quantity is None and not _BARE.fullmatch(stem):
        return None
    if not stem and not glued.endswith(axis):  # an axis word alone
        quantity = quantity or ("position" if glued in ("heave", "surge", "sway") else None)
        if quantity is None or (glued in ("lat", "lon", "long") and quantity != "acceleration"):
            return None
    if axis == "w" and quantity != "orientation":
        return None
    return Meaning(quantity, stem, axis, unit, doubtful)


def quantity_of(text: str) -> str | None:
    return next((quantity for quantity, stem in _STEMS.items() if re.search(stem, text)), None)


def quantities_in(file_name: str) -> set[str]:
    """Stricter than for a column, since a file's name is often about something else."""
    return {quantity for quantity, word in _FILE_WORDS.items() if re.search(word, file_name)}


def is_other_sensor(text: str) -> bool:
    return bool(_NOT_MOTION.search(text) or re.search("vel|speed|baro|light|sound|micro", text))


def unit_named(text: str) -> str | None:
    text = re.sub(r"[\s^*._·(){}\[\]]", "", unicodedata.normalize("NFKC", text).lower())
    text = text.removeprefix("in").replace("\N{MINUS SIGN}", "-") if len(text) > 3 else text
    return next((unit for unit, (_, form) in _UNITS.items() if re.fullmatch(form, text)), None)


def _without_unit(name: str) -> tuple[list[str], str | None, str | None]:
    unit = doubtful = None
    for inside in _BRACKETS.findall(name):
        if found := unit_named(inside):
            unit, name = found, re.sub(rf"[(\[{{<]{re.escape(inside)}[)\]}}>]", " ", name)
        elif len(inside) > 1 and inside != "txt":
            doubtful = inside
    name = name.replace("(txt)", "").replace("(r)", "")
    if unit is None:  # `acc_x_m_s2`, `X in g`, `t/ms`: try each tail, longest first
        index = re.search(r"\[\d\]$", name)
        head = name[: index.start()] if index else name
        for cut in re.finditer(r"[\s_/,:]+", head):
            found, rest = unit_named(head[cut.end() :]), head[: cut.start()]
            if found and re.search(r"\w", rest):
                unit, name = found, rest + name[len(head) :]
                break
    return re.findall(r"[^\W_]+", name), unit, None if unit else doubtful


def _without_axis(words: list[str]) -> tuple[str, str]:
    for index in reversed(range(len(words))):
        if words[index] in ("x", "y", "z") or (words[index] == "w" and index):
            return "".join(words[:index] + words[index + 1 :]), words[index]
    glued = "".join(words)
    if found := re.fullmatch(r"(q|quat|quaternion|quatq)([0-3])", glued):
        return f"{found[1]} by number", "wxyz"[int(found[2])]
    if len(words) > 1 and words[-1] in ("0", "1", "2") and quantity_of(glued[:-1]) != "orientation":
        return glued[:-1] + " by number", "xyz"[int(words[-1])]
    for axis, forms in _WORD_AXES.items():
        found = re.fullmatch(rf"(?:{forms})(.*)|(.*?)(?:{forms})", glued)
        if found and (not (stem := found[1] or found[2] or "") or stem == "g" or quantity_of(stem)):
            is_turn = bool(re.search("roll|pitch|yaw", glued))
            if is_turn == (quantity_of(stem) == "angular_velocity"):
                return ("gforce" if stem == "g" else stem), axis
    for pattern in (r"(?P<stem>.+)(?P<axis>[xyzw])(?P<number>\d*)", r"(?P<axis>[xyz])(?P<stem>.+)"):
        if (found := re.fullmatch(pattern, glued)) and not glued.endswith(
            ("ity", "max", "index", "raw", "yaw")
        ):
            stem = found["stem"] + found.groupdict().get("number", "")
            is_known = quantity_of(found["stem"]) or found["stem"] == "g" or _EULER.search(stem)
            if is_known or _BARE.fullmatch(stem):
                return stem, found["axis"]
    return glued, ""


def _is_time(words: list[str], unit: str | None) -> bool:
    glued = "".join(words)
    if re.search("delta|^dt|diff|interval|duration|period", glued):
        return False
    is_unit_alone = _UNITS.get(unit_named(glued) or "", ("",))[0] == "time"
    return bool(_TIME.search(glued)) or words[-1:] in (["t"], ["ts"]) or is_unit_alone


def _glued_time_unit(glued: str) -> str | None:
    for unit, form in (("ns", "nano|nsec"), ("us", "micro|usec"), ("ms", "milli|msec")):
        if re.search(rf"{form}|(^|time|stamp){unit}$", glued):
            return unit
    return "s" if re.search("seconds|sec$", glued) else None
