"""The context of each callback. `__slots__` makes a misspelt field an error instead of a write that does nothing."""
from __future__ import annotations

import operator
from array import array
from typing import Any, Callable, NamedTuple, Sequence

from ._mirror import Mirror, WritableView, Write
from ._random import Random
from ._shared import SharedCtx


class Callback(NamedTuple):
    function: Callable[..., object]
    #: The user data, if any was given: it follows the function's other arguments.
    extra: tuple[object, ...]


class CallbackCtx:
    __slots__ = ("_mirror", "_callback", "_shared", "_rng")

    def __init__(self, callback: Callback, mirror: Mirror, shared: SharedCtx, rng: Random) -> None:
        self._callback = callback
        self._mirror = mirror
        self._shared = shared
        self._rng = rng

    @property
    def shared(self) -> SharedCtx:
        return self._shared

    @property
    def rng(self) -> Random:
        return self._rng

    @property
    def user_data(self) -> Any:
        return self._callback.extra[0] if self._callback.extra else None

    def _call(self, inputs: Sequence[array[float]]) -> array[float]:
        """Runs the callback, and returns the numbers that its kind hands back."""
        self._callback.function(self, *self._callback.extra)
        return array("d")


class StartCtx(CallbackCtx):
    __slots__ = ()

    @property
    def var_current_value(self) -> WritableView:
        return WritableView(self._shared.var_current_value, Write.VALUE)

    @property
    def current_values(self) -> WritableView:
        """`var_current_value`, as the C++ original's bindings name it."""
        return self.var_current_value


class WeightCtx(CallbackCtx):
    __slots__ = ()

    @property
    def con_weight(self) -> WritableView:
        return WritableView(self._shared.con_weight, Write.WEIGHT)


class RestartCtx(StartCtx, WeightCtx):
    __slots__ = ()

    def reset_weights(self) -> None:
        """Puts every weight back to 1."""
        self._mirror.write(Write.RESET_WEIGHTS)
        self._mirror.expire()


class NeighborCtx(CallbackCtx):
    __slots__ = ("_moves",)
    _moves: list[tuple[int, float]]

    @property
    def op_size(self) -> int:
        return len(self._moves)

    @property
    def op_var_idxs(self) -> tuple[int, ...]:
        return tuple(variable for variable, _ in self._moves)

    @property
    def op_var_deltas(self) -> tuple[float, ...]:
        return tuple(delta for _, delta in self._moves)

    def append_op(self, var_idx: int, delta: float) -> None:
        """Offers one candidate. Candidates compete: at most one of them is made."""
        self._moves.append((operator.index(var_idx), delta))

    def clear_ops(self) -> None:
        self._moves = []

    def set_single_op(self, var_idx: int, delta: float) -> None:
        self.clear_ops()
        self.append_op(var_idx, delta)

    def _call(self, inputs: Sequence[array[float]]) -> array[float]:
        self.clear_ops()
        outputs = super()._call(inputs)
        for variable, delta in self._moves:
            self._mirror.write(Write.MOVE, variable, delta)
        return outputs


class _ScoringCtx(CallbackCtx):
    """The move left in `best_var_idx` (-1 for none) and `best_delta` after the last candidate is the one chosen."""

    __slots__ = ("best_var_idx", "best_delta", "best_age", "_candidates")
    best_var_idx: int
    best_delta: float
    best_age: float
    _candidates: tuple[tuple[int, float], ...]

    @property
    def candidates(self) -> tuple[tuple[int, float], ...]:
        """The `(var_idx, delta)` pairs being scored, one call each, in order."""
        return self._candidates

    def _score(self, inputs: Sequence[array[float]]) -> list[float]:
        variables, deltas, best = inputs
        self.best_var_idx, self.best_delta, self.best_age = int(best[0]), best[1], best[2]
        self._candidates = tuple(zip(map(int, variables), deltas))
        function, extra = self._callback
        for variable, delta in self._candidates:
            function(self, variable, delta, *extra)
        return [self.best_var_idx, self.best_delta, self.best_age]


class LiftScoringCtx(_ScoringCtx):
    __slots__ = ("best_lift_score",)
    best_lift_score: float

    def _call(self, inputs: Sequence[array[float]]) -> array[float]:
        self.best_lift_score = inputs[2][3]
        return array("d", [*self._score(inputs), self.best_lift_score])


class NeighborScoringCtx(_ScoringCtx):
    """A positive `best_neighbor_score` after a neighbour's last candidate ends the walk down the neighbour list."""

    __slots__ = ("best_neighbor_score", "best_neighbor_subscore", "_scored")
    best_neighbor_score: float
    best_neighbor_subscore: float
    _scored: set[int]

    def is_scored(self, var_idx: int) -> bool:
        """Whether `mark_scored` was called for the variable since the best was last forgotten."""
        return var_idx in self._scored

    def mark_scored(self, var_idx: int) -> None:
        self._mirror.write(Write.MARK, var_idx)
        self._scored.add(var_idx)

    def _call(self, inputs: Sequence[array[float]]) -> array[float]:
        self.best_neighbor_score, self.best_neighbor_subscore, marks_stand = inputs[2][3:]
        if not marks_stand:
            self._scored = set()
        return array("d", [*self._score(inputs), self.best_neighbor_score, self.best_neighbor_subscore])
