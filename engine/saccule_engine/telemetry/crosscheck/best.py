"""Check the reading that the names suggest against the others, and fill, replace or doubt it."""

import contextlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from saccule_engine.core.errors import InputError, listed
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notice, Notices
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.form import Translation, shows_turning
from saccule_engine.telemetry.convert import band
from saccule_engine.telemetry.convert.whole import Conversion, Setting, convert
from saccule_engine.telemetry.crosscheck import plausibility, witnesses
from saccule_engine.telemetry.crosscheck.comparison import Bands, Comparison, acceleration_of
from saccule_engine.telemetry.crosscheck.witnesses import FORWARD, LEFT, LEVEL, UP, axes_given
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.recording import ROLES, Channel, Recording, columns_of
from saccule_engine.telemetry.track import LEAST_COVERAGE, offset_s
from saccule_engine.telemetry.units import M_S2_PER_UNIT

_MUCH = 1.5  # readings that differ by this factor differ by a third
_FAR = 3.0  # as much as hills, a road's banking or a receiver's noise can set two sources apart
_EXCERPT_S = 1200.0  # of a long ride: enough to check a raw accelerometer by
_VIBRATING = 1.1  # an aliased accelerometer shows at least this much more than a witness
_DEAD = 0.2  # an axis with less than this share of a witness's motion measures something else
_PLAIN_M_S2 = 0.15  # slow acceleration, rms, that a parked receiver's wander does not reach
_UNIT_TOLERANCE = 0.25  # in the logarithm
_LEANING_RATE = 0.2  # 1/s; a lean that hides a force takes at least this times its angle
_FAULTS_OF_ONE_SOURCE = (
    "coarse_positions", "too_sparse", "limit_exceeded", "no_signal", "bad_coordinates", "too_short",
)  # fmt: skip
_AXIS_NAMES = {FORWARD: "forward", LEFT: "lateral", UP: "vertical"}
_CURED_BY_AXIS = {FORWARD: (), LEFT: ("no_turning",), UP: ("no_vertical",)}
_OF_MISSING_AXES = ("axes_missing", "motion_unused")
_OF_A_WHOLE_RIDE = ("no_vertical", "no_turning", "no_orientation", "frame_assumed")
_OF_A_GUESSED_UNIT = "unit_assumed"


@dataclass
class Best:
    reading: Conversion
    notices: Notices
    reasons: dict[str, str] = field(default_factory=dict)  # by role, why it went unused
    evidence: dict[str, str] = field(default_factory=dict)


def best_reading(recording: Recording, setting: Setting) -> Best:
    channels, pool = dict(recording.channels), recording.spares | recording.channels
    if setting.is_file and "altitude_m" not in (getattr(setting.declared, "columns", None) or ()):
        channels.pop("altitude_m", None)  # it must first prove precise
    try:
        first = convert(channels, setting, pool)
    except InputError as error:
        return _Judge(recording, setting).instead_of(error)
    return _Judge(recording, setting, channels).checked(first)


