"""Errors that ask the user to choose, each with the readings that are possible."""

from collections.abc import Mapping, Sequence

from saccule_engine.core.errors import Choice, InputError, choice, listed, quoted
from saccule_engine.telemetry.clock import rate_choices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import ROLES
from saccule_engine.telemetry.tables import unnamed
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import Vector

MOST_CHOICES = 100
_MOST_GUESSES = 12  # that nothing but their place suggests


def reference(table: Table, at: int, *, with_table: bool) -> str | int:
    """How `columns` names this column and no other."""
    name = table.names[at]
    is_unique = [each.casefold() for each in table.names].count(name.casefold()) == 1
    own = name if table.has_header and is_unique and name == " ".join(name.split()) != "" else at
    return f"{table.name}: {own}" if with_table else own


def taking(
    vectors: Sequence[Vector], tables: Sequence[Table], declared: DeclaredForFiles
) -> Choice:
    """The choice of the first vector, with any others as its companions."""
    with_table = len(tables) > 1
    columns = {
        role: reference(vector.table, vector.axes[axis], with_table=with_table)
        for vector in vectors
        for role, axis in zip(vector.roles, vector.components, strict=True)
        if axis in vector.axes
        and role in ROLES
        and not (vector.is_list and vector is not vectors[0])
    }
    main, table = vectors[0], vectors[0].table
    has_clock = any(named and named.quantity == "time" for named in table.meanings())
    if table.has_header and not has_clock and not declared.sample_rate_hz:
        rising = [at for at in unnamed.rising_columns(table) if at not in main.axes.values()]
        if rising:
            columns["time"] = reference(table, rising[0], with_table=False)
    names = ", ".join(name[:40] for name in main.names())
    where = f" in {table.name[-60:]}" if with_table else ""
    kind = str(main.quantity).removesuffix("_deg").replace("_", " ").capitalize()
    if isinstance(reference(table, min(main.axes.values()), with_table=False), int):
        names = f"columns {', '.join(map(str, main.axes.values()))}"
    label = f"{kind} from {names}{where}"
    return choice(label, columns=columns | dict(declared.columns or {}))


def which_columns(
    readings: Sequence[Sequence[Vector]], tables: Sequence[Table], declared: DeclaredForFiles
) -> InputError:
    firsts = [reading[0].names(with_table=len(tables) > 1)[0] for reading in readings]
    return InputError(
        "ambiguous_columns",
        f"There are {len(readings)} candidates for {readings[0][0].quantity}, starting with "
        f"{listed(firsts)}. Choose one with `columns`"
        + (" or `topic`." if len(tables) > 1 else "."),
        choices=[taking(reading, tables, declared) for reading in readings[:MOST_CHOICES]],
    )


def path_or_acceleration(
    vector: Vector, tables: Sequence[Table], declared: DeclaredForFiles
) -> InputError:
    names = vector.names()
    flag = f".{''.join(vector.axes)}={','.join(names)}"
    return InputError(
        "ambiguous_columns",
        f"{listed(names)} are as smooth as a path, but could be an acceleration too. Name them "
        f"in `columns` as position (--column {quoted('position' + flag, 200)}) or as "
        f"acceleration (--column {quoted('acceleration' + flag, 200)}).",
        choices=[
            taking([Vector(vector.table, quantity, axes=vector.axes)], tables, declared)
            for quantity in ("position", "acceleration")
        ],
    )


def no_motion(tables: list[Table], declared: DeclaredForFiles, *, has_gyro: bool) -> InputError:
    choices = []
    if has_gyro:
        cause = "There is angular velocity, but no acceleration. Send the accelerometer's file too"
    else:
        readings = [each for table in tables[:3] for each in unnamed.possible_readings(table)]
        choices = [taking(reading, tables, declared) for reading in readings[:_MOST_GUESSES]]
        names = listed([name for table in tables for name in table.names])
        cause = (
            f"No column is named like acceleration, position, speed or latitude: there are {names}"
            if tables[0].has_header
            else f"No header says which of the {len(tables[0].names)} columns hold acceleration or "
            "position"
        )
    message = f"{cause}. `columns` can name them, also by number from 0."
    return InputError("no_motion", message, choices=choices)


def no_time(vector: Vector, declared: DeclaredForFiles) -> InputError:
    table, given = vector.table, dict(declared.columns or {})
    taken = [at for at, named in enumerate(table.meanings()) if named or at in table.roles]
    rising = [
        at for at in unnamed.rising_columns(table) if at not in (*taken, *vector.axes.values())
    ]
    clocks = [
        choice(
            f"Time is in column {quoted(table.names[at])}",
            columns=given | {"time": reference(table, at, with_table=False)},
        )
        for at in rising[:3]
    ]
    return InputError(
        "no_time",
        f"No column is named like time: there are {listed(table.names)}. Name one with "
        "columns.time, or give sample_rate_hz.",
        choices=clocks + rate_choices(),
    )


def rows_with(values: Sequence[Mapping[str, str]], declared: DeclaredForFiles) -> list[Choice]:
    """A choice for each set of values in `where`."""
    given = declared.where or {}
    return [
        choice(", ".join(f"{n[:40]} = {v[:40]}" for n, v in each.items()), where=given | dict(each))
        for each in values[:MOST_CHOICES]
    ]
