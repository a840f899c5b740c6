"""`saccule validate`."""

import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from rich.console import Console
from rich.table import Column, Table

from saccule_engine.core.errors import InputError
from saccule_engine.validation import gameplay, passengers, virtual
from saccule_engine.validation.figures import Figure
from saccule_engine.validation.left_out import Agreement, LeftOut, each_study_left_out
from saccule_engine.validation.orders import Order, orders
from saccule_engine.validation.overlays import score_overlays
from saccule_engine.validation.ratings import Ratings, read_ratings
from saccule_engine.validation.sessions import score_sessions
from saccule_engine.validation.vomiting import MODELS, Validation, validate
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail, plot_folder


def run(*, as_json: bool, plots: Path | None, data: Path | None) -> None:
    folder, ratings = plot_folder(plots) if plots else None, ratings_in(data)
    with Console(stderr=True).status("Simulating each condition of the human data"):
        vomiting, ranked, left_out = validate(), orders(), each_study_left_out()
        matched = sum(order.holds for order in ranked)
        held = Figure("orders", "Published rankings that hold, of 15", matched, "fit")
        cars, ships = [*passengers.sines(), *passengers.sways(), held], list(passengers.voyages())
        vr = list(gameplay.made_up_scenes())
        if ratings:
            sessions, seen = (
                score_sessions(ratings.sessions),
                virtual.score_vr(ratings.clips, ratings.vr_ride),
            )
            recorded = ratings.folder.resolve().parent / "telemetry"
            cars += [*sessions.figures, *passengers.recordings(recorded)]
            vr = [*seen.figures, *vr, *gameplay.recordings(recorded)]
            if ratings.vr_conditions:
                vr += score_overlays(ratings.vr_conditions)
    if folder:
        from saccule_service.commands import validation_plots

        try:
            validation_plots.draw_vomiting(vomiting, folder)
            if ratings:
                validation_plots.draw_ratings(ratings, sessions, seen, folder)
        except OSError as error:
            fail(f"Cannot write the pictures: {error}.")
    if as_json:
        more = {"cars": _by_name(cars), "vr": _by_name(vr), "orders": [o._asdict() for o in ranked]}
        more |= {"ships": _by_name(ships), "left_out": [_left_out_json(each) for each in left_out]}
        print(json.dumps(_as_json(vomiting) | more, indent=2))
        return
    tables = [_vomiting_table(vomiting), _figures_table("Ships", ships)]
    tables += [_figures_table("Cars", cars), _orders_table(ranked), _left_out_table(left_out)]
    for table in (*tables, _figures_table("VR", vr)):
        Console().print(table, "")
    if not ratings:
        print("--data adds the figures on individual people's ratings: see docs/validation.md.")


def ratings_in(data: Path | None) -> Ratings | None:
    try:
        return read_ratings(data) if data else None
    except InputError as error:
        fail(printable(f"--data: {error}"), 2)


def _vomiting_table(found: Validation) -> Table:
    table = Table("Vomiting under vertical sines", "rms error, points", "Points", box=None)
    for model, description in MODELS.items():
        error_points, count = found.rms_error(model)
        table.add_row(description, f"{error_points:.1f}", str(count))
    return table


def _figures_table(title: str, figures: Iterable[Figure]) -> Table:
    table = Table(title, Column("Figure", justify="right"), "Kind", box=None)
    for figure in figures:
        table.add_row(figure.what, f"{round(float(figure.value), 3):.3g}", figure.kind)
    return table


def _orders_table(ranked: list[Order]) -> Table:
    table = Table("Study", "Worse", "Milder", "Our ratio of nausea", box=None)
    for order in ranked:
        ratio = order.worse_percent / max(order.milder_percent, 1e-30)
        table.add_row(*order[:3], "over 100" if ratio > 100 else f"{ratio:.2f}")
    return table


def _left_out_table(studies: list[LeftOut]) -> Table:
    def cell(study: LeftOut, found: Agreement) -> str:
        error = [] if found.rms_error is None else [f"{found.rms_error:.2f}"]
        rankings = [f"{found.rankings_held} of {study.rankings} rankings"] if study.rankings else []
        return "; ".join(error + rankings)

    table = Table("Study", "rms error in", "Fit", "Left out of the fit", box=None)
    for each in studies:
        table.add_row(each.study, each.unit, cell(each, each.fit), cell(each, each.held_out))
    return table


def _left_out_json(study: LeftOut) -> dict[str, object]:
    return study._asdict() | {"fit": study.fit._asdict(), "held_out": study.held_out._asdict()}


def _by_name(figures: Iterable[Figure]) -> dict[str, object]:
    return {
        name: {"what": what.strip(), "value": round(float(value), 4), "kind": kind}
        for name, what, value, kind in figures
    }


def _as_json(found: Validation) -> dict[str, object]:
    columns = vars(found.observed) | found.predicted_percent
    return {
        "rms_error_points": {model: round(found.rms_error(model)[0], 2) for model in MODELS},
        "points": [
            {
                name: round(float(v), 4)
                for name, v in zip(columns, row, strict=True)
                if np.isfinite(v)
            }
            for row in zip(*columns.values(), strict=True)
        ],
    }