class _Judge:
    def __init__(
        self, recording: Recording, setting: Setting, channels: dict[str, Channel] | None = None
    ) -> None:
        self._recording, self._setting = recording, setting
        self._channels, self._pool = channels or {}, recording.spares | recording.channels
        self._notices, self._cured = Notices(), set[str]()
        self._judged_s = 0.0
        self._reasons: dict[str, str] = {}
        self._evidence: dict[str, str] = {}

    def instead_of(self, error: InputError) -> Best:
        """Return another reading if the first cannot be used, or else raise its error."""
        is_one_fault = error.code in _FAULTS_OF_ONE_SOURCE and not error.choices
        if self._setting.is_file and (is_one_fault or error.code == "no_signal"):
            main = next(iter(self._recording.channels))
            others = {name: each for name, each in self._pool.items() if name != main}
            for witness in witnesses.level_witnesses(others, None, self._setting):
                if axes_given(witness) >= LEVEL:
                    columns = columns_of({main: self._pool[main]})
                    return self._done(self._replaced(columns, witness, f"cannot be used. {error}"))
        raise error

    def checked(self, reading: Conversion) -> Best:
        if self._setting.is_virtual or self._setting.is_paired:  # they must stay sample for sample
            return self._done(reading)
        reading = self._right_way_up(reading)
        is_aliased = plausibility.is_aliased(reading)
        pool, self._judged_s = self._pool, reading.timeline.duration_s
        is_whole = reading.conventions.includes_gravity and axes_given(reading) == LEVEL | {UP}
        if is_whole and not is_aliased and self._judged_s > _EXCERPT_S:  # it can only be doubted
            pool, self._judged_s = witnesses.excerpts(pool, _EXCERPT_S / self._judged_s), _EXCERPT_S
        for witness in witnesses.level_witnesses(pool, reading, self._setting):
            if pair := self._compared(reading, witness):
                judged = self._judged(reading, witness, pair, is_aliased)
                is_replaced, reading = judged is witness, judged
                is_aliased &= not is_replaced
                if is_replaced or (axes_given(witness) >= LEVEL and axes_given(reading) >= LEVEL):
                    break
        if is_aliased:
            self._notices.add(
                "aliased_vibration",
                "The accelerometer's samples are too far apart, and mostly vibration that now "
                "looks like slow motion, so the result is probably too high. Record at 10 Hz or "
                "more, or send a speed and a heading.",
                is_doubt=True,
            )
        return self._done(reading)

    def _compared(self, reading: Conversion, witness: Conversion) -> Comparison | None:
        with contextlib.suppress(InputError):  # their clocks do not overlap
            pair = Comparison.between(reading, witness)
            if (
                pair
                and pair.shared_s > LEAST_COVERAGE * self._judged_s
                and witness.health.usable_share > LEAST_COVERAGE
            ):
                return pair
        return None

    def _right_way_up(self, reading: Conversion) -> Conversion:
        """Aircraft log north, east and down. Read with z up, their banking adds to their bends."""
        declared = self._setting.declared
        is_users = declared.frame and "frame" not in self._recording.evidence
        if is_users or reading.conventions.frame != "ros":
            return reading
        if not plausibility.banks_outwards(reading):
            return reading
        self._setting = replace(
            self._setting, declared=declared.model_copy(update={"frame": "ned"})
        )
        self._evidence["frame"] = "With z down, the body leans into its bends."
        self._notices.add(
            "frame_assumed",
            "The body leans into its bends only if z is down, so frame ned was taken. Set frame "
            "if that is wrong.",
        )
        return convert(self._channels, self._setting, self._pool)

    def _judged(
        self, reading: Conversion, witness: Conversion, pair: Comparison, is_aliased: bool
    ) -> Conversion:
        is_whole, lacking = axes_given(witness) >= LEVEL, LEVEL - axes_given(reading)
        if is_aliased and is_whole and pair.own.size(slice(3)) > _VIBRATING * pair.other.size():
            why = "are too far apart, and mostly vibration that would pass for slow motion."
            return self._replaced(reading.columns, witness, why)
        if lacking == LEVEL and is_whole and pair.factor(FORWARD, slice(UP, None)):
            return self._replaced(reading.columns, witness, "are along the road, and not vertical.")
        is_scaled = witnesses.has_known_scale(witness, self._pool, self._setting)
        is_measured = reading.conventions.form.translation is Translation.ACCELERATION
        if is_measured and is_scaled and (rescaled := self._in_its_unit(reading, witness, pair)):
            reading, pair = rescaled, self._compared(rescaled, witness) or pair
        wanted = {
            axis
            for axis in LEVEL & axes_given(witness)
            if _is_missing(axis, reading, pair, is_given=axis not in lacking)
        }
        if (
            wanted
            and witnesses.is_on_the_body(reading)
            and (witnesses.is_on_the_body(witness) or wanted == LEVEL)
        ):
            return self._filled(reading, witness, wanted)
        if wanted and is_whole and not (wanted == {FORWARD} and "speed" in self._pool):
            return self._replaced(reading.columns, witness, "give only part of the motion.")
        if (
            wanted
            or not is_scaled
            or any(each.is_doubt for each in witness.notices if each.code != "no_turning")
        ):
            return reading
        if witness.conventions.form.has_coordinates and (
            not is_measured and _drives_otherwise(pair, LEVEL - lacking)
        ):
            why = "disagree with the latitude and longitude, which have no unit to mistake."
            return self._replaced(reading.columns, witness, why, is_doubt=_is_rough(witness))
        if is_whole and _wobbles(reading, witness, pair):
            why = (
                "wobble far more than the speed and the turning allow, as a localiser's errors do."
            )
            return self._replaced(reading.columns, witness, why, is_doubt=True)
        self._weigh(reading, witness, pair)
        return reading

    def _in_its_unit(
        self, reading: Conversion, witness: Conversion, pair: Comparison
    ) -> Conversion | None:
        """Return the acceleration in the unit in which it matches the witness, if that is open."""
        if not any(each.code == _OF_A_GUESSED_UNIT for each in reading.notices):
            return None
        factors = _factors(pair, axes_given(witness))
        known = {unit: M_S2_PER_UNIT[unit] for unit in ("m/s^2", "g", "cm/s^2", "ft/s^2")}
        units = {paths.nearest_unit(factor, known, _UNIT_TOLERANCE) for factor in factors}
        if len(units) != 1 or not (unit := units.pop()):
            return None
        said = {"acceleration_unit": unit, "includes_gravity": False}
        setting = replace(self._setting, declared=self._setting.declared.model_copy(update=said))
        self._evidence["acceleration_unit"] = f"In this unit, it matches {_named(witness.columns)}."
        return convert(self._channels, setting, self._pool)

    def _weigh(self, reading: Conversion, witness: Conversion, pair: Comparison) -> None:
        """Agreement is evidence, and disagreement is a doubt."""
        own, other, spare = pair.own, pair.other, _spare_columns(witness, reading)
        factors = _factors(pair, axes_given(witness))
        has_gravity, is_whole = reading.conventions.includes_gravity, axes_given(witness) >= LEVEL
        # Gravity proves an accelerometer's scale, so then a factor is the witness's own fault.
        is_off = any(not 1 / _MUCH < factor < _MUCH for factor in factors)
        is_too_calm = other.slow_size() > max(_PLAIN_M_S2, _FAR * own.slow_size())
        is_too_wild = is_whole and own.size() > max(2 * _PLAIN_M_S2, _FAR * other.size())
        leaning_m_s2 = G * _tilt_rate(reading) / _LEANING_RATE if is_too_calm or is_too_wild else 0
        is_too_calm &= not (has_gravity and (is_off or leaning_m_s2 > other.slow_size()))
        is_too_wild &= not (has_gravity and (is_off or leaning_m_s2 > own.size()))
        is_too_wild &= not _is_afloat(own)
        if (is_off and not has_gravity) or is_too_calm or is_too_wild:
            self._notices.add(
                "sources_disagree",
                f"{_named(reading.columns)} give a level acceleration of {own.slow_size():.2g} "
                f"m/s^2 in bends and braking and {own.size():.2g} in the band that sickens, but "
                f"{_named(spare)} give {other.slow_size():.2g} and {other.size():.2g}. The first "
                "were used. Check their units, or choose with `columns`.",
                is_doubt=True,
            )
            self._reasons |= dict.fromkeys(spare, "It disagrees with the source that was used.")
        elif factors and not is_off:
            self._evidence["motion"] = f"It agrees with {_named(spare)}."
            self._reasons |= dict.fromkeys(spare, "It agrees with the source that was used.")

    def _replaced(
        self, columns: dict[str, str], witness: Conversion, why: str, *, is_doubt: bool = False
    ) -> Conversion:
        dropped = {role: name for role, name in columns.items() if role not in witness.columns}
        self._notices.add(
            "source_replaced",
            f"The motion was taken from {_named(witness.columns)}, since {_named(dropped)} {why}",
            is_doubt=is_doubt,
        )
        self._reasons |= dict.fromkeys(dropped, f"These {why}")
        self._cured |= {*_OF_MISSING_AXES, "columns_assumed", "unit_unknown"}
        self._adopt(witness, with_notices=False)
        return witness

    def _filled(self, reading: Conversion, witness: Conversion, axes: set[int]) -> Conversion:
        """Return the reading with the witness's acceleration on these axes."""
        time_s, values, layout = reading.motion.time_s, reading.motion.values, reading.layout
        own_s = witness.motion.time_s + offset_s("", witness.timeline, reading.timeline, Notices())
        theirs, given = acceleration_of(witness), axes_given(reading)
        for axis in axes:
            if axis in given:  # what it had is not this motion
                values[:, axis] = values[:, 6 + axis] if "gravity" in layout else 0
            values[:, axis] += np.interp(time_s, own_s, theirs[:, axis] - G * (axis == UP), 0, 0)
        if LEFT in axes and "spin" in witness.layout and not shows_turning(reading.columns.keys()):
            if "spin" not in layout:
                layout, values = (*layout, "spin"), np.hstack([values, np.zeros_like(values)])
            values[:, 5] += np.interp(time_s, own_s, witness.motion.values[:, 5], 0, 0)
        names = " and ".join(_AXIS_NAMES[axis] for axis in sorted(axes))
        self._notices.add(
            "axes_filled",
            f"The {names} motion was taken from {_named(_spare_columns(witness, reading))}, since "
            f"{_named(reading.own_columns)} do not show it.",
        )
        self._cured |= {code for axis in axes for code in _CURED_BY_AXIS[axis]}
        self._cured |= set(_OF_MISSING_AXES) if LEVEL & axes and given | axes >= LEVEL else set()
        self._adopt(witness, with_notices=True)
        return replace(
            reading,
            motion=Motion(time_s, values),
            layout=layout,
            columns=witness.columns | reading.columns,
            filled_axes=reading.filled_axes | axes,
        )

    def _adopt(self, witness: Conversion, *, with_notices: bool) -> None:
        """What was said of a spare channel applies now that it is used."""
        for name in dict.fromkeys(ROLES[role][0] for role in witness.columns):
            self._notices += self._pool[name].notices
        if with_notices:
            self._notices += [each for each in witness.notices if each.code not in _OF_A_WHOLE_RIDE]
        if not witnesses.has_known_scale(witness, self._pool, self._setting):
            self._notices.add(
                "speed_unit_assumed",
                "The speed names no unit, and was read in m/s. Set speed_unit if that is wrong.",
                is_doubt=True,
            )

    def _done(self, reading: Conversion) -> Best:
        is_vr = self._setting.is_virtual or self._setting.is_paired
        if UP not in axes_given(reading) and not is_vr:
            if height := witnesses.height_witness(self._pool, reading, self._setting):
                with contextlib.suppress(InputError):
                    reading = self._filled(reading, height, {UP})
            elif not reading.conventions.acceleration_unit:
                self._reasons["altitude_m"] = "It is too coarse or noisy to show bumps and swell."
        if columns_of(self._recording.channels).keys() <= reading.columns.keys():
            self._cured.add("not_needed")
        found = [*self._recording.notices, *reading.notices]
        notices = Notices()
        for each in [each for each in found if each.code not in self._cured] + self._notices:
            notices.add(each.code, each.message, is_doubt=self._is_doubt(each, reading))
        if "position.x" in reading.own_columns:
            plausibility.notice_implausible(reading, self._pool, notices)
        return Best(reading, notices, self._reasons, self._evidence)

    def _is_doubt(self, notice: Notice, reading: Conversion) -> bool:
        if notice.code != "axes_missing" or notice.is_doubt:
            return notice.is_doubt
        axes, is_measured = axes_given(reading), bool(reading.conventions.acceleration_unit)
        # A road vehicle's log often has no vertical, which matters little there.
        is_of_a_car = (
            len(self._pool) > 1 or self._recording.declared.get("includes_gravity") is False
        )
        return len(axes & LEVEL) == 1 or (is_measured and UP not in axes and not is_of_a_car)


