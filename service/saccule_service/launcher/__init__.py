"""Start the service's processes, keep them running, and stop them."""

import ipaddress
import socket

from saccule_service.settings import Settings

BACKLOG = 2048


class LaunchError(Exception):
    """The service cannot start. The message names the cure."""


def listen(settings: Settings) -> socket.socket:
    if not (settings.api_keys or settings.allow_no_keys or _is_loopback(settings.host)):
        raise LaunchError(
            f"With no keys, anyone who can reach {settings.host or 'this machine'} could use the "
            "service. Set SACCULE_API_KEYS, or pass --allow-no-keys if something else guards it."
        )
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        return socket.create_server((settings.host, settings.port), family=family, backlog=BACKLOG)
    except OSError as error:
        raise LaunchError(
            f"Cannot listen on {settings.host} port {settings.port}: {error.strerror}. "
            "Choose another with --port or --host."
        ) from None


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
