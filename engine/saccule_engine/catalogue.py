"""The models, described for users from the constants that the code runs on."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from typing import Any

from pydantic import BaseModel, Field

from saccule_engine.afferents.models import SPIKING
from saccule_engine.afferents.parameters import KINDS, RESTING_DRIVE_HZ, SATURATION, THESIS_INPUTS
from saccule_engine.core.choice import Choice
from saccule_engine.core.timebase import SAMPLE_S, STEP_S, TICK_S
from saccule_engine.core.version import model_version
from saccule_engine.options import Options
from saccule_engine.perception.grid.presets import GRID
from saccule_engine.perception.models import DECODERS, TILTS, VELOCITY_STORAGES
from saccule_engine.sickness.constants import CALIBRATION_FILE, fitted

_STAGES: dict[str, Mapping[Any, Choice[Any]]] = {
    "spiking": SPIKING,
    "decoder": DECODERS,
    "velocity_storage": VELOCITY_STORAGES,
    "tilt": TILTS,
}


class Model(BaseModel):
    """One stage's model."""

    name: str
    stage: str = Field(
        description="The option that chooses the model. Those of the stages sickness and baseline "
        "always run."
    )
    default: bool = Field(description="Whether a request with no options uses it.")
    description: str
    source: str
    cost: float = Field(
        description="Roughly how long a ride takes with this one choice made, relative to the "
        "default options. The cap on work counts it."
    )
    parameters: dict[str, Any] = Field(
        description="The model's parameters, for people to read. Their names may change."
    )
    calibrated_for: dict[str, Any] | None = Field(
        None, description="The range of motion for which its figure of sickness holds."
    )


class Catalogue(BaseModel):
    model_version: str
    models: list[Model]


@cache
def catalogue() -> Catalogue:
    parameters = _parameters()
    choices = [
        Model(
            name=name,
            stage=stage,
            default=name == getattr(Options(), stage),
            description=choice.description,
            source=choice.source,
            cost=Options.model_validate({stage: name}).cost,
            parameters=parameters[name],
        )
        for stage, table in _STAGES.items()
        for name, choice in table.items()
    ]
    return Catalogue(model_version=model_version(), models=[*choices, _sickness(), *_baselines()])


def _parameters() -> dict[str, dict[str, Any]]:
    """By model. The imports wait until here, so that start-up loads no model that is not run."""
    from saccule_engine.afferents.exwald import CONTINUUM
    from saccule_engine.afferents.hodgkin_huxley.channels import EPSCS, GANGLIA
    from saccule_engine.perception.kalman_storage import REGULAR_NOISE, kalman_gain
    from saccule_engine.perception.tilt import SOMATOGRAVIC_S
    from saccule_engine.perception.tilt_network import DESIGN
    from saccule_engine.perception.velocity_storage import CANALS

    rate = {
        "step_s": STEP_S,
        "resting_drive_hz": RESTING_DRIVE_HZ,
        "saturation": asdict(SATURATION),
        **{kind.name: asdict(kind.dynamics) for kind in KINDS},
    }
    membranes = {kind.name: asdict(kind.dynamics) | asdict(kind.membrane) for kind in KINDS}
    thesis = {n: membranes[n] | {"linear_input": asdict(e)} for n, e in THESIS_INPUTS.items()}
    cells = {name: asdict(each) | {"cell": each.cell._asdict()} for name, each in GANGLIA.items()}
    direct = {"somatogravic_s": SOMATOGRAVIC_S}
    return {
        "lif": rate | membranes,
        "poisson": rate,
        "exwald": rate | asdict(CONTINUUM),
        "hodgkin-huxley": rate | {"ganglia": cells, "epscs": asdict(EPSCS)},
        "reniers-lif": {"step_s": STEP_S} | thesis,
        "bayesian": {"update_s": TICK_S},
        **{name: asdict(each.grid) | asdict(GRID) for name, each in DECODERS.items() if each.grid},
        "observer": asdict(CANALS),
        "kalman": {"cupula_s": CANALS.cupula_s, "gain": kalman_gain(REGULAR_NOISE)},
        "particle": asdict(CANALS) | asdict(REGULAR_NOISE),
        "direct": direct,
        "eliasmith": direct | asdict(DESIGN),
    }


def _sickness() -> Model:
    return Model(
        name="conflict",
        stage="sickness",
        default=True,
        description="MISC, nausea, vomiting and FMS, through Oman's fast and slow paths, from the "
        "divergence between two beliefs about the vertical and from what is seen and not felt.",
        source="Fitted to O'Hanlon and McCauley 1974, McCauley et al. 1976, Irmak et al. 2022, "
        "Balasubramanian and Soundararajan 2019, and Ryu and Kim 2025",
        cost=1,
        parameters=json.loads(CALIBRATION_FILE.read_text()),
        calibrated_for=_human_data_range() | {"motion": "vertical and fore-aft"},
    )


def _baselines() -> list[Model]:
    always = {"stage": "baseline", "default": True, "cost": 1, "parameters": {"step_s": SAMPLE_S}}
    iso2631 = {
        "name": "iso2631",
        "description": "The motion sickness dose value under the weighting Wf. A third of the "
        "vertical one is the percentage who vomit.",
        "source": "ISO 2631-1",
        "calibrated_for": {"motion": "vertical", "min_duration_s": 1200, "max_duration_s": 21_600},
    }
    svc = {
        "name": "svc",
        "description": "The six-degree subjective vertical conflict model In1, which gives MSI and "
        "the misery scale. Its authors set its constants; the range here is that of the human data "
        "on which `saccule validate` checks its MSI.",
        "source": "Inoue, Liu and Wada 2023; Inoue et al. 2025",
        "calibrated_for": _human_data_range(),
    }
    return [Model.model_validate(always | own) for own in (iso2631, svc)]


def _human_data_range() -> dict[str, Any]:
    tested = fitted().tested
    return {
        "motion": "vertical",
        "frequency_hz": [tested.lowest_hz, tested.highest_hz],
        "max_rms_g": tested.most_rms_g,
        "max_duration_s": tested.longest_s,
    }
