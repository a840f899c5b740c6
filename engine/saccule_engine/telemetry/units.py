"""Work out the unit of acceleration, and whether gravity is in it, from the size of its level."""

from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices

SI_PER_UNIT = {
    "m/s^2": 1.0,
    "g": G,
    "mg": G / 1000,
    "cm/s^2": 0.01,
    "mm/s^2": 1e-3,
    "ft/s^2": 0.3048,
}
_OTHER_UNITS = {"ft/s^2": 32.174, "mg or cm/s^2": 990.0}


@dataclass(frozen=True)
class Scale:
    unit: str
    includes_gravity: bool


def some_samples(values: Floats) -> Floats:
    """Enough to judge by. Random, since a stride could fall in step with a vibration."""
    if len(values) > 20_000:
        values = values[np.random.default_rng(0).integers(len(values), size=20_000)]
    return np.clip(values, -1e15, 1e15)


def gravity_size(values: Floats) -> float | None:
    """The size of gravity in these samples, whatever their unit, or None if they show none."""
    level, is_steady = _level(some_samples(values), may_tumble_in_g=False)
    sizes = [G / per_unit for per_unit in SI_PER_UNIT.values()]
    return next((size for size in sizes if is_steady and _near(level, size, 0.25)), None)


def find_scale(
    values: Floats, unit: str | None, includes_gravity: bool | None, notices: Notices
) -> Scale:
    """Fill in what is None, and refuse what the data contradict."""
    level, is_steady = _level(values, may_tumble_in_g=unit == "g" or bool(includes_gravity))
    looks_like_g = is_steady and _near(level, 1.0, 0.2)
    if unit is None:
        unit = _guess_unit(level, looks_like_g, includes_gravity, notices)
    in_g = level * SI_PER_UNIT[unit] / G
    said = f"acceleration averages {level:.2f}"
    if unit == "m/s^2" and looks_like_g and includes_gravity is not False:
        raise InputError(
            "wrong_unit",
            f"{said}, which looks like g, but the unit says m/s^2. Set acceleration_unit to g; or, "
            "if this is a steady acceleration, set includes_gravity to false.",
        )
    if unit == "g" and _near(level, G, 0.3):
        raise InputError(
            "wrong_unit",
            f"{said}, which looks like m/s^2, but the unit says g. Set acceleration_unit to m/s^2.",
        )
    if includes_gravity and in_g < 0.3:
        raise InputError(
            "wrong_gravity",
            f"{said} {unit}, so it has no gravity in it, but includes_gravity is true. Set it to "
            "false, or send the vertical axis too.",
        )
    if includes_gravity is False and is_steady and _near(in_g, 1.0, 0.1):
        raise InputError(
            "wrong_gravity",
            f"{said} {unit}, which looks like gravity, but includes_gravity is false. "
            "Set it to true.",
        )
    if includes_gravity is None:
        includes_gravity = in_g > 0.6
        if 0.15 < in_g < 0.8:
            notices.add(
                "gravity_assumed",
                f"{said} {unit}, which is neither 0 nor 1 g. It was read "
                f"{'with' if includes_gravity else 'without'} gravity; "
                "set includes_gravity to be sure.",
            )
    return Scale(unit, includes_gravity)


def _guess_unit(
    level: float, looks_like_g: bool, includes_gravity: bool | None, notices: Notices
) -> str:
    if includes_gravity is not False:
        if _near(level, G, 0.3):
            return "m/s^2"
        if looks_like_g:
            return "g"
    if level > 2 * G or (includes_gravity and level > 0.3):
        likely = [name for name, gravity in _OTHER_UNITS.items() if _near(level, gravity, 0.15)]
        hint = f"It looks like {likely[0]}: convert it" if likely else "Convert it"
        raise InputError(
            "wrong_unit",
            f"acceleration averages {level:.4g}, which is gravity neither in m/s^2 nor in g. "
            f"{hint} to one of them, and set acceleration_unit. If these are positions, say so.",
        )
    notices.add(
        "unit_assumed",
        "With no gravity in it, the unit of acceleration cannot be worked out. m/s^2 was assumed; "
        "set acceleration_unit if it is g.",
    )
    return "m/s^2"


def _level(values: Floats, *, may_tumble_in_g: bool) -> tuple[float, bool]:
    """The steady part's size, and whether it is steady enough to be gravity."""
    sizes = np.linalg.norm(values, axis=1)
    low, size, high, top = np.quantile(sizes, [0.25, 0.5, 0.75, 0.9])
    centre = values[sizes <= 10 * top].mean(axis=0)
    level = float(np.linalg.norm(centre))
    # A device that is turned about has no steady part, but gravity keeps its size.
    # A size of 1 may also be a circle driven at 1 m/s^2, so that needs more evidence.
    in_g = _near(size, 1.0, 0.1) and (may_tumble_in_g or level > 0.3)
    if high - low < 0.15 * size and (_near(size, G, 0.1) or in_g):
        return (level if _near(level, size, 0.05) else float(size)), True
    return level, bool(np.median(np.linalg.norm(values - centre, axis=1)) < level)


def _near(value: float, target: float, share: float) -> bool:
    return bool(abs(value - target) <= share * target)
