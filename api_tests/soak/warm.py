"""Imported by the process from which the API and the workers are forked.

A killed one is then back in a tenth of a second, and not in the seconds that loading takes.
"""

import saccule_service.launcher.server
import saccule_workers.run.worker
import saccule_workers.store.diagnosis  # noqa: F401
from saccule_service.stream_calls import read_call
from saccule_workers.warm_up import warm_up

warm_up(read_call, reads_files=True)
