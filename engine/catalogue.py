"""The models, described for users from the constants that the code runs on."""

import json
from dataclasses import asdict
from functools import cache
from typing import Any

from pydantic import BaseModel, Field

from engine.afferents.parameters import KINDS, RESTING_DRIVE_HZ, SATURATION
from engine.sickness.constants import CALIBRATION_FILE
from engine.sickness.human_data import vertical_vomiting
from engine.timebase import STEP_S, TICK_S
from engine.version import model_version


class Model(BaseModel):
    """One stage's model."""

    name: str
    stage: str
    default: bool = Field(description="Whether a request with no options uses it.")
    description: str
    source: str
    parameters: dict[str, Any] = Field(description="For people to read; the names may change.")
    calibrated_for: dict[str, Any] | None = Field(
        None, description="The range of the data that it was fitted to, if it was fitted here."
    )


class Catalogue(BaseModel):
    model_version: str
    models: list[Model]


@cache
def catalogue() -> Catalogue:
    return Catalogue(model_version=model_version(), models=[_spiking(), _decoder(), _sickness()])


def _spiking() -> Model:
    return Model(
        name="lif",
        stage="spiking",
        default=True,
        description="Regular and irregular otolith afferents: linear dynamics, a saturation and "
        "noisy leaky integrate-and-fire neurons.",
        source="Reniers, Bayesian Neurodynamic Modeling, ch. 5; Schneider 2016, eqs. 2.2 and 2.5",
        parameters={
            "step_s": STEP_S,
            "resting_drive_hz": RESTING_DRIVE_HZ,
            "saturation": asdict(SATURATION),
            **{kind.name: asdict(kind.dynamics) | asdict(kind.membrane) for kind in KINDS},
        },
    )


def _decoder() -> Model:
    return Model(
        name="bayesian",
        stage="decoder",
        default=True,
        description="A Bayesian filter over specific force, from both populations' spike times.",
        source="After Reniers, ch. 6 and 9",
        parameters={"update_s": TICK_S},
    )


def _sickness() -> Model:
    observed = vertical_vomiting()
    return Model(
        name="conflict",
        stage="sickness",
        default=True,
        description="MSI from the leaky integral of the divergence between two beliefs about the "
        "vertical.",
        source="Fitted to O'Hanlon and McCauley 1974 and McCauley et al. 1976",
        parameters=json.loads(CALIBRATION_FILE.read_text()),
        calibrated_for={
            "motion": "vertical",
            "frequency_hz": [
                float(observed.frequency_hz.min()),
                float(observed.frequency_hz.max()),
            ],
            "max_rms_g": float(observed.rms_g.max()),
            "max_duration_s": 60 * float(observed.minutes.max()),
        },
    )
