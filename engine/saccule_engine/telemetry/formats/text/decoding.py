"""Text in any usual encoding, kept as bytes so that a large file is not held twice."""

import codecs

from saccule_engine.core.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1a\x1b"))
_SNIFFED = 4096


def ascii_compatible(content: bytes) -> bytes:
    """UTF-16 and UTF-32 become UTF-8. Anything that is not text is refused."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    head = content[:_SNIFFED]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if not encoding and max(even, odd) > len(head) // 3 > 10 * min(even, odd):
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    if encoding:
        content = content.decode(encoding, errors="replace").encode()
    while content.startswith(codecs.BOM_UTF8):
        content = content[3:]
    content = content.rstrip(b"\0\x1a")  # what a cut in power, or DOS, leaves at the end
    head = content[:_SNIFFED]
    if len(head) - len(head.translate(None, _CONTROLS)) > len(head) // 100:
        raise InputError(
            "not_telemetry",
            "The file is not telemetry in a known format. Send CSV or other text, JSON, NumPy, "
            "xlsx, Parquet, Arrow, MDF, MATLAB, a ROS bag, NMEA or GPX, plain or in an archive.",
        )
    return content


def decode(piece: bytes) -> str:
    """A legacy code page is taken as Windows-1252. Only names could show another, never numbers."""
    try:
        text = piece.decode()
    except UnicodeDecodeError:
        text = piece.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
