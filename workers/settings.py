"""Settings that the API and the workers share. Each is also a SACCULE_* environment variable."""

from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from engine.limits import Limits

DEFAULT_REDIS_URL = "redis://127.0.0.1:6379/0"


class StoreSettings(Limits, BaseSettings):
    model_config = SettingsConfigDict(env_prefix="SACCULE_", env_ignore_empty=True)

    redis_url: str | None = Field(None, description="A redis://, rediss:// or unix:// URL.")
    retention_s: int = Field(86_400, gt=0, description="How long a finished prediction is kept.")
    cache_ttl_s: int = Field(86_400, gt=0, description="How long a result answers repeats.")
    max_queued_jobs: int = Field(2_000, gt=0, description="Rides queued or running.")
    lease_s: float = Field(
        10, ge=1, description="How long a silent worker keeps a job before another takes it."
    )

    @field_validator("redis_url")
    @classmethod
    def _known_scheme(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(("redis://", "rediss://", "unix://")):
            raise ValueError("must start with redis://, rediss:// or unix://")
        return url

    @property
    def redis_address(self) -> str:
        return self.redis_url or DEFAULT_REDIS_URL
