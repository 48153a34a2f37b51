"""The methods of `Model` that state logic. They only record and check it: the TypeScript library writes the rows."""
from __future__ import annotations

from typing import Any, Callable, Hashable, Iterable, Mapping, NamedTuple, Sequence, Tuple, Union

from ._checks import add_statement
from ._errors import ModelError
from ._expression import Constraint, Expression, Linear, helper_value, terms_in
from ._grid import label_of, option_at
from ._handles import Circuit, Node, Routes, Rule, Variable, index_in
from ._store import Statement, Store, Terms, new_name, to_finite
from ._text import PYTHON_NAMES

Items = Union[Iterable[Linear], Mapping[Any, Linear]]
Variables = Union[Iterable[Variable], Mapping[Any, Variable]]
Arcs = Union[
    Mapping[Tuple[Node, Node], Variable], Mapping[Tuple[Node, ...], Variable], Iterable[Tuple[Node, Node, Variable]]
]


class Interval(NamedTuple):
    """For `no_overlap`, where a plain tuple does as well."""

    start: Linear
    duration: Linear
    #: A condition: the interval takes up no room unless it is 1.
    present: Expression | None = None


class Helpers:
    """A collection may be a list, any other iterable, or a dict, which stands for its values."""

    __slots__ = ("_store",)
    _store: Store

    def sos1(self, variables: Variables, weights: Iterable[float] | None = None, name: str | None = None) -> Rule:
        """At most one of the variables is not zero."""
        return self._ordered_set("sos1", variables, weights, name)

    def sos2(self, variables: Variables, weights: Iterable[float] | None = None, name: str | None = None) -> Rule:
        """At most two of the variables are not zero, and they are neighbours in order of weight, or as given."""
        return self._ordered_set("sos2", variables, weights, name)

    def min(self, items: Items) -> Expression:
        return helper_value(self._store, "min", _listed(items, "min"))

    def max(self, items: Items) -> Expression:
        return helper_value(self._store, "max", _listed(items, "max"))

    def abs(self, expression: Linear) -> Expression:
        """Also written `abs(expression)`."""
        return helper_value(self._store, "abs", [expression])

    def piecewise(self, expression: Linear, points: Iterable[tuple[float, float]]) -> Expression:
        """The function through these `(x, y)` points, at `expression`, which it keeps between the first and last x."""
        pairs = [_tuple(point, (2,), "piecewise: a point is (x, y)") for point in _listed(points, "piecewise")]
        numbers = [[to_finite(number, "piecewise: a point's coordinate") for number in pair] for pair in pairs]
        return helper_value(self._store, "piecewise", [expression], points=numbers)

    def and_(self, conditions: Items) -> Expression:
        """1 if all are 1, or else 0. For two, also `a & b`."""
        return helper_value(self._store, "and", _listed(conditions, "and"))

    def or_(self, conditions: Items) -> Expression:
        """1 if any is 1, or else 0. For two, also `a | b`."""
        return helper_value(self._store, "or", _listed(conditions, "or"))

    def not_(self, condition: Expression) -> Expression:
        """Also written `~condition`."""
        return helper_value(self._store, "not", [condition])

    def if_then(self, condition: Expression, then: Constraint | Expression, name: str | None = None) -> Rule:
        """Where the condition is 1, the constraint holds, or the other condition is 1."""
        name, place = self._rule_name("ifThen", name)
        if not isinstance(then, Constraint):
            return Rule(self._store, self._state("ifThen", name, self._terms([condition, then], place)))
        lower, coefficients, upper = then._parts(self._store, place)
        arguments = [*self._terms([condition], place), Terms(coefficients)]
        # As text, since JSON has no infinity.
        sides = [str(side).replace("inf", "Infinity") for side in (lower, upper)]
        return Rule(self._store, self._state("ifThen", name, arguments, sides=sides))

    def all_different(self, items: Items, name: str | None = None) -> Rule:
        """No two of these integer expressions have the same value."""
        name, place = self._rule_name("allDifferent", name)
        return Rule(self._store, self._state("allDifferent", name, self._terms(_listed(items, place), place)))

    def no_overlap(self, intervals: Iterable[Interval | Sequence[Linear]], name: str | None = None) -> Rule:
        """No two of these `(start, duration)` or `(start, duration, present)` overlap."""
        name, place = self._rule_name("noOverlap", name)
        parts = []
        for given in _listed(intervals, place):
            start, duration, present = Interval(*_tuple(given, (2, 3), f"{place}: an interval is (start, duration)"))
            parts += [start, duration, 1 if present is None else present]
        return Rule(self._store, self._state("noOverlap", name, self._terms(parts, place)))

    def circuit(self, arcs: Arcs[Node], name: str | None = None) -> Circuit[Node]:
        """The chosen arcs form one tour of all nodes. `arcs` maps `(tail, head)` to a binary."""
        name, place = self._rule_name("circuit", name)
        nodes, binaries, graph = self._graph(arcs, place)
        return Circuit(self._store, self._state("circuit", name, binaries, **graph), nodes)

    def routes(
        self,
        arcs: Arcs[Node],
        depot: Node,
        *,
        vehicles: int | None = None,
        demand: Mapping[Node, float] | Sequence[float] | Callable[[Node], float] | None = None,
        capacity: float | None = None,
        name: str | None = None,
    ) -> Routes[Node]:
        """The chosen arcs form at most `vehicles` routes from the depot and back, which visit each other node once."""
        name, place = self._rule_name("routes", name)
        nodes, binaries, details = self._graph(arcs, place)
        if depot not in nodes:
            raise ModelError(f"{place}: no arc touches the depot {depot!r}")
        details["depot"] = nodes.index(depot)
        for key, number in (("vehicles", vehicles), ("capacity", capacity)):
            if number is not None:
                details[key] = to_finite(number, f"{place}: {key}")
        if demand is not None:
            by_node: Any = demand
            if not (callable(demand) or isinstance(demand, Mapping)):
                by_node = {node: load for node, load in enumerate(_listed(demand, place))}
            loads = (0 if node == depot else option_at(by_node, (node,), f"{place}: demand") for node in nodes)
            details["demand"] = [to_finite(load, f"{place}: the demand of {at!r}") for at, load in zip(nodes, loads)]
        return Routes(self._store, self._state("routes", name, binaries, **details), nodes)

    def _ordered_set(self, kind: str, variables: Variables, weights: Iterable[float] | None, name: str | None) -> Rule:
        name, place = self._rule_name(kind, name)
        members = [Terms({index_in(self._store, member, place): 1.0}) for member in _listed(variables, place)]
        given = range(1, len(members) + 1) if weights is None else _listed(weights, place)
        numbers = [to_finite(weight, f"{place}: a weight") for weight in given]
        return Rule(self._store, self._state(kind, name, members, weights=numbers))

    def _graph(self, arcs: Arcs[Node], place: str) -> tuple[list[Node], list[Terms], dict[str, object]]:
        """Nodes cross to TypeScript by position, with labels for its messages."""
        if isinstance(arcs, Mapping):
            triples = [(*_tuple(key, (2,), f"{place}: a key is (tail, head)"), binary) for key, binary in arcs.items()]
        else:
            triples = [_tuple(arc, (3,), f"{place}: an arc is (tail, head, binary)") for arc in _listed(arcs, place)]
        if not all(isinstance(node, Hashable) for arc in triples for node in arc[:2]):
            raise ModelError(f"{place}: a node must be fit to be a dict's key")
        positions: dict[Node, int] = {}
        ends = [[positions.setdefault(node, len(positions)) for node in arc[:2]] for arc in triples]
        labels: dict[str, int] = {}
        for node, position in positions.items():
            labels[new_name(None, label_of(node, position), labels, "node")] = position
        binaries = [Terms({index_in(self._store, arc[2], place): 1.0}) for arc in triples]
        return list(positions), binaries, {"ends": ends, "labels": list(labels)}

    def _rule_name(self, kind: str, given: str | None) -> tuple[str, str]:
        """The name, and how a message names the rule."""
        method = PYTHON_NAMES.get(kind, kind)
        name = new_name(given, f"_{method}_{len(self._store.statements)}", self._store.rule_indices, "rule")
        return name, f'{method} "{name}"'

    def _terms(self, items: Iterable[object], place: str) -> list[Terms]:
        return [terms_in(self._store, item, place) for item in items]

    def _state(self, kind: str, name: str, arguments: list[Terms], **details: object) -> int:
        return add_statement(self._store, Statement(kind, name, arguments, details))


def _listed(items: Any, place: str) -> list[Any]:
    if isinstance(items, (str, bytes)) or not hasattr(items, "__iter__"):
        raise ModelError(f"{place}: expected a list or a dict, not {items!r}")
    return list(items.values() if isinstance(items, Mapping) else items)


def _tuple(given: object, lengths: tuple[int, ...], rule: str) -> tuple[Any, ...]:
    if not isinstance(given, (tuple, list)) or len(given) not in lengths:
        raise ModelError(f"{rule}, not {given!r}")
    return tuple(given)
