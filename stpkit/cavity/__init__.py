"""The static cavity theory: fixed points of the network as N → ∞."""

from ._solve import CavitySolution, critical_capacity, solve_cavity

__all__ = ["CavitySolution", "critical_capacity", "solve_cavity"]
