"""The OpenAPI document. Routes read their own bodies, so those schemas are added here."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_service.schemas.problem import Problem

_REFERENCE = "#/components/schemas/{model}"
_named_models: list[type[BaseModel]] = [DeclaredForFiles, Problem]

# New answers always have these fields, but a result that an earlier release stored does not.
_ADDED_SINCE_FORMAT_1 = {
    "Result": {"rider"},
    "Windows": {"misc", "misc_interval", "nausea_percent"},
    "Stretch": {"cause"},
    "Summary": {
        "misc", "peak_misc", "misc_interval", "nausea_percent", "rider_profile", "vr", "doubts",
        "calibration", "kinematics",
    },
    "Outlook": {
        "nausea_percent_30_min", "nausea_percent_60_min", "nausea_percent_120_min",
        "nausea_interval_percent_60_min", "minutes_to_nausea",
    },
}  # fmt: skip

CSV_RESPONSE = {"description": "A table.", "content": {"text/csv": {"schema": {"type": "string"}}}}
_FILES = {"type": "array", "minItems": 1, "items": {"type": "string", "format": "binary"}}
_UPLOAD = {
    "type": "object",
    "title": "Upload",
    "description": "Give `file`, or `virtual_file`, or both.",
    "additionalProperties": False,
    "properties": {
        "file": _FILES | {"description": "Telemetry files."},
        "motion": {"$ref": _REFERENCE.format(model="DeclaredForFiles")},
        "virtual_file": _FILES | {"description": "The VR camera's path."},
        "virtual_motion": {"$ref": _REFERENCE.format(model="DeclaredForFiles")},
        "options": {"$ref": _REFERENCE.format(model="Options")},
    },
}
_FORM = {
    "schema": {"$ref": _REFERENCE.format(model="Upload")},
    "encoding": {
        part: {"contentType": "application/json"}
        for part in ("motion", "virtual_motion", "options")
    },
}


def request_body(model: type[BaseModel], *, or_files: bool = False) -> dict[str, Any]:
    """A route's `openapi_extra`."""
    _named_models.append(model)
    content: dict[str, Any] = {
        "application/json": {"schema": {"$ref": _REFERENCE.format(model=model.__name__)}}
    }
    if or_files:
        content["multipart/form-data"] = _FORM
    return {"requestBody": {"required": True, "content": content}}


def document(app: FastAPI) -> dict[str, Any]:
    made = get_openapi(
        title=app.title, version=app.version, description=app.description, routes=app.routes
    )
    _, named = models_json_schema(
        [(model, "validation") for model in _named_models], ref_template=_REFERENCE
    )
    schemas = named["$defs"] | {"Upload": _UPLOAD} | made["components"]["schemas"]
    for name, added in _ADDED_SINCE_FORMAT_1.items():
        schemas[name]["required"] = [
            each for each in schemas[name]["required"] if each not in added
        ]
    made["components"]["schemas"] = dict(sorted(schemas.items()))
    made["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
    for operations in made["paths"].values():
        for operation in operations.values():
            if "401" in operation["responses"]:
                operation["security"] = [{"key": []}, {}]  # needed only where the service has keys
    return made
