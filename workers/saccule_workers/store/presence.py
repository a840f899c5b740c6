"""Which workers are alive and warm. Each signs in as it sweeps; Redis's clock is the judge."""

import os
import socket
from dataclasses import dataclass

SILENT_S = 4


@dataclass(frozen=True)
class Presence:
    host: str
    is_live_only: bool


def own_name(*, is_live_only: bool) -> str:
    return f"{socket.gethostname()}:{os.getpid()}:{'live' if is_live_only else 'any'}"


def of_names(names: list[bytes]) -> list[Presence]:
    parts = [name.decode().rsplit(":", 2) for name in names]
    return [Presence(host, kind == "live") for host, _, kind in parts]
