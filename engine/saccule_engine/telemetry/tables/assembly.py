"""Tables to a recording: identify the vectors, choose among them, read them and settle them."""

from dataclasses import replace

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Channel, Recording
from saccule_engine.telemetry.tables.channels import read_channels
from saccule_engine.telemetry.tables.choice import Selection, choose
from saccule_engine.telemetry.tables.hypotheses.angles import settle_angles
from saccule_engine.telemetry.tables.hypotheses.columns import identify
from saccule_engine.telemetry.tables.hypotheses.findings import Findings
from saccule_engine.telemetry.tables.hypotheses.places import settle_places
from saccule_engine.telemetry.tables.hypotheses.units import counts_per_g, settle_units
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.unused import entry, unused_columns
from saccule_engine.telemetry.tables.vectors import TURNS, Vector
from saccule_engine.telemetry.units import M_S2_PER_UNIT

_ENOUGH_HEIGHTS = 0.9  # of the rows. An altitude with more blanks would be made up in between
_FAST_FOR_DEGREES = 15.0  # deg/s, as the spread of a ride's rates


def to_recording(tables: list[Table], declared: DeclaredForFiles, notices: Notices) -> Recording:
    found = identify(tables, declared)
    selection = choose(tables, found, declared, notices)
    used, main = selection.used, selection.main
    channels, clock_name = read_channels(used, selection.spares, declared, notices)
    has_rivals = sum(not table.is_spare for table in tables) > 1
    for name, channel in channels.items():
        vector = (used | selection.spares)[name]
        columns = vector.columns(with_table=has_rivals or vector.table.is_spare)
        is_in_world = True if name == "velocity" and vector.stem == "compass" else None
        channels[name] = replace(channel, columns=columns, is_in_world=is_in_world)
    unused = unused_columns(tables, found, selection, notices)
    for vector, reason in _set_aside(channels, selection, declared):
        unused.append(entry(vector, reason, with_table=len(tables) > 1))
    taken = {"time": clock_name} if clock_name else {}
    gravity_columns = channels["gravity"].columns if "gravity" in channels else {}
    if "gravity" in channels:
        _add_gravity(channels["acceleration"], channels.pop("gravity"), used.pop("gravity").gravity)
    facts, said = dict(main.table.declared), declared.model_dump(exclude_none=True)
    if next(iter(channels.values())).clock:
        facts.pop("sample_rate_hz", None)  # a nominal rate does not overrule timestamps
    findings = Findings(DeclaredForFiles.model_construct(**facts | said), notices)
    findings.evidence |= {name: vector.evidence for name, vector in used.items() if vector.evidence}
    settle_places(channels, findings)
    settle_units(channels, selection, findings)
    chosen, spares = _settled(channels, selection, findings)
    for name, channel in channels.items():
        vector, own = (used | selection.spares)[name], notices if name in used else _own(channel)
        is_hint = vector.is_loose and not (
            vector.evidence or vector.unit or findings.is_yaw_along_path
        )
        is_doubt = (vector.is_doubtful and not findings.is_yaw_along_path) or (
            is_hint and vector is main
        )
        _notice_guesses(vector, channel, own, is_doubt=is_doubt)
    for channel in chosen.values():
        taken |= channel.columns
    evidence = dict.fromkeys(facts, "The file or its format states it.") | findings.evidence
    is_exclusive = main.is_chosen
    if is_exclusive:  # the user has said what the motion is
        for name in selection.spares.keys() - chosen.keys():
            reason = "`columns` does not name it."
            unused.append(entry(selection.spares[name], reason, with_table=len(tables) > 1))
    return Recording(
        chosen,
        taken | dict(gravity_columns),
        notices,
        findings.facts | facts,
        evidence={name: why for name, why in evidence.items() if name not in said},
        spares={} if is_exclusive else spares,
        unused=unused,
    )


