"""XML as a stream of elements. Entities are refused, and so is deep nesting."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import Context, File

_DEEPEST = 32
_PIECE_BYTES = 2**16
_LONGEST_TOKEN = 2**20  # expat scans an unfinished one again with every piece
_LONGEST_TEXT = 100
_START = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|[A-Za-z][\w:.-]*(\s+[\w:]+\s*=|>\s*<(?s:.*)/))")


class Element(NamedTuple):
    """It comes when it opens, with no `text`, and again when it closes, with no `attributes`."""

    name: str  # without its namespace
    attributes: dict[str, str] | None
    text: str | None


def is_xml(content: bytes) -> bool:
    return bool(_START.match(content[:4096]))


def elements(file: File, context: Context) -> Iterator[Element]:
    content = file.content.lstrip()
    found: list[Element] = []
    depth, text = 0, ""

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, text
        depth, text = depth + 1, ""
        if depth > _DEEPEST:
            raise InputError("damaged_file", f"The XML is nested over {_DEEPEST} deep. Flatten it.")
        found.append(Element(name.rpartition(":")[2], attributes, None))

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        found.append(Element(name.rpartition(":")[2], None, text.strip()))

    def letters(more: str) -> None:
        nonlocal text
        text = (text + more).lstrip()[:_LONGEST_TEXT]

    # Whatever it declares: UTF-16 has been converted, and only names could show a code page.
    parser = expat.ParserCreate("utf-8" if _is_utf8(content) else "iso-8859-1")
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = letters, _refuse_definitions
    for begin in range(0, len(content), _PIECE_BYTES):
        try:
            parser.Parse(content[begin : begin + _PIECE_BYTES])
        except expat.ExpatError as error:
            raise InputError("damaged_file", f"The XML is broken: {error}. Correct it.") from None
        if begin - parser.CurrentByteIndex > _LONGEST_TOKEN:
            raise InputError("too_large", "The XML has a tag or comment of over 1 MB. Remove it.")
        yield from found
        found.clear()
    if depth:
        context.notice_cut_off(file)


def _is_utf8(content: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for begin in range(0, len(content), _PIECE_BYTES):
            decoder.decode(content[begin : begin + _PIECE_BYTES])
    except UnicodeDecodeError:
        return False
    return True


def _refuse_definitions(*_: object) -> NoReturn:
    raise InputError(
        "not_telemetry",
        "The XML has a DOCTYPE, which can define entities and is never read. Remove it.",
    )
