"""The static cavity theory: fixed points of the network as N → ∞."""

from ._boundaries import PhaseBoundaries, phase_boundaries
from ._solve import CavitySolution, critical_capacity, solve_cavity

__all__ = [
    "CavitySolution",
    "PhaseBoundaries",
    "critical_capacity",
    "phase_boundaries",
    "solve_cavity",
]
