"""Grids of DMFT recalls, and the statistics of their independent runs."""

from collections.abc import Callable

import numpy as np

from .._checks import Array
from .._progress import Progress
from .._threads import map_threads
from ..dmft import DMFTSolution

HORIZON = 50.0  # the long-time overlap is m at this time
DRIFT_TOLERANCE = 0.005  # a plateau moves by less than this over the second half of a run


def solve_grid(solve: Callable[..., DMFTSolution], shape: tuple[int, ...], label: str) -> Array:
    """Call ``solve(*index)`` for each index of a grid. Return m, shape ``(*shape, T, runs)``."""

    def overlaps(index: tuple[int, ...]) -> Array:
        m_runs = solve(*index).m_runs
        bar.advance()
        return m_runs.T

    indices = list(np.ndindex(shape))
    with Progress(len(indices), label) as bar:
        solved = map_threads(overlaps, indices)
    return np.reshape(solved, (*shape, *solved[0].shape))


def mean_and_error(runs: Array) -> tuple[Array, Array]:
    """Return the mean over the last axis, which counts independent runs, and its error."""
    return runs.mean(axis=-1), runs.std(axis=-1, ddof=1) / np.sqrt(runs.shape[-1])


def late_change(m: Array) -> Array:
    """Return m(T) − m(T/2) for each run, from overlaps of shape (..., T, runs)."""
    return m[..., -1, :] - m[..., m.shape[-2] // 2, :]
