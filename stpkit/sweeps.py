"""Call a solver at every point of a grid of parameters, here or on any executor."""

import dataclasses
import functools
import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from . import _checks as check
from ._checks import Array
from ._progress import Progress, silenced
from ._threads import limited_threads
from .model import Cue, Model

Index = tuple[int, ...]
Quantity = str | Callable[[Any], Any]
Outcome = tuple[Any, str | None]  # a result, or why there is none


@dataclass(frozen=True)
class Sweep:
    """The results of :func:`sweep`, with one axis for each parameter of the grid.

    Attributes
    ----------
    grid
        The values along each axis, by name.
    results
        What the function returned at each point, or None where it failed: an array of objects.
    errors
        The message of each failure, by the index of its point.
    """

    grid: dict[str, Array]
    results: Array
    errors: dict[Index, str]

    def array(self, quantity: Quantity | None = None) -> Array:
        """Return one quantity over the grid, ready to plot. Failed points hold NaN (or "").

        ``quantity`` names an attribute of the results, as in ``array("m")``, or is a function of
        one, as in ``array(lambda result: result.m[-1])``. Omit it if the results are numbers.
        """
        pick = attrgetter(quantity) if isinstance(quantity, str) else quantity or np.asarray
        found = {
            index: np.asarray(pick(result))
            for index, result in np.ndenumerate(self.results)
            if index not in self.errors
        }
        if len({value.shape for value in found.values()}) > 1:
            raise ValueError(
                "quantity has different shapes at different points; pass a function that "
                "gives one shape, such as `lambda result: result.m[-1]`."
            )
        values = np.array(list(found.values()))
        shape = self.results.shape + values.shape[1:]
        if not self.errors:
            return values.reshape(shape)
        is_text = values.dtype.kind == "U"
        filled = np.full(
            shape, "" if is_text else np.nan, np.result_type(values, "U" if is_text else float)
        )
        for index, value in found.items():
            filled[index] = value
        return filled

    def table(self, **quantities: Quantity) -> dict[str, Array]:
        """Return columns with a row for each point, as ``pandas.DataFrame`` takes them.

        They are the parameters, the ``quantities`` (see :meth:`array`) and ``error``. Without
        ``quantities``, they are a result's single numbers and the last of each time series.
        """
        indices = np.indices(self.results.shape).reshape(self.results.ndim, -1)
        columns = {name: self.grid[name][at] for name, at in zip(self.grid, indices, strict=True)}
        for name, quantity in (quantities or self._summary()).items():
            if quantities and (name in columns or name == "error"):
                raise ValueError(f"The table already has a column {name!r}; choose another name.")
            values = self.array(quantity)
            if values.shape != self.results.shape:
                raise ValueError(
                    f"{name} is not one value for each point; pass a function that picks one, "
                    "such as `lambda result: result.m[-1]`."
                )
            columns.setdefault(name, values.ravel())
        errors = [self.errors.get(index, "") for index in np.ndindex(self.results.shape)]
        return {**columns, "error": np.array(errors)}

    def _summary(self) -> dict[str, Quantity]:
        first = next(r for index, r in np.ndenumerate(self.results) if index not in self.errors)
        if not dataclasses.is_dataclass(first):
            return {"value": np.asarray}
        return {
            name: functools.partial(_last_value, name)
            for name, value in vars(first).items()
            if np.isscalar(value) or (hasattr(first, "t") and name in _TIME_SERIES)
        }


_TIME_SERIES = ("t", "m", "m_err", "energy")


def _last_value(name: str, result: Any) -> Any:
    return np.ravel(getattr(result, name))[-1]