def _own(spare: Channel) -> Notices:
    assert isinstance(spare.notices, Notices)
    return spare.notices


def _set_aside(
    channels: dict[str, Channel], selection: Selection, declared: DeclaredForFiles
) -> list[tuple[Vector, str]]:
    """Takes the vectors that prove useless once they are read out of the selection."""
    aside = [
        (selection.spares.pop(name), "Its cells or its times cannot be read.")
        for name in list(selection.spares)
        if name not in channels
    ]
    force, gyro = channels.get("acceleration"), selection.used.get("angular_velocity")
    if force and gyro and not (gyro.unit or gyro.is_chosen or declared.angular_velocity_unit):
        is_whole = gyro.varies and not (gyro.first_rows % 1).any()
        is_fast = is_whole and gyro.first_rows.std() > _FAST_FOR_DEGREES
        if (
            is_whole
            and not (force.unit or (force.values[:100] % 1).any())
            and (is_fast or counts_per_g(force))
        ):
            del selection.used["angular_velocity"], channels["angular_velocity"]
            aside.append((gyro, "It is a sensor's raw counts, whose scale is unknown."))
    return aside


def _settled(
    channels: dict[str, Channel], selection: Selection, findings: Findings
) -> tuple[dict[str, Channel], dict[str, Channel]]:
    """The channels that are used and the spares, with their angles in degrees."""
    used, spares = dict[str, Channel](), dict[str, Channel]()
    for name, vector in (selection.used | selection.spares).items():
        channel, is_used = channels[name], name in selection.used
        if name in TURNS:
            own = findings if is_used else Findings(findings.declared, _own(channel))
            name, channel = settle_angles(name, channels, vector, own)
        elif name == "altitude_m":
            main = next(iter(used.values()), channel)
            is_filled = len(channel.values) >= _ENOUGH_HEIGHTS * len(main.values)
            is_flat = selection.main.quantity in ("coordinates", "speed")
            is_used |= is_flat and is_filled and not selection.main.is_chosen
        (used if is_used else spares)[name] = channel
    return used, spares


def _notice_guesses(vector: Vector, channel: Channel, notices: Notices, *, is_doubt: bool) -> None:
    if vector.is_guess or is_doubt:
        notices.add(
            "columns_assumed",
            f"{listed(list(channel.columns.values()))} were taken as {vector.quantity}, though "
            f"{'nothing names them so' if vector.is_guess else 'their names only hint at it'}. "
            "Set `columns` if that is wrong.",
            is_doubt=is_doubt,
        )
    is_partial = len(vector.axes) < 3 and list(vector.axes) != ["z"]
    if is_partial and vector.quantity in ("acceleration", "position", "angular_velocity"):
        missing = " and ".join(axis for axis in "xyz" if axis not in vector.axes)
        notices.add("axes_missing", f"No column gives {vector.quantity} on {missing}; it is zero.")
    for at in vector.axes.values():
        if (named := vector.table.meaning(at)) and named.doubtful_unit:
            notices.add(
                "unit_unknown",
                f"{quoted(named.doubtful_unit)} is not a known unit of {vector.quantity}, so the "
                "unit was worked out from the data.",
            )


def _add_gravity(linear: Channel, gravity: Channel, size: float | None) -> None:
    """Some apps save only the two parts of what the accelerometer read."""
    values: Floats = gravity.values
    if linear.clock and gravity.clock and linear.clock is not gravity.clock:
        order = np.argsort(gravity.clock.time_s)
        time_s = gravity.clock.time_s[order] + (gravity.clock.origin_s - linear.clock.origin_s)
        values = np.stack([np.interp(linear.clock.time_s, time_s, v) for v in values[order].T], 1)
    if len(values) != len(linear.values):
        raise InputError("ragged", "Gravity and acceleration differ in length. Give them times.")
    linear.values[:] += values * (
        G / M_S2_PER_UNIT[linear.unit] / size if linear.unit and size else 1
    )
