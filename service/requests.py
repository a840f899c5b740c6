"""The JSON that clients send."""

from typing import Annotated, Any

import numpy as np
from pydantic import ConfigDict, Field

from engine.arrays import Floats
from engine.limits import Limits
from engine.options import Options
from engine.schema import UserModel
from engine.telemetry.declared import Declared
from engine.telemetry.recording import check_arrays
from engine.telemetry.source import Source

Series = Annotated[list[float], Field(fail_fast=True)]


class Vectors(UserModel):
    """One value a sample on each axis. A missing axis is zero."""

    x: Series | None = None
    y: Series | None = None
    z: Series | None = None


class Samples(UserModel):
    """The samples of a motion."""

    time_s: Series | None = Field(None, description="Time stamps, in place of `sample_rate_hz`.")
    acceleration: Vectors = Field(
        description="What an accelerometer reads, with or without gravity."
    )

    def arrays(self) -> dict[str, Floats]:
        named = {"time_s": self.time_s}
        for quantity in Samples.model_fields:
            if isinstance(vectors := getattr(self, quantity), UserModel):
                named |= {f"{quantity}.{axis}": series for axis, series in vectors}
        return {
            name: np.fromiter(series, np.float64, len(series))
            for name, series in named.items()
            if series is not None
        }


class Motion(Samples, Declared):
    """A ride's samples, and how to read them."""

    def source(self, options: Options, limits: Limits) -> Source:
        """What is quick to check is checked here, so that it need not wait for a worker."""
        arrays = self.arrays()
        samples = check_arrays(arrays)
        if self.sample_rate_hz and self.time_s is None:
            limits.check_rate(self.sample_rate_hz, "sample_rate_hz")
            limits.check_duration(samples / self.sample_rate_hz)
            limits.check_work(samples / self.sample_rate_hz, options)
        declared = Declared(**{name: getattr(self, name) for name in Declared.model_fields})
        return Source(declared, arrays=arrays)


EXAMPLE_MOTION: dict[str, Any] = {
    "sample_rate_hz": 10,
    "acceleration": {"z": [round(9.81 + float(np.sin(np.pi * i / 25)), 2) for i in range(50)]},
}


class PredictionRequest(UserModel):
    """One ride."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"motion": EXAMPLE_MOTION, "options": {"window_s": 1.0}}]}
    )

    motion: Motion
    options: Options = Options()
