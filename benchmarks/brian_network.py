"""The same neurons in Brian 2's C++ standalone mode. It runs in Brian's own environment.

Its arguments are the task, as JSON, and a folder, where it leaves `spikes.npz`.
"""

import json
import sys
from pathlib import Path

import brian2 as b2
import numpy as np

_EQUATIONS = """
dv/dt = (current / leak - v) / tau + free_sd * sqrt(2 / tau) * xi : volt (unless refractory)
current : amp (constant)
free_sd : volt (constant)
"""

task, folder = json.loads(sys.argv[1]), Path(sys.argv[2])
b2.set_device("cpp_standalone", directory=str(folder / "build"))
b2.defaultclock.dt = task["step_s"] * b2.second
b2.seed(0)
neurons = b2.NeuronGroup(
    len(task["current_na"]),
    _EQUATIONS,
    threshold="v >= threshold",
    reset="v = 0 * mV",
    refractory=task["refractory_s"] * b2.second,
    method="euler",
    namespace={
        "leak": task["leak_us"] * b2.usiemens,
        "tau": task["tau_s"] * b2.second,
        "threshold": task["threshold_mv"] * b2.mV,
    },
)
neurons.current = task["current_na"] * b2.nA
neurons.free_sd = task["free_sd_mv"] * b2.mV
spikes = b2.SpikeMonitor(neurons)
b2.run(task["duration_s"] * b2.second)
np.savez(
    folder / "spikes.npz", neuron=spikes.i[:], time_s=spikes.t_[:], run_s=b2.device._last_run_time
)
