"""All of the service's settings. Each is also a SACCULE_* environment variable."""

import re
from pathlib import Path
from typing import Annotated, Literal

from platformdirs import user_data_path
from pydantic import BeforeValidator, Field, SecretStr, field_validator
from pydantic_core import PydanticUseDefault
from pydantic_settings import NoDecode

from saccule_engine.core.parallel import cores
from saccule_service.calibration_file import DefaultCalibration
from saccule_workers.settings import StoreSettings


def _split_at_commas(given: object) -> object:
    if not isinstance(given, str):
        return given
    if not (words := [word.strip() for word in given.split(",") if word.strip()]):
        raise ValueError("has nothing between its commas; fill it in, or unset it")
    return words


_COMMAS = BeforeValidator(_split_at_commas)


class Settings(StoreSettings, DefaultCalibration):
    host: str = Field("127.0.0.1", description="The address to listen on.")
    port: int = Field(8000, ge=0, le=65_535, description="The port; 0 takes a free one.")
    root_path: str = Field("", description="The prefix under which a proxy offers the service.")
    data_dir: Path = Field(
        default_factory=lambda: user_data_path("saccule"),
        description="Where the embedded Redis keeps its data.",
    )
    workers: int = Field(
        default_factory=lambda: min(cores(), 8), ge=1, description="Worker processes."
    )
    api_processes: int = Field(
        default_factory=lambda: min(cores(), 4), ge=1, description="API processes, on one port."
    )
    live_workers: int = Field(0, ge=0, description="More workers, for slow calls on streams.")
    redis_max_memory_bytes: int | None = Field(
        None, gt=0, description="For the embedded Redis. Left out, a third of the machine's."
    )
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    api_keys: Annotated[list[SecretStr], NoDecode, _COMMAS] = Field([], description="Bearer keys.")
    allow_no_keys: bool = Field(False, description="Listen beyond loopback even with no keys.")
    allowed_hosts: Annotated[list[str], NoDecode, _COMMAS] = Field(
        [], description="More names that a service with no keys answers to."
    )
    cors_origins: Annotated[list[str], NoDecode, _COMMAS] = Field(
        [], description="The web pages that may call the service, or *."
    )
    keep_alive_s: int = Field(
        620, gt=0, description="How long an idle connection is kept: longer than a balancer does."
    )
    max_wait_s: float = Field(300, ge=0, description="The longest `Prefer: wait` honoured.")

    @field_validator("port", mode="before")
    @classmethod
    def _not_from_kubernetes(cls, port: object) -> object:
        """A Service named saccule sets SACCULE_PORT to its own address in every pod."""
        if isinstance(port, str) and port.startswith(("tcp://", "udp://", "sctp://")):
            raise PydanticUseDefault
        return port

    @field_validator("root_path")
    @classmethod
    def _is_a_prefix(cls, path: str) -> str:
        path = f"/{path.strip('/')}".rstrip("/")
        if not re.fullmatch(r"(/[\w~-][\w.~-]*)*", path, re.ASCII):
            raise ValueError("must be a path like /saccule, with no host")
        if path in ("/v1", "/page", "/docs", "/metrics"):
            raise ValueError("is one of the service's own paths; choose another, like /saccule")
        return path

    @field_validator("api_keys")
    @classmethod
    def _fit_a_header(cls, keys: list[SecretStr]) -> list[SecretStr]:
        if not all(re.fullmatch(r"[!-~]+", key.get_secret_value()) for key in keys):
            raise ValueError("must be ASCII with no spaces, separated by commas")
        return keys

    @field_validator("cors_origins")
    @classmethod
    def _are_origins(cls, origins: list[str]) -> list[str]:
        origins = [origin.lower().removesuffix("/") for origin in origins]
        if not all(re.fullmatch(r"\*|[\w+.-]+://[^/*]+", origin) for origin in origins):
            raise ValueError("each must be like https://example.com:8443, with no path")
        return origins
