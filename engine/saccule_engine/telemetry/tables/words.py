"""Split a column's name into words and a unit."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

# Units, as they look once spaces, carets, stars and dots are gone. A code page that was misread
# leaves a stray sign or two for a superscript, a degree or a micro.
_STRAY = r"[^\x00-\x7f]{1,2}|\?"
_PER_S = r"(/|per|p)?(s|sec|second)(-1)?"
_PER_S2 = rf"(/|per|p)?(s|sec|second)(-?2|ss?|s|/s|/sec|squared|{_STRAY})"


class Unit(NamedTuple):
    measures: str
    spellings: str
    base: str | None = None  # the unit that it is converted to, if users cannot declare it
    scale: float = 1.0


UNITS = {
    "m/s^2": Unit("acceleration", rf"(m|meters?|metres?){_PER_S2}"),
    "cm/s^2": Unit("acceleration", rf"cm{_PER_S2}|gal"),
    "mm/s^2": Unit("acceleration", rf"mm{_PER_S2}"),
    "ft/s^2": Unit("acceleration", rf"(ft|feet){_PER_S2}|fps2"),
    "g": Unit("acceleration", r"g'?s?|g-?force|gn"),
    "mg": Unit("acceleration", r"mg|milli-?g"),
    "deg": Unit("angle", r"deg(rees?|s)?|°|â°"),
    "rad": Unit("angle", r"rad(ians?)?"),
    "rad/s": Unit("angular_velocity", rf"rad(ians?)?{_PER_S}"),
    "deg/s": Unit("angular_velocity", rf"dps|deg(rees?)?{_PER_S}|({_STRAY}|o)(/s|/sec|s-1)"),
    "mdeg/s": Unit("angular_velocity", rf"mdps|mdeg{_PER_S}", "deg/s", 1e-3),
    "mrad/s": Unit("angular_velocity", rf"mrad{_PER_S}", "rad/s", 1e-3),
    "deg/min": Unit("angular_velocity", r"(deg(rees?)?|°)(/|per)min(ute)?", "deg/s", 1 / 60),
    "m": Unit("position", r"m|meters?|metres?"),
    "cm": Unit("position", r"cm"),
    "mm": Unit("position", r"mm"),
    "ft": Unit("position", r"ft|feet"),
    "dm": Unit("position", r"decimet(er|re)s?|1/10m", "m", 0.1),
    "km": Unit("position", r"km", "m", 1000.0),
    "s": Unit("time", r"s|secs?|seconds?"),
    "ms": Unit("time", r"ms|msecs?|millis|milli-?seconds?"),
    "us": Unit("time", rf"(u|{_STRAY})(s|secs?)|micros|micro-?seconds?"),
    "ns": Unit("time", r"ns|nsecs?|nanos|nanosecs?|nano-?seconds?"),
    "min": Unit("time", r"mins?|minutes?"),
    "ticks": Unit("time", r"ticks|100ns"),
    "m/s": Unit("speed", r"(m|meters?|metres?)(/|per|p)(s|sec|second)|ms-1"),
    "km/h": Unit("speed", r"km/?hr?|kph|kmph|km(/|per)hour"),
    "mph": Unit("speed", r"mph|mi/h"),
    "kn": Unit("speed", r"kn|kts?|knots?"),
    "cm/s": Unit("speed", r"cm(/|per|p)(s|sec)"),
    "mm/s": Unit("speed", r"mm(/|per|p)(s|sec)", "m/s", 1e-3),
    "ft/s": Unit("speed", r"(ft|feet)(/|per|p)(s|sec)"),
    "other": Unit(
        "other",
        rf"(u|m|n|{_STRAY})t|gauss|{_STRAY}|[hk]?pa|%|(rad|deg|{_STRAY}){_PER_S2}|m/s3|rpm|1/min",
    ),
}
_SPELLINGS = {name: re.compile(unit.spellings) for name, unit in UNITS.items()}
_BRACKETS = re.compile(r"[(\[{<]([^)\]}>]*)[)\]}>]")
_VOLTS = re.compile(r"m?V|[Vv]olts?")  # only in brackets: elsewhere a v is a velocity
_CAMEL = re.compile(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Words:
    tokens: tuple[str, ...]  # split at spaces and signs
    words: tuple[str, ...]  # split at capitals too
    unit: str | None
    doubtful_unit: str | None  # what stands in brackets, if that is no known unit

    @property
    def glued(self) -> str:
        return "".join(self.tokens)

    def has(self, pattern: re.Pattern[str]) -> bool:
        """Whether a whole word matches."""
        return any(map(pattern.fullmatch, (*self.words, *self.tokens)))


def split_name(name: str) -> Words:
    name = unicodedata.normalize("NFKC", name[:_LONGEST_NAME]).replace("\N{MINUS SIGN}", "-")
    name, unit, doubtful = _without_brackets(name)
    if unit is None:
        name, unit = _without_tail(name)
    tokens = re.findall(r"[^\W_]+", name)
    words = [word.lower() for token in tokens for word in _CAMEL.split(token)]
    return Words(tuple(map(str.lower, tokens)), tuple(words), unit, None if unit else doubtful)


def unit_named(text: str) -> str | None:
    text = re.sub(r"[\s^*._·(){}\[\]]", "", unicodedata.normalize("NFKC", text).lower())
    text = text.removeprefix("in").replace("\N{MINUS SIGN}", "-") if len(text) > 3 else text
    return next((unit for unit, form in _SPELLINGS.items() if form.fullmatch(text)), None)


def measured_in(unit: str | None) -> str | None:
    """What the unit is a unit of."""
    return UNITS[unit].measures if unit else None


def glue(name: str) -> str:
    """The name's letters and digits, in lower case."""
    return re.sub(r"[\W_]", "", name[:_LONGEST_NAME].lower())


def _without_brackets(name: str) -> tuple[str, str | None, str | None]:
    unit = doubtful = None
    for inside in _BRACKETS.findall(name):
        if found := unit_named(inside) or ("other" if _VOLTS.fullmatch(inside) else None):
            unit, name = found, re.sub(rf"[(\[{{<]{re.escape(inside)}[)\]}}>]", " ", name)
        elif len(inside) > 1 and inside.lower() != "txt":
            doubtful = inside.lower()
    return re.sub(r"(?i)\((txt|r)\)", "", name), unit, doubtful


def _without_tail(name: str) -> tuple[str, str | None]:
    """A unit at the end, as in `acc_x_m_s2` or `speedKmh`, or before the axis: `pos_cm_x`."""
    for ending in (r"(\[\d\])?$", r"(?i)([\s_.][xyz])?$"):
        at = next(re.finditer(ending, name)).start()
        head, is_before_axis = name[:at], name[at:][:1] not in ("", "[")
        for cut in (*re.finditer(r"[\s_/,:]+", head), *_CAMEL.finditer(head)):
            rest, tail = head[: cut.start()], head[cut.end() :]
            found = unit_named(tail)
            # A short word may be anything but a unit, unless a separator sets it off at the end.
            is_plain = len(tail) > 1 and measured_in(found) not in ("time", "other")
            if found and re.search(r"\w", rest) and (is_plain or (cut[0] and not is_before_axis)):
                return rest + name[at:], found
    return name, None
