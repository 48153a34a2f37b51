"""The variables, rows and rules of a model. Assigning to one edits the model, or raises and leaves it as it was."""
from __future__ import annotations

import math
from typing import Generic, Hashable, Sequence, TypeVar

from ._checks import checked_column, replace_column, softness
from ._errors import ModelError
from ._expression import Expression, from_terms, terms_in
from ._store import Column, Kind, RowData, Store, Terms, to_bounds, to_finite
from ._text import row_text, rule_text

Node = TypeVar("Node", bound=Hashable)
_ONE = [1.0]


class Variable(Expression):
    __slots__ = ()
    _store: Store

    def __init__(self, store: Store, index: int) -> None:
        super().__init__(store, [index], _ONE)

    @property
    def index(self) -> int:
        """Its position in the model, and in a result's `values`."""
        return self._keys[0]

    @property
    def name(self) -> str:
        return self._column.name

    @property
    def lower(self) -> float:
        return self._column.lower

    @lower.setter
    def lower(self, value: float) -> None:
        self.set_bounds(value, self.upper)

    @property
    def upper(self) -> float:
        return self._column.upper

    @upper.setter
    def upper(self, value: float) -> None:
        self.set_bounds(self.lower, value)

    @property
    def type(self) -> Kind:
        return self._column.type

    @type.setter
    def type(self, value: Kind) -> None:
        column = self._column._replace(type=value)
        if value == "binary":
            column = column._replace(lower=max(column.lower, 0.0), upper=min(column.upper, 1.0))
        self._edit(column)

    @property
    def semi(self) -> bool:
        """Whether it may be 0 as well as within its bounds."""
        return self._column.semi

    @semi.setter
    def semi(self, value: bool) -> None:
        self._edit(self._column._replace(semi=value, unfixed=None))

    @property
    def cost(self) -> float:
        """Its coefficient in the objective of `minimize` or `maximize`."""
        return self._store.objective.coefficients.get(self.index, 0.0)

    @cost.setter
    def cost(self, value: float) -> None:
        _set_coefficient(self._store.objective.coefficients, self.index, value, f'variable "{self.name}": the cost')

    def set_bounds(self, lower: float | None, upper: float | None) -> None:
        """Both at once, for a move past the other bound. None is no bound."""
        low, high = to_bounds(lower, upper, f'variable "{self.name}"')
        self._edit(self._column._replace(lower=low, upper=high, unfixed=None))

    def fix(self, value: float) -> None:
        """Holds it at this value until `unfix`."""
        column = self._column
        number = to_finite(value, f'variable "{self.name}": the value to fix it at')
        before = column.unfixed or (column.lower, column.upper, column.semi)
        self._edit(column._replace(lower=number, upper=number, semi=False, unfixed=before))

    def unfix(self) -> None:
        if self._column.unfixed is None:
            raise ModelError(f'variable "{self.name}" is not held by fix')
        lower, upper, semi = self._column.unfixed
        self._edit(self._column._replace(lower=lower, upper=upper, semi=semi, unfixed=None))

    @property
    def _column(self) -> Column:
        return self._store.columns[self.index]

    def _edit(self, column: Column) -> None:
        lower, upper = to_bounds(column.lower, column.upper, f'variable "{self.name}"')
        column = column._replace(lower=lower, upper=upper)
        replace_column(self._store, self.index, checked_column(column))


class _Handle:
    __slots__ = ("_store", "_index")

    def __init__(self, store: Store, index: int) -> None:
        self._store, self._index = store, index

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and (self._store, self._index) == (other._store, other._index)

    def __hash__(self) -> int:
        return hash(self._index)


