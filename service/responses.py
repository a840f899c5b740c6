"""The JSON that clients get. These models describe it; big results are passed on as bytes."""

from typing import Any

import orjson
from fastapi import Response
from pydantic import BaseModel, Field

from engine.notices import Notice
from engine.summary import Summary
from engine.telemetry.ride import InputReport
from service.problems import Problem
from workers import predictions


class ByAxis(BaseModel):
    """One value a window on each `ros` axis: forward, left and up."""

    x: list[float]
    y: list[float]
    z: list[float]


class Windows(BaseModel):
    """Columns with one value a window. The last window may be short."""

    end_s: list[float] = Field(description="The window's end, from the first sample.")
    acceleration: ByAxis = Field(
        description="The decoder's estimate of the window's mean, in m/s^2. It includes gravity "
        "exactly when the input did."
    )
    posterior_sd: ByAxis = Field(description="The sd of that estimate, in m/s^2.")
    surprise_nats: list[float] = Field(
        description="The mean KL divergence of the decoder's posterior from its prior, per 50 ms."
    )
    conflict_nats: list[float] = Field(
        description="The mean KL divergence between the sensed and the expected vertical."
    )
    msi_percent: list[float] = Field(
        description="The share of unadapted adults expected to have vomited. It never falls."
    )


class Result(BaseModel):
    """What a ride does to people."""

    summary: Summary
    windows: Windows
    input: InputReport
    warnings: list[Notice]


class Prediction(BaseModel):
    """One envelope, whatever the status."""

    id: str
    status: predictions.Status
    cached: bool = Field(description="True if an equal request's simulation served this one.")
    progress: float = Field(description="From 0 to 1.")
    model_version: str = Field(description="Changes whenever a result could.")
    error: Problem | None = Field(description="Why it failed.")
    result: Result | None = Field(description="There once it has succeeded.")


def envelope(prediction: predictions.Prediction) -> dict[str, Any]:
    failure, result = prediction.failure, prediction.result_json
    return {
        "id": prediction.id,
        "status": prediction.status,
        "cached": prediction.cached,
        "progress": prediction.progress,
        "model_version": prediction.model_version,
        "error": Problem.of_failure(failure).model_dump() if failure else None,
        "result": orjson.Fragment(result) if result else None,
    }


def json_response(body: object, status: int = 200, location: str | None = None) -> Response:
    headers = {"Location": location} if location else None
    return Response(orjson.dumps(body), status, headers, "application/json")
