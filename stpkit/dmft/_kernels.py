"""The steps of the single pass.

The target is gauged to +1, and ⟨ab⟩ is a mean over samples. A tile holds a few hundred samples, so
that it stays in the cache. Its rows are x, the constant 1, φ, the rival's sign σ, and then pairs
(q_j, z_j): the q_j are an orthonormal basis of past outputs, and z_j is the Gaussian noise that q_j
brought with it. With c_j = ⟨q_j φ⟩, d_j = ⟨z_j φ⟩, b = √α c + d and S the plastic couplings in
the basis q, a neuron's input is a weighted sum of the rows:

    sφ + ⟨φ⟩ + ⟨σφ⟩σ + Σ_j (√α b_j + (S c)_j) q_j + Σ_j b_j z_j.

Samples that only fill up the last tile are 0 in every row.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .._support.checks import Array
from .._support.jit import inlined_kernel, inner_kernel, kernel

# The rows. q_j is FIRST + 2j and z_j is the next, so steps of 2 lead from φ through the q_j.
X, ONE, PHI, RIVAL, FIRST = range(5)
TOLERANCE = 1e-3  # the part of φ, relative to its size, that may lie outside the basis
RIDGE = 1e-4  # at low gain q_j is almost a combination of the z_j; this keeps them apart
_ROUNDING = 2e-7  # what single precision hides of ⟨φ²⟩ − Σ c_j²


class Rule(NamedTuple):
    """The parameters of a step. ``decay`` and ``imprint`` act on S for ``learning`` steps."""

    gain: float
    alpha: float
    self_coupling: float
    k: float
    order: int
    dt: float
    decay: float
    imprint: float
    learning: int
    samples: int
    tolerance: float = TOLERANCE


@kernel
def advance(
    tiles: Array, work: Array, whitening: Array, plastic: Array, moments: Array, energy: Array,
    draws: Array, quantiles: Array, rule: Rule, step: int, stop: int, rank: int, grew: bool,
) -> tuple[int, int, bool]:  # fmt: skip
    """Go on to ``stop``, or until ``draws`` has no noise left for a new direction.

    Fill in ``moments[step]``, the mean product of φ with each row, and ``energy[step]``. The rows
    of ``work`` are the weights of the input, those that finish the newest z, and one spare.
    """
    weights, mixing, each, used = work[0], work[1], 1 / rule.samples, 0
    while step < stop and used < len(draws):
        # Each sweep starts where the last one ended, among tiles that are still in the cache.
        now, turn = moments[step], range(len(tiles) - 1, -1, -1) if step % 2 else range(len(tiles))
        rows, leak = FIRST + 2 * rank, 0.0
        for t in turn:
            tile = tiles[t]
            if grew:
                _accumulate(tile, ONE, rows - 1, 1, mixing, rows - 1)  # the newest z
            _accumulate(tile, ONE, rows, 1, weights, X)  # the Euler step
            leak += _fire(tile, rule.gain)
            _project(tile, X, rows, 1, PHI, each, now)
        outside = activity = now[PHI]
        for j in range(rank):
            outside -= np.square(now[FIRST + 2 * j])
        least = np.maximum(np.square(rule.tolerance) * activity, 1e-24)
        grew = outside > least - _ROUNDING * activity and _append(
            tiles, turn, rows, now, least, draws[used], quantiles, whitening, work
        )
        rank, used = rank + grew, used + grew
        couplings = _weigh(now, rank, plastic, step < rule.learning, rule, weights)
        energy[step] = now[X] + each * leak + couplings
        step += 1
    return step, rank, grew


@inner_kernel
def _fire(tile: Array, gain: float) -> float:
    """Set φ = tanh(γx), and return the sum of ln(1 + |φ|) / γ − |x|.

    With xφ that makes the leak's share of the energy, ∫₀^φ artanh(v) dv / γ.
    """
    _, width = tile.shape
    size, product = np.float32(0), 1.0  # a product, so that a tile needs one logarithm
    for i in range(width):
        x = tile[X, i]
        tile[PHI, i] = _tanh(np.float32(gain) * x)
        size += abs(x)
    for i in range(width):
        product *= 1.0 + abs(tile[PHI, i])
    return math.log(product) / gain - float(size)


@inlined_kernel
def _weigh(c: Array, rank: int, plastic: Array, learn: bool, rule: Rule, weights: Array) -> float:
    """Set the weights of the next Euler step, and step S. Return the energy of the couplings."""
    dt, root = rule.dt, math.sqrt(rule.alpha)
    decay, imprint = (rule.decay, rule.imprint) if learn else (1.0, 0.0)
    m, m_rival = c[ONE], c[RIVAL]
    signal, rival = (m, m_rival) if rule.order == 2 else (m * m, m_rival * m_rival)
    weights[X], weights[PHI] = 1 - dt, dt * rule.self_coupling
    weights[ONE], weights[RIVAL] = dt * signal, dt * rival
    energy = -(signal * m + rival * m_rival) / rule.order - rule.self_coupling * c[PHI] / 2
    # Without other patterns d is only sampling error. _dense.py adds its own crosstalk.
    crosstalk = rule.alpha > 0 and rule.order == 2
    for j in range(rank):
        q = FIRST + 2 * j
        own = c[q]
        b = (root * own + c[q + 1]) * crosstalk
        recalled = spring = 0.0
        for i in range(rank if rule.k else 0):
            coupling, other = plastic[j, i], c[FIRST + 2 * i]
            recalled += coupling * other
            spring += coupling * coupling
            plastic[j, i] = decay * coupling + imprint * own * other
        weights[q], weights[q + 1] = dt * (root * b + recalled), dt * b
        energy += (spring / (4 * rule.k) if rule.k else 0.0) - (b * b + own * recalled) / 2
    return energy


@inlined_kernel
def _append(
    tiles: Array, turn: range, q: int, moments: Array, least: float, draws: Array,
    quantiles: Array, whitening: Array, work: Array,
) -> bool:  # fmt: skip
    """Make row q of the part of φ outside the basis, if its mean square is above ``least``.

    The next row gets new noise, and ``work[1]`` the weights with which the next step makes that
    uncorrelated with every earlier row and of unit variance.
    """
    count, _, width = tiles.shape
    z, each, mixing, products = q + 1, 1 / len(draws), work[1], work[2]
    for j in range(z + 1):
        mixing[j], products[j] = -moments[j], 0.0
    mixing[PHI] = 1
    for t in turn:
        back = count - 1 - t
        tile = tiles[back]
        for i in range(width):
            sample = np.uintp(np.minimum(back * width + i, len(draws) - 1))
            tile[q, i], tile[z, i] = 0, tile[ONE, i] * quantiles[draws[sample]]
        _accumulate(tile, PHI, q, 2, mixing, q)
        _project(tile, FIRST, z, 2, q, each, products)
    square = products[q]
    if square <= least:
        return False

    for j in range(FIRST, q, 2):  # rounding leaves a trace of the basis, which goes next
        square -= np.square(products[j])
    moments[q] = size = math.sqrt(square)
    overlaps, crossed = whitening[q], whitening[z]  # rows of the Gram matrix, until whitened
    for j in range(q):
        mixing[j] = -products[j] / size
    mixing[q] = 1 / size
    for t in turn:
        tile = tiles[t]
        _accumulate(tile, PHI, q, 2, mixing, q)
        _project(tile, ONE, z + 1, 1, z, each, crossed)
        _project(tile, ONE, q, 2, q, each, overlaps)  # with 1, σ and the z_j
    overlaps[q] = 1 + RIDGE
    _whiten(whitening, q, products)

    _whiten(whitening, z, products)  # crossed now holds the weights that clean the noise
    variance = 1.0  # of the clean noise, but for the ridge
    for j in range(z):
        variance -= RIDGE * np.square(crossed[j])
    for j in range(z + 1):
        mixing[j] = weight = crossed[j] / math.sqrt(variance)
        crossed[j] = -RIDGE * weight  # the correlation that the ridge leaves
    crossed[z] = 1 + RIDGE
    _whiten(whitening, z, products)
    return True


@inner_kernel
def _whiten(whitening: Array, row: int, fit: Array) -> None:
    """Turn a new row of the Gram matrix into that row of W, where WᵀW = Gram⁻¹.

    It takes away the best ``fit`` by the earlier rows, and scales what is left to size 1.
    """
    new, left = whitening[row], whitening[row, row]
    for j in range(row):
        fit[j] = along = 0.0
        for i in range(j + 1):
            along += whitening[j, i] * new[i]
        for i in range(j + 1):
            fit[i] += along * whitening[j, i]
        left -= along * along
    new[row] = scale = 1 / math.sqrt(np.maximum(left, RIDGE))
    for j in range(row):
        new[j] = -scale * fit[j]


@inlined_kernel
def _tanh(u: np.float32) -> np.float32:
    """tanh in float32, as arithmetic that vectorises: Lambert's fraction at u/2, then doubled."""
    f: Any = np.float32
    y = (f(9) if u > f(9) else f(-9) if u < f(-9) else u) / f(2)
    s = y * y
    top = y * (f(135135) + s * (f(17325) + s * (f(378) + s)))
    bottom = f(135135) + s * (f(62370) + s * (f(3150) + s * f(28)))
    phi = f(2) * top * bottom / (top * top + bottom * bottom)
    return f(1) if phi > f(1) else f(-1) if phi < f(-1) else phi


