"""Collects a model in flat arrays. The solver checks their values when it runs."""
from __future__ import annotations

import abc
import math
import operator
from array import array
from enum import Enum
from typing import Iterable, Mapping, SupportsIndex, TypeVar, Union

from ._errors import ModelError
from ._node import Header, Message
from ._store import Extent

IndexOrName = Union[SupportsIndex, str]
_Choice = TypeVar("_Choice", bound=Enum)


class Sense(Enum):
    minimize = "minimize"
    maximize = "maximize"


class VarType(Enum):
    real = "real"
    general_integer = "general_integer"
    binary = "binary"


class PreparedModel:
    """A model that no longer changes, from `prepare`. Any number of solvers can use it."""

    def __init__(self, message: Message, lineage: Mapping[str, Extent] | None = None) -> None:
        self._message = message
        self._lineage = lineage


class Preparable(abc.ABC):
    __slots__ = ()

    @abc.abstractmethod
    def prepare(self) -> PreparedModel: ...


class ModelBuilder(Preparable):
    """Variables and rows are numbered from 0 in the order added. A missing bound is `math.inf` or `-math.inf`."""

    def __init__(self) -> None:
        self._sense = Sense.minimize
        self._offset = 0.0
        self._variables: dict[str, int] = {}
        self._types: list[VarType] = []
        self._lower, self._upper, self._cost = array("d"), array("d"), array("d")
        self._row_names: list[str | None] = []
        self._row_lower, self._row_upper = array("d"), array("d")
        self._term_row, self._term_variable, self._term_value = array("d"), array("d"), array("d")
        self._sets: list[Header] = []

    @property
    def num_vars(self) -> int:
        return len(self._types)

    @property
    def num_cons(self) -> int:
        return len(self._row_names)

    def set_sense(self, sense: Sense | str) -> None:
        self._sense = _choice(Sense, sense)

    def set_obj_offset(self, offset: float) -> None:
        (self._offset,) = _numbers("the objective's offset", [offset])

    def add_var(
        self, name: str, lb: float = 0.0, ub: float = math.inf, cost: float = 0.0, type: VarType | str = VarType.real
    ) -> int:
        """Returns the variable's index. A binary is an integer whose bounds are narrowed to 0 and 1."""
        if not isinstance(name, str):
            raise ModelError(f"a variable's name must be a string, not {name!r}")
        if name in self._variables:
            raise ModelError(f'there is already a variable named "{name}"')
        lb, ub, cost = _numbers(f'variable "{name}"', [lb, ub, cost])
        self._types.append(_choice(VarType, type))
        self._lower.append(lb)
        self._upper.append(ub)
        self._cost.append(cost)
        self._variables[name] = self.num_vars - 1
        return self.num_vars - 1

    def set_cost(self, col: IndexOrName, cost: float) -> None:
        (self._cost[self._index_of(col)],) = _numbers(f"the cost of variable {col!r}", [cost])

    def set_integrality(self, col: IndexOrName, type: VarType | str) -> None:
        self._types[self._index_of(col)] = _choice(VarType, type)

    def add_con(
        self, lb: float, ub: float, cols: Iterable[IndexOrName], coefs: Iterable[float], name: str | None = None
    ) -> int:
        """Adds the row `lb <= sum(coef * col) <= ub` and returns its index. Repeated variables add up."""
        row = self.num_cons
        place = f"row {row}" if name is None else f'row "{name}"'
        lb, ub = _numbers(place, [lb, ub])
        variables = array("d", map(self._index_of, cols))
        values = _coefficients(place, coefs)
        if len(variables) != len(values):
            raise ModelError(f"{place} has {len(variables)} variables and {len(values)} coefficients")
        self._row_names.append(name)
        self._row_lower.append(lb)
        self._row_upper.append(ub)
        self._add_terms(row, variables, values)
        return row

    def add_var_to_con(self, row: int, col: IndexOrName, coef: float) -> None:
        if not 0 <= operator.index(row) < self.num_cons:
            raise ModelError(f"there is no row {row}: the model has {self.num_cons}")
        self._add_terms(row, array("d", [self._index_of(col)]), _coefficients(f"row {row}", [coef]))

    def prepare(self) -> PreparedModel:
        """A copy of the model as it stands."""
        lower, upper = self._lower[:], self._upper[:]
        for index, kind in enumerate(self._types):
            if kind is VarType.binary:
                lower[index], upper[index] = max(lower[index], 0.0), min(upper[index], 1.0)
        is_integer = array("d", (kind is not VarType.real for kind in self._types))
        header: Header = {"sense": self._sense.value, "variableNames": list(self._variables)}
        header.update(rowNames=self._row_names[:], sets=self._sets[:])
        # In the order that src/bridge/model.ts reads them.
        arrays = [array("d", [self._offset]), lower, upper, self._cost[:], is_integer]
        arrays += [self._row_lower[:], self._row_upper[:]]
        arrays += [self._term_row[:], self._term_variable[:], self._term_value[:]]
        return PreparedModel(Message(header, arrays))

    def _add_set(self, kind: int, name: str, cols: list[int], weights: list[float]) -> None:
        """A special ordered set, for PuLP."""
        place = f'ordered set "{name}"'
        self._sets.append({"type": kind, "name": name, "variables": cols, "weights": [*_coefficients(place, weights)]})

    def _add_terms(self, row: int, variables: array[float], values: array[float]) -> None:
        self._term_row.extend(array("d", [row]) * len(values))
        self._term_variable.extend(variables)
        self._term_value.extend(values)

    def _index_of(self, col: IndexOrName) -> int:
        if isinstance(col, str):
            if col not in self._variables:
                raise ModelError(f'there is no variable named "{col}"')
            return self._variables[col]
        index = operator.index(col)
        if not 0 <= index < len(self._types):
            raise ModelError(f"there is no variable {index}: the model has {self.num_vars}")
        return index


def _numbers(place: str, values: Iterable[float]) -> array[float]:
    try:
        return array("d", values if isinstance(values, list) else list(values))
    except (TypeError, OverflowError) as error:
        raise ModelError(f"{place}: {error}") from None


def _coefficients(place: str, values: Iterable[float]) -> array[float]:
    """Checked here, because the solver could name only their position in the matrix."""
    coefficients = _numbers(place, values)
    if not all(map(math.isfinite, coefficients)):
        raise ModelError(f"{place} has a coefficient that is not finite")
    return coefficients


def _choice(kind: type[_Choice], value: _Choice | str) -> _Choice:
    try:
        return kind(value)
    except ValueError:
        raise ModelError(f"{value!r} is not a {kind.__name__}: use {', '.join(kind.__members__)}") from None
