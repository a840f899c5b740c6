"""A page as one file that needs no server and no network."""

import base64
import gzip
import hashlib
import html
import tempfile
from pathlib import Path
from string import Template

import orjson

from saccule_service.commands.bundle import bundle
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail
from saccule_service.page import CHART_LIBRARY, FOLDER


def check_report_path(path: Path) -> None:
    """End the command if a report cannot go there. Call it before the work, so none is lost."""
    if path.suffix.lower() not in (".html", ".htm"):  # a slip must not overwrite a recording
        fail(f"--report names the file to write, such as ride.html, not {_shown(path)}.", 2)
    if path.is_dir():
        fail(f"--report names a folder, {_shown(path)}. Name a file.", 2)
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        fail(f"Cannot write {_shown(path)}: {error.strerror}. Choose another folder.", 2)


def offline_page(entry: str, title: str, data: object, kind: str = "Ride report") -> str:
    """Return the HTML. `entry` is a module in the page's folder, which fills `#board`.

    It gets `data` from `packedData()` in packed.js.
    """
    script, style = bundle(FOLDER / entry), _text("style.css")
    library = CHART_LIBRARY.read_text(encoding="utf-8")
    return Template(_text("report.html")).substitute(
        title=html.escape(title),
        kind=html.escape(kind),
        policy=f"default-src 'none'; script-src {_hash(script)} {_hash(library)}; "
        f"style-src {_hash(style)}; img-src data:; base-uri 'none'; form-action 'none'",
        icon="data:image/svg+xml;base64," + _base64(_text("icon.svg").encode()),
        style=style,
        script=script,
        data=_packed(orjson.dumps(data)),
        library=_packed(library.encode()),
    )


def write_report(path: Path, page: str) -> None:
    """An earlier report stays whole if this one cannot be written."""
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.write_bytes(page.encode())
        draft.replace(path)
    except OSError as error:
        draft.unlink(missing_ok=True)
        fail(f"Cannot write {_shown(path)}: {error.strerror}.")


def _text(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _packed(content: bytes) -> str:
    return _base64(gzip.compress(content, 6, mtime=0))


def _hash(inline: str) -> str:
    return f"'sha256-{_base64(hashlib.sha256(inline.encode()).digest())}'"


def _shown(path: Path) -> str:
    return printable(str(path))
