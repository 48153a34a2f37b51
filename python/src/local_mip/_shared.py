"""What every callback can read: the model in classic form and the state of the search. Row 0 is the objective."""
from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import Literal

from ._mirror import Mirror, View

# Variables and rows are fetched in blocks, so that a walk over the model takes few exchanges.
_BLOCK = 128


@dataclass(frozen=True)
class ModelVar:
    """A variable, with the kind and bounds that bound strengthening left. Its cost is negated when maximising."""

    idx: int
    name: str
    kind: Literal["binary", "integer", "continuous", "fixed"]
    lower_bound: float
    upper_bound: float
    cost: float
    con_idx_set: tuple[int, ...]
    coeff_set: tuple[float, ...]

    @property
    def term_num(self) -> int:
        return len(self.con_idx_set)


@dataclass(frozen=True)
class ModelCon:
    """A row `a·x <= b`, or `= b` for an equality that is not split. Its `b` is in `SharedCtx.con_constant`."""

    idx: int
    name: str
    is_equality: bool
    var_idx_set: tuple[int, ...]
    coeff_set: tuple[float, ...]

    @property
    def term_num(self) -> int:
        return len(self.var_idx_set)


class ModelManager:
    def __init__(self, mirror: Mirror, var_num: int, con_num: int) -> None:
        self._mirror = mirror
        self._variables: dict[int, ModelVar] = {}
        self._rows: dict[int, ModelCon] = {}
        self._indices: dict[str, int] = {}
        self.var_num = var_num
        self.con_num = con_num

    def var(self, idx: int) -> ModelVar:
        if idx not in self._variables:
            block = _block_around(idx, self.var_num, "variable")
            header, arrays = self._mirror.ask({"ask": "variables", "from": block.start, "to": block.stop})
            for k, (name, kind) in enumerate(header["items"]):
                (lower, upper, cost), rows, coefficients = arrays[3 * k:3 * k + 3]
                self._variables[block[k]] = ModelVar(
                    block[k], name, kind, lower, upper, cost, tuple(map(int, rows)), tuple(coefficients)
                )
        return self._variables[idx]

    def con(self, idx: int) -> ModelCon:
        if idx not in self._rows:
            block = _block_around(idx, self.con_num, "row")
            header, arrays = self._mirror.ask({"ask": "rows", "from": block.start, "to": block.stop})
            for k, (name, is_equality) in enumerate(header["items"]):
                variables, coefficients = arrays[2 * k:2 * k + 2]
                self._rows[block[k]] = ModelCon(
                    block[k], name, is_equality, tuple(map(int, variables)), tuple(coefficients)
                )
        return self._rows[idx]

    def var_idx(self, name: str) -> int:
        """-1 when there is no such name."""
        if name not in self._indices:
            self._indices[name] = self._mirror.ask({"ask": "index", "name": str(name)}).header["index"]
        return self._indices[name]


def _block_around(index: int, count: int, noun: str) -> range:
    if not 0 <= operator.index(index) < count:
        raise IndexError(f"there is no {noun} {index}: the model has {count}")
    start = operator.index(index) // _BLOCK * _BLOCK
    return range(start, min(start + _BLOCK, count))


class SharedCtx:
    """The search as it stands, read-only. Steps count from 1; 0 stands for never."""

    def __init__(self, mirror: Mirror, var_num: int, con_num: int) -> None:
        self.model_manager = ModelManager(mirror, var_num, con_num)
        self._scalars = View(mirror, "scalars", float)
        self.var_current_value = View(mirror, "value", float)
        self.var_best_value = View(mirror, "bestValue", float)
        self.var_obj_cost = View(mirror, "cost", float)
        self.var_last_inc_step = View(mirror, "lastIncreaseStep", int)
        self.var_last_dec_step = View(mirror, "lastDecreaseStep", int)
        self.var_allow_inc_step = View(mirror, "allowIncreaseStep", int)
        self.var_allow_dec_step = View(mirror, "allowDecreaseStep", int)
        self.con_activity = View(mirror, "activity", float)
        self.con_constant = View(mirror, "rhs", float)
        self.con_is_equality = View(mirror, "isEquality", bool)
        self.con_weight = View(mirror, "weight", float)
        self.con_unsat_idxs = View(mirror, "violatedRows", int)
        self.con_pos_in_unsat_idxs = View(mirror, "violatedPosition", int)
        self.con_sat_idxs = View(mirror, "satisfiedRows", int)
        self.obj_var_idx_list = View(mirror, "objectiveVariables", int)
        self.binary_idx_list = View(mirror, "binaryVariables", int)
        self.non_fixed_var_idx_list = View(mirror, "nonFixedVariables", int)
        self._is_built = True

    def __setattr__(self, name: str, value: object) -> None:
        if hasattr(self, "_is_built"):
            raise AttributeError(f"cannot set {name}: the shared context is read-only")
        super().__setattr__(name, value)

    @property
    def cur_step(self) -> int:
        return int(self._scalars[0])

    @property
    def last_improve_step(self) -> int:
        """The step of the last new best or restart."""
        return int(self._scalars[1])

    @property
    def is_found_feasible(self) -> bool:
        return bool(self._scalars[2])

    @property
    def best_obj(self) -> float:
        """Row 0's activity at the best solution; infinite with none."""
        return self._scalars[3]

    @property
    def current_obj_breakthrough(self) -> bool:
        return bool(self._scalars[4])

    @property
    def obj_var_num(self) -> int:
        return len(self.obj_var_idx_list)

    def is_tabu(self, var_idx: int, delta: float) -> bool:
        allowed_from = self.var_allow_inc_step if delta > 0 else self.var_allow_dec_step
        return self.cur_step < allowed_from[var_idx]
