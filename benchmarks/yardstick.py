"""What plain numba Euler loops cost, for the spikes of the default 128 afferents at rest."""

from collections.abc import Callable
from typing import NamedTuple

import numba
import numpy as np

from benchmarks.euler import currents_na, euler_spikes_for_current
from benchmarks.timing import best_in_turn_s
from saccule_engine.afferents.parameters import IRREGULAR, REGULAR, Membrane
from saccule_engine.core.timebase import SAMPLE_S

POPULATIONS = ((REGULAR.membrane, 96), (IRREGULAR.membrane, 32))
_DURATION_S = 6.0  # so that the plain loop takes about as long as an hour's request


class Yardstick(NamedTuple):
    """Seconds of work for each second simulated."""

    plain: float
    with_generator: float

    def against(self, cost: float) -> str:
        return (
            f"{1 / cost:,.0f} x real time; {self.plain / cost:,.0f} x plain Euler "
            f"({self.with_generator / cost:,.0f} x with a Generator)"
        )


def resting_current_na(membrane: Membrane) -> float:
    return float(currents_na(membrane, np.zeros(1))[0])


def beside_euler(work: Callable[[], object]) -> tuple[float, Yardstick]:
    """The seconds that `work` takes, and what the loops cost meanwhile."""
    currents = [
        (membrane, np.full((round(_DURATION_S / SAMPLE_S), size), resting_current_na(membrane)))
        for membrane, size in POPULATIONS
    ]

    def plain() -> None:
        for membrane, current_na in currents:
            _count_spikes(
                np.full(current_na.shape[1], current_na[0, 0]),
                round(_DURATION_S / membrane.euler_step_s),
                1e3 * membrane.euler_step_s / membrane.capacitance_nf,
                membrane.noise_na,
                membrane.leak_us,
                membrane.threshold_mv - membrane.reset_mv,
                round(membrane.refractory_s / membrane.euler_step_s),
            )

    work_s, plain_s, generator_s = best_in_turn_s(
        work, plain, lambda: [euler_spikes_for_current(*each, 0) for each in currents]
    )
    return work_s, Yardstick(plain_s / _DURATION_S, generator_s / _DURATION_S)


@numba.njit  # type: ignore[untyped-decorator]
def _count_spikes(
    current_na: np.ndarray,
    steps: int,
    per_na: float,
    noise_na: float,
    leak_us: float,
    threshold_mv: float,
    refractory_steps: int,
) -> int:
    """The loop that anyone writes first, with numba's global random numbers."""
    voltage, wait, spikes = np.zeros(current_na.size), np.zeros(current_na.size, np.int64), 0
    for _ in range(steps):
        for i in range(current_na.size):
            if wait[i]:
                wait[i] -= 1
                continue
            noise = noise_na * np.random.standard_normal()  # noqa: NPY002
            voltage[i] += per_na * (current_na[i] + noise - leak_us * voltage[i])
            if voltage[i] >= threshold_mv:
                voltage[i], wait[i], spikes = 0.0, refractory_steps, spikes + 1
    return spikes
