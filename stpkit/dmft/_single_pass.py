"""Solve the DMFT in one pass forward in time; the chapter "Solving the DMFT" derives it.

This file keeps the books of one run. _kernels.py takes the steps, and describes the tiles.
"""

from typing import NamedTuple

import numpy as np

from .._support.checks import Array, ConvergenceError
from .._support.jit import aligned
from .._support.progress import Progress
from ..network._euler import LARGEST_GAIN
from ..noise import Noise
from ._dense import DenseCrosstalk
from ._kernels import FIRST, ONE, RIDGE, RIVAL, Rule, X, advance
from ._problem import Problem
from ._sampling import Draws, quantiles

_WIDEST_TILE = 960  # samples; a product of as many factors up to 2 cannot overflow
_WORK_AT_A_TIME = 100_000  # samples × steps; threads queue, and see Ctrl-C, only between kernels


class Pass(NamedTuple):
    """The results of one run, with a row for each time."""

    m: Array
    m_rival: Array
    energy: Array
    coordinates: Array  # c(t), shape (T, rank)


def single_pass(problem: Problem, samples: int, rng: np.random.Generator, bar: Progress) -> Pass:
    """Follow ``samples`` effective neurons together, from the cue to the last time."""
    model, dt, times = problem.model, problem.dt, problem.steps + 1
    rule = Rule(
        min(model.gamma, LARGEST_GAIN), model.alpha, model.self_coupling, model.k, model.order,
        dt, *problem.plastic_step(), problem.learning, samples,
    )  # fmt: skip
    noise = Noise(model, samples, rng.spawn(1)[0], np.float32) if model.noise else None
    dense = DenseCrosstalk(model.alpha) if model.order == 3 else None
    chunk = 1 if noise or dense else max(32, _WORK_AT_A_TIME // samples)

    draws = Draws(samples, rng)
    tiles = _first_rows(problem, quantiles()[draws.next(1)[0]])
    draws.use(1)
    work, moments, energy = np.zeros((3, FIRST)), np.zeros((times, FIRST)), np.empty(times)
    work[0, X] = 1  # the first step leaves x as it is
    whitening = np.diag(2 * [0, (1 + RIDGE) ** -0.5])  # x and φ take no part
    plastic, step, rank, grew = np.zeros((0, 0)), 0, 0, False
    while step < times:
        if rank == len(plastic):
            room = _more_room(problem, rank, samples)
            rows, filled = FIRST + 2 * room, tiles
            tiles = aligned((len(filled), rows, filled.shape[2]), np.float32)
            tiles[:, : filled.shape[1]] = filled
            work, moments = _grown(work, 3, rows), _grown(moments, times, rows)
            whitening, plastic = _grown(whitening, rows, rows), _grown(plastic, room, room)
        spare = draws.next(min(room - rank, _WORK_AT_A_TIME // samples + 1))[: room - rank]
        before, had = step, rank
        step, rank, grew = advance(
            tiles, work, whitening, plastic, moments, energy, spare, quantiles(), rule,
            step, min(step + chunk, times), rank, grew,
        )  # fmt: skip
        draws.use(rank - had)
        if dense:
            now = moments[before, FIRST : FIRST + 2 * rank]
            crosstalk = dense.weights(now[::2], now[1::2])
            work[0, FIRST : FIRST + 2 * rank] += dt * crosstalk
            energy[before] -= crosstalk @ now / 3
            rule = rule._replace(tolerance=dense.tolerance)
        if noise:  # the leak and the noise here, and the rest of the Euler step in the kernel
            tiles[:, X] = (1 - dt) * tiles[:, X] + dt * _tiled(noise.now(dt))
            work[0, X] = 1
            noise.advance(dt)
        bar.advance(step - before)
    m, m_rival = moments[:, [ONE, RIVAL]].T
    return Pass(m, m_rival, energy, moments[:, FIRST : FIRST + 2 * rank : 2].copy())


def _first_rows(problem: Problem, z: Array) -> Array:
    """Return tiles with the cue as x. Half of the samples agree with the rival, if there is one."""
    cue, rows = problem.cue, np.zeros((FIRST, len(z)), np.float32)
    rows[ONE] = 1
    if cue.rival:
        rows[RIVAL] = np.where(np.arange(len(z)) < len(z) / 2, 1, -1)
    rows[X] = cue.from_signs(rows[ONE], rows[RIVAL], z)
    return _tiled(rows).swapaxes(0, 1)


def _tiled(values: Array) -> Array:
    """Cut the last axis into equal tiles, each a whole number of SIMD vectors wide."""
    *rows, samples = values.shape
    count = -(-samples // _WIDEST_TILE)
    padded = np.zeros((*rows, count * -(-samples // (64 * count)) * 64), np.float32)
    padded[..., :samples] = values
    return padded.reshape(*rows, count, -1)


def _more_room(problem: Problem, rank: int, samples: int) -> int:
    most = samples // 4
    if rank >= most:
        raise ConvergenceError(
            f"The outputs span over {rank} directions, too many for {samples} samples in a run. "
            "Raise samples or lower t_max."
        )
    return min(max(problem.expected_rank(), 2 * rank), problem.steps + 1, most)


def _grown(array: Array, rows: int, columns: int) -> Array:
    larger = np.zeros((rows, columns))
    larger[: array.shape[0], : array.shape[1]] = array
    return larger
