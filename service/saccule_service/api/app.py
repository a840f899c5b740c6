"""The FastAPI application."""

from functools import cache
from importlib.metadata import version

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi_offline import FastAPIOffline

from saccule_service.api import openapi, problems
from saccule_service.api.known_bodies import KnownBodies
from saccule_service.api.middleware.access import Keys
from saccule_service.api.middleware.addressing import HeadAsGet, RootPath
from saccule_service.api.middleware.local_guard import LocalGuard
from saccule_service.api.middleware.metrics import Metrics
from saccule_service.api.middleware.observer import Observer
from saccule_service.api.routes import (
    batches,
    comparisons,
    health,
    models,
    page,
    predictions,
    stream_socket,
    streams,
)
from saccule_service.api.routes.chunk_shortcut import ChunkShortcut
from saccule_service.settings import Settings
from saccule_workers.submit.store import Store

_DESCRIPTION = """\
Send a vehicle's motion or a VR camera's path. Get how sick people would be, window by window, and
the acceleration that a population of otolith afferents reports.

Errors are `application/problem+json`. An unknown field in a request is an error; a response may
gain fields in a later release.
"""


def create_app(settings: Settings) -> FastAPI:
    store = Store(settings)
    app = FastAPIOffline(
        title="Saccule",
        version=version("saccule"),
        description=_DESCRIPTION,
        redoc_url=None,
        lifespan=lambda app: store.running(),
        generate_unique_id_function=lambda route: route.name,
        swagger_ui_parameters={"validatorUrl": None},  # it would call a third party
    )
    app.state.settings, app.state.store = settings, store
    app.state.known_bodies = KnownBodies()
    app.state.keys, app.state.metrics = Keys(settings), Metrics()
    for routes in (predictions, streams, stream_socket, batches, comparisons, models, health, page):
        app.include_router(routes.router)
    problems.install(app)
    # From the innermost to the outermost.
    app.add_middleware(HeadAsGet)
    app.add_middleware(ChunkShortcut, store, settings)
    if not settings.api_keys:
        app.add_middleware(LocalGuard, settings)
    app.add_middleware(Observer, app.state.metrics.latency)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["*"],
            allow_headers=["*"],
            expose_headers=["Location", "Retry-After", "X-Request-ID"],
        )
    if settings.root_path:
        app.add_middleware(RootPath, settings.root_path)
    app.openapi = cache(lambda: openapi.document(app))  # type: ignore[method-assign]
    return app
