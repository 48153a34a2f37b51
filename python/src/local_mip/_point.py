"""Reads values from a point, in the shape in which they are asked for."""
from __future__ import annotations

import numbers
from typing import Any, Iterable, Mapping, NamedTuple, Sequence, TypeVar, overload

from ._errors import LocalMipError, ModelError
from ._expression import Expression
from ._handles import Circuit, Node, Routes, Row, Rule, Variable
from ._store import Extent, is_number
from ._text import key_text

_Key = TypeVar("_Key")


class Stated(NamedTuple):
    """What a point of a `Model` knows beyond its variables."""

    #: The solved model and its originals, by token.
    lineage: Mapping[str, Extent]
    #: By statement: a helper's value, or the positions of the nodes of a circuit or of routes.
    values: Sequence[Any]


class Readable:
    values: list[float]
    _indices: Mapping[str, int]
    _stated: Stated | None

    @property
    def variable_names(self) -> list[str]:
        return list(self._indices)

    @overload
    def value(self, variable: int | str | Expression) -> float: ...

    @overload
    def value(self, variable: Circuit[Node]) -> list[Node]: ...

    @overload
    def value(self, variable: Routes[Node]) -> list[list[Node]]: ...

    @overload
    def value(self, variable: Mapping[_Key, Expression]) -> dict[_Key, float]: ...

    @overload
    def value(self, variable: Iterable[Any]) -> Any: ...

    def value(self, variable: Any) -> Any:
        """Of a variable, an expression, a name, a circuit or routes; or of dicts, lists and tuples of those.

        A number is a variable's index, except for a `Model`, where it is itself, as an empty built-in `sum` needs.
        """
        if isinstance(variable, Expression):
            return self._evaluate(variable)
        if is_number(variable) and self._stated is not None:
            return float(variable)
        if isinstance(variable, (str, numbers.Integral)) or is_number(variable):
            return self.values[self._column(variable)]
        if isinstance(variable, (Circuit, Routes)):
            return self._visits(variable)
        if isinstance(variable, Mapping):
            return {key: self.value(inner) for key, inner in variable.items()}
        if not hasattr(variable, "__iter__"):
            raise ModelError(f"expected a variable, an expression, a name or a collection of them, not {variable!r}")
        values = [self.value(inner) for inner in variable]
        if isinstance(variable, tuple):
            return getattr(variable, "_make", tuple)(values)
        return values

    def _column(self, variable: Any) -> int:
        if not isinstance(variable, Expression):
            return index_of(variable, self._indices, "variable")
        self._evaluate(variable)
        if not isinstance(variable, Variable):
            raise ModelError(f"expected a variable, not {variable!r}")
        return variable.index

    def _evaluate(self, expression: Expression) -> float:
        coefficients, total = expression._terms()
        if expression._store is None:
            return total
        extent = self._extent(expression._store.token)
        for key, factor in coefficients.items():
            if self._stated is None or extent is None or not extent.covers([key]):
                raise _stranger(key_text(expression._store, key), extent)
            total += factor * (self.values[key] if key >= 0 else float(self._stated.values[~key]))
        return total

    def _visits(self, rule: Circuit[Node] | Routes[Node]) -> Any:
        self._check_handle(rule)
        positions = self._stated and self._stated.values[rule._index]
        if positions is None:
            raise LocalMipError(f'"{rule.name}" has no value: there is no solution, or it was removed before the solve')
        if isinstance(rule, Circuit):
            return [rule._nodes[position] for position in positions]
        return [[rule._nodes[position] for position in route] for route in positions]

    def _check_handle(self, handle: Row | Rule) -> None:
        extent = self._extent(handle._store.token)
        if extent is None or handle._index >= (extent.rows if isinstance(handle, Row) else extent.statements):
            raise _stranger(handle.name, extent)

    def _extent(self, token: str) -> Extent | None:
        return None if self._stated is None else self._stated.lineage.get(token)


def index_of(key: int | str, indices: Mapping[str, int], entity: str) -> int:
    if not isinstance(key, str):
        return key
    if key not in indices:
        raise ModelError(f'there is no {entity} named "{key}"')
    return indices[key]


def _stranger(name: str, extent: Extent | None) -> ModelError:
    return ModelError(f'"{name}" ' + ("belongs to another model" if extent is None else "was added after this solve"))
