"""Two other ways to ask for a route: under a proxy's prefix, and with HEAD."""

from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class RootPath:
    """A path is taken with the prefix or without it, so the proxy may strip it or keep it."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app = app
        self._prefix = prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_prefix(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if location := headers.get("location"):
                    # A redirect names the host that the proxy called, which no client can reach.
                    relative = urlsplit(location)._replace(scheme="", netloc="")
                    headers["location"] = self._whole(relative.geturl())
            await send(message)

        if scope["type"] != "lifespan":
            scope.update(root_path=self._prefix, path=self._whole(scope["path"]))
        await self._app(scope, receive, send_with_prefix)

    def _whole(self, path: str) -> str:
        return path if f"{path}/".startswith(f"{self._prefix}/") else self._prefix + path


class HeadAsGet:
    """The server still sees HEAD, and so sends the headers of the GET with no body."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "HEAD":
            await self._app(scope, receive, send)
            return
        as_get = {**scope, "method": "GET"}
        await self._app(as_get, receive, send)
        scope["route"] = as_get.get("route")  # for the log and the metrics
