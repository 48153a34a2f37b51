"""The solver object, with the method names of the C++ original."""
from __future__ import annotations

import math
import numbers
import os
from array import array
from typing import Any, Callable, Iterable, Mapping, Optional, Tuple, TypeVar, Union

from ._contexts import (
    Callback,
    CallbackCtx,
    LiftScoringCtx,
    NeighborCtx,
    NeighborScoringCtx,
    RestartCtx,
    StartCtx,
    WeightCtx,
)
from ._errors import OptionError
from ._generated import ParameterSetters
from ._handles import Variable
from ._model import Preparable, PreparedModel
from ._node import Header, Message
from ._point import Readable
from ._result import Incumbent, Result, Solution
from ._run import Run

WarmStart = Union[
    Result, Incumbent, Solution, Iterable[Optional[float]], Mapping[str, float], Mapping[Variable, float]
]
_First = TypeVar("_First")
_Handler = Union[Callable[[_First], object], Callable[[_First, Any], object]]
_Scorer = Union[Callable[[_First, int, float], object], Callable[[_First, int, float, Any], object]]
_NO_DATA = object()
_Neighbor = Tuple[Union[Header, str], Optional[Callback]]
_DEFAULT_NEIGHBORS: _Neighbor = ("defaults", None)


class LocalMIP(ParameterSetters):
    """Set a model and parameters, call `run`, then read the solution. Values are checked by `run`.

    A callback that is registered with `user_data` receives it as its last argument.
    """

    def __init__(self, model: Preparable | PreparedModel | None = None) -> None:
        super().__init__()
        if not isinstance(model, (Preparable, PreparedModel, type(None))):
            raise TypeError("LocalMIP takes a Model, a ModelBuilder or a PreparedModel; give a file to set_model_file")
        self._model = model
        self._warm_start: tuple[Header, array[float]] | None = None
        self._callbacks: dict[str, tuple[type[CallbackCtx], Callback]] = {}
        self._on_incumbent: Callback | None = None
        self._neighbors: list[_Neighbor] = []
        self._first_neighbor: _Neighbor | None = None
        self._run: Run | None = None

    def set_warm_start(self, values: WarmStart | None) -> None:
        """One value a variable, with None or NaN for those left to the solver; or values by name or by variable.

        Or an earlier result, whose values are matched by name and moved into the variables' present domains.
        """
        if values is None:
            self._warm_start = None
            return
        if isinstance(values, Readable):
            self._warm_start = ({"names": values.variable_names, "isEarlier": True}, array("d", values.values))
            return
        names = None
        if isinstance(values, Mapping):
            names = [key.name if isinstance(key, Variable) else _plain(key) for key in values]
        given: Iterable[float | None] = values.values() if isinstance(values, Mapping) else values
        try:
            self._warm_start = ({"names": names}, array("d", (math.nan if value is None else value for value in given)))
        except TypeError as error:
            raise OptionError(f"the warm start: {error}") from None

    def set_start_cbk(self, callback: _Handler[StartCtx], user_data: object = _NO_DATA) -> None:
        self._callbacks["start"] = (StartCtx, _bind(callback, user_data))

    def set_restart_cbk(self, callback: _Handler[RestartCtx], user_data: object = _NO_DATA) -> None:
        self._callbacks["restart"] = (RestartCtx, _bind(callback, user_data))

    def set_weight_cbk(self, callback: _Handler[WeightCtx], user_data: object = _NO_DATA) -> None:
        self._callbacks["weight"] = (WeightCtx, _bind(callback, user_data))

    def set_neighbor_scoring_cbk(self, callback: _Scorer[NeighborScoringCtx], user_data: object = _NO_DATA) -> None:
        self._callbacks["neighborScoring"] = (NeighborScoringCtx, _bind(callback, user_data))

    def set_lift_scoring_cbk(self, callback: _Scorer[LiftScoringCtx], user_data: object = _NO_DATA) -> None:
        self._callbacks["liftScoring"] = (LiftScoringCtx, _bind(callback, user_data))

    def set_incumbent_cbk(self, callback: _Handler[Incumbent], user_data: object = _NO_DATA) -> None:
        """Called with each new best solution. Unlike the others, it works with every engine."""
        self._on_incumbent = _bind(callback, user_data)

    def set_neighbor_cbk(self, callback: _Handler[NeighborCtx], user_data: object = _NO_DATA) -> None:
        """One custom neighbour, tried before those of the list."""
        self._first_neighbor = ({"name": "neighbor"}, _bind(callback, user_data))

    def clear_neighbor_list(self) -> None:
        """The list starts empty, and an empty list stands for the default one."""
        self._neighbors = []

    def reset_default_neighbor_list(self) -> None:
        self._neighbors = [_DEFAULT_NEIGHBORS]

    def add_neighbor(self, name: str, bms_con: int | None = None, bms_op: int | None = None) -> None:
        """Appends a built-in neighbour. A size that is left out comes from the `bms` parameters."""
        sizes = {key: _plain(size) for key, size in (("rows", bms_con), ("moves", bms_op)) if size is not None}
        self._neighbors.append(({"name": name, **sizes}, None))

    def add_custom_neighbor(self, name: str, callback: _Handler[NeighborCtx], user_data: object = _NO_DATA) -> None:
        self._neighbors.append(({"name": name}, _bind(callback, user_data)))

    def run(self) -> Result:
        """Solves, and returns early with the best so far on Ctrl-C or `terminate`. It can be called again."""
        self._run = None
        callbacks = list(self._callbacks.values())
        neighbors: list[Header | str] = []
        listed = self._neighbors
        if self._first_neighbor is not None:
            listed = [self._first_neighbor, *(listed or [_DEFAULT_NEIGHBORS])]
        for neighbor, callback in listed:
            if callback is not None and not isinstance(neighbor, str):
                neighbor = {**neighbor, "id": len(callbacks)}
                callbacks.append((NeighborCtx, callback))
            neighbors.append(neighbor)
        header: Header = {
            "settings": [(key, _plain(value)) for key, value in self._settings],
            "callbacks": {name: position for position, name in enumerate(self._callbacks)},
            "neighbors": neighbors,
            "everyIncumbent": self._on_incumbent is not None,
        }
        arrays = [array("d")]
        if self._warm_start is not None:
            header["warmStart"], arrays[0] = self._warm_start
        lineage = None
        if self._model is not None:
            prepared = self._model.prepare() if isinstance(self._model, Preparable) else self._model
            header["model"] = prepared._message.header
            arrays += prepared._message.arrays
            lineage = prepared._lineage
        self._run = Run(callbacks, self._on_incumbent, lineage)
        return self._run.solve(Message(header, arrays))

    def terminate(self) -> None:
        """Asks the running solve to stop. Safe from a callback, a signal handler or another thread."""
        if self._run is not None:
            self._run.should_stop = True

    def is_feasible(self) -> bool:
        """Whether the last run found a solution, even if it ended in an exception."""
        return self._best() is not None

    def get_obj_value(self) -> float:
        """NaN when there is no solution."""
        best = self._best()
        return math.nan if best is None or best.objective is None else best.objective

    def get_solution(self) -> list[float]:
        """The best solution's values, in the model's order; empty when there is none."""
        best = self._best()
        return [] if best is None else best.values[:]

    def _best(self) -> Result | Incumbent | None:
        if self._run is None:
            return None
        best = self._run.result or self._run.incumbent
        return None if best is None or best.objective is None else best


def _bind(function: Callable[..., object], user_data: object) -> Callback:
    if not callable(function):
        raise OptionError(f"a callback must be callable, not {function!r}")
    return Callback(function, () if user_data is _NO_DATA else (user_data,))


def _plain(value: object) -> object:
    """A value that JSON can carry. What is no valid parameter arrives as text, for the solver to refuse."""
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    return repr(value)