def sweep(
    function: Callable[..., Any],
    grid: Mapping[str, Iterable[Any]],
    *,
    executor: Executor | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **fixed: Any,
) -> Sweep:
    """Call ``function`` for every combination of the values in ``grid``.

    A point that fails is recorded in ``errors``, with a warning, and the others go on.

    Parameters
    ----------
    function
        A solver such as :func:`solve_dmft`, or any function of yours that takes keywords.
    grid
        The values of each parameter, as in ``{"k": [0, 1], "p": [1, 2, 4]}``. A name is an
        argument of ``function``, or a field of the ``model`` or ``cue`` that it takes.
    executor
        Any :class:`concurrent.futures.Executor`; for Dask, ``client.get_executor()``.
        By default the points run here, in turn. The numbers are the same either way.
    threads
        Threads for each point. The default is one on an executor, and all of them without.
    progress
        Show a bar. By default, long work shows one in a terminal or notebook.
    **fixed
        What all points share, named as in ``grid``. They share the ``seed`` too, and so their
        random numbers, unless it is in the grid.

    Raises
    ------
    RuntimeError
        If every point fails.
    """
    axes = _checked_axes(grid)
    _check_names(function, axes, fixed)
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor; for Dask, pass client.get_executor()."
        )
    if threads is not None:
        threads = check.integer("threads", threads, at_least=1)
    elif executor is not None:
        threads = 1

    results = np.full([len(values) for values in axes.values()], None, object)
    calls = {}
    for index in np.ndindex(results.shape):
        point = {name: axes[name][at] for name, at in zip(axes, index, strict=True)}
        calls[index] = functools.partial(_run_point, function, fixed | point, threads)
    errors = {}
    with Progress(results.size, "sweep", progress) as bar:
        for index, (result, error) in _outcomes(calls, executor):
            results[index] = result
            if error is not None:
                errors[index] = error
            bar.advance()

    errors = dict(sorted(errors.items()))
    if errors:
        index, error = next(iter(errors.items()))
        where = ", ".join(
            f"{name} = {axes[name][at]}" for name, at in zip(axes, index, strict=True)
        )
        message = f"{len(errors)} of {results.size} points failed, the first at {where}: {error}"
        if len(errors) == results.size:
            raise RuntimeError(message)
        warnings.warn(f"{message} See Sweep.errors.", RuntimeWarning, stacklevel=2)
    return Sweep({name: _as_column(values) for name, values in axes.items()}, results, errors)


def _checked_axes(grid: Mapping[str, Iterable[Any]]) -> dict[str, list[Any]]:
    if not isinstance(grid, Mapping) or not grid:
        raise TypeError('grid must map names to lists of values, as in {"k": [0, 1]}.')
    axes = {}
    for name, values in grid.items():
        axes[name] = list(values) if np.iterable(values) and not isinstance(values, str) else []
        if not axes[name]:
            raise ValueError(f"grid[{name!r}] must list one or more values; got {values!r}.")
    return axes


def _as_column(values: list[Any]) -> Array:
    if all(map(np.isscalar, values)) and len({isinstance(value, str) for value in values}) == 1:
        return np.array(values)
    return np.fromiter(values, object)


def _owners(function: Callable[..., Any]) -> dict[str, tuple[str, type]]:
    """For each field that ``function`` takes only inside a model or cue, that argument."""
    parameters = inspect.signature(function).parameters
    return {
        field.name: (argument, kind)
        for argument, kind in (("model", Model), ("cue", Cue))
        for field in dataclasses.fields(kind)
        if argument in parameters and field.name not in parameters
    }


def _check_names(function: Callable[..., Any], axes: dict[str, Any], fixed: dict[str, Any]) -> None:
    if not callable(function):
        raise TypeError("function must be a solver, such as stpkit.solve_dmft, not its result.")
    if twice := sorted(axes.keys() & fixed.keys()):
        raise ValueError(f"{twice[0]} is both in grid and fixed; give it once.")
    owners, signature = _owners(function), inspect.signature(function)
    arguments = {owners[name][0] if name in owners else name: None for name in (*axes, *fixed)}
    try:
        signature.bind_partial(**arguments)
    except TypeError as error:
        known = ", ".join([*signature.parameters, *owners])
        raise TypeError(f"The function {error}. It can be swept over: {known}.") from None


def _run_point(function: Callable[..., Any], point: dict[str, Any], threads: int | None) -> Outcome:
    try:
        owners = _owners(function)
        arguments = {name: value for name, value in point.items() if name not in owners}
        for name in point.keys() & owners.keys():
            argument, kind = owners[name]
            default = inspect.signature(function).parameters[argument].default
            base = arguments.get(argument, default if isinstance(default, kind) else kind())
            arguments[argument] = dataclasses.replace(base, **{name: point[name]})
        with limited_threads(threads), silenced():
            return function(**arguments), None
    except Exception as error:
        return _failure(error)


def _failure(error: BaseException) -> Outcome:
    return None, f"{type(error).__name__}: {error}"


def _outcomes(
    calls: Mapping[Index, Callable[[], Outcome]], executor: Executor | None
) -> Iterator[tuple[Index, Outcome]]:
    if executor is None:
        for index, call in calls.items():
            yield index, call()
        return
    futures: dict[Future[Outcome], Index] = {}
    try:
        for index, call in calls.items():
            try:
                futures[executor.submit(call)] = index
            except BrokenExecutor as error:
                yield index, _failure(error)
        for future in as_completed(futures):
            try:
                outcome = future.result()
            except Exception as error:  # a worker died, or the call could not be sent to it
                outcome = _failure(error)
            yield futures[future], outcome
    finally:
        for future in futures:
            future.cancel()
