"""The API under uvicorn."""

import gc
import socket
from types import FrameType

import uvicorn

from saccule_service.api.app import create_app
from saccule_service.settings import Settings

DRAIN_S = 10


def run_server(settings: Settings, listener: socket.socket) -> None:
    app = create_app(settings)

    class DrainingServer(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            app.state.store.events.draining = True  # callers who wait get their 202 now
            super().handle_exit(sig, frame)

    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        timeout_graceful_shutdown=DRAIN_S,
        timeout_keep_alive=settings.keep_alive_s,
        ws_max_size=min(settings.max_json_bytes, settings.max_body_bytes),
        ws_per_message_deflate=False,
    )
    gc.freeze()  # a full collection over the imports would stall every stream
    gc.set_threshold(20_000)  # a chunk makes hundreds of objects, and no cycles
    DrainingServer(config).run(sockets=[listener])
