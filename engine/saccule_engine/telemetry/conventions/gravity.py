"""Work out the unit of acceleration, and whether gravity is in it, from the size of its level."""

from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import Choice, InputError, choice
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions.paths import LARGEST_BEARABLE_M_S2
from saccule_engine.telemetry.recording import LARGEST_VALUE
from saccule_engine.telemetry.units import M_S2_PER_UNIT

_ODD_UNITS = ("ft/s^2", "cm/s^2", "mg", "mm/s^2")
_MOST_SAMPLES = 5_000
_CALIBRATED, _CLOSE, _NEAR, _ROUGH = 0.05, 0.1, 0.2, 0.3  # shares by which a size may miss 1 g
_NO_GRAVITY_G, _SOME_GRAVITY_G = (
    0.3,
    0.6,
)  # a steady part under the first has none, over the second has
_UNCLEAR_G = (0.15, 0.8)  # a steady part between these may be a long bend, or a part of gravity
_MAY_BE_G = (0.003, 0.5)  # a gentle ride in m/s^2 is a usual one in g. Less is rest in either
_HARDEST_M_S2, _IMPOSSIBLE_M_S2 = 0.8 * G, 3 * G  # what a fifth of a ride's samples may pass
_LARGEST_LEVEL_M_S2 = 2 * G  # of the steady part, as in a steep turn of an aircraft
_MOSTLY_READ = 0.75  # with this share of nonzero samples, the zeros are dropouts
_SPIKE = 10  # times the size that a tenth of the samples pass
_STEADY_LENGTH = 0.01  # the share by which a direction's length varies
_STEADY_SIZE = 0.15  # and by which gravity's does, in a device that is handled


@dataclass(frozen=True)
class Scale:
    unit: str
    includes_gravity: bool


def some_samples(values: Floats) -> Floats:
    """Enough to judge by. Random, since a stride could fall in step with a vibration."""
    if len(values) > _MOST_SAMPLES:
        values = values[np.random.default_rng(0).integers(len(values), size=_MOST_SAMPLES)]
    return np.clip(values, -LARGEST_VALUE, LARGEST_VALUE)


def gravity_size(values: Floats, within: float = 0.25) -> float | None:
    """The size of gravity in these samples, whatever their unit, or None if they show none."""
    level, is_steady = _level(some_samples(values), may_tumble_in_g=False)
    sizes = [G / per_unit for per_unit in M_S2_PER_UNIT.values()]
    return next((size for size in sizes if is_steady and _near(level, size, within)), None)


def steady_length(values: Floats) -> float | None:
    """The length of a vector that only turns, such as gravity alone or a direction."""
    low, size, high = np.quantile(np.linalg.norm(some_samples(values), axis=1), [0.05, 0.5, 0.95])
    return float(size) if high - low < _STEADY_LENGTH * size else None


def find_scale(
    values: Floats,
    unit: str | None,
    includes_gravity: bool | None,
    notices: Notices,
    *,
    is_unreal: bool = False,
    has_vertical: bool = True,
) -> Scale:
    """Fill in what is None, and refuse what the data contradict."""
    level, is_steady = _level(values, may_tumble_in_g=unit == "g" or bool(includes_gravity))
    # With no vertical axis and a stated unit, a level near 1 is a long bend.
    looks_like_g = is_steady and _near(level, 1.0, _NEAR) and (has_vertical or unit is None)
    if unit is None and includes_gravity is not False:
        unit = "g" if looks_like_g else _unit_of_gravity(level, is_steady)
    if unit is None:
        strong = float(np.quantile(np.linalg.norm(values, axis=1), 0.8))
        unit = _assumed_unit(level, strong, bool(includes_gravity), is_unreal, notices)
    in_g = level * M_S2_PER_UNIT[unit] / G
    said = f"acceleration averages {level:.2f}"
    if unit == "m/s^2" and looks_like_g and includes_gravity is not False:
        raise InputError(
            "wrong_unit",
            f"{said}, which looks like g, but the unit says m/s^2. Set acceleration_unit to g; or, "
            "if this is a steady acceleration, set includes_gravity to false.",
            choices=[
                *_in_units("g"),
                choice("A steady acceleration in m/s^2", includes_gravity=False),
            ],
        )
    if unit == "g" and _near(level, G, _ROUGH):
        raise InputError(
            "wrong_unit",
            f"{said}, which looks like m/s^2, but the unit says g. Set acceleration_unit to m/s^2.",
            choices=_in_units("m/s^2"),
        )
    if includes_gravity and in_g < _NO_GRAVITY_G:
        raise InputError(
            "wrong_gravity",
            f"{said} {unit}, so it has no gravity in it, but includes_gravity is true. Set it to "
            "false, or send the vertical axis too.",
            choices=[choice("Gravity was removed", includes_gravity=False)],
        )
    if includes_gravity is False and is_steady and _near(in_g, 1.0, _CLOSE):
        raise InputError(
            "wrong_gravity",
            f"{said} {unit}, which looks like gravity, but includes_gravity is false. "
            "Set it to true.",
            choices=[choice("Gravity is included", includes_gravity=True)],
        )
    if includes_gravity is None:
        includes_gravity = in_g > _SOME_GRAVITY_G
        if _UNCLEAR_G[0] < in_g < _UNCLEAR_G[1]:
            notices.add(
                "gravity_assumed",
                f"{said} {unit}, which is neither 0 nor 1 g. It was read "
                f"{'with' if includes_gravity else 'without'} gravity; "
                "set includes_gravity to be sure.",
                is_doubt=True,
            )
    return Scale(unit, includes_gravity)


