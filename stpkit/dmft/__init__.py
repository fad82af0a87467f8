"""Dynamical mean-field theory: the recall of one pattern as N → ∞."""

from .solution import DMFTSolution, IteratedSolution
from .solve import solve_dmft

__all__ = ["DMFTSolution", "IteratedSolution", "solve_dmft"]
