"""Multiply by the Hebbian matrix J = ξᵀξ/N without forming it.

Patterns are stored as bits. Eight inputs have only 256 possible signed sums, so we tabulate
those once, and every pattern then needs one look-up for each byte in place of eight products.
"""

from itertools import pairwise
from typing import Any, Self, cast

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from .._support.checks import Array
from .._support.jit import aligned, kernel
from .._support.threads import map_threads, thread_count

LANES = 16  # replicas that go through the look-ups together: one cache line of float32
WORD = 32  # bits
_ZERO = 4 * 256  # a table has 256 rows for each byte of a word, and then a row of zeros
_WORDS_PER_THREAD = 250_000  # less work than this is not worth starting a thread for
_OUTPUTS_AT_A_TIME = 20_000  # their sums stay in the cache


def _words_for(bits: int) -> int:
    return -(-bits // WORD)


class Hebbian:
    """P patterns of N bits. Bit b of ``words[w, mu]`` is set where ξ[mu, 32 w + b] is +1."""

    order = 2  # 3 for a dense memory
    unmixing: Array | None = None  # the P × P matrix of the projection rule

    def __init__(self, words: Array, n: int) -> None:
        self.n = n
        self._by_pattern = words
        self._by_neuron = _transposed(words, n)

    @classmethod
    def from_patterns(cls, patterns: Array) -> Self:
        return cls(_packed(patterns > 0), patterns.shape[1])

    @classmethod
    def random(cls, count: int, n: int, rng: np.random.Generator) -> Self:
        return cls(rng.integers(0, 2**WORD, (_words_for(n), count), dtype=np.uint32), n)

    def patterns(self, count: int | None = None) -> Array:
        """The first ``count`` patterns, or all, as int8 rows of ±1."""
        packed = np.ascontiguousarray(self._by_pattern[:, :count].T, dtype="<u4").view(np.uint8)
        return 2 * np.unpackbits(packed, axis=1, count=self.n, bitorder="little").view(np.int8) - 1

    def overlaps(self, phi: Array) -> Array:
        """ξφ/N: (replicas, N) outputs give (replicas, P) overlaps."""
        return _signed_sums(self._by_pattern, phi) / self.n

    def field(self, overlaps: Array) -> Array:
        """(replicas, P) overlaps give the (replicas, N) fixed input: ξᵀm under the Hebb rule."""
        if self.unmixing is not None:
            overlaps = np.einsum("rp,pq->rq", overlaps, self.unmixing)
        return _signed_sums(self._by_neuron, overlaps if self.order == 2 else overlaps**2)


def _transposed(words: Array, n: int) -> Array:
    """Turn words of 32 neurons, for each pattern, into words of 32 patterns for each neuron."""
    transposed = np.empty((_words_for(words.shape[1]), n), np.uint32)
    bits = 1 << np.arange(WORD, dtype=np.uint32)[:, None]
    for start, row in zip(range(0, n, WORD), words, strict=True):
        transposed[:, start : start + WORD] = _packed(row & bits[: n - start] != 0)
    return transposed


def _packed(signs: Array) -> Array:
    """Pack each row of booleans into a column of words."""
    rows, length = signs.shape
    packed = np.zeros((rows, 4 * _words_for(length)), np.uint8)
    packed[:, : -(-length // 8)] = np.packbits(signs, axis=1, bitorder="little")
    return np.ascontiguousarray(packed.view("<u4").T, dtype=np.uint32)


def _signed_sums(words: Array, values: Array) -> Array:
    """For each row of ``values`` and each column of bits, add the values with those signs."""
    replicas, length = values.shape
    outputs = words.shape[1]
    lanes = 1 if replicas == 1 else LANES
    inputs = np.zeros((WORD * len(words), lanes), values.dtype)  # padding adds nothing
    inputs[:length, :replicas] = values.T
    sums = aligned((outputs, lanes), values.dtype)
    sums[:] = 0

    def add_up(span: tuple[int, int]) -> None:
        table = aligned((_ZERO + 1, lanes), values.dtype)
        table[_ZERO] = 0
        # numba compiles for the length of a tuple, which makes the lane count a constant.
        _look_up(words, inputs, table, sums, *span, (None,) * lanes)

    threads = max(1, min(thread_count(), words.size // _WORDS_PER_THREAD))
    pieces = max(threads, -(-outputs // _OUTPUTS_AT_A_TIME))
    spans = pairwise(outputs * piece // pieces for piece in range(pieces + 1))
    map_threads(add_up, spans, at_most=threads)
    return sums.T[:replicas]


@cast(Any, intrinsic)(prefer_literal=True)  # numba supplies the first argument
def _add_rows(
    typing: Any, out: Any, to: Any, base: Any, at: Any, times: Any, source: Any, rows: Any,
    lanes: Any,
) -> Any:  # fmt: skip
    """``out[to] = base[at] + times * sum(source[row] for row in rows)``, each row one SIMD vector.

    numba does not vectorise so short a loop by itself, and runs it five times slower.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(context.get_data_type(out.dtype), lanes.count)

        def address(position: int, row: Any) -> Any:
            array = context.make_array(signature.args[position])
            data = array(context, builder, arguments[position]).data
            return builder.gep(builder.bitcast(data, vector.as_pointer()), [row])

        total = builder.load(address(2, arguments[3]), align=4)
        for row in cgutils.unpack_tuple(builder, arguments[6]):
            term = builder.load(address(5, row), align=4)
            total = builder.fadd(total, builder.fmul(term, vector(float(times.literal_value))))
        builder.store(total, address(0, arguments[1]), align=4)

    indices = types.UniTuple(types.intp, rows.count)
    return types.void(out, types.intp, base, types.intp, times, source, indices, lanes), generate


@kernel
def _look_up(
    words: Array, inputs: Array, table: Array, sums: Array, start: int, stop: int,
    lanes: tuple[None, ...],
) -> None:  # fmt: skip
    for w in range(len(words)):
        for byte in range(4):
            # Start with all eight signs negative. Turning one more positive doubles the entries.
            first, given = 256 * byte, WORD * w + 8 * byte
            for bit in range(8):
                so_far = first if bit else _ZERO
                _add_rows(table, first, table, so_far, -1, inputs, (given + bit,), lanes)
            for bit in range(8):
                for old in range(first, first + (1 << bit)):
                    _add_rows(table, old + (1 << bit), table, old, 2, inputs, (given + bit,), lanes)
        for i in range(start, stop):
            word = np.intp(words[w, np.uintp(i)])
            rows = (
                word & 255,
                256 + (word >> 8 & 255),
                512 + (word >> 16 & 255),
                768 + (word >> 24),
            )
            _add_rows(sums, i, sums, i, 1, table, rows, lanes)
