"""A ride that is sent as it happens."""

from collections.abc import Sequence
from types import TracebackType
from typing import Self, cast

from saccule._bodies import as_json
from saccule._connection import Connection
from saccule.types import Fields, Forecast, Update


class Stream:
    """Made by `Client.stream`. Use it from one thread at a time."""

    def __init__(self, connection: Connection, stream_id: str) -> None:
        self.id = stream_id
        self._connection = connection
        self._path = f"/v1/streams/{stream_id}"
        self._next_n = 0
        self._last: Update | None = None

    def send(self, *, motion: Fields | None = None, virtual_motion: Fields | None = None) -> Update:
        """Add the next samples, and get the windows that they complete.

        After an InputError the stream is as it was. After a NetworkError or a BusyError, send the
        same samples again: they count once, whether or not the first try arrived.
        """
        body = as_json(motion=motion, virtual_motion=virtual_motion)
        update = self._connection.call("PUT", f"{self._path}/chunks/{self._next_n}", body)
        self._next_n += 1
        return cast(Update, update)

    def forecast(self, candidates: Sequence[Fields]) -> Forecast:
        """What each `{"name", "motion"}` would add if it came next. The stream does not change."""
        body = as_json(candidates=candidates)
        return cast(Forecast, self._connection.call("POST", f"{self._path}/forecast", body))

    def close(self) -> Update:
        """End the ride, and get its last windows and its final summary. It may be called again."""
        if self._last is None:
            self._last = cast(Update, self._connection.call("DELETE", self._path))
        return self._last

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if error is None:
            self.close()
        elif self._last is None:
            self._connection.try_once("DELETE", self._path)
