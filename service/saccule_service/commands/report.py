"""`saccule predict --report`: the page's view of some rides, as one file that works offline."""

import base64
import hashlib
import html
import tempfile
from bisect import bisect_left
from pathlib import Path
from string import Template
from typing import Any

import orjson

from saccule_engine.core.timebase import TICK_S
from saccule_engine.options import MOST_DETAIL_NEURON_S, Options, Span
from saccule_service.commands.bundle import bundle
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail
from saccule_service.page import CHART_LIBRARY, FOLDER


class Report:
    def __init__(self, path: Path) -> None:
        """The path is checked before the work, so that none is lost."""
        if path.suffix.lower() not in (".html", ".htm"):  # a slip must not overwrite a recording
            fail(f"--report names the file to write, such as ride.html, not {_shown(path)}.", 2)
        if path.is_dir():
            fail(f"--report names a folder, {_shown(path)}. Name a file.", 2)
        try:
            tempfile.TemporaryFile(dir=path.parent).close()
        except OSError as error:
            fail(f"Cannot write {_shown(path)}: {error.strerror}. Choose another folder.", 2)
        self.path = path
        self.rides: list[dict[str, Any]] = []

    def add(self, name: str, result: dict[str, Any], details: dict[int, Any]) -> None:
        """`details` has the `Detail` object of some whole seconds."""
        by_text = {str(second): detail for second, detail in details.items()}
        self.rides.append({"name": printable(name), "result": result, "details": by_text})

    def write(self) -> None:
        """An earlier report stays whole if this one cannot be written."""
        draft = self.path.with_name(f".{self.path.name}.part")
        try:
            draft.write_bytes(self._html().encode())
            draft.replace(self.path)
        except OSError as error:
            draft.unlink(missing_ok=True)
            fail(f"Cannot write {_shown(self.path)}: {error.strerror}.")

    def _html(self) -> str:
        script = CHART_LIBRARY.read_text(encoding="utf-8") + bundle(FOLDER / "report.js")
        style = _text("style.css")
        rides = _without_common_folder(self.rides)
        return Template(_text("report.html")).substitute(
            title=html.escape(", ".join(ride["name"] for ride in rides[:3])),
            policy=f"default-src 'none'; script-src {_hash(script)}; style-src {_hash(style)}; "
            "img-src data:; base-uri 'none'; form-action 'none'",
            icon="data:image/svg+xml;base64," + _base64(_text("icon.svg").encode()),
            style=style,
            script=script,
            # With no "<" in it, no name can close the element that holds it.
            rides=orjson.dumps(rides).decode().replace("<", r"\u003c"),
        )


def spans_to_hold(result: dict[str, Any], options: Options) -> list[Span]:
    """The second with the most conflict in each of the worst stretches, in order of time."""
    summary, windows = result["summary"], result["windows"]

    def conflict(second: int) -> float:
        ends = windows["end_s"]
        return float(windows["conflict_nats"][min(bisect_left(ends, second + 0.5), len(ends) - 1)])

    seconds = [
        max(range(int(stretch["start_s"]), int(stretch["end_s"])), key=conflict)
        for stretch in summary["worst_stretches"]
    ]
    # Of a very large population there is room for only part of a second.
    length_s = min(1.0, (MOST_DETAIL_NEURON_S - 1) / options.afferents // TICK_S * TICK_S)
    if not length_s:
        return []
    return [Span(start_s=second, end_s=second + length_s) for second in sorted(seconds or [0])]


def _without_common_folder(rides: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A report is passed around, and where its author keeps files is nothing to its readers."""
    folder = rides[0]["name"].rpartition("/")[0]
    while folder and not all(ride["name"].startswith(f"{folder}/") for ride in rides):
        folder = folder.rpartition("/")[0]
    return [ride | {"name": ride["name"].removeprefix(f"{folder}/")} for ride in rides]


def _text(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _hash(inline: str) -> str:
    return f"'sha256-{_base64(hashlib.sha256(inline.encode()).digest())}'"


def _shown(path: Path) -> str:
    return printable(str(path))
