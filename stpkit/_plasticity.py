"""The plastic couplings A of one network, under the Euler step A ← (1 − Δt/p) A + (kΔt/pN) φφᵀ."""

import math

import numpy as np
from numpy.typing import DTypeLike

from ._checks import Array
from ._jit import kernel
from .model import Model


def rows_kept(model: Model, n: int, dt: float, steps: int, dtype: DTypeLike) -> int:
    """How many vectors of length N hold A: past outputs above rounding, or A's own N rows."""
    if model.k == 0:
        return 0
    rate = dt / model.p
    remembered = math.log(np.finfo(dtype).eps / 2) / math.log1p(-rate) if rate < 1 else 1
    return math.ceil(min(remembered, steps, n))


class PlasticCouplings:
    """A as a weighted sum of φφᵀ over recent outputs, or as a matrix if that is smaller."""

    def __init__(self, model: Model, n: int, dt: float, steps: int, dtype: DTypeLike) -> None:
        rows = rows_kept(model, n, dt, steps, dtype)
        self._decay = 1 - dt / model.p
        self._imprint = model.k * dt / (model.p * n)
        self._dense = rows == n
        self._rows = np.zeros((rows, n), dtype)
        self._weights = np.zeros(rows)
        self._learned = 0

    def add_input(self, phi: Array, out: Array) -> None:
        """Add Aφ to ``out``."""
        if self._dense:
            out += np.einsum("ij,j", self._rows, phi)  # not BLAS, which has threads of its own
        else:
            _add_recalled(self._rows[: self._learned], self._weights, phi, out)

    def learn(self, phi: Array) -> None:
        """Take one Euler step."""
        if self._dense:
            self._rows *= self._decay
            self._rows += np.outer(self._imprint * phi, phi)
        elif len(self._rows):
            oldest = self._learned % len(self._rows)
            self._weights *= self._decay
            self._rows[oldest], self._weights[oldest] = phi, self._imprint
            self._learned += 1


@kernel
def _add_recalled(past: Array, weights: Array, phi: Array, out: Array) -> None:
    real = past.dtype.type
    for j in range(len(past)):
        row = past[j]
        similarity = real(0)
        for i in range(len(phi)):
            similarity += row[i] * phi[i]
        strength = real(weights[j] * similarity)
        for i in range(len(phi)):
            out[i] += strength * row[i]
