"""A model written as algebra: variables, rows and objectives, to solve, edit and solve again."""
from __future__ import annotations

import os
from typing import Any, Callable, Iterable, Literal, Mapping, Protocol, TypeVar, Union, overload

from ._checks import check_indicator, checked_column, softness
from ._errors import ModelError
from ._expression import Constraint, Expression, Linear, from_terms, terms_in
from ._generated import SolveKeywords
from ._grid import ByKey, cells, option_at
from ._handles import Row, Rule, Variable, index_in
from ._helpers import Helpers
from ._local_mip import LocalMIP, WarmStart
from ._model import Preparable, PreparedModel
from ._result import Incumbent, Result
from ._store import Column, Kind, RowData, Store, new_name, to_bounds, to_finite
from ._text import model_lines
from ._wire import message_of, read_store, text_of

_Key = TypeVar("_Key")
_Axis = Union[int, Iterable[object]]


class _Family(Protocol):
    """The signature of `binaries`, `integers` and `reals`: one axis gives its own keys, and several give tuples."""

    @overload
    def __call__(
        self, name: str, axis: int, /, *, lower: ByKey = ..., upper: ByKey = ..., semi: bool = ...
    ) -> dict[int, Variable]: ...

    @overload
    def __call__(
        self, name: str, axis: Iterable[_Key], /, *, lower: ByKey = ..., upper: ByKey = ..., semi: bool = ...
    ) -> dict[_Key, Variable]: ...

    @overload
    def __call__(
        self,
        name: str,
        first: _Axis,
        second: _Axis,
        /,
        *more: _Axis,
        lower: ByKey = ...,
        upper: ByKey = ...,
        semi: bool = ...,
    ) -> dict[tuple[Any, ...], Variable]: ...


