"""Many trials of one target, in order.

A target, such as `Answers`, has:

    attempt(rng, generators, trial)  draws and runs cases, notes each in `trial`, raises any `Fault`
    judge(case)                      runs one case, and raises any `Fault`
    anchored(case, fault)            the case with what its fault has shown, for shrinking
    REDUCTIONS                       the ways to shrink a case
    save(case, fault, stem)          writes a file, and returns the command that repeats the fault
"""

import random
import time
from collections import Counter, deque
from concurrent.futures import ProcessPoolExecutor
from itertools import takewhile

from fuzz.case import Fault, Trial


def run_trial(target, seed, number, generators=()):
    """Depends on nothing but its arguments, and on where a time limit falls."""
    trial = Trial(Counter(cases=1))
    try:
        target.attempt(random.Random(f"{seed}/{number}"), generators, trial)
    except Fault as fault:
        trial.fault = fault
    return trial


def run_trials(target, seed, numbers, seconds=float("inf"), jobs=1, generators=()):
    """Yields (number, trial). No trial is queued after `seconds`."""
    deadline = time.monotonic() + seconds
    numbers = takewhile(lambda _: time.monotonic() < deadline, numbers)
    if jobs == 1:
        yield from ((number, run_trial(target, seed, number, generators)) for number in numbers)
        return
    pool, queue = ProcessPoolExecutor(jobs), deque()
    try:
        for number in numbers:
            queue.append((number, pool.submit(run_trial, target, seed, number, generators)))
            if len(queue) > 8 * jobs:
                oldest, future = queue.popleft()
                yield oldest, future.result()
        for number, future in queue:
            yield number, future.result()
    finally:
        pool.shutdown(cancel_futures=True)
