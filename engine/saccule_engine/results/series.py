"""Which of the stages' series go into the windows, and under which names."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.perception.posterior import Posterior
from saccule_engine.sickness import symptoms
from saccule_engine.sickness.stage import Feeling
from saccule_engine.stimulus import Stimulus


def series(
    given: Stimulus, posterior: Posterior, gravity: Floats, sick: Feeling, svc_misc: Floats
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
    lasts = {
        "acceleration": posterior.window_mean,
        "posterior_sd": posterior.window_sd,
        "level": sick.course[:, symptoms.LEVEL],
        "level_sd": sick.course[:, symptoms.LEVEL_SD],
        "nausea": sick.course[:, symptoms.NAUSEA],
        "vomited": sick.course[:, symptoms.VOMITED],
        "vomiting_now": sick.course[:, symptoms.VOMITING_NOW],
        "svc_misc": svc_misc,
    }
    if sick.fms is not None:
        lasts["fms"] = sick.fms
    if "scene_position" in sent:
        lasts["camera_position"] = sent["scene_position"]
    return means, lasts
