"""Time one script on today's source and on the released commit's, each in its own process."""

import contextlib
import subprocess
import sys
from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.server import environment


class Side(NamedTuple):
    released: bool
    arguments: Sequence[str] = ()


def best_of_turns_s(script: str, sides: Sequence[Side], turns: int = 7) -> list[float]:
    """The script does its work once for each line that it reads, and prints the seconds."""
    with contextlib.ExitStack() as stack:
        processes = [stack.enter_context(_started(script, side)) for side in sides]
        rounds = [[_one_turn_s(process) for process in processes] for _ in range(turns)]
    return [min(times) for times in zip(*rounds, strict=True)]


def _started(script: str, side: Side) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", script, *side.arguments],
        env=environment(released=side.released),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=0,
    )


def _one_turn_s(process: subprocess.Popen[bytes]) -> float:
    assert process.stdin and process.stdout
    process.stdin.write(b"\n")
    return float(process.stdout.readline())