class Row(_Handle):
    """`lower <= expression <= upper`. `row[x]` is the coefficient of x, and can be assigned."""

    __slots__ = ()

    @property
    def index(self) -> int:
        """Its position in the model, which removing another row does not change."""
        return self._index

    @property
    def name(self) -> str:
        return self._store.rows[self._index].name

    @property
    def expression(self) -> Expression:
        return from_terms(self._store, Terms(self._data.coefficients))

    @property
    def lower(self) -> float:
        return self._data.lower

    @lower.setter
    def lower(self, value: float) -> None:
        self.set_bounds(value, self.upper)

    @property
    def upper(self) -> float:
        return self._data.upper

    @upper.setter
    def upper(self, value: float) -> None:
        self.set_bounds(self.lower, value)

    @property
    def rhs(self) -> float:
        """The one side of a row that says <=, >= or ==."""
        lower, upper = self.lower, self.upper
        if lower != upper and math.isinf(lower) == math.isinf(upper):
            raise ModelError(f"{self._place} has no single right-hand side: use lower and upper")
        return upper if math.isinf(lower) else lower

    @rhs.setter
    def rhs(self, value: float) -> None:
        side, old = to_finite(value, f"{self._place}: the right-hand side"), self.rhs
        self.set_bounds(side if self.lower == old else None, side if self.upper == old else None)

    @property
    def penalty(self) -> float | None:
        """What a unit of violation costs. None for a hard row, and assigning None makes it hard."""
        return self._data.soft[0] if self._data.soft else None

    @penalty.setter
    def penalty(self, value: float | None) -> None:
        self._soften(value, None if value is None else self.priority)

    @property
    def priority(self) -> float | None:
        return self._data.soft[1] if self._data.soft else None

    @priority.setter
    def priority(self, value: float | None) -> None:
        self._soften(self.penalty, value)

    def set_bounds(self, lower: float | None, upper: float | None) -> None:
        """Both at once. None is no bound."""
        data = self._data
        low, high = to_bounds(lower, upper, self._place)
        self._store.rows[self._index] = data._replace(lower=low, upper=high)

    def remove(self) -> None:
        del self._store.row_indices[self._data.name]
        self._store.removed_rows.add(self._index)

    def __getitem__(self, variable: Variable) -> float:
        return self._data.coefficients.get(index_in(self._store, variable, self._place), 0.0)

    def __setitem__(self, variable: Variable, value: float) -> None:
        index = index_in(self._store, variable, self._place)
        _set_coefficient(self._data.coefficients, index, value, f'{self._place}: the factor of "{variable.name}"')

    def __repr__(self) -> str:
        return f"{self.name}: removed" if self._index in self._store.removed_rows else row_text(self._store, self._data)

    @property
    def _place(self) -> str:
        return f'constraint "{self.name}"'

    @property
    def _data(self) -> RowData:
        if self._index in self._store.removed_rows:
            raise ModelError(f"{self._place} was removed")
        return self._store.rows[self._index]

    def _soften(self, penalty: float | None, priority: float | None) -> None:
        data = self._data
        soft = softness(penalty, priority, self._place)
        if soft and data.indicator:
            raise ModelError(f"{self._place}: an indicator cannot be soft")
        self._store.rows[self._index] = data._replace(soft=soft)


class Rule(_Handle):
    """An ordered set, a further objective, or what a helper such as `all_different` requires."""

    __slots__ = ()

    @property
    def name(self) -> str:
        return self._store.statements[self._index].name

    def remove(self) -> None:
        if self._index in self._store.removed_rules:
            raise ModelError(f'rule "{self.name}" was removed')
        del self._store.rule_indices[self.name]
        self._store.removed_rules.add(self._index)

    def __repr__(self) -> str:
        is_removed = self._index in self._store.removed_rules
        return f"{self.name}: removed" if is_removed else rule_text(self._store, self._store.statements[self._index])


class _OverNodes(Rule, Generic[Node]):
    __slots__ = ("_nodes",)

    def __init__(self, store: Store, index: int, nodes: Sequence[Node]) -> None:
        super().__init__(store, index)
        self._nodes = nodes


class Circuit(_OverNodes[Node]):
    """`result.value(circuit)` gives its nodes in order."""

    __slots__ = ()


class Routes(_OverNodes[Node]):
    """`result.value(routes)` gives the stops of each route."""

    __slots__ = ()


def index_in(store: Store, variable: object, place: str) -> int:
    if not isinstance(variable, Variable):
        raise ModelError(f"{place}: expected a variable, not {variable!r}")
    terms_in(store, variable, place)
    return variable.index


def _set_coefficient(coefficients: dict[int, float], index: int, value: object, what: str) -> None:
    coefficients[index] = to_finite(value, what)
    if not coefficients[index]:
        del coefficients[index]
