"""Chapter 4 of Schneider's thesis: calcium makes a nucleus neuron's gain rise with its input."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.experiments.findings import Claim, Curve, Findings, Panel, above, below, near
from saccule_engine.experiments.schneider.nucleus_neuron import (
    Cell,
    conductance_spikes_ms,
    quadratic_spikes_ms,
    simplified,
)

_CURRENTS = np.arange(0, 35.1, 0.5)  # uA/cm^2
_LOW, _HIGH = (8, 16), (24, 30)  # either side of where the thesis's cell bursts
_SETTLING_MS, _END_MS = 500, 1200
_BURSTING_CV = 0.05
_CONTROL = "no calcium"


@dataclass(frozen=True)
class RateCurve:
    rate_hz: Floats
    bursts: Mask

    @property
    def boost(self) -> float:
        """The gain at high currents over that at low ones."""
        low, high = (
            np.ptp(np.interp(ends, _CURRENTS, self.rate_hz)) / np.ptp(ends)
            for ends in (_LOW, _HIGH)
        )
        return float(high / low)

    @property
    def burst_range(self) -> tuple[float, float]:
        """The lowest and highest current with bursts, or NaN if there are none."""
        currents = _CURRENTS[self.bursts]
        return (currents[0], currents[-1]) if len(currents) else (np.nan, np.nan)


def rate_curve(spikes_ms: Callable[[Cell, Floats], Floats], calcium: float) -> RateCurve:
    rate_hz, bursts = np.zeros_like(_CURRENTS), np.zeros(len(_CURRENTS), bool)
    for index, current in enumerate(_CURRENTS):
        times_ms = spikes_ms(simplified(calcium), np.full(_END_MS, current))
        if len(intervals := np.diff(times_ms[times_ms > _SETTLING_MS])):
            rate_hz[index] = 1000 / intervals.mean()
            bursts[index] = intervals.std() > _BURSTING_CV * intervals.mean()
    return RateCurve(rate_hz, bursts)


def reproduce() -> Findings:
    claims, panels, strongest, without, topics = {}, [], {}, {}, {}
    for model, spikes_ms, calciums, figure in (
        ("conductance", conductance_spikes_ms, (0.0, 0.2, 0.4, 0.6), "4.1E"),
        ("quadratic", quadratic_spikes_ms, (0.0, 0.1, 0.2), "4.2E"),
    ):
        found = {calcium: rate_curve(spikes_ms, calcium) for calcium in calciums}
        strongest[model] = most = found[calciums[-1]]
        without[model] = found[0]
        text = f"Gain at high over low current, {model} model, gCa"
        topics[model] = topic = f"Calcium boosts the {model} model's gain"
        claims[f"{model}_boost"] = Claim(
            f"{text} {calciums[-1]:g}", "boosted", most.boost, accepted=above(1.5)
        ).counted(topic, _CONTROL, found[0].boost)
        claims[f"{model}_without_calcium"] = Claim(
            f"{text} 0", "not boosted", found[0].boost, accepted=below(1)
        ).counted(topic, f"gCa {calciums[-1]:g}", most.boost)
        curves = [Curve(f"gCa {g:g}", _CURRENTS, each.rate_hz) for g, each in found.items()]
        curves.append(
            Curve("bursts", _CURRENTS[most.bursts], most.rate_hz[most.bursts], is_points=True)
        )
        panels.append(Panel(f"The {model} model (fig. {figure})", "uA/cm^2", "Spikes/s", curves))
    low, high = strongest["conductance"].burst_range
    control_low, control_high = without["conductance"].burst_range
    topic = "The conductance model bursts from 19 to 22 uA/cm^2"
    claims |= {
        "bursts_from": near("Lowest current with bursts, gCa 0.6", 19, low, "uA/cm^2").counted(
            topic, _CONTROL, control_low
        ),
        "bursts_to": near("Highest current with bursts, gCa 0.6", 22, high, "uA/cm^2").counted(
            topic, _CONTROL, control_high
        ),
        "quadratic_bursts": Claim(
            "Span of currents with bursts, quadratic model, gCa 0.2",
            "it bursts",
            float(np.ptp(strongest["quadratic"].burst_range)),
            "uA/cm^2",
            above(0.5),
        ).counted(
            topics["quadratic"],
            _CONTROL,
            float(np.ptp(without["quadratic"].burst_range)),
        ),
    }
    notes = [
        "The text gives no threshold or reset for the quadratic model; ours are -30 and -55 mV."
    ]
    return Findings(claims, panels, notes)
