"""The calls that a program makes, whether a server or its own process answers them."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Self

from saccule._bodies import Body, as_form, as_json
from saccule._stream import Channel, Stream
from saccule._waiting import OnProgress
from saccule.types import Batch, Comparison, Fields, File, Prediction


class Calls(ABC):
    _encode = staticmethod(as_json)

    def predict(
        self,
        *files: File,
        motion: Fields | None = None,
        virtual_files: Sequence[File] = (),
        virtual_motion: Fields | None = None,
        options: Fields | None = None,
        keep_motion: bool = False,
        wait_s: float | None = None,
        on_progress: OnProgress | None = None,
    ) -> Prediction:
        """Predict one ride, and wait for it.

        `motion` holds the samples, or with `files` says how to read them. `keep_motion` allows
        `detail` later. `on_progress` hears the share that is done, from 0 to 1.
        """
        if isinstance(virtual_files, str | os.PathLike):
            raise TypeError("virtual_files is a list of files. Put the path in brackets.")
        fields = {"motion": motion, "virtual_motion": virtual_motion, "options": options}
        uploads = {"file": files, "virtual_file": virtual_files}
        body = as_form(uploads, **fields) if files or virtual_files else self._encode(**fields)
        return self._predict(body, keep_motion, wait_s, on_progress)

    def batch(
        self,
        *files: File,
        items: Sequence[Fields] | None = None,
        motion: Fields | None = None,
        options: Fields | None = None,
        wait_s: float | None = None,
        on_progress: OnProgress | None = None,
    ) -> Batch:
        """Predict many rides, and wait for them all. One that fails has an `error` in its item.

        Give `items`, each `{"name", "motion"}` and perhaps a `group` and a `pair` for `compare`. Or
        give `files`, with `motion` to say how to read them.
        """
        if bool(files) == (items is not None) or (motion and not files):
            raise TypeError("Give either files, with or without motion, or items.")
        body = (
            as_form({"file": files}, motion=motion, options=options)
            if files
            else self._encode(items=items, options=options)
        )
        return self._batch(body, wait_s, on_progress)

    def compare(self, rides: Batch | Sequence[Fields], *, field: str | None = None) -> Comparison:
        """Compare each group of rides with the first, and rank them all.

        `rides` is a batch, or a list of items from any batches. A prediction serves as an item once
        it has a `name`, and perhaps a `group` and a `pair`. `field` is a number in `summary`.
        """
        items = rides["items"] if isinstance(rides, Mapping) else rides
        return self._compare(as_json(items=[_brief(item) for item in items], field=field))

    def stream(
        self,
        *,
        motion: Fields | None = None,
        virtual_motion: Fields | None = None,
        options: Fields | None = None,
    ) -> Stream:
        """Open a stream. `motion` and `virtual_motion` hold all but the samples."""
        body = as_json(motion=motion, virtual_motion=virtual_motion, options=options)
        return Stream(self._open(body), self._encode)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def _predict(
        self, body: Body, keep_motion: bool, wait_s: float | None, on_progress: OnProgress | None
    ) -> Prediction: ...

    @abstractmethod
    def _batch(self, body: Body, wait_s: float | None, on_progress: OnProgress | None) -> Batch: ...

    @abstractmethod
    def _open(self, body: Body) -> Channel: ...

    @abstractmethod
    def _compare(self, body: Body) -> Comparison: ...


def _brief(item: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out the windows, which are most of a result and play no part in a comparison."""
    result = item.get("result")
    return {**item, "result": result and {part: result.get(part) for part in ("summary", "input")}}
