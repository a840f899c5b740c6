"""A child process that is started again when it dies."""

import ctypes
import logging
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

_STEADY_S = 10.0  # a child that lived this long did not die of starting
_LONGEST_PAUSE_S = 8.0
_PR_SET_PDEATHSIG = 1
log = logging.getLogger(__name__)


@dataclass
class Child:
    name: str
    command: Sequence[str]
    environment: Mapping[str, str] | None = None
    inherited_fds: Sequence[int] = ()
    deaths_in_a_row: int = 0
    _process: subprocess.Popen[bytes] | None = field(default=None, init=False)
    _started_at: float = field(default=0.0, init=False)
    _due_at: float = field(default=0.0, init=False)

    def keep_running(self) -> None:
        now = time.monotonic()
        if self._process and (status := self._process.poll()) is not None:
            is_steady = now - self._started_at > _STEADY_S
            self.deaths_in_a_row = 1 if is_steady else self.deaths_in_a_row + 1
            self._due_at = now + min(
                0.25 * (2 ** min(self.deaths_in_a_row, 9) - 2), _LONGEST_PAUSE_S
            )
            self._process = None
            log.warning("%s ended with status %d; starting it again", self.name, status)
        if self._process is None and now >= self._due_at:
            self._started_at = now
            self._process = subprocess.Popen(
                self.command,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=sys.stderr,
                pass_fds=self.inherited_fds,
                start_new_session=True,  # Ctrl-C reaches only us, and we stop children in order
                preexec_fn=_die_with_parent if sys.platform == "linux" else None,
            )

    def ask_to_stop(self) -> None:
        if self._process:
            self._process.terminate()

    def wait(self, deadline: float) -> None:
        if self._process:
            try:
                self._process.wait(max(0.0, deadline - time.monotonic()))
            except subprocess.TimeoutExpired:
                log.warning("%s did not stop in time; killing it", self.name)
                self._process.kill()
                self._process.wait()


def stop_together(children: Sequence[Child], grace_s: float) -> None:
    for child in children:
        child.ask_to_stop()
    deadline = time.monotonic() + grace_s
    for child in children:
        child.wait(deadline)


def _die_with_parent() -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
