"""A stream changes in place. These let a test keep the earlier one."""

from saccule_engine.live.stream import Stream


def advanced(stream, *chunk, **flags):
    """Return the stream after a chunk, as it would be stored and loaded again, and the answer."""
    later = Stream.load(*stream.dump())
    answer = later.advance(*chunk, **flags)
    return Stream.load(*later.dump()), answer