class Model(Helpers, SolveKeywords, Preparable):
    """A mixed integer program. A call that raises leaves it as it was, and a solve never changes it."""

    __slots__ = ("_variables",)

    def __init__(self, name: str = "") -> None:
        if not isinstance(name, str):
            raise ModelError(f"a model's name must be a string, not {name!r}")
        self._store = Store(name)
        self._variables: list[Variable] = []

    @staticmethod
    def read(path: str | os.PathLike[str]) -> Model:
        """Reads an MPS or LP file, plain or gzipped."""
        return _model_of(read_store(os.fsdecode(path)))

    def binary(self, name: str | None = None) -> Variable:
        return self._add_variable(name, "binary", 0, 1, False)

    def integer(
        self, name: str | None = None, lower: float | None = 0, upper: float | None = None, *, semi: bool = False
    ) -> Variable:
        """None is no bound. With `semi`, it may be 0 as well as within its bounds."""
        return self._add_variable(name, "integer", lower, upper, semi)

    def continuous(
        self, name: str | None = None, lower: float | None = 0, upper: float | None = None, *, semi: bool = False
    ) -> Variable:
        """None is no bound. With `semi`, it may be 0 as well as within its bounds."""
        return self._add_variable(name, "continuous", lower, upper, semi)

    @property
    def binaries(self) -> _Family:
        """`binaries("works", nurses, 7)` gives a dict with `works["Ada", 0]`, named `works(Ada,0)`, and so on."""
        return self._family("binary", 1)

    @property
    def integers(self) -> _Family:
        """As `binaries`. A bound is a number, a dict by key, or a function of the keys."""
        return self._family("integer", None)

    @property
    def reals(self) -> _Family:
        """As `binaries`. A bound is a number, a dict by key, or a function of the keys."""
        return self._family("continuous", None)

    def add(
        self,
        constraint: Constraint,
        name: str | None = None,
        *,
        penalty: float | None = None,
        priority: float | None = None,
    ) -> Row:
        """Adds a row. With a penalty or a priority it is soft: it may be violated, at `penalty` a unit."""
        data, place = self._row_data(constraint, name)
        soft = softness(penalty, priority, place)
        return self._add_row(data._replace(soft=soft) if soft else data)

    def indicator(self, binary: Variable, value: int, constraint: Constraint, name: str | None = None) -> Row:
        """Adds a row that holds only while the binary has this value. Its variables need no bounds."""
        data, place = self._row_data(constraint, name)
        index = index_in(self._store, binary, place)
        if isinstance(value, (Expression, Constraint)) or value not in (0, 1):
            raise ModelError(f"{place}: an indicator's value must be 0 or 1, not {value!r}")
        data = data._replace(indicator=(index, int(value)))
        check_indicator(self._store, data)
        self._store.watched.add(index)
        return self._add_row(data)

    def minimize(self, objective: Linear) -> None:
        """Replaces the main objective."""
        self._store.objective, self._store.maximize = terms_in(self._store, objective, "the objective"), False

    def maximize(self, objective: Linear) -> None:
        """Replaces the main objective."""
        self._store.objective, self._store.maximize = terms_in(self._store, objective, "the objective"), True

    def add_objective(
        self,
        sense: Literal["minimize", "maximize"],
        objective: Linear,
        name: str | None = None,
        *,
        priority: float = 0,
        weight: float = 1,
    ) -> Rule:
        """Higher priorities are settled first. The objectives and soft rows of one priority are added up by weight."""
        name, place = self._rule_name("objective", name)
        numbers = {"priority": to_finite(priority, f"{place}: the priority")}
        numbers["weight"] = to_finite(weight, f"{place}: the weight")
        terms = self._terms([objective], place)
        return Rule(self._store, self._state("objective", name, terms, sense=sense, **numbers))

    @property
    def objective(self) -> Expression:
        return from_terms(self._store, self._store.objective)

    @property
    def variables(self) -> tuple[Variable, ...]:
        return tuple(self._variables)

    @property
    def rows(self) -> tuple[Row, ...]:
        return tuple(Row(self._store, index) for index in self._store.row_indices.values())

    def variable(self, variable: str | Variable) -> Variable:
        """By name, or this copy's own for a variable of its original."""
        if isinstance(variable, str):
            return self._variables[_named(self._store.column_indices, variable, "variable")]
        return self._variables[index_in(self._store, variable, "variable")]

    def row(self, row: str | Row) -> Row:
        """By name, or this copy's own for a row of its original."""
        return Row(self._store, self._index_of(row, Row, self._store.row_indices, "constraint"))

    def rule(self, rule: str | Rule) -> Rule:
        """By name, or this copy's own for a rule of its original."""
        return Rule(self._store, self._index_of(rule, Rule, self._store.rule_indices, "rule"))

    def copy(self) -> Model:
        """The copy and its results accept this model's variables. To edit the copy, ask it for its own."""
        return _model_of(self._store.copy())

    __copy__ = copy

    def prepare(self) -> PreparedModel:
        """A copy that no longer changes, for `LocalMIP`."""
        return PreparedModel(message_of(self._store), self._store.lineage())

    def to_lp(self) -> str:
        return text_of(self._store, "lp")

    def to_mps(self) -> str:
        return text_of(self._store, "mps")

    def __str__(self) -> str:
        return "\n".join(model_lines(self._store))

    def __repr__(self) -> str:
        return f"<Model {self._store.name!r}: {len(self._variables)} variables, {len(self._store.row_indices)} rows>"

    def _solve(
        self,
        warm_start: WarmStart | None,
        on_incumbent: Callable[[Incumbent], object] | None,
        given: Mapping[str, object],
    ) -> Result:
        solver = LocalMIP(self)
        solver.set_log_obj(False)
        solver.set_warm_start(warm_start)
        if on_incumbent is not None:
            solver.set_incumbent_cbk(on_incumbent)
        # The file first, so that a keyword wins over it.
        for name in sorted(given, key=lambda name: name != "param_set_file"):
            if given[name] is not None:
                getattr(solver, f"set_{name}")(given[name])
        return solver.run()

    def _add_variable(self, name: str | None, kind: Kind, lower: object, upper: object, semi: bool) -> Variable:
        name = new_name(name, f"_x{len(self._variables)}", self._store.column_indices, "variable")
        return self._add_column(_column(name, kind, lower, upper, semi))

    def _add_column(self, column: Column) -> Variable:
        index = self._store.column_indices[column.name] = len(self._variables)
        self._store.columns.append(column)
        self._variables.append(Variable(self._store, index))
        return self._variables[index]

    def _family(self, kind: Kind, usual_upper: float | None) -> _Family:
        def add(name: str, /, *axes: Any, lower: ByKey = 0, upper: ByKey = usual_upper, semi: bool = False) -> Any:
            columns: dict[Any, Column] = {}
            spelt: dict[str, int] = {}
            lowers, uppers = f'variables "{name}": lower', f'variables "{name}": upper'
            for keys, wanted in cells(name, axes):
                # Different keys can be spelt alike, as 1 and "1" are.
                own = new_name(new_name(None, wanted, spelt, "variable"), "", self._store.column_indices, "variable")
                spelt[own] = 0
                column = _column(own, kind, option_at(lower, keys, lowers), option_at(upper, keys, uppers), semi)
                columns[keys[0] if len(axes) == 1 else keys] = column
            return {key: self._add_column(column) for key, column in columns.items()}

        return add

    def _row_data(self, constraint: Constraint, name: str | None) -> tuple[RowData, str]:
        name = new_name(name, f"_c{len(self._store.rows)}", self._store.row_indices, "constraint")
        place = f'constraint "{name}"'
        if isinstance(constraint, bool):
            raise ModelError(f"{place} is just {constraint}: for a sum that may be empty, use local_mip.sum")
        if not isinstance(constraint, Constraint):
            raise ModelError(f"{place}: expected a comparison such as x + y <= 3, not a {type(constraint).__name__}")
        lower, coefficients, upper = constraint._parts(self._store, place)
        return RowData(name, lower, upper, coefficients), place

    def _add_row(self, data: RowData) -> Row:
        index = self._store.row_indices[data.name] = len(self._store.rows)
        self._store.rows.append(data)
        return Row(self._store, index)

    def _index_of(self, given: Any, kind: type[Row | Rule], indices: Mapping[str, int], entity: str) -> int:
        if not isinstance(given, kind):
            return _named(indices, given, entity)
        extent = self._store.lineage().get(given._store.token)
        if extent is None or given._index >= (extent.rows if kind is Row else extent.statements):
            raise ModelError(f'{entity} "{given.name}" belongs to another model')
        if indices.get(given.name) != given._index:
            raise ModelError(f'{entity} "{given.name}" was removed')
        return int(given._index)


def _column(name: str, kind: Kind, lower: object, upper: object, semi: bool) -> Column:
    return checked_column(Column(name, kind, *to_bounds(lower, upper, f'variable "{name}"'), semi))


def _named(indices: Mapping[str, int], name: object, entity: str) -> int:
    if not isinstance(name, str) or name not in indices:
        raise ModelError(f"the model has no {entity} {name!r}")
    return indices[name]


def _model_of(store: Store) -> Model:
    model = Model()
    model._store = store
    model._variables = [Variable(store, index) for index in range(len(store.columns))]
    return model
