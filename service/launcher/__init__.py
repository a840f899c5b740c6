"""Start the service's processes, keep them running, and stop them."""

import socket

from service.settings import Settings


class LaunchError(Exception):
    """The service cannot start. The message names the cure."""


def listen(settings: Settings) -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        return socket.create_server((settings.host, settings.port), family=family, backlog=2048)
    except OSError as error:
        raise LaunchError(
            f"Cannot listen on {settings.host} port {settings.port}: {error.strerror}. "
            "Choose another with --port or --host."
        ) from None
