"""Settings that the API and the workers share. Each is also a SACCULE_* environment variable."""

from pydantic import DirectoryPath, Field, ValidationInfo, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from saccule_engine.core.limits import Limits
from saccule_workers.address import Address, is_redis_url

DEFAULT_REDIS_URL = "redis://127.0.0.1:6379/0"


class StoreSettings(Limits, BaseSettings):
    model_config = SettingsConfigDict(env_prefix="SACCULE_", env_ignore_empty=True)

    redis_url: str | None = Field(None, description="Where the records are kept.")
    broker_url: str | None = Field(None, description="Celery's broker. Left out, that Redis.")
    redis_disk_dir: DirectoryPath | None = Field(
        None, description="A folder on the disk of Redis's files, whose free space the API watches."
    )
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
    def _is_readable(cls, url: str | None) -> str | None:
        if url is not None:
            Address.parse(url)
        return url

    @field_validator("broker_url")
    @classmethod
    def _suits_celery(cls, url: str | None, given: ValidationInfo) -> str | None:
        used = url or given.data.get("redis_url") or DEFAULT_REDIS_URL
        if "://" not in used:
            raise ValueError("must be a URL, such as amqp://HOST or redis://HOST")
        if is_redis_url(used) and Address.parse(used).topology == "cluster":
            raise ValueError(
                "Celery cannot keep its messages in a Redis Cluster; set SACCULE_BROKER_URL to "
                "RabbitMQ, or to a Redis that is not a cluster"
            )
        return url

    @property
    def redis_address(self) -> str:
        return self.redis_url or DEFAULT_REDIS_URL

    @property
    def broker_address(self) -> str:
        return self.broker_url or self.redis_address
