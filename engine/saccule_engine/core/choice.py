"""One row in a stage's table of models."""

from dataclasses import dataclass
from typing import Generic, TypeVar

Builder = TypeVar("Builder")


@dataclass(frozen=True)
class Choice(Generic[Builder]):
    build: Builder  # imports the model when it is called, so that unused ones cost no start-up time
    description: str
    source: str
    added_cost: float = 0.0  # with 128 afferents, in units of the whole default pipeline's time
