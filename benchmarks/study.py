"""How long a study's fit takes, and how well it recovers what is known to be there."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.synthetic_study import Route, synthetic_study, write_study
from benchmarks.timing import Row, best_in_turn_s
from saccule_engine.sickness.study_calibration import Factor
from saccule_engine.study.fit import fit
from saccule_engine.study.recordings import simulate
from saccule_engine.study.sessions import Study

_STUDIES = 200


def rows() -> Iterator[Row]:
    yield speed()
    for people, truth, is_paired in (
        (24, 0.6, True),
        (24, 1.0, True),
        (8, 0.6, True),
        (48, 0.6, False),
    ):
        found = factors(_STUDIES, people, truth, is_paired=is_paired)
        yield Row(
            f"{_STUDIES} synthetic studies of {people} people, each in "
            f"{'both conditions' if is_paired else 'one condition'}, with a factor of {truth:g}",
            f"median {np.median([each.factor for each in found]):.2f}; within 20 % in "
            f"{np.mean([abs(each.factor / truth - 1) <= 0.2 for each in found]):.0%}; the interval "
            f"holds it in {np.mean([each.low <= truth <= each.high for each in found]):.0%}",
        )


def factors(studies: int, people: int, truth: float, *, is_paired: bool = True) -> Sequence[Factor]:
    conditions = {"reference": 1.0, "other": truth}
    made = [synthetic_study(n, people, conditions, is_paired=is_paired) for n in range(studies)]
    recordings = simulate(made[0])
    return [fit(study, recordings).conditions["other"] for study in made]


def speed(people: int = 50) -> Row:
    """Every session has its own recording, and the axes' weights are fitted too."""
    mixes = np.random.default_rng(0).uniform(0.1, 0.8, (2 * people, 3)).tolist()
    sessions = []
    for at, (x, y, z) in enumerate(mixes):
        condition = {"AB"[at % 2]: (1.0, 0.7)[at % 2]}
        alone = synthetic_study(at // 2, 1, condition, [Route((x, y, z), 30, at)]).sessions[0]
        sessions.append(replace(alone, name=f"s{at}", person=f"p{at // 2}"))
    with tempfile.TemporaryDirectory() as name:
        write_study(Study("misc", sessions), folder := Path(name))
        files = [str(folder / session.source.where) for session in sessions]
        fitting, predicting = best_in_turn_s(
            lambda: _saccule("study", name, "--fit", str(folder / "fit.json")),
            lambda: _saccule("predict", *files),
            repeats=1,
        )
    return Row(
        f"`saccule study --fit` on {len(sessions)} sessions of 30 min",
        f"{fitting:.0f} s; {fitting / predicting:.2f} times `saccule predict` on the same files",
    )


def _saccule(*words: str) -> None:
    subprocess.run(
        [sys.executable, "-m", "saccule_service", *words], check=True, capture_output=True
    )
