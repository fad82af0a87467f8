"""Hopfield networks with short-term plasticity: simulation, cavity theory and DMFT."""

from ._checks import ConvergenceError
from ._version import __version__
from .cavity import *
from .jacobian import *
from .model import Cue, Model
from .network import Network, Run
from .patterns import CorrelatedPatternsWarning, as_patterns, random_patterns
from .simulation import Simulation, simulate, simulate_each
from .dmft import *
from .sweeps import Sweep, sweep
