"""The JSON that clients get. These models describe it; big results are passed on as bytes."""

from typing import Any

import orjson
from fastapi import Response
from pydantic import BaseModel, Field

from saccule_engine.core.notices import Notice
from saccule_engine.results.summary import Summary
from saccule_engine.sickness.rider import RiderReport
from saccule_engine.sickness.stretches import Place
from saccule_engine.telemetry.report import InputReport
from saccule_service.schemas.problem import Problem
from saccule_workers.submit import predictions


class ByAxis(BaseModel):
    """One value for each window on each `ros` axis: forward, left and up."""

    x: list[float]
    y: list[float]
    z: list[float]


class Tilt(BaseModel):
    """The tilt of the perceived vertical. Roll is positive to the right, and pitch nose down."""

    roll: list[float]
    pitch: list[float]


class MiscBand(BaseModel):
    """Where 90 % of such riders' ratings lie."""

    low: list[float]
    high: list[float]


class PlaceColumns(BaseModel):
    """It has either the coordinates, or x and y in metres on `ros` axes. Null means no fix."""

    latitude_deg: list[float | None] = []
    longitude_deg: list[float | None] = []
    x: list[float | None] = []
    y: list[float | None] = []


class MainWindows(BaseModel):
    """The columns of a minimal answer."""

    end_s: list[float] = Field(description="The window's end, from the first sample.")
    acceleration: ByAxis = Field(
        description="The decoder's estimate of the window's mean, in m/s^2. It includes gravity "
        "exactly when the input did."
    )
    posterior_sd: ByAxis = Field(description="The sd of that estimate, in m/s^2.")
    msi_percent: list[float] = Field(
        description="The share of such riders expected to have vomited. It never falls."
    )
    misc: list[float] = Field(
        description="The rider's median MISC: 0 is nothing, 6 the first nausea and 10 vomiting."
    )
    nausea_percent: list[float] = Field(
        description="The share of such riders who have reached MISC 6. It never falls."
    )
    fms: list[float] = Field(
        default_factory=list,
        description="Only with `virtual_motion`: the mean FMS rating expected, from 0 to 20.",
    )


class Windows(MainWindows):
    """Columns with one value for each window. The last window may be short."""

    input_acceleration: ByAxis = Field(
        description="The window's mean of what was sent, in m/s^2, to compare the estimate with."
    )
    perceived_translation: ByAxis = Field(
        description="The part of the decoded force that is not taken for gravity, in m/s^2."
    )
    perceived_tilt_deg: Tilt
    surprise_nats: list[float] = Field(
        description="The mean KL divergence of the decoder's posterior from its prior, per 50 ms."
    )
    conflict_nats: list[float] = Field(
        description="The mean KL divergence between the sensed and the expected vertical. In VR, "
        "also the motion that is seen and not felt, on the same scale."
    )
    current_msi_percent: list[float] = Field(
        description="The same scale for the load at that moment, which recovers at rest."
    )
    svc_misc: list[float] = Field(description="The SVC baseline's MISC, from 0 to 10.")
    linear_mismatch: list[float] = Field(
        default_factory=list,
        description="Only with `virtual_motion`: the mean size of the force that the scene "
        "implies less the decoded one, in m/s^2.",
    )
    angular_mismatch: list[float] = Field(
        default_factory=list,
        description="Only with `virtual_motion`: the mean size of the scene's angular velocity "
        "less the head's, in rad/s.",
    )
    misc_interval: MiscBand
    camera_position: ByAxis = Field(
        default_factory=lambda: ByAxis(x=[], y=[], z=[]),
        description="Only with `virtual_motion`: metres from where its path began.",
    )
    place: PlaceColumns = Field(
        default_factory=PlaceColumns,
        description="Only if the input has coordinates or a path: where each window ends.",
    )


class Afferent(BaseModel):
    kind: str = Field(description="`regular` or `irregular`.")
    direction: list[float] = Field(description="The unit vector of force that excites it most.")
    spike_times_s: list[float]


class Detail(BaseModel):
    """A stretch's spikes, and the belief about the force before and after each 50 ms of them.

    The force includes gravity, and is in m/s^2.
    """

    afferents: list[Afferent]
    end_s: list[float]
    prior_mean: ByAxis
    prior_sd: ByAxis
    posterior_mean: ByAxis
    posterior_sd: ByAxis


class Brief(BaseModel):
    """A result without its windows."""

    summary: Summary
    input: InputReport = Field(
        description="How `motion` was read, or `virtual_motion` if it came alone."
    )
    virtual_input: InputReport | None
    warnings: list[Notice]


class Result(Brief):
    """What a ride does to people."""

    windows: Windows
    rider: RiderReport
    detail: Detail | None = Field(description="It is present if `options.detail` asked for it.")
    start_place: Place | None = Field(None, description="Where the first window begins.")


class Envelope(BaseModel):
    id: str
    status: predictions.Status
    cached: bool = Field(description="True if the result was reused from an identical request.")
    progress: float = Field(description="The share of the work that is done, from 0 to 1.")
    model_version: str = Field(
        description="It changes whenever the same request could give another result."
    )
    error: Problem | None = Field(description="Why it failed.")


class Prediction(Envelope):
    """A prediction. It has the same fields whatever its status."""

    result: Result | None = Field(description="It is present once the prediction has succeeded.")


def envelope(prediction: predictions.Prediction) -> dict[str, Any]:
    failure, result = prediction.failure, prediction.result_json
    return {
        "id": prediction.id,
        "status": prediction.status,
        "cached": prediction.cached,
        "progress": prediction.progress,
        "model_version": prediction.model_version,
        "error": Problem.of_failure(failure).model_dump(exclude_none=True) if failure else None,
        "result": orjson.Fragment(result) if result else None,
    }


def download_headers(file_name: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="{file_name}"'}


def json_response(body: object, status: int = 200, location: str | None = None) -> Response:
    headers = {"Location": location} if location else None
    return Response(orjson.dumps(body), status, headers, "application/json")
