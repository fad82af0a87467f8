"""Measured points with error bars, hollow where the network has not settled."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._checks import Array


def points(
    ax: Axes, x: Array, y: Array, error: Array, *, hollow: Array | None = None, **style: Any
) -> None:
    """Draw markers with bars of one standard error, and empty those that ``hollow`` selects."""
    style = {"marker": "o", "linestyle": "none"} | style
    ax.errorbar(x, y, error, elinewidth=1, **style)
    if hollow is not None and np.any(hollow):
        style |= {"linestyle": "none", "markerfacecolor": "white", "label": None}
        ax.plot(x[hollow], y[hollow], zorder=3, **style)
