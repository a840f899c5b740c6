"""Settings that the API and the workers share. Each is also a SACCULE_* environment variable."""

from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from saccule_engine.core.limits import Limits

DEFAULT_REDIS_URL = "redis://127.0.0.1:6379/0"


class StoreSettings(Limits, BaseSettings):
    model_config = SettingsConfigDict(env_prefix="SACCULE_", env_ignore_empty=True)

    redis_url: str | None = Field(None, description="A redis://, rediss:// or unix:// URL.")
    retention_s: int = Field(86_400, gt=0, description="How long a finished prediction is kept.")
    cache_ttl_s: int = Field(86_400, gt=0, description="How long a result answers repeats.")
    max_queued_jobs: int = Field(2_000, gt=0, description="Rides queued or running.")
    max_streams: int = Field(20_000, gt=0, description="Open streams.")
    stream_idle_s: int = Field(900, gt=0, description="How long a stream with no calls is kept.")
    stream_replay_chunks: int = Field(
        128, gt=0, description="How many of a stream's last chunks can be repeated."
    )
    key_requests_per_minute: int = Field(30_000, gt=0, description="For each API key.")
    key_max_queued_jobs: int = Field(1_200, gt=0, description="For each API key.")
    key_max_streams: int = Field(1_000, gt=0, description="For each API key.")
    key_daily_quota_s: float = Field(
        1e8, gt=0, description="Seconds of motion a day for each API key, at the default's cost."
    )
    purge_interval_s: int = Field(
        600, gt=0, description="How often deleted data is cleared from Redis's files."
    )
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
