"""Compressed streams, unpacked a piece at a time so that the budget can stop them."""

import importlib
import io
import sys

from saccule_engine.telemetry.formats.file import Budget

_MODULES = {
    "gzip": "gzip",
    "bz2": "bz2",
    "xz": "lzma",
    "lz4": "lz4.frame",
    "zstd": "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
}
_MARKS = {
    b"\x1f\x8b": "gzip",
    **{b"BZh%d1AY&SY" % level: "bz2" for level in range(1, 10)},
    b"\xfd7zXZ\0": "xz",
    b"\x04\x22\x4d\x18": "lz4",
    b"\x28\xb5\x2f\xfd": "zstd",
}
_STEP = 2**20


def method_of(content: bytes) -> str | None:
    return next((method for mark, method in _MARKS.items() if content.startswith(mark)), None)


def decompress(
    packed: bytes | memoryview, method: str, budget: Budget, may_be_cut: bool = False
) -> bytes:
    if method not in _MODULES:
        raise ValueError(f"its compression is {method}")
    unpacked = io.BytesIO()
    with importlib.import_module(_MODULES[method]).open(io.BytesIO(packed)) as stream:
        try:
            while piece := stream.read1(_STEP):
                budget.spend(unpacked.write(piece))
        except EOFError:
            if not may_be_cut:
                raise
    return unpacked.getvalue()
