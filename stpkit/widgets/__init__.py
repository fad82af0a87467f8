"""Interactive figures. They work in JupyterLab, and in static HTML with no kernel."""
# ruff: noqa: F403

from .overlap import *
from .phases import *
from .recall import *
from .spectrum import *
from .timescale import *
from .trampoline import *
from .workbench import *
