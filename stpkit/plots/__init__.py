"""Draw the results of `stpkit.experiments`, under the same names, in the style of the book."""

from ._style import k_colour, use_style
from .energy import *
from .cavity import *
from .dynamics import *
from .solver import *
from .jacobian import *
from .timescale import *
from .beyond import *
