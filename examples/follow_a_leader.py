"""Follow a stop-and-go leader with a model predictive controller that minimises the dose.

    pip install osqp
    python examples/follow_a_leader.py [--server URL] [--minutes 20] [--picture follow.png]

A second controller penalises jerk alone, with its weight set for the same tracking error. Both
drive the spiking model. The leader is synthetic, and shares its plan for the next seconds, as in a
platoon. The result is the model's prediction, and no trial on people.
"""

import argparse
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import osqp
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import brentq

from saccule import Client, Local, SacculeError, Stream

Floats = NDArray[np.float64]

STEP_S, STEPS, RATE_HZ = 0.5, 24, 10  # the plan covers 12 s
STANDSTILL_GAP_M, HEADWAY_S, LEAST_GAP_M = 8.0, 1.5, 3.0
TOP_ACCELERATION, TOP_JERK = 3.0, 2.5  # the dose is blind to fast jitter, so both are needed
DOSE_WEIGHT, SLIGHT_JERK_WEIGHT = 300.0, 1.0  # beside the squared gap error's integral, in m^2 s
IMU = {"sample_rate_hz": RATE_HZ, "includes_gravity": False, "frame": "ros"}

# What each step's acceleration adds to the later speeds and positions, and to the jerks.
_SINCE = np.subtract.outer(np.arange(STEPS), np.arange(STEPS))
TO_SPEED = STEP_S * (_SINCE >= 0)
TO_POSITION = STEP_S * (_SINCE + 0.5) * TO_SPEED
TO_JERK = (np.eye(STEPS) - np.eye(STEPS, k=-1)) / STEP_S
TO_ERROR = TO_POSITION + HEADWAY_S * TO_SPEED


class Drive(NamedTuple):
    acceleration: Floats
    speed: Floats
    gap_error: Floats

    @property
    def rms_error_m(self) -> float:
        return float(np.sqrt(np.mean(self.gap_error**2)))


def leader_positions(minutes: float, seed: int) -> Floats:
    """It speeds up, cruises, brakes to a stop or a crawl, and waits, each for a random time."""
    generator, times_s, speeds = np.random.default_rng(seed), [0.0, STEPS * STEP_S], [0.0, 0.0]
    time_s = np.arange(0, 60 * minutes + (STEPS + 1) * STEP_S, STEP_S)
    while times_s[-1] < time_s[-1]:
        for speed in (generator.uniform(6, 14), generator.choice([0.0, 0.0, 3.0])):
            times_s.append(times_s[-1] + abs(speed - speeds[-1]) / generator.uniform(1, 2.5))
            times_s.append(times_s[-1] + generator.uniform(1, 10))
            speeds += [speed, speed]
    return STANDSTILL_GAP_M + np.cumsum(np.interp(time_s, times_s, speeds)) * STEP_S


class Controller:
    """One quadratic program a step, in the accelerations of the next STEPS steps."""

    def __init__(self, cost: Mapping[str, Any], dose_weight: float, jerk_weight: float) -> None:
        self.a, self.b = np.array(cost["a"]), np.array(cost["b"])[:, 0]  # the road is straight
        self.jerk_weight = jerk_weight
        # The dose of a plan u from a state x is u' hessian u + 2 u' coupling x, and a constant.
        by_state, by_plan = np.eye(len(self.a)), np.zeros((len(self.a), STEPS))
        hessian, self.coupling = np.zeros((STEPS, STEPS)), np.zeros((STEPS, len(self.a)))
        for step in range(STEPS):
            by_state, by_plan = self.a @ by_state, self.a @ by_plan
            by_plan[:, step] = self.b
            q = dose_weight * (
                np.array(cost["q"]) + (step == STEPS - 1) * np.array(cost["terminal"])
            )
            hessian += by_plan.T @ q @ by_plan
            self.coupling += by_plan.T @ q @ by_state
        hessian += STEP_S * (TO_ERROR.T @ TO_ERROR + jerk_weight * TO_JERK.T @ TO_JERK)
        limited = sparse.csc_matrix(np.vstack([np.eye(STEPS), TO_JERK, TO_SPEED, TO_POSITION]))
        self.solver = osqp.OSQP()
        self.solver.setup(
            sparse.triu(sparse.csc_matrix(hessian), format="csc"),
            np.zeros(STEPS),
            limited,
            l=np.full(4 * STEPS, -np.inf),
            u=np.full(4 * STEPS, np.inf),
            eps_abs=1e-4,
            eps_rel=1e-4,
            adaptive_rho_interval=25,  # by default it goes by the clock, and runs would differ
            verbose=False,
        )

    def acceleration(self, state: Floats, speed: float, last: float, ahead_m: Floats) -> float:
        """`ahead_m` has the leader's planned positions, measured from where this car is now."""
        coasting_gap = ahead_m - speed * STEP_S * np.arange(1, STEPS + 1)
        error = coasting_gap - STANDSTILL_GAP_M - HEADWAY_S * speed
        ones, from_last = np.ones(STEPS), np.eye(STEPS)[0] * last / STEP_S
        linear = -STEP_S * (TO_ERROR.T @ error + self.jerk_weight * TO_JERK.T @ from_last)
        lower = [-TOP_ACCELERATION * ones, from_last - TOP_JERK, -speed * ones, -np.inf * ones]
        upper = [TOP_ACCELERATION * ones, from_last + TOP_JERK, np.inf * ones]
        self.solver.update(
            q=linear + self.coupling @ state,
            l=np.concatenate(lower),
            u=np.concatenate([*upper, coasting_gap - LEAST_GAP_M]),
        )
        return float(self.solver.solve(raise_error=True).x[0])


