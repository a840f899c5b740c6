"""Guesses, and the record of those that were adopted."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles


class Guess(NamedTuple):
    value: Any
    evidence: str


@dataclass
class Findings:
    declared: DeclaredForFiles  # by the user or the file
    notices: Notices
    facts: dict[str, Any] = field(default_factory=dict)  # as if the file had declared them
    evidence: dict[str, str] = field(default_factory=dict)
    is_yaw_along_path: bool = False  # which bears out both the yaw and the path

    def adopt(self, option: str, guess: Guess | None) -> None:
        if guess:
            self.facts[option], self.evidence[option] = guess
