"""The standard models as one streaming stage."""

from pydantic import BaseModel, Field

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.figures import PerAxis, figure
from saccule_engine.core.state import part, prefixed
from saccule_engine.sickness.baselines import iso2631, kinematics, svc


class Baselines(BaseModel):
    """Standard models on the same input. They play no part in `msi_percent`."""

    iso2631_msi_percent: float = Field(
        description="ISO 2631-1: a third of the vertical MSDV. It is meant for 20 min to 6 h."
    )
    svc_msi_percent: float = Field(description="The six-degree SVC model In1, at its highest.")
    svc_misc: float = Field(
        description="Its MISC variant at its highest: 0 is nothing, 6 some nausea, 10 vomiting."
    )


def start() -> StageState:
    return {
        **prefixed("iso2631", iso2631.start()),
        **prefixed("svc", svc.start()),
        **prefixed("kinematics", kinematics.start()),
    }


def advance(
    state: StageState, force: Floats, spin: Floats, first_tick: int, gravity: Floats | None = None
) -> Floats:
    """Takes the stimulus, [sample, axis], and gives MISC for each tick."""
    iso2631.advance(part("iso2631", state), force)
    kinematics.advance(part("kinematics", state), force, gravity)
    return svc.advance(part("svc", state), force, spin, first_tick)


def msdv(state: StageState) -> PerAxis:
    return PerAxis.of(iso2631.msdv(part("iso2631", state)))


def kinematic_figures(state: StageState) -> kinematics.Kinematics | None:
    return kinematics.figures(part("kinematics", state))


def figures(state: StageState) -> Baselines:
    own = part("svc", state)
    return Baselines(
        iso2631_msi_percent=figure(iso2631.vomiting_percent(part("iso2631", state))),
        svc_msi_percent=figure(svc.peak_msi_percent(own)),
        svc_misc=figure(svc.peak_misc(own)),
    )
