"""Who a request is from: its bearer key, and that key's rate limit."""

import base64
import hashlib
import hmac
from typing import Annotated

from fastapi import Depends
from starlette.requests import HTTPConnection

from saccule_service.schemas.problem import ProblemError
from saccule_service.settings import Settings
from saccule_workers.submit.callers import LOCAL, Caller

_SUBPROTOCOL_PREFIX = "bearer."  # a browser cannot set a WebSocket's headers


class Keys:
    def __init__(self, settings: Settings) -> None:
        self._digests = [_digest(key.get_secret_value().encode()) for key in settings.api_keys]

    def owner(self, connection: HTTPConnection) -> str:
        """A key's digest names its records, so Redis never holds the key itself."""
        if not self._digests:
            return LOCAL
        given = _digest(_given_key(connection))
        # Every key is compared, and in constant time.
        matches = [hmac.compare_digest(given, digest) for digest in self._digests]
        if not any(matches):
            raise ProblemError(
                401,
                "unauthorized",
                "The API key is missing or unknown. Send it as `Authorization: Bearer KEY`.",
            )
        connection.state.key_number = matches.index(True) + 1
        return given


def _digest(key: bytes) -> str:
    return hashlib.sha256(b"saccule owner " + key).hexdigest()[:32]


def _given_key(connection: HTTPConnection) -> bytes:
    for offered in connection.scope.get("subprotocols", ()):
        if offered.startswith(_SUBPROTOCOL_PREFIX):
            try:
                return base64.urlsafe_b64decode(offered.removeprefix(_SUBPROTOCOL_PREFIX) + "==")
            except ValueError:
                return b""
    scheme, _, key = connection.headers.get("authorization", "").partition(" ")
    return key.strip().encode() if scheme.lower() == "bearer" else b""


async def identify(connection: HTTPConnection) -> Caller:
    return Caller(connection.app.state.keys.owner(connection), connection.state.request_id)


async def admit(connection: HTTPConnection) -> Caller:
    caller = await identify(connection)
    await connection.app.state.store.spend_request(caller)
    return caller


CurrentCaller = Annotated[Caller, Depends(admit)]
