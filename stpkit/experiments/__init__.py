"""One function for each figure of the book. Each returns its data; `stpkit.plots` draws it."""

from ._base import FigureData
from .energy import *
from .cavity import *
from .dynamics import *
from .solver import *
from .jacobian import *
from .timescale import *
from .beyond import *
