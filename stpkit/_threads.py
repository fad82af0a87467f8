"""Run independent pieces of work on threads.

The kernels release the GIL, so plain threads serve. Unlike numba's ``parallel=True`` they are
safe inside any executor, forked or threaded. The work is cut up the same way for any number
of threads, so a seed always gives the same result.
"""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numba

Item = TypeVar("Item")
Result = TypeVar("Result")


def thread_count() -> int:
    """Threads the caller may use: ``NUMBA_NUM_THREADS``, or ``numba.set_num_threads``."""
    return int(numba.get_num_threads())


def map_threads(
    function: Callable[[Item], Result], items: Iterable[Item], *, at_most: int | None = None
) -> list[Result]:
    """Return ``[function(item) for item in items]``, computed on up to ``at_most`` threads."""
    items = list(items)
    threads = thread_count()
    workers = min(threads, len(items), at_most or threads)
    if workers <= 1:
        return [function(item) for item in items]
    # Each worker gets its share of the threads, so that nested calls do not oversubscribe.
    share = threads // workers
    pool = ThreadPoolExecutor(workers, initializer=numba.set_num_threads, initargs=(share,))
    try:
        return list(pool.map(function, items))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
