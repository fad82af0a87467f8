"""The experiments of the static cavity theory."""

from ._fixed_points import StaticOverlap, StaticPotentials, static_overlap, static_potentials
from ._onset import FirstOrderOnset, first_order_onset
from ._phases import PhaseDiagram, StaticCapacity, phase_diagram, static_capacity

__all__ = [
    "FirstOrderOnset",
    "PhaseDiagram",
    "StaticCapacity",
    "StaticOverlap",
    "StaticPotentials",
    "first_order_onset",
    "phase_diagram",
    "static_capacity",
    "static_overlap",
    "static_potentials",
]
