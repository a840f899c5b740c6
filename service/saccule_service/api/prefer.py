"""The Prefer header (RFC 7240), by which a caller says how long it will wait, and for what."""

import re
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Header, Request
from starlette.requests import HTTPConnection

from saccule_service.api.context import CurrentSettings
from saccule_service.settings import Settings

DEFAULT_WAIT_S = 30.0
_WAIT = re.compile(r'\bwait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)', re.IGNORECASE)
_MINIMAL = re.compile(r'\breturn\s*=\s*"?minimal\b', re.IGNORECASE)


@dataclass(frozen=True)
class Preference:
    asked_wait_s: float | None
    respond_async: bool
    is_minimal: bool

    def wait_s(self, default_s: float) -> float:
        if self.asked_wait_s is not None:
            return self.asked_wait_s
        return 0.0 if self.respond_async else default_s

    @property
    def wants_no_answer_yet(self) -> bool:
        return self.respond_async and self.asked_wait_s is None


def preference_of(request: HTTPConnection, settings: Settings) -> Preference:
    """As the RFC asks, several headers count as one, and what is not understood is ignored."""
    prefer = ",".join(request.headers.getlist("prefer"))
    wait = _WAIT.search(prefer)
    asked_s = min(float(wait[1]), settings.max_wait_s) if wait else None
    return Preference(asked_s, "respond-async" in prefer.lower(), bool(_MINIMAL.search(prefer)))


async def _preference(
    request: Request,
    settings: CurrentSettings,
    prefer: Annotated[  # named here for the OpenAPI document; it holds only the first header
        str,
        Header(
            description="`wait=N` waits up to N seconds, and `respond-async` does not wait. On a "
            "chunk, `return=minimal` asks for a short answer."
        ),
    ] = "",
) -> Preference:
    return preference_of(request, settings)


Prefer = Annotated[Preference, Depends(_preference)]
