"""A key's rate limit and quota, and what its streams have used.

Use is reported once a second, so that in a cluster a chunk's writes go only to its stream's node.
"""

import contextlib
from collections import defaultdict
from dataclasses import dataclass, field

from redis import ResponseError

from saccule_workers.settings import StoreSettings
from saccule_workers.store.connection import REDIS_ERRORS
from saccule_workers.store.refusals import BusyError, refusal
from saccule_workers.store.scripts import Scripts
from saccule_workers.store.usage import Used
from saccule_workers.submit.callers import LOCAL, Caller


@dataclass
class _Unreported:
    streams: set[str] = field(default_factory=set)
    used: Used = field(default_factory=Used)


class Meter:
    def __init__(self, scripts: Scripts, settings: StoreSettings) -> None:
        self._scripts = scripts
        self._settings = settings
        self._is_over_quota: dict[str, bool] = {}
        self._unreported: defaultdict[str, _Unreported] = defaultdict(_Unreported)

    async def spend_request(self, caller: Caller) -> None:
        if caller.owner == LOCAL:
            return
        most = self._settings.key_requests_per_minute
        terms = caller.terms(self._settings)
        try:
            wait_s, is_over_quota = await self._scripts("spend_request", per_minute=most, **terms)
        except ResponseError as error:
            if "NOREPLICAS" not in str(error):
                raise
            return  # Redis takes no writes, so the request can only read
        if wait_s:
            message = f"This key may make {most:,} requests a minute. Slow down."
            raise BusyError("rate_limited", message, wait_s)
        self._is_over_quota[caller.owner] = bool(is_over_quota)

    def check_quota(self, caller: Caller) -> None:
        """As it stood when the request was admitted."""
        if self._is_over_quota.get(caller.owner):
            raise refusal("quota_exceeded", self._settings)

    def note_call(self, caller: Caller, stream_id: str) -> Used:
        """Add to what this returns, at once."""
        unreported = self._unreported[caller.owner]
        unreported.streams.add(stream_id)
        return unreported.used

    async def report(self) -> None:
        """What Redis does not take goes uncharged."""
        due, self._unreported = self._unreported, defaultdict(_Unreported)
        with contextlib.suppress(*REDIS_ERRORS):
            for owner, its in due.items():
                await self._scripts(
                    "report_streams", owner=owner, streams=list(its.streams), **vars(its.used)
                )
