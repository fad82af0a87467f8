"""Gaussian samples for the effective neuron, spread more evenly than chance would."""

import threading
from collections.abc import Iterator

import numpy as np

from .._checks import Array

EVEN_DIRECTIONS = 6  # more gave no further gain
_loading = threading.Lock()  # SciPy fills its Sobol tables on first use


def gaussian_vectors(samples: int, rng: np.random.Generator) -> Iterator[Array]:
    """Yield float32 vectors of standard Gaussian samples, without end.

    The cue and the first few noise directions decide most of a neuron's fate, so the first
    vectors come from a scrambled Sobol sequence. Each sample on its own is still a Gaussian
    draw, but their averages scatter far less.
    """
    with _loading:
        from scipy.special import ndtri
        from scipy.stats import qmc  # slow to import, so not at the top

        sobol = qmc.Sobol(EVEN_DIRECTIONS, rng=rng)
    uniform = sobol.random_base2((samples - 1).bit_length())[:samples]
    yield from np.ascontiguousarray(ndtri(uniform.clip(1e-10)).T, dtype=np.float32)
    while True:
        yield rng.standard_normal(samples, dtype=np.float32)
