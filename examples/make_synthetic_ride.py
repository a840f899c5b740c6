"""Write synthetic_ride.csv: five minutes of a made-up ferry crossing, at 10 Hz."""

from pathlib import Path

import numpy as np

RATE_HZ = 10
generator = np.random.default_rng(0)
time_s = np.arange(300 * RATE_HZ) / RATE_HZ


def swell(rms: float, peak_hz: float) -> np.ndarray:
    frequency_hz = generator.normal(peak_hz, 0.2 * peak_hz, 30)
    phase = generator.uniform(0, 2 * np.pi, 30)
    return (
        rms / np.sqrt(15) * np.sin(2 * np.pi * np.outer(time_s, frequency_hz) + phase).sum(axis=1)
    )


table = np.stack([time_s, swell(0.15, 0.2), swell(0.3, 0.12), 9.81 + swell(1.1, 0.17)], axis=1)
np.savetxt(
    Path(__file__).with_name("synthetic_ride.csv"),
    table,
    fmt=["%.1f", "%.3f", "%.3f", "%.3f"],
    delimiter=",",
    header="time (s),x (m/s^2),y (m/s^2),z (m/s^2)",
    comments="",
)
