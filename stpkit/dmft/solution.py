"""What the DMFT solvers return."""

from dataclasses import dataclass

from .._checks import Array


@dataclass(frozen=True)
class DMFTSolution:
    """The overlap and the autocorrelation in an infinite network.

    Attributes
    ----------
    t
        Times, shape (T,).
    m, m_err
        The overlap with the target, and its standard error over independent runs, shape (T,).
    m_runs
        The overlap in each run, shape (runs, T). Solutions with the same ``seed``, ``samples``
        and ``runs`` share their random numbers, so differences are best taken run by run.
    correlation
        The autocorrelation C(t, t') of the outputs, shape (T, T).
    rank
        The largest number of directions that a run needed to span its outputs.
    """

    t: Array
    m: Array
    m_err: Array
    m_runs: Array
    correlation: Array
    rank: int