def _is_missing(axis: int, reading: Conversion, pair: Comparison, *, is_given: bool) -> bool:
    """Whether the witness shows motion on an axis that the reading lacks."""
    own, other, factor = pair.own, pair.other, pair.factor(axis)
    if not is_given:
        return not (factor and 1 / _MUCH < factor < _MUCH and other.slow_size(axis) > _PLAIN_M_S2)
    conventions = reading.conventions
    if conventions.includes_gravity or not conventions.acceleration_unit:
        return False  # a vehicle that leans into its bends truly has no lateral force
    is_dead = own.size(axis) < _DEAD * other.size(axis)
    is_dead &= own.slow_size(axis) < _DEAD * other.slow_size(axis)
    least_m_s2 = _PLAIN_M_S2 if reading.motion.force[:, axis].any() else band.IMPERCEPTIBLE_M_S2
    return is_dead and other.slow_size(axis) > least_m_s2 and not (factor and factor < _MUCH)


def _factors(pair: Comparison, axes: Iterable[int]) -> list[float]:
    """For the level axes on which the witness plainly moves and the reading follows it."""
    plain = [axis for axis in LEVEL.intersection(axes) if pair.other.slow_size(axis) > _PLAIN_M_S2]
    return [factor for axis in plain if (factor := pair.factor(axis))]


