"""The standard models as one streaming stage."""

from pydantic import BaseModel, Field

from saccule_engine.core.arrays import Floats
from saccule_engine.core.figures import Shown, figures
from saccule_engine.core.state import State
from saccule_engine.sickness.baselines import iso2631, kinematics, svc


class Baselines(BaseModel):
    """Standard models on the same input. They play no part in `msi_percent`."""

    iso2631_msi_percent: float = Field(
        description="ISO 2631-1: a third of the vertical MSDV. It is meant for 20 min to 6 h."
    )
    svc_msi_percent: float = Field(
        description="The highest MSI of the six-degree subjective vertical conflict (SVC) model "
        "In1."
    )
    svc_misc: float = Field(
        description="The highest MISC of the SVC model: 0 is nothing, 6 some nausea and 10 "
        "vomiting."
    )


class BaselineState(State):
    iso2631: iso2631.IsoState
    svc: svc.SvcState
    kinematics: kinematics.KinematicState | None  # None if an earlier release began the stream


def start() -> BaselineState:
    return BaselineState(
        iso2631=iso2631.start(), svc=svc.start(), kinematics=kinematics.KinematicState.new()
    )


def advance(
    state: BaselineState,
    force: Floats,
    spin: Floats,
    first_tick: int,
    gravity: Floats | None = None,
) -> Floats:
    """Takes the stimulus, [sample, axis], and gives MISC for each tick."""
    iso2631.advance(state.iso2631, force)
    if state.kinematics is not None:
        kinematics.advance(state.kinematics, force, gravity)
    return svc.advance(state.svc, force, spin, first_tick)


def summarise(state: BaselineState) -> Shown:
    """Return this stage's fields of a summary."""
    doses = iso2631.msdv(state.iso2631).tolist()
    x, y, z, iso_percent, svc_percent, svc_misc = figures(
        [*doses, iso2631.vomiting_percent(doses[2]), *state.svc.peaks.item()]
    )
    return {
        "msdv": {"x": x, "y": y, "z": z},
        "baselines": {
            "iso2631_msi_percent": iso_percent,
            "svc_msi_percent": svc_percent,
            "svc_misc": svc_misc,
        },
        "kinematics": None if state.kinematics is None else kinematics.figures(state.kinematics),
    }