def follow(leader: Floats, controller: Controller, stream: Stream | None = None) -> Drive:
    """With a stream, the rider's state comes from it. Without one, the matrices carry it on."""
    position = speed = acceleration = 0.0
    state, rows = np.zeros(len(controller.a)), []
    for step in range(1, len(leader) - STEPS):
        ahead_m = leader[step : step + STEPS] - position
        acceleration = controller.acceleration(state, speed, acceleration, ahead_m)
        position += STEP_S * (speed + STEP_S * acceleration / 2)
        speed += STEP_S * acceleration
        error = leader[step] - position - STANDSTILL_GAP_M - HEADWAY_S * speed
        rows.append((acceleration, speed, error))
        if stream:
            stream.send(motion={"acceleration": {"x": [acceleration] * round(STEP_S * RATE_HZ)}})
            state = np.array(stream.cost(step_s=STEP_S)["state"])
        else:
            state = controller.a @ state + controller.b * acceleration
    return Drive(*np.transpose(rows))


def compare(model: Client | Local, leader: Floats) -> dict[str, tuple[Drive, Any]]:
    """Each controller's drive, and the summary of it from the spiking model."""
    with model.stream(motion=IMU) as stream:
        cost = stream.cost(step_s=STEP_S)
        by_dose = follow(leader, Controller(cost, DOSE_WEIGHT, SLIGHT_JERK_WEIGHT), stream)

    def with_jerk_penalty(log_weight: float) -> Drive:
        return follow(leader, Controller(cost, 0.0, np.exp(log_weight)))

    equal = brentq(
        lambda at: with_jerk_penalty(at).rms_error_m - by_dose.rms_error_m, 2, 9, xtol=0.01
    )
    by_jerk = with_jerk_penalty(equal)
    samples = {"acceleration": {"x": np.repeat(by_jerk.acceleration, round(STEP_S * RATE_HZ))}}
    return {
        "Jerk penalty": (by_jerk, model.predict(motion=IMU | samples)["result"]["summary"]),
        "Dose": (by_dose, stream.close()["summary"]),
    }


def draw(leader: Floats, results: dict[str, tuple[Drive, Any]], path: str) -> None:
    from matplotlib.figure import Figure

    figure, shown = Figure(figsize=(9, 5), layout="constrained"), round(150 / STEP_S)
    panels, time_s = figure.subplots(3, sharex=True), STEP_S * np.arange(1, shown + 1)
    panels[0].plot(time_s, np.diff(leader)[:shown] / STEP_S, color="grey", label="Leader")
    for name, (drive, _) in results.items():
        for panel, values in zip(
            panels, (drive.speed, drive.acceleration, drive.gap_error), strict=True
        ):
            panel.plot(time_s[: len(values)], values[:shown], label=name)
    for panel, label in zip(
        panels, ("Speed, m/s", "Acceleration, m/s²", "Gap error, m"), strict=True
    ):
        panel.set_ylabel(label)
    panels[0].legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    panels[-1].set_xlabel("Seconds behind a synthetic leader")
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--server", help="left out, the model runs in this process")
    parser.add_argument("--minutes", type=int, default=20, choices=range(3, 121), metavar="3..120")
    parser.add_argument("--seed", type=int, default=0, help="of the leader")
    parser.add_argument("--picture", help="draw the first minutes into this file")
    flags = parser.parse_args()
    leader = leader_positions(flags.minutes, flags.seed)
    try:
        with Client(flags.server) if flags.server else Local() as model:
            results = compare(model, leader)
    except SacculeError as error:
        raise SystemExit(str(error)) from None
    for name, (drive, summary) in results.items():
        jerk = np.sqrt(np.mean(np.diff(drive.acceleration) ** 2)) / STEP_S
        print(
            f"{name}: gap error {drive.rms_error_m:.2f} m, jerk {jerk:.2f} m/s^3, "
            f"dose {summary['dose_nat_s']:.1f} nat s, peak MISC {summary['peak_misc']:.2f}, "
            f"nausea {summary['nausea_percent']:.1f} %"
        )
    if flags.picture:
        draw(leader, results, flags.picture)


if __name__ == "__main__":
    main()
