"""`python -m api_tests.soak --kills 1000 --seed 1`. The exit status is 1 if any answer is wrong."""

import argparse
import itertools
import os
import random
import shutil
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from api_tests.processes import until
from api_tests.soak.deployment import BROKERS, Deployment
from api_tests.soak.errands import Client, GivenUpError, errands

_LONGEST_CALM_S, _LONGEST_DOWN_S = 1.6, 0.3
_PAUSE_S = 0.1


def repeat_errands(client, errands, expected, is_over):
    """Counts of what happened, and the faults."""
    counts, faults = Counter(), []
    for errand, answers in itertools.cycle(zip(errands, expected, strict=True)):
        try:
            for place, (got, wanted) in enumerate(zip(errand(client), answers, strict=True)):
                assert got == wanted, f"answer {place} differs: {str(got)[:300]}"
                counts["answers equal"] += 1
        except GivenUpError:
            counts["ended in worker_lost"] += 1
        except AssertionError as error:
            faults.append(str(error))
            print("WRONG:", error, flush=True)
        if is_over.wait(5 * _PAUSE_S):
            break
    return counts + Counter({"requests repeated": client.repeats}), faults


def kill_at_random(deployment, kills, seed):
    draws, counts, roles = random.Random(seed), Counter(), []
    for number in range(1, kills + 1):
        time.sleep(draws.uniform(0, _LONGEST_CALM_S))
        roles = roles or draws.sample(list(deployment.roles), len(deployment.roles))
        victim = draws.choice(deployment.roles[role := roles.pop()])
        counts.update([role, "during a turn"] if deployment.count_runs("held") else [role])
        victim.kill()
        time.sleep(draws.uniform(0, _LONGEST_DOWN_S))
        victim.start()
        if number % 100 == 0:
            print(f"{number} kills", flush=True)
    return counts


def soak(folder, kills, seed, broker):
    work = errands(seed, each=min(8, 1 + kills // 100))
    with Deployment(folder, broker) as deployment, ThreadPoolExecutor(len(work)) as pool:
        calm = Client(deployment.urls)
        expected = {kind: [list(errand(calm)) for errand in its] for kind, its in work.items()}
        is_over, began, results = threading.Event(), time.monotonic(), {}
        for kind, its in work.items():
            client = Client(deployment.urls, _PAUSE_S)
            results[kind] = pool.submit(repeat_errands, client, its, expected[kind], is_over)
        try:
            killed = kill_at_random(deployment, kills, seed)
        finally:
            is_over.set()
        results = {kind: running.result() for kind, running in results.items()}
        deployment.wait_until_ready()
        places = ["held", "waiting:live", "waiting:rides", "waiting:batches"]
        until(lambda: not deployment.count_runs(*places), 60, "the last runs to end")
    print(f"{kills} kills in {time.monotonic() - began:.0f} s: {_listed(killed)}")
    for kind, (counts, faults) in results.items():
        print(f"{kind}: {len(faults)} wrong, {_listed(counts)}")
    return all(counts["answers equal"] and not faults for counts, faults in results.values())


def _listed(counts):
    return ", ".join(f"{count} {name}" for name, count in sorted(counts.items()))


def main():
    parser = argparse.ArgumentParser(prog="python -m api_tests.soak")
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0, help="draws the work and the kills")
    parser.add_argument("--broker", choices=BROKERS, default="redis")
    flags = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    folder = Path(tempfile.mkdtemp(prefix="saccule-soak-"))
    os.environ["TMPDIR"] = str(folder)  # where Celery notes a message that it could not put back
    if not soak(folder, flags.kills, flags.seed, flags.broker):
        sys.exit(f"The logs are in {folder}.")
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
