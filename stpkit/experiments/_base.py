"""What every experiment shares: its scale, and a result that can be written as tables."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._checks import Array

Scale: TypeAlias = Literal["quick", "book", "paper"]
Table: TypeAlias = dict[str, Array]
SCALES = ("quick", "book", "paper")
T = TypeVar("T")


def by_scale(scale: Scale, *, quick: T, book: T, paper: T) -> T:
    """Pick the setting for ``scale``."""
    return {"quick": quick, "book": book, "paper": paper}[check.choice("scale", scale, SCALES)]


def table(**columns: ArrayLike) -> Table:
    """Broadcast the columns against each other and flatten them: one row for each point."""
    arrays = np.broadcast_arrays(*map(np.asarray, columns.values()))
    return {name: array.ravel() for name, array in zip(columns, arrays, strict=True)}


@dataclass(frozen=True, kw_only=True)
class FigureData(ABC):
    """The numbers behind one figure.

    Attributes
    ----------
    settings
        Every parameter that went into them, as values that JSON can hold.
    """

    settings: dict[str, Any]

    @abstractmethod
    def tables(self) -> dict[str, Table]:
        """Return the data as named tables, each a dictionary of equally long columns."""
