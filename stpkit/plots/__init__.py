"""Draw the results of ``stpkit.experiments``, under the same names, in the style of the book."""

from ._style import k_colour, use_style
from .beyond import basins, false_recall, matched_controls, tuned_controls
from .cavity import (
    first_order_onset,
    phase_diagram,
    static_capacity,
    static_overlap,
    static_potentials,
)
from .dynamics import correlations, long_times, memory_kernels, overlap_dynamics, plateau_threshold
from .energy import energy_descent, euler_energy, trampoline
from .jacobian import slowest_mode, spectrum, unstable_modes
from .solver import iteration_convergence, plastic_kernels, sampling_error
from .timescale import (
    best_timescale,
    optimal_timescale,
    retrieval_map,
    timescale_dynamics,
    timescale_horizon,
)

__all__ = [
    "basins",
    "best_timescale",
    "correlations",
    "energy_descent",
    "euler_energy",
    "false_recall",
    "first_order_onset",
    "iteration_convergence",
    "k_colour",
    "long_times",
    "matched_controls",
    "memory_kernels",
    "optimal_timescale",
    "overlap_dynamics",
    "phase_diagram",
    "plastic_kernels",
    "plateau_threshold",
    "retrieval_map",
    "sampling_error",
    "slowest_mode",
    "spectrum",
    "static_capacity",
    "static_overlap",
    "static_potentials",
    "timescale_dynamics",
    "timescale_horizon",
    "trampoline",
    "tuned_controls",
    "unstable_modes",
    "use_style",
]
