"""Forward Euler for a batch of finite networks that share their Hebbian couplings."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from . import _checks as check
from ._checks import Array
from ._hebbian import Hebbian
from ._plasticity import PlasticCouplings
from .model import Model

LARGEST_GAIN = 1e20  # binary in effect, yet γx is never inf × 0


class State(NamedTuple):
    """One time step. Each array has a row for each replica."""

    x: Array
    phi: Array
    overlaps: Array
    plastic_input: Array  # Aφ
    velocity: Array  # dx/dt


def learning_steps(freeze_at: float | None, dt: float, steps: int) -> int:
    """The number of steps for which the synapses move."""
    return steps if freeze_at is None else min(steps, check.step_count("freeze_at", freeze_at, dt))


def trajectory(
    hebbian: Hebbian,
    models: Sequence[Model],
    x: Array,
    *,
    dt: float,
    steps: int,
    learning: int,
    field: Array | float = 0.0,
) -> Iterator[State]:
    """Yield the ``steps + 1`` states from ``x`` and A = 0, in the precision of ``x``.

    Row r follows ``models[r]``. The synapses move for the first ``learning`` steps.
    """
    gain = np.array([[min(model.gamma, LARGEST_GAIN)] for model in models], x.dtype)
    self_coupling = np.array([[model.self_coupling] for model in models], x.dtype)
    synapses = [PlasticCouplings(model, hebbian.n, dt, learning, x.dtype) for model in models]
    for step in range(steps + 1):
        phi = np.tanh(gain * x)
        overlaps = hebbian.overlaps(phi)
        plastic_input = np.zeros_like(x)
        for couplings, output, received in zip(synapses, phi, plastic_input, strict=True):
            couplings.add_input(output, received)
            if step < learning:
                couplings.learn(output)
        velocity = plastic_input - x
        velocity += hebbian.field(overlaps)
        velocity += self_coupling * phi + field
        yield State(x, phi, overlaps, plastic_input, velocity)
        x = x + dt * velocity
