"""The client's calls, answered in this process."""

import math
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, cast

from saccule._bodies import Body, as_json, with_arrays_apart
from saccule._calls import Calls
from saccule._errors import DeadlineError, error_for
from saccule._stream import Channel
from saccule._waiting import OnProgress
from saccule.types import Batch, Comparison, Detail, Prediction

if TYPE_CHECKING:
    from saccule_service.local import LocalStream


class Local(Calls):
    """The model in this process, with no server and no Redis. Threads may share one.

    It has the arguments, answers and errors of `Client`, and the limits that SACCULE_* set.
    """

    _encode = staticmethod(with_arrays_apart)

    def __init__(self) -> None:
        from saccule_service.local import LocalService  # here, so that `import saccule` is light

        self._service = LocalService()

    def detail(self, prediction_id: str, *, start_s: float, end_s: float) -> Detail:
        """The spikes, priors and posteriors in a stretch of a ride given with `keep_motion`."""
        return cast(Detail, _call(self._service.detail, prediction_id, start_s, end_s))

    def geojson(self, prediction: Prediction) -> dict[str, Any]:
        """A ride's path as a FeatureCollection, with a line and the figures for each window."""
        return cast(dict[str, Any], _call(self._service.geojson, prediction["result"]))

    def delete(self, prediction_id: str) -> None:
        """Free the motion that `keep_motion` kept."""
        self._service.kept.pop(prediction_id, None)

    def close(self) -> None:
        self._service.kept.clear()

    def _predict(
        self, body: Body, keep_motion: bool, wait_s: float | None, on_progress: OnProgress | None
    ) -> Prediction:
        return cast(Prediction, _run(self._service.predict, wait_s, on_progress, body, keep_motion))

    def _batch(self, body: Body, wait_s: float | None, on_progress: OnProgress | None) -> Batch:
        return cast(Batch, _run(self._service.batch, wait_s, on_progress, body))

    def _compare(self, body: Body) -> Comparison:
        return cast(Comparison, _call(self._service.compare, body))

    def _open(self, body: Body) -> Channel:
        return _LocalChannel(_call(self._service.open_stream, body))


class _LocalChannel:
    def __init__(self, stream: "LocalStream") -> None:
        self.id = stream.id
        self._stream = stream

    def chunk(self, body: Body, is_minimal: bool) -> Any:
        return _call(self._stream.call, "minimal_chunk" if is_minimal else "chunk", body)

    def forecast(self, body: Body) -> Any:
        return _call(self._stream.call, "forecast", body)

    def ask(self, what: Literal["cost", "budget"], query: dict[str, float]) -> Any:
        return _call(self._stream.call, what, as_json(**query))

    def close(self) -> Any:
        return _call(self._stream.call, "close")

    def abandon(self) -> None:
        self._stream.drop()


def _call(function: Callable[..., Any], *arguments: object) -> Any:
    from saccule_service.local import ProblemError

    try:
        return function(*arguments)
    except ProblemError as error:
        raise error_for(error.problem.model_dump(exclude_none=True)) from None


def _run(
    work: Callable[..., Any], wait_s: float | None, on_progress: OnProgress | None, *given: object
) -> Any:
    deadline = time.monotonic() + (math.inf if wait_s is None else wait_s)

    def report(share: float) -> None:
        if on_progress:
            on_progress(round(float(share), 4))
        if share < 1 and time.monotonic() > deadline:
            raise DeadlineError(
                f"It was still running after {wait_s:g} s, at {share:.0%}. Raise wait_s."
            )

    answer = _call(work, *given, report)
    report(1.0)
    return answer
