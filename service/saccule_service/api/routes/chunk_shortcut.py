"""Take a stream's chunk straight to its route.

Chunks are most of a fleet's requests, and FastAPI's routing and dependencies cost more than all
else that the API does with one. A path that is not plainly right goes the usual way.
"""

import re

from fastapi import Request
from starlette.types import ASGIApp, Receive, Scope, Send

from saccule_service.api import problems
from saccule_service.api.middleware.access import admit
from saccule_service.api.prefer import preference_of
from saccule_service.api.routes import streams
from saccule_service.settings import Settings
from saccule_workers.submit.store import Store

(_ROUTE,) = (r for r in streams.router.routes if getattr(r, "endpoint", None) is streams.put_chunk)


class ChunkShortcut:
    def __init__(self, app: ASGIApp, store: Store, settings: Settings) -> None:
        self._app, self._store, self._settings = app, store, settings
        pattern = re.escape(settings.root_path) + r"/v1/streams/([\w-]+)/chunks/([0-9]{1,12})"
        self._path = re.compile(pattern)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        found = scope.get("method") == "PUT" and self._path.fullmatch(scope["path"])
        if not found:
            await self._app(scope, receive, send)
            return
        scope["route"] = _ROUTE
        request = Request(scope, receive)
        try:
            answer = await streams.put_chunk(
                stream_id=found[1],
                n=int(found[2]),
                request=request,
                caller=await admit(request),
                prefer=preference_of(request, self._settings),
                store=self._store,
                settings=self._settings,
            )
        except problems.EXPECTED_ERRORS as error:
            answer = problems.response(problems.problem_for(error))
        await answer(scope, receive, send)
