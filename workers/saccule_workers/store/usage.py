"""What a key is charged for."""

from dataclasses import dataclass

from saccule_engine.options import Options


@dataclass
class Used:
    simulated_s: float = 0.0
    charged_s: float = 0.0  # weighted by the options' cost

    def add(self, simulated_s: float, options: Options) -> None:
        self.simulated_s += float(simulated_s)
        self.charged_s += float(simulated_s) * options.slowdown
