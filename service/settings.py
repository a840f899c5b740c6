"""All of the service's settings. Each is also a SACCULE_* environment variable."""

import os
from pathlib import Path

from platformdirs import user_data_path
from pydantic import Field

from workers.settings import StoreSettings


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Settings(StoreSettings):
    host: str = Field("127.0.0.1", description="The address to listen on.")
    port: int = Field(8000, ge=0, le=65_535, description="The port; 0 takes a free one.")
    data_dir: Path = Field(
        default_factory=lambda: user_data_path("saccule"),
        description="Where the embedded Redis keeps its data.",
    )
    workers: int = Field(
        default_factory=lambda: min(_cores(), 8), ge=1, description="Worker processes."
    )
    max_wait_s: float = Field(300, ge=0, description="The longest `Prefer: wait` honoured.")
