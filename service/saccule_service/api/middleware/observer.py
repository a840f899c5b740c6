"""Give each request an id, a line in the log and a place in the latency metric."""

import logging
import re
import secrets
import time

from prometheus_client import Histogram
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from saccule_service.api.problems import problem_for, response

_PLAIN_ID = re.compile(r"[\w.-]{1,64}", re.ASCII)
_METHODS = {"GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS"}
_PROBES = {"/healthz", "/readyz", "/metrics"}
_NO_SNIFFING = (b"x-content-type-options", b"nosniff")
log = logging.getLogger(__name__)


class Observer:
    def __init__(self, app: ASGIApp, latency: Histogram) -> None:
        self._app = app
        self._latency = latency

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        offered = Headers(scope=scope).get("x-request-id", "")
        request_id = offered if _PLAIN_ID.fullmatch(offered) else secrets.token_hex(8)
        scope.setdefault("state", {})["request_id"] = request_id
        began, status = time.perf_counter(), 0

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"].endswith("http.response.start"):
                status = message["status"]
                ours = (b"x-request-id", request_id.encode()), _NO_SNIFFING
                message["headers"] = [*message.get("headers", ()), *ours]
            elif message["type"] == "websocket.accept":
                status = 101
            await send(message)

        try:
            await self._app(scope, receive, send_with_id)
        except Exception as error:
            log.exception("fault", extra={"facts": {"request_id": request_id}})
            if not status:
                await response(problem_for(error))(scope, receive, send_with_id)
        finally:
            record(self._latency, scope, status, time.perf_counter() - began)


def record(latency: Histogram, scope: Scope, status: int, seconds: float, method: str = "") -> None:
    """The route's pattern stands for the path, which holds ids and a stranger's text."""
    route = getattr(scope.get("route"), "path", "other")
    method = method or (scope["method"] if scope.get("method") in _METHODS else "other")
    if status != 101:  # a socket's life is no latency; its messages are recorded one by one
        latency.labels(method, route, status).observe(seconds)
    if route not in _PROBES and log.isEnabledFor(logging.INFO):
        facts = {name: scope["state"].get(name) for name in ("request_id", "key_number")}
        facts |= {"method": method, "route": route, "status": status, "seconds": round(seconds, 4)}
        log.info("request", extra={"facts": facts})
