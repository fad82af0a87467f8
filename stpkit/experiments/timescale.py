"""When plasticity rescues a memory: its time constant, its strength and the load."""

from ._best_timescale import BestTimescale, best_timescale
from ._retrieval_map import RetrievalMap, retrieval_map
from ._timescale_dynamics import TimescaleDynamics, timescale_dynamics
from ._timescale_scans import (
    OptimalTimescale,
    TimescaleHorizon,
    optimal_timescale,
    timescale_horizon,
)

__all__ = [
    "BestTimescale",
    "OptimalTimescale",
    "RetrievalMap",
    "TimescaleDynamics",
    "TimescaleHorizon",
    "best_timescale",
    "optimal_timescale",
    "retrieval_map",
    "timescale_dynamics",
    "timescale_horizon",
]