@inner_kernel
def _project(
    tile: Array, start: int, stop: int, stride: int, onto: int, scale: float, out: Array
) -> None:
    """``out[j] += scale * tile[j] @ tile[onto]`` for j in ``range(start, stop, stride)``.

    Four streams of rows keep the memory busy. One that has run out repeats row j, to no effect.
    """
    _, width = tile.shape
    gap = (stop - start + 4 * stride - 1) // (4 * stride) * stride
    for j in range(start, start + gap, stride):
        k, m, n = j + gap, j + 2 * gap, j + 3 * gap
        k, m, n = k if k < stop else j, m if m < stop else j, n if n < stop else j
        a = b = c = d = np.float32(0)
        for i in range(width):
            value = tile[onto, i]
            a += tile[j, i] * value
            b += tile[k, i] * value
            c += tile[m, i] * value
            d += tile[n, i] * value
        out[j] += scale * a
        out[k] += scale * b * (k != j)
        out[m] += scale * c * (m != j)
        out[n] += scale * d * (n != j)


@inner_kernel
def _accumulate(tile: Array, start: int, stop: int, stride: int, weights: Array, to: int) -> None:
    """``tile[to] = Σ weights[j] * tile[j]``, over j = ``to`` and one or more rows as above."""
    f: Any = np.float32
    out, kept = tile[to], f(weights[to])
    gap = (stop - start + 4 * stride - 1) // (4 * stride) * stride
    for j in range(start, start + gap, stride):
        k, m, n = j + gap, j + 2 * gap, j + 3 * gap
        k, m, n = k if k < stop else j, m if m < stop else j, n if n < stop else j
        a, b = f(weights[j]), f(weights[k] * (k != j))
        c, d = f(weights[m] * (m != j)), f(weights[n] * (n != j))
        for i in range(len(out)):
            added = a * tile[j, i] + b * tile[k, i] + c * tile[m, i] + d * tile[n, i]
            out[i] = kept * out[i] + added
        kept = f(1)
