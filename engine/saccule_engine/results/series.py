"""Which of the stages' series go into the windows, and under which names."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.perception.posterior import Posterior
from saccule_engine.sickness.stage import Doses
from saccule_engine.stimulus import Stimulus


def series(
    given: Stimulus, posterior: Posterior, gravity: Floats, sick: Doses, svc_misc: Floats
) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Those that a window averages, and those of which it takes the last value.

    The order of the first is part of the stored format: an open window's sums are kept in it.
    """
    sent = given.ticks
    means = {
        "input_acceleration": sent["force"],
        "surprise_nats": posterior.surprise_nats,
        "conflict_nats": sick.conflict_nats,
        "perceived_gravity": gravity,
        "perceived_translation": posterior.force - gravity,
    }
    if "gravity" in sent:
        means["added_gravity"] = sent["gravity"]
    if "scene_force" in sent:
        means["linear_mismatch"] = np.linalg.norm(sent["scene_force"] - posterior.force, axis=1)
        means["angular_mismatch"] = np.linalg.norm(sent["scene_spin"] - sent["spin"], axis=1)
    return means, {
        "acceleration": posterior.window_mean,
        "posterior_sd": posterior.window_sd,
        "dose": sick.dose,
        "peak_dose": sick.peak_dose,
        "svc_misc": svc_misc,
    }
