"""With no keys, keep foreign web pages away from the service.

Any page may send a form or open a WebSocket to 127.0.0.1, which Origin shows. One that points its
own name at 127.0.0.1 passes for the same origin, which Host shows.
"""

import ipaddress
import socket
from functools import lru_cache
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from saccule_engine.core.errors import quoted
from saccule_service.api.problems import response
from saccule_service.schemas.problem import Problem
from saccule_service.settings import Settings


class LocalGuard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._origins = set(settings.cors_origins)
        names = ["localhost", socket.gethostname(), settings.host, *settings.allowed_hosts]
        self._names = {name.lower() for name in names}
        self._is_ours = lru_cache(64)(self._names_us)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        problem = None if scope["type"] == "lifespan" else self._problem(Headers(scope=scope))
        await (response(problem) if problem else self._app)(scope, receive, send)

    def _problem(self, headers: Headers) -> Problem | None:
        host, origin = headers.get("host", "localhost").lower(), headers.get("origin")
        if not self._is_ours(host):
            return Problem.of(
                403,
                "foreign_host",
                f"This service has no keys, and does not answer to {quoted(host)}. Add that name "
                "to SACCULE_ALLOWED_HOSTS, or set SACCULE_API_KEYS.",
            )
        if origin in (None, f"http://{host}", f"https://{host}") or {origin, "*"} & self._origins:
            return None
        return Problem.of(
            403,
            "foreign_origin",
            f"This service has no keys, so a page at {quoted(str(origin))} may not use it. Add "
            "that origin to SACCULE_CORS_ORIGINS.",
        )

    def _names_us(self, host: str) -> bool:
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._names or ipaddress.ip_address(name) is not None
        except ValueError:
            return False
