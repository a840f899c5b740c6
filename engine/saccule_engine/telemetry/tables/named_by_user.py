"""The vectors that a user names in `columns`."""

from saccule_engine.core.errors import InputError, choice, listed
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import QUANTITIES
from saccule_engine.telemetry.tables.names import quantities_in
from saccule_engine.telemetry.tables.questions import MOST_CHOICES, reference
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import Vector, find_column

_NEEDED = {"orientation": QUANTITIES["orientation"][1:], "coordinates": QUANTITIES["coordinates"]}


def users_vectors(
    tables: list[Table], found: list[Vector], declared: DeclaredForFiles
) -> dict[str, Vector]:
    """By quantity. One whose columns were also `found` by name belongs to the same body."""
    chosen = {}
    for quantity in QUANTITIES:
        if vector := _named(quantity, tables, declared):
            twins = [each for each in found if vector.places & each.places]
            first = vector.table.names[min(vector.axes.values())].lower()
            vector.stem = twins[0].stem.removesuffix(" alone") if twins else first
            chosen[quantity] = vector
    return chosen


def _named(quantity: str, tables: list[Table], declared: DeclaredForFiles) -> Vector | None:
    given = dict(declared.columns or {})
    places: dict[str, dict[int, int]] = {
        role: {id(table): at for table, at in find_column(tables, name, f"columns.{role}")}
        for role, name in given.items()
        if role in QUANTITIES[quantity]
    }
    if not places:
        return None
    if not places.keys() >= set(_NEEDED.get(quantity, ())):
        roles = ", ".join(QUANTITIES[quantity])
        raise InputError("invalid_request", f"columns must name all of {roles}.")
    fitting = [table for table in tables if all(id(table) in each for each in places.values())]
    fitting = [t for t in fitting if quantity in quantities_in(t.name.lower())] or fitting
    if len(fitting) != 1:
        raise InputError(
            "ambiguous_columns",
            f"The columns for {quantity} must be in exactly one of "
            f"{listed([table.name for table in tables])}. Write each as `table: column`.",
            choices=[
                choice(
                    f"Those in {table.name[-60:]}",
                    columns=given
                    | {
                        r: reference(table, at[id(table)], with_table=True)
                        for r, at in places.items()
                    },
                )
                for table in fitting[:MOST_CHOICES]
            ],
        )
    axes = {role.rpartition(".")[2]: each[id(fitting[0])] for role, each in places.items()}
    if len(set(axes.values())) < len(axes):
        raise InputError("invalid_request", f"columns gives two axes of {quantity} one column.")
    return Vector(fitting[0], quantity, axes=axes, is_chosen=True)
