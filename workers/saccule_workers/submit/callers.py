"""Who is asking."""

from dataclasses import dataclass
from typing import Any

from saccule_workers.settings import StoreSettings

LOCAL = "local"  # the one owner of a service with no keys, who has no limits of their own


@dataclass(frozen=True)
class Caller:
    owner: str
    request_id: str

    def terms(self, settings: StoreSettings) -> dict[str, Any]:
        """What a script that admits work needs to know."""
        terms: dict[str, Any] = {"owner": self.owner, "request_id": self.request_id}
        if self.owner != LOCAL:
            terms |= settings.model_dump(include={"key_max_queued_jobs", "key_max_streams"})
            terms["quota_s"] = settings.key_daily_quota_s
        return terms
