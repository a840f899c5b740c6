"""Uploaded files to a recording."""

from collections.abc import Sequence

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.detect import read_tables
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.recording import Channel, Recording
from saccule_engine.telemetry.tables.channels import read_channels
from saccule_engine.telemetry.tables.choice import choose
from saccule_engine.telemetry.tables.hypotheses.columns import identify
from saccule_engine.telemetry.tables.hypotheses.units import Findings, complete
from saccule_engine.telemetry.tables.row_filters import by_source, narrowed
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import notice_doubts
from saccule_engine.telemetry.units import M_S2_PER_UNIT

_MOST_OFFERED = 200


def read_files(files: Sequence[File], declared: DeclaredForFiles, limits: Limits) -> Recording:
    notices = Notices()
    tables = read_tables(files, limits, notices, declared)
    try:
        tables = [one for pair in narrowed(tables, declared) for one in by_source(*pair, notices)]
        recording = _read(tables, declared, notices)
    except InputError as error:
        error.columns = _offered(tables)
        raise
    recording.offered = _offered(tables)
    return recording


def _offered(tables: list[Table]) -> list[str]:
    before = [f"{table.name}: " if len(tables) > 1 else "" for table in tables]
    names = [b + name for b, table in zip(before, tables, strict=True) for name in table.names]
    return [name[:200] for name in names[:_MOST_OFFERED]]


def _read(tables: list[Table], declared: DeclaredForFiles, notices: Notices) -> Recording:
    found = identify(tables, declared)
    vectors = choose(tables, found, declared, notices)
    columns: dict[str, str] = {}
    for vector in vectors.values():
        names = vector.names(with_table=len(tables) > 1)
        notice_doubts(vector, names, notices)
        roles = [role for role in vector.roles if role.rpartition(".")[2] in vector.axes]
        columns |= dict(zip(roles, names, strict=True))
    channels, clock_name = read_channels(vectors, declared, notices)
    if "gravity" in channels:
        _add_gravity(channels["acceleration"], channels.pop("gravity"), vectors["gravity"].gravity)
    main, facts = next(iter(channels.values())), dict(next(iter(vectors.values())).table.declared)
    if main.clock:
        facts.pop("sample_rate_hz", None)  # a nominal rate does not overrule stamps
    said = declared.model_dump(exclude_none=True)
    findings = Findings(DeclaredForFiles.model_construct(**facts | said), notices)
    complete(channels, vectors, found, findings)
    evidence = dict.fromkeys(facts, "The file or its format states it.") | findings.evidence
    columns = {findings.roles.get(role, role): name for role, name in columns.items()}
    return Recording(
        channels,
        ({"time": clock_name} if clock_name else {}) | columns,
        notices,
        findings.facts | facts,
        evidence={name: why for name, why in evidence.items() if name not in said},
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
