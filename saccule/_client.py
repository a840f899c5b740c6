"""The calls that a program makes."""

import os
import re
from collections.abc import Callable, Sequence
from typing import Any, Self, cast

from saccule._bodies import as_form, as_json
from saccule._connection import Connection
from saccule._errors import ApiError, error_for
from saccule._stream import Stream
from saccule._waiting import Waiter
from saccule.types import Batch, Detail, Fields, File, Prediction


class Client:
    """A Saccule server at `url`. Threads may share one.

    `api_key` defaults to SACCULE_API_KEY. `timeout_s` bounds each silence of the server, and not a
    whole prediction. `retries` counts the tries after the first.
    """

    def __init__(
        self, url: str, *, api_key: str | None = None, timeout_s: float = 60.0, retries: int = 5
    ) -> None:
        key = os.environ.get("SACCULE_API_KEY", "") if api_key is None else api_key
        self._connection = Connection(url, key.strip(), timeout_s, retries)

    def predict(
        self,
        *files: File,
        motion: Fields | None = None,
        virtual_files: Sequence[File] = (),
        virtual_motion: Fields | None = None,
        options: Fields | None = None,
        keep_motion: bool = False,
        wait_s: float | None = None,
        on_progress: Callable[[float], object] | None = None,
    ) -> Prediction:
        """Predict one ride, and wait for it.

        `motion` holds the samples, or with `files` says how to read them. `keep_motion` allows
        `detail` later. `on_progress` hears the share that is done, from 0 to 1.
        """
        if isinstance(virtual_files, str | os.PathLike):
            raise TypeError("virtual_files is a list of files. Put the path in brackets.")
        fields = {"motion": motion, "virtual_motion": virtual_motion, "options": options}
        uploads = {"file": files, "virtual_file": virtual_files}
        body = as_form(uploads, **fields) if files or virtual_files else as_json(**fields)
        query = {"keep_motion": True} if keep_motion else None
        waiter = Waiter(self._connection, wait_s, on_progress)
        return _succeeded(waiter.run("/v1/predictions", body, query))

    def batch(
        self,
        *files: File,
        items: Sequence[Fields] | None = None,
        motion: Fields | None = None,
        options: Fields | None = None,
        wait_s: float | None = None,
        on_progress: Callable[[float], object] | None = None,
    ) -> Batch:
        """Predict many rides, and wait for them all. One that fails has an `error` in its item.

        Give `items`, each `{"name", "motion"}`, or `files`, with `motion` to say how to read them.
        """
        if bool(files) == (items is not None) or (motion and not files):
            raise TypeError("Give either files, with or without motion, or items.")
        body = (
            as_form({"file": files}, motion=motion, options=options)
            if files
            else as_json(items=items, options=options)
        )
        batch = Waiter(self._connection, wait_s, on_progress).run("/v1/batches", body)
        offset = batch.pop("next_offset")
        while offset is not None:
            query = {"offset": offset}
            page = self._connection.call("GET", f"/v1/batches/{batch['id']}", query=query)
            batch["items"] += page["items"]
            offset = page["next_offset"]
        return cast(Batch, batch)

    def stream(
        self,
        *,
        motion: Fields | None = None,
        virtual_motion: Fields | None = None,
        options: Fields | None = None,
    ) -> Stream:
        """Open a stream. `motion` and `virtual_motion` hold all but the samples."""
        body = as_json(motion=motion, virtual_motion=virtual_motion, options=options)
        opened = self._connection.call("POST", "/v1/streams", body, creates=True)
        return Stream(self._connection, opened["id"])

    def get(self, prediction_id: str) -> Prediction:
        """A prediction by its id, such as a batch item's, once it has finished."""
        return _succeeded(Waiter(self._connection, None, None).follow(_path(prediction_id)))

    def detail(self, prediction_id: str, *, start_s: float, end_s: float) -> Detail:
        """The spikes, priors and posteriors in a stretch of a ride sent with `keep_motion`."""
        path, query = f"{_path(prediction_id)}/detail", {"start_s": start_s, "end_s": end_s}
        return cast(Detail, self._connection.call("GET", path, query=query))

    def delete(self, prediction_id: str) -> None:
        """Have the server forget a prediction and its data. One that is gone is no error."""
        try:
            self._connection.call("DELETE", _path(prediction_id))
        except ApiError as error:
            if error.status != 404:
                raise

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _path(prediction_id: str) -> str:
    if not re.fullmatch(r"[\w-]+", prediction_id):
        raise ValueError(f"{prediction_id!r} is not a prediction's id. Give its `id` field.")
    return f"/v1/predictions/{prediction_id}"


def _succeeded(prediction: Any) -> Prediction:
    if prediction["status"] != "succeeded":
        canceled = {"status": 409, "code": "canceled", "detail": "The prediction was canceled."}
        raise error_for(prediction["error"] or canceled)
    return cast(Prediction, prediction)
