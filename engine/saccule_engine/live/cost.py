"""A stream's dose as a quadratic cost, which a planner can minimise without calling again."""

from functools import lru_cache

import numpy as np
from pydantic import Field
from scipy.linalg import expm, solve_continuous_lyapunov

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.schema import UserModel
from saccule_engine.live.foresight import has_biased_decoder
from saccule_engine.live.linear_conflict import INPUTS, LinearConflict, linear_conflict
from saccule_engine.live.present import Present
from saccule_engine.live.stream import Answer, Stream


class CostRequest(UserModel):
    step_s: float = Field(0.1, ge=0.001, le=5, description="The length of the planner's step.")


def cost(stream: Stream, asked: CostRequest, limits: Limits) -> Answer:
    options = stream.record.options
    if "virtual_motion" in stream.record.feeds or options.rider.self_moved:
        raise InputError(
            "no_cost",
            "The cost is for a passenger's own motion, so there is none with virtual_motion or "
            "self_moved. Ask for a forecast, or open a stream without them.",
        )
    if has_biased_decoder(options):
        raise InputError(
            "no_cost",
            "With a reniers decoder the dose is not quadratic. Ask for a forecast, or open a "
            "stream with the default decoder.",
        )
    present = Present.of(stream, limits)
    model = linear_conflict(present.pipeline.sickness)
    state = model.vector(present.state.sickness, last := present.force[:INPUTS])
    # Half of the step for which the model has held the last sample belongs to the plan's first.
    state -= model.flow[:, -INPUTS:] @ last * present.step_s / 2
    return {"step_s": asked.step_s, **_matrices(model, asked.step_s), "state": state}


@lru_cache(1024)
def _matrices(model: LinearConflict, step_s: float) -> dict[str, Floats]:
    """A state ends with the last step's inputs, so that `q` can give the step's exact integral."""
    flow, size = model.flow, len(model.flow)
    own, inputs = slice(-INPUTS), slice(-INPUTS, None)
    step = expm(flow * step_s)
    a, b = step.copy(), step[:, inputs].copy()
    a[:, inputs] = 0

    # Van Loan's (1978) integral, backward in time from the step's end.
    both = expm(np.block([[flow.T, model.nats], [np.zeros((size, size)), -flow]]) * step_s)
    q = both[size:, size:].T @ both[:size, size:]
    terminal = np.zeros((size, size))
    terminal[own, own] = solve_continuous_lyapunov(flow[own, own].T, -model.nats[own, own])
    return {
        "a": _tidy(a),
        "b": _tidy(b),
        "q": _semidefinite(q),
        "terminal": _semidefinite(terminal),
    }


def _tidy(matrix: Floats) -> Floats:
    """Clear the rounding errors from entries that are zero, so that a sparse solver skips them."""
    return np.ascontiguousarray(np.where(np.abs(matrix) > 1e-13 * np.abs(matrix).max(), matrix, 0))


def _semidefinite(matrix: Floats) -> Floats:
    """Solvers refuse a matrix that rounding has left asymmetric or slightly indefinite."""
    symmetric = _tidy(matrix + matrix.T) / 2
    return np.asarray(symmetric + 1e-12 * np.abs(symmetric).max() * np.eye(len(matrix)))
