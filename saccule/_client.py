"""The client of a server."""

import os
import re
from typing import Any, Literal, cast

from saccule._bodies import Body
from saccule._calls import Calls
from saccule._connection import Connection
from saccule._errors import ApiError, error_for
from saccule._stream import Channel
from saccule._waiting import OnProgress, Waiter
from saccule.types import Batch, Comparison, Detail, Prediction


class Client(Calls):
    """A Saccule server at `url`. Threads may share one.

    `api_key` defaults to SACCULE_API_KEY. `timeout_s` bounds each silence of the server, and not a
    whole prediction. `retries` counts the tries after the first.
    """

    def __init__(
        self, url: str, *, api_key: str | None = None, timeout_s: float = 60.0, retries: int = 5
    ) -> None:
        key = os.environ.get("SACCULE_API_KEY", "") if api_key is None else api_key
        self._connection = Connection(url, key.strip(), timeout_s, retries)

    def get(self, prediction_id: str) -> Prediction:
        """A prediction by its id, such as a batch item's, once it has finished."""
        return _succeeded(Waiter(self._connection, None, None).follow(_path(prediction_id)))

    def detail(self, prediction_id: str, *, start_s: float, end_s: float) -> Detail:
        """The spikes, priors and posteriors in a stretch of a ride sent with `keep_motion`."""
        path, query = f"{_path(prediction_id)}/detail", {"start_s": start_s, "end_s": end_s}
        return cast(Detail, self._connection.call("GET", path, query=query))

    def geojson(self, prediction: Prediction) -> dict[str, Any]:
        """A ride's path as a FeatureCollection, with a line and the figures for each window."""
        path = f"{_path(prediction['id'])}/windows.geojson"
        return cast(dict[str, Any], self._connection.call("GET", path))

    def delete(self, prediction_id: str) -> None:
        """Have the server forget a prediction and its data. One that is gone is no error."""
        try:
            self._connection.call("DELETE", _path(prediction_id))
        except ApiError as error:
            if error.status != 404:
                raise

    def close(self) -> None:
        self._connection.close()

    def _predict(
        self, body: Body, keep_motion: bool, wait_s: float | None, on_progress: OnProgress | None
    ) -> Prediction:
        query = {"keep_motion": True} if keep_motion else None
        waiter = Waiter(self._connection, wait_s, on_progress)
        return _succeeded(waiter.run("/v1/predictions", body, query))

    def _batch(self, body: Body, wait_s: float | None, on_progress: OnProgress | None) -> Batch:
        batch = Waiter(self._connection, wait_s, on_progress).run("/v1/batches", body)
        offset = batch.pop("next_offset")
        while offset is not None:
            query = {"offset": offset}
            page = self._connection.call("GET", f"/v1/batches/{batch['id']}", query=query)
            batch["items"] += page["items"]
            offset = page["next_offset"]
        return cast(Batch, batch)

    def _compare(self, body: Body) -> Comparison:
        return cast(Comparison, self._connection.call("POST", "/v1/comparisons", body))

    def _open(self, body: Body) -> Channel:
        opened = self._connection.call("POST", "/v1/streams", body, creates=True)
        return _RemoteChannel(self._connection, opened["id"])


class _RemoteChannel:
    def __init__(self, connection: Connection, stream_id: str) -> None:
        self.id = stream_id
        self._connection = connection
        self._path = f"/v1/streams/{stream_id}"
        self._next_n = 0

    def chunk(self, body: Body, is_minimal: bool) -> Any:
        if is_minimal:
            body = body | {"headers": body["headers"] | {"Prefer": "return=minimal"}}
        update = self._connection.call("PUT", f"{self._path}/chunks/{self._next_n}", body)
        self._next_n += 1
        return update

    def forecast(self, body: Body) -> Any:
        return self._connection.call("POST", f"{self._path}/forecast", body)

    def ask(self, what: Literal["cost", "budget"], query: dict[str, float]) -> Any:
        return self._connection.call("GET", f"{self._path}/{what}", query=query)

    def close(self) -> Any:
        return self._connection.call("DELETE", self._path)

    def abandon(self) -> None:
        self._connection.try_once("DELETE", self._path)


def _path(prediction_id: str) -> str:
    if not re.fullmatch(r"[\w-]+", prediction_id):
        raise ValueError(f"{prediction_id!r} is not a prediction's id. Give its `id` field.")
    return f"/v1/predictions/{prediction_id}"


def _succeeded(prediction: Any) -> Prediction:
    if prediction["status"] != "succeeded":
        canceled = {"status": 409, "code": "canceled", "detail": "The prediction was canceled."}
        raise error_for(prediction["error"] or canceled)
    return cast(Prediction, prediction)
