"""Times a loop over 1,000 small curves beside the batch. "make bench-python" runs this."""

import os
import random
import subprocess
import tempfile
import time
from statistics import median
from typing import Callable

import twocover

seeded = random.Random(1)
CURVES = [[seeded.randint(-3, 3) for _ in range(6)] + [seeded.choice([-3, -2, -1, 1, 2, 3])] for _ in range(1000)]
ROUNDS = 3


def loop() -> int:
    answered = 0
    for curve in CURVES:
        try:
            answered += twocover.prove(curve).outcome is not None
        except twocover.InputError:  # a singular curve
            pass
    twocover.close()
    return answered


def batch(*options: str) -> int:
    command = [os.environ["TWOCOVER"], "prove", "--json", "--input", "-", *options]
    return subprocess.run(command, input="\n".join(map(str, CURVES)), text=True, capture_output=True).stdout.count('"outcome"')


def measure(work: Callable[[], int]) -> tuple[float, float]:
    """Return the wall time, and the CPU time of all the processes, on an empty cache."""
    with tempfile.TemporaryDirectory() as os.environ["TWOCOVER_CACHE"]:
        wall, cpu = time.monotonic(), sum(os.times()[:4])
        assert work() > 900
        return time.monotonic() - wall, sum(os.times()[:4]) - cpu


if __name__ == "__main__":
    ways: dict[str, Callable[[], int]] = {"loop": loop, "batch, one job": lambda: batch("--jobs=1"), "batch, all cores": batch}
    rounds = [{name: measure(work) for name, work in ways.items()} for _ in range(ROUNDS)]
    print(f"{'':18}{'wall s':>8}{'CPU s':>8}{'loop/wall':>11}{'loop/CPU':>10}")
    for name in ways:
        wall, cpu = (median(r[name][i] for r in rounds) for i in (0, 1))
        by_wall, by_cpu = (median(r["loop"][i] / r[name][i] for r in rounds) for i in (0, 1))
        print(f"{name:18}{wall:8.2f}{cpu:8.2f}{by_wall:11.2f}{by_cpu:10.2f}")
