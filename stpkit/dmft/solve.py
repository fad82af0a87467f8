"""The entry point of the DMFT: check the request, make independent runs, and pool them."""

import numpy as np

from .. import _checks as check
from .._checks import Array
from .._euler import learning_steps
from .._progress import Progress
from .._threads import map_threads
from ..model import Cue, Model
from ._problem import Problem
from ._single_pass import add_correlation, single_pass
from .solution import DMFTSolution

_SAMPLES_PER_DIRECTION = 5  # the fewest in a run; the bias falls as directions/samples
_THREADED_SAMPLES = 2_000  # smaller runs spend their time in Python, where threads take turns


def solve_dmft(
    model: Model = Model(),
    cue: Cue = Cue(),
    *,
    samples: int = 100_000,
    t_max: float = 20.0,
    dt: float = 0.25,
    seed: int = 0,
    runs: int | None = None,
    kernel: str = "euler",
    freeze_at: float | None = None,
    progress: bool | None = None,
) -> DMFTSolution:
    """Solve the dynamical mean-field theory of a recall, by sampling its effective neuron.

    Parameters
    ----------
    model, cue
        The network's parameters, and its initial state.
    samples
        Trajectories of the effective neuron, in total over all runs.
    t_max, dt
        The last time, and the Euler step. ``dt`` is at most 1 and at most ``p``.
    seed
        The same seed gives the same numbers on any number of threads.
    runs
        Independent solutions, whose scatter gives ``m_err``. The samples within a run interact,
        so their own scatter would not. The default is 8, or down to 4 if samples are few.
    kernel
        The weights of past outputs in the plastic input. ``"euler"`` gives exactly the Euler
        step of A, as in :func:`simulate`. ``"paper"`` samples the exponential kernel as the
        paper does; those weights sum to less than k unless ``dt`` is much smaller than ``p``.
    freeze_at
        Hold the plastic couplings fixed from this time on.
    progress
        Show a bar. By default, long work shows one in a terminal or notebook.
    """
    check.instance("model", model, Model)
    check.instance("cue", cue, Cue)
    dt = check.time_step(dt, k=model.k, p=model.p)
    steps = check.step_count("t_max", t_max, dt)
    learning = learning_steps(freeze_at, dt, steps)
    problem = Problem(
        model, cue, dt, steps, learning, check.choice("kernel", kernel, ("euler", "paper"))
    )
    sizes = _run_sizes(problem, check.integer("samples", samples, at_least=1), runs)
    seed = check.integer("seed", seed)
    return _solve_in_one_pass(problem, sizes, seed, np.linspace(0, t_max, steps + 1), progress)


def _run_sizes(problem: Problem, samples: int, runs: int | None) -> list[int]:
    fewest = max(50, _SAMPLES_PER_DIRECTION * problem.expected_rank())
    if runs is None:
        runs = min(8, max(4, samples // fewest))
    runs = check.integer("runs", runs, at_least=2)
    if samples < runs * fewest:
        raise ValueError(
            f"samples = {samples:,} is too few for t_max = {problem.steps * problem.dt:g}: each of "
            f"{runs} runs needs {fewest:,}. Use samples >= {runs * fewest:,}, or lower t_max."
        )
    return [(samples + run) // runs for run in range(runs)]


def _solve_in_one_pass(
    problem: Problem, sizes: list[int], seed: int, t: Array, progress: bool | None
) -> DMFTSolution:
    rank = problem.expected_rank()
    per_run = 8 * max(sizes) * (rank + 8) + 40 * rank**2
    results = 8 * len(t) * (len(t) + len(sizes) * rank)
    check.memory(
        per_run + results,
        f"samples = {sum(sizes):,} up to t_max = {t[-1]:g} in {problem.steps:,} steps",
        "lower samples or t_max, or raise runs or dt",
    )
    workers = max(1, (check.available_memory() - results) // (2 * per_run))

    def run(index: int) -> tuple[Array, Array]:
        return single_pass(problem, sizes[index], np.random.default_rng([seed, index]), bar)

    with Progress(len(sizes) * len(t), "solve_dmft", progress) as bar:
        threaded = sizes[0] >= _THREADED_SAMPLES
        solved = map_threads(run, range(len(sizes)), at_most=workers if threaded else 1)
    correlation = np.zeros((len(t), len(t)))
    for _, coordinates in solved:
        add_correlation(np.ascontiguousarray(coordinates), 1 / len(sizes), correlation)
    m_runs = np.array([m for m, _ in solved])
    m_err = m_runs.std(axis=0, ddof=1) / np.sqrt(len(sizes))
    rank = max(coordinates.shape[1] for _, coordinates in solved)
    return DMFTSolution(t, m_runs.mean(axis=0), m_err, m_runs, correlation, rank)
