"""HTTP with the key, and retries where a repeat can do no harm."""

import contextlib
import math
import random
import re
import time
from collections.abc import Mapping
from email.utils import parsedate_to_datetime
from typing import Any

import httpx

from saccule._bodies import Body
from saccule._errors import BusyError, NetworkError, SacculeError, error_for

_FIRST_BACKOFF_S = 0.25
_LONGEST_BACKOFF_S = 8.0
_LONGEST_RETRY_AFTER_S = 60.0  # a longer wait is for the caller to decide on
_NEVER_SENT = (httpx.ConnectError, httpx.ConnectTimeout, httpx.PoolTimeout)
_GATEWAY_STATUSES = (502, 504)


class Connection:
    def __init__(self, url: str, api_key: str | None, timeout_s: float, retries: int) -> None:
        if api_key and not re.fullmatch(r"[!-~]+", api_key):
            raise ValueError("The API key has a space or a character outside ASCII. Copy it again.")
        if retries < 0 or timeout_s <= 0:
            raise ValueError("retries must be 0 or more, and timeout_s more than 0.")
        headers = {"Authorization": f"Bearer {api_key}"} if api_key else {}
        self._http = httpx.Client(base_url=_checked(url), headers=headers, timeout=timeout_s)
        self._retries = retries
        self.timeout_s = timeout_s

    def close(self) -> None:
        self._http.close()

    def call(
        self,
        method: str,
        path: str,
        body: Body | None = None,
        *,
        query: Mapping[str, Any] | None = None,
        prefer: str | None = None,
        creates: bool = False,
        deadline: float = math.inf,
    ) -> Any:
        """The answer's JSON. A call that `creates` is repeated only if it was surely not taken."""
        arguments: Body = dict(body or {}, params=query)
        if prefer:
            arguments["headers"] = arguments.get("headers", {}) | {"Prefer": prefer}
        tries = 0
        while True:
            try:
                response = self._http.request(method, path, **arguments)
            except httpx.RequestError as cause:
                error: SacculeError = NetworkError(
                    f"{self._address} did not answer: {str(cause) or type(cause).__name__}. "
                    "Check the address, and that the server is running."
                )
                error.__cause__ = cause
                may_repeat = not creates or isinstance(cause, _NEVER_SENT)
            else:
                answer = _object_in(response)
                if response.is_success and (answer or response.status_code == 204):
                    return answer
                error = self._refusal(response, answer)
                is_lost = response.status_code in _GATEWAY_STATUSES
                may_repeat = isinstance(error, BusyError) or (is_lost and not creates)
            wait_s = _wait_s(error, tries)
            is_too_long = wait_s > _LONGEST_RETRY_AFTER_S or time.monotonic() + wait_s > deadline
            if not may_repeat or tries == self._retries or is_too_long:
                raise error
            time.sleep(wait_s + random.uniform(0, 0.1 * wait_s))  # so callers do not return as one
            tries += 1

    def try_once(self, method: str, path: str) -> None:
        """For tidying up after an error, which a second one should not hide or delay."""
        with contextlib.suppress(httpx.HTTPError):
            self._http.request(method, path, timeout=min(self.timeout_s, 2))

    @property
    def _address(self) -> str:
        return str(self._http.base_url.copy_with(userinfo=b"")).rstrip("/")

    def _refusal(self, response: httpx.Response, answer: dict[str, Any]) -> SacculeError:
        status = response.status_code
        if {"status", "code", "detail"} <= answer.keys():
            return error_for(answer, _retry_after_s(response))
        said = f"{self._address} answered {status} {response.reason_phrase}"
        if status in (413, 429, 503):  # a proxy means by these what the server would
            problem = {"status": status, "code": "proxy", "detail": f"A proxy at {said}."}
            return error_for(problem, _retry_after_s(response))
        return NetworkError(f"{said}, and not as Saccule does. Check the address, and any proxy.")


def _checked(url: str) -> httpx.URL:
    with contextlib.suppress(httpx.InvalidURL):
        parsed = httpx.URL(url)
        if parsed.scheme in ("http", "https") and parsed.host and (parsed.port or 0) < 2**16:
            return parsed
    raise ValueError("The address must be like http://127.0.0.1:8000, with http:// or https://.")


def _object_in(response: httpx.Response) -> dict[str, Any]:
    with contextlib.suppress(ValueError):
        if isinstance(answer := response.json(), dict):
            return answer
    return {}


def _retry_after_s(response: httpx.Response) -> float | None:
    """The header holds seconds or a date."""
    text = response.headers.get("retry-after", "").strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text):
        return float(text)
    with contextlib.suppress(ValueError):
        return max(0.0, parsedate_to_datetime(text).timestamp() - time.time())
    return None


def _wait_s(error: SacculeError, tries: int) -> float:
    if isinstance(error, BusyError) and error.retry_after_s is not None:
        return error.retry_after_s
    return min(_FIRST_BACKOFF_S * 2.0 ** min(tries, 10), _LONGEST_BACKOFF_S)
