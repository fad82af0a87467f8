"""Hopfield networks with short-term plasticity: simulation, cavity theory and DMFT."""

from ._checks import ConvergenceError
from ._version import __version__
from .cavity import *
from .jacobian import *
from .model import Cue, Model
