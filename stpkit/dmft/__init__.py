"""Dynamical mean-field theory: the recall of one pattern as N → ∞."""

from .solution import DMFTSolution
from .solve import solve_dmft

__all__ = ["DMFTSolution", "solve_dmft"]
