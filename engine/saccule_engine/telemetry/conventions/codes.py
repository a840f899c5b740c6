"""Numbers that loggers write for "not available"."""

from saccule_engine.core.jit import inline


@inline
def is_code(value: float) -> bool:
    """Whether its digits are those of a full or an empty field, as in 655.35 or -9999."""
    for scale in (1.0, 10.0, 100.0, 1e3, 1e4):
        digits = abs(value) * scale
        for code in (999.0, 9999.0, 99999.0, 2047.0, 4095.0, 32767.0, 32768.0, 65535.0):
            if abs(digits - code) < 0.01:
                return True
    return False
