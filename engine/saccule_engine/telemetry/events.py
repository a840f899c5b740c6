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
        if total := sum(count for _, count in self):
            notices.add(
                "events",
                f"{total:,} event(s) were counted and not taken as motion: {self.teleports:,} "
                f"teleport(s), {self.snap_turns:,} snap turn(s), {self.recentrings:,} "
                "recentring(s).",
            )