def _in_units(*units: str) -> list[Choice]:
    return [choice(f"The acceleration is in {unit}", acceleration_unit=unit) for unit in units]


def _unit_of_gravity(level: float, is_steady: bool) -> str | None:
    if _near(level, G, _ROUGH):
        return "m/s^2"
    unit = min(_ODD_UNITS, key=lambda name: abs(level * M_S2_PER_UNIT[name] - G))
    return unit if is_steady and _near(level * M_S2_PER_UNIT[unit], G, _CALIBRATED) else None


def _assumed_unit(
    level: float, strong: float, includes_gravity: bool, is_unreal: bool, notices: Notices
) -> str:
    """`strong` is a size that a fifth of the samples pass."""
    if is_unreal and not includes_gravity and strong > _HARDEST_M_S2:
        notices.add(
            "unit_assumed",
            f"acceleration often passes {strong:.3g}, so it was read in cm/s^2, which is Unreal's "
            "unit. Set acceleration_unit if that is wrong.",
        )
        return "cm/s^2"
    if level > _LARGEST_LEVEL_M_S2 or (includes_gravity and level > _NO_GRAVITY_G):
        raise InputError(
            "wrong_unit",
            f"acceleration averages {level:.4g}, which is gravity neither in m/s^2 nor in another "
            "known unit. Convert it, and set acceleration_unit. If these are positions, name them "
            "so in `columns` (--column position=x,y,z).",
            choices=[
                choice(
                    f"In {unit}, with no gravity", acceleration_unit=unit, includes_gravity=False
                )
                for unit in ("m/s^2", "ft/s^2", "cm/s^2")
                if level * M_S2_PER_UNIT[unit] < _NO_GRAVITY_G * G
            ],
        )
    if strong > _IMPOSSIBLE_M_S2:
        raise InputError(
            "wrong_unit",
            f"acceleration has no gravity in it and often passes {strong:.3g}, which is too much "
            "for m/s^2. Set acceleration_unit (--acceleration-unit) to cm/s^2, ft/s^2 or m/s^2.",
            choices=_in_units(
                "cm/s^2",
                *(
                    u
                    for u in ("ft/s^2", "m/s^2")
                    if strong * M_S2_PER_UNIT[u] < LARGEST_BEARABLE_M_S2
                ),
            ),
        )
    notices.add(
        "unit_assumed",
        "With no gravity in it, the unit of acceleration cannot be worked out. m/s^2 was assumed; "
        f"set acceleration_unit if it is {'cm/s^2' if is_unreal else 'g'}.",
        is_doubt=_MAY_BE_G[0] < strong < _MAY_BE_G[1],
    )
    return "m/s^2"


def _level(values: Floats, *, may_tumble_in_g: bool) -> tuple[float, bool]:
    """The steady part's size, and whether it is steady enough to be gravity."""
    sizes = np.linalg.norm(values, axis=1)
    if (is_read := sizes > 0).any() and (
        is_read.mean() > _MOSTLY_READ or _near(float(np.median(sizes[is_read])), G, _CLOSE)
    ):  # the rest are dropouts
        values, sizes = values[is_read], sizes[is_read]
    low, size, high, top = np.quantile(sizes, [0.25, 0.5, 0.75, 0.9])
    centre = values[sizes <= _SPIKE * top].mean(axis=0)
    level = float(np.linalg.norm(centre))
    # A device that is turned about has no steady part, but gravity keeps its size.
    # A size of 1 may also be a circle driven at 1 m/s^2, so that needs more evidence.
    in_g = _near(size, 1.0, _CLOSE) and (may_tumble_in_g or level > _NO_GRAVITY_G)
    if high - low < _STEADY_SIZE * size and (_near(size, G, _CLOSE) or in_g):
        return (level if _near(level, size, _CALIBRATED) else float(size)), True
    return level, bool(np.median(np.linalg.norm(values - centre, axis=1)) < level)


def _near(value: float, target: float, share: float) -> bool:
    return bool(abs(value - target) <= share * target)
