"""Steps in a path that are no motion."""

from pydantic import BaseModel, Field

from saccule_engine.core.notices import Notices


class Events(BaseModel):
    """Sudden steps in a path. They are counted, and give no acceleration."""

    teleports: int = Field(description="Jumps in position.")
    snap_turns: int = Field(description="Jumps in orientation.")
    recentrings: int = Field(description="Jumps in both at once.")

    def __add__(self, other: "Events") -> "Events":
        return Events(**{name: count + getattr(other, name) for name, count in self})

    def report(self, notices: Notices) -> None:
        if self.teleports or self.snap_turns or self.recentrings:
            notices.add(
                "events",
                f"The path jumps, and its jumps were not taken as acceleration or smooth turning. "
                f"Teleports: {self.teleports:,}. Snap turns: {self.snap_turns:,}. "
                f"Recentrings: {self.recentrings:,}.",
            )
