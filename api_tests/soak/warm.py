"""Imported by the process from which the API and the workers are forked.

A killed one is then back in a tenth of a second, and not in the seconds that loading takes.
"""

from saccule_service.launcher import server  # noqa: F401
from saccule_service.stream_calls import read_call
from saccule_workers.run import worker  # noqa: F401
from saccule_workers.store import diagnosis  # noqa: F401
from saccule_workers.warm_up import warm_up

warm_up(read_call, reads_files=True)
