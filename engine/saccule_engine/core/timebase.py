"""The three nested clocks that every stage shares."""

STEP_S = 0.001  # one update of a neuron
SAMPLE_S = 0.01  # one sample of the motion that drives the afferents
TICK_S = 0.05  # one update of the decoder; Reniers 6.4.2

STEPS_PER_SAMPLE = round(SAMPLE_S / STEP_S)
STEPS_PER_TICK = round(TICK_S / STEP_S)
SAMPLES_PER_TICK = round(TICK_S / SAMPLE_S)

# The first sample is held this long before the ride, so that the decoder has locked on at time 0.
LEAD_IN_TICKS = 10
# Beliefs start from the mean force over this many ticks, since one tick may catch a bump.
SETTLING_TICKS = 10


def whole_ticks(duration_s: float) -> int:
    """Ticks that fit in a duration, forgiving the rounding in a logger's time stamps."""
    return int(duration_s / TICK_S + 0.02)
