"""Time the main jobs in this tree and at a commit, in turns: ``make bench COMMIT=6eaad96``."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks._measure import ROOT, package_at, print_machine, print_row

TURNS = 9  # on a shared host, single turns differ by half
FIRST = "solve_dmft(); simulate(n=1000)"
JOBS = {  # and how often to repeat each within a turn
    "solve_dmft(Model(k=0), samples=5000)": 50,
    "solve_dmft()": 9,
    "solve_dmft(Model(k=0), t_max=200)": 1,
    "simulate()": 1,
    "simulate(n=5000, t_max=200)": 1,
}
SCRIPT = """
import statistics, timeit
from stpkit import *
print(timeit.timeit({first!r}, number=1, globals=globals()))
for job, repeats in {jobs!r}.items():
    print(statistics.median(timeit.repeat(job, number=1, repeat=repeats, globals=globals())))
"""


def one_turn(tree: Path) -> list[float]:
    with tempfile.TemporaryDirectory() as cache:
        variables = {"PYTHONPATH": str(tree), "NUMBA_CACHE_DIR": cache, "STPKIT_PROGRESS": "0"}
        command = [sys.executable, "-c", SCRIPT.format(first=FIRST, jobs=JOBS)]
        output = subprocess.check_output(command, cwd=tree, env=os.environ | variables)
    return [float(line) for line in output.split()]


def main(commit: str) -> None:
    with package_at(commit) as earlier:
        turns = [(one_turn(earlier), one_turn(ROOT)) for _ in range(TURNS)]
    print_machine()
    print_row("job", commit, "this tree", "gain", header=True)
    for index, job in enumerate([f"{FIRST}  # with an empty cache", *JOBS]):
        then, now = (statistics.median(turn[side][index] for turn in turns) for side in (0, 1))
        print_row(f"`{job}`", f"{then:.3g} s", f"{now:.3g} s", f"{then / now:.1f}×")


if __name__ == "__main__":
    main(sys.argv[1])
