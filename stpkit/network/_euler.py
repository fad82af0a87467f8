"""Forward Euler for a batch of finite networks that share their Hebbian couplings."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._support import checks as check
from .._support.checks import Array
from .._support.jit import kernel
from ..model import Model
from ..noise import Noise
from ._hebbian import Hebbian
from ._plasticity import PlasticCouplings, Synapses

LARGEST_GAIN = 1e20  # binary in effect, yet γx is never inf × 0
_BLOCK = 512  # neurons; a product of as many factors up to 2 cannot overflow


class State(NamedTuple):
    """One time step. Each array has a row for each replica."""

    x: Array
    phi: Array
    overlaps: Array
    plastic_input: Array  # Aφ
    velocity: Array  # dx/dt
    energy: Array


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
    field: Callable[[float], Array] | None = None,
    noises: Sequence[Noise | None] = (),
    inherited: Synapses | None = None,
) -> Iterator[State]:
    """Yield the ``steps + 1`` states from ``x``, in its precision.

    Row r follows ``models[r]`` and ``noises[r]``, and all get the input ``field(t)``. The synapses
    start at ``inherited``, or at 0, and move for the first ``learning`` steps.
    """
    gain = np.array([[min(model.gamma, LARGEST_GAIN)] for model in models], x.dtype)
    self_coupling = np.array([model.self_coupling for model in models], x.dtype)
    synapses = PlasticCouplings(models, hebbian.n, dt, learning, x.dtype, inherited)
    external, multiplied = np.zeros(hebbian.n, x.dtype), x
    for step in range(steps + 1):
        phi = np.tanh(gain * x)
        if step == 0 or _moved(phi, multiplied):  # at rest, the costliest product is known already
            overlaps, multiplied = hebbian.overlaps(phi), phi
            fixed = np.ascontiguousarray(hebbian.field(overlaps).T)  # one layout, one compilation
        plastic = synapses.step(phi, learn=step < learning)
        external = field(step * dt) if field else external
        velocity, x_next, sums = np.empty_like(x), np.empty_like(x), np.zeros((len(x), 5))
        _step(x, phi, fixed, plastic, self_coupling, external, dt, velocity, x_next, sums)
        for row, noise in enumerate(noises):
            if noise and step < steps:  # a run that carries on from this one needs the last value
                x_next[row] += dt * noise.now(dt)
                noise.advance(dt)

        recurrent, dent, norm, local, logarithm = sums.T
        energy = local + logarithm / gain[:, 0] - recurrent / hebbian.order
        energy += synapses.energy(dent, norm, learn=step < learning) - self_coupling * norm / 2
        yield State(x, phi, overlaps, plastic, velocity, energy)
        x = x_next


def _moved(phi: Array, before: Array) -> bool:
    """Whether any replica has moved by more than rounding: a last digit can flicker for ever."""
    rounding = np.finfo(phi.dtype).eps / 2
    return not all(
        np.square(now - then).sum() < rounding**2 * np.square(now).sum()
        for now, then in zip(phi, before, strict=True)
    )


@kernel
def _step(
    x: Array, phi: Array, fixed: Array, plastic: Array, self_coupling: Array, field: Array,
    dt: float, velocity: Array, x_next: Array, sums: Array,
) -> None:  # fmt: skip
    """Fill in dx/dt, the next x, and the sums over neurons that make up the energy.

    The leak's share is ∫₀^φ artanh(v) dv / γ = xφ − |x| + ln(1 + |φ|) / γ.
    """
    real, n = x.dtype.type, len(field)
    for start in range(0, n, _BLOCK):
        block = range(np.uintp(start), np.uintp(np.minimum(start + _BLOCK, n)))
        for r in range(len(x)):
            for i in block:
                velocity[r, i] = fixed[i, r]  # on its own, as it is strided
            recurrent = dent = norm = local = real(0)
            product, autapse = 1.0, self_coupling[r]
            for i in block:
                now, rate, external = x[r, i], phi[r, i], field[i]
                hebbian, learned = velocity[r, i], plastic[r, i]
                velocity[r, i] = change = hebbian + learned + autapse * rate + external - now
                x_next[r, i] = now + real(dt) * change
                recurrent += rate * hebbian
                dent += rate * learned
                norm += rate * rate
                local += (now - external) * rate - abs(now)
                product *= 1.0 + abs(rate)
            for index, total in enumerate((recurrent, dent, norm, local, real(math.log(product)))):
                sums[r, index] += total