def _drives_otherwise(pair: Comparison, axes: frozenset[int]) -> bool:
    """Whether the two differ by much in their bends or in their braking."""
    if pair.other.slow_size() < _PLAIN_M_S2 / 3:  # the fix may be stuck
        return False
    sizes = [(pair.own.slow_size(axis), pair.other.slow_size(axis)) for axis in axes]
    is_apart = any(max(each) > max(_PLAIN_M_S2 * 2, 2 * min(each)) for each in sizes)
    is_whole_apart = not 1 / _MUCH < pair.own.slow_size() / pair.other.slow_size() < _MUCH
    return is_whole_apart and (is_apart or bool(_factors(pair, axes)))


def _wobbles(reading: Conversion, witness: Conversion, pair: Comparison) -> bool:
    """Whether a path has the same bends as a speed and a heading, and much more besides."""
    if not (reading.conventions.form.has_track and witness.conventions.form.has_speed):
        return False
    own, other = pair.own, pair.other
    is_rougher = own.size() > _MUCH * other.size() + 3 * band.IMPERCEPTIBLE_M_S2
    has_same_bends = abs(own.slow_size() - other.slow_size()) < max(
        _PLAIN_M_S2, other.slow_size() / 4
    )
    return is_rougher and has_same_bends and not _is_afloat(own)


def _is_rough(fixes: Conversion) -> bool:
    """Whether a receiver is so slow or so noisy that it may be the one at fault."""
    is_repaired = any(each.code in ("position_noise", "position_jumps") for each in fixes.notices)
    return is_repaired or fixes.timeline.sample_rate_hz < witnesses.SURVEY_HZ


def _is_afloat(own: Bands) -> bool:
    """Waves heave and sway a ship, and its speed and course do not show that."""
    return own.size(UP) > own.size() / 2


def _tilt_rate(reading: Conversion) -> float:
    if "spin" not in reading.layout:
        return 0.0
    motion = reading.motion
    return Bands.of(band.on_grid(motion.time_s, motion.values[:, 3:5], band.grid_of(motion))).size()


def _spare_columns(witness: Conversion, reading: Conversion) -> dict[str, str]:
    return {role: name for role, name in witness.columns.items() if role not in reading.columns}


def _named(columns: dict[str, str]) -> str:
    return listed(list(columns.values()), 4)
