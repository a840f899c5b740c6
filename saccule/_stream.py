"""A ride that is sent as it happens."""

from collections.abc import Sequence
from types import TracebackType
from typing import Any, Literal, Protocol, Self, cast, overload

from saccule._bodies import Body, Encode
from saccule.types import Budget, Cost, Fields, Forecast, MinimalUpdate, Update


class Channel(Protocol):
    """The way to one open stream."""

    id: str

    def chunk(self, body: Body, is_minimal: bool) -> Any: ...
    def forecast(self, body: Body) -> Any: ...
    def ask(self, what: Literal["cost", "budget"], query: dict[str, float]) -> Any: ...
    def close(self) -> Any: ...
    def abandon(self) -> None: ...


class Stream:
    """Made by `Client.stream` or `Local.stream`. Use it from one thread at a time."""

    def __init__(self, channel: Channel, encode: Encode) -> None:
        self._encode = encode
        self.id = channel.id
        self._channel = channel
        self._last: Update | None = None

    @overload
    def send(
        self,
        *,
        motion: Fields | None = None,
        virtual_motion: Fields | None = None,
        ratings: Sequence[Fields] | None = None,
        minimal: Literal[False] = False,
    ) -> Update: ...

    @overload
    def send(
        self,
        *,
        motion: Fields | None = None,
        virtual_motion: Fields | None = None,
        ratings: Sequence[Fields] | None = None,
        minimal: Literal[True],
    ) -> MinimalUpdate: ...

    def send(
        self,
        *,
        motion: Fields | None = None,
        virtual_motion: Fields | None = None,
        ratings: Sequence[Fields] | None = None,
        minimal: bool = False,
    ) -> Update | MinimalUpdate:
        """Add the next samples, and get the windows that they complete.

        `ratings` are what the rider has said, each `{"time_s", "misc"}`. With `minimal`, the answer
        has only the main columns and new warnings, and costs much less.

        After an InputError the stream is as it was. After a NetworkError or a BusyError, send the
        same samples again: they count once, whether or not the first try arrived.
        """
        body = self._encode(motion=motion, virtual_motion=virtual_motion, ratings=ratings)
        return cast(Update | MinimalUpdate, self._channel.chunk(body, minimal))

    def forecast(self, candidates: Sequence[Fields], *, gradient: bool = False) -> Forecast:
        """What each `{"name", "motion"}` would add if it came next. The stream does not change.

        With `gradient`, each comes with the derivative of its added dose by each of its samples.
        """
        body = self._encode(candidates=candidates, gradient=gradient or None)
        return cast(Forecast, self._channel.forecast(body))

    def cost(self, *, step_s: float = 0.1) -> Cost:
        """The dose on level ground as a quadratic cost, for a planner with steps of `step_s`.

        With `u` the forward and leftward acceleration in a step, `x = a @ x + b @ u` from `state`.
        The dose is the sum of `x @ q @ x` after each step, plus `x @ terminal @ x` at the end.
        """
        return cast(Cost, self._channel.ask("cost", {"step_s": step_s}))

    def budget(
        self,
        *,
        remaining_s: float,
        misc_limit: float,
        chance: float = 0.5,
        recent_s: float | None = None,
    ) -> Budget:
        """The `scale` on the recent accelerations that keeps the rider under a MISC until arrival.

        `chance` is that of staying under it. `recent_s` says how far back recent goes.
        """
        query = {"remaining_s": remaining_s, "misc_limit": misc_limit, "chance": chance}
        query |= {} if recent_s is None else {"recent_s": recent_s}
        return cast(Budget, self._channel.ask("budget", query))

    def close(self) -> Update:
        """End the ride, and get its last windows and its final summary. It may be called again."""
        if self._last is None:
            self._last = cast(Update, self._channel.close())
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
            self._channel.abandon()
