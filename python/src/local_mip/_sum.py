"""Adds up expressions in the shapes that data has."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable, Iterable, TypeVar, overload

from ._errors import ModelError
from ._expression import Expression, from_lists, to_expression, total_of
from ._grid import option_at
from ._handles import Variable
from ._store import is_number

_Key = TypeVar("_Key")
_Item = TypeVar("_Item")


@overload
def sum(items: Iterable[object]) -> Expression: ...


@overload
def sum(items: Mapping[_Key, _Item], term: Callable[[_Key, _Item], object]) -> Expression: ...


@overload
def sum(items: Iterable[_Item], term: Callable[[_Item], object]) -> Expression: ...


def sum(items: Iterable[Any], term: Callable[..., object] | None = None) -> Expression:
    """Adds up the items, a dict's values, or what `term` gives for each item or for each key and value of a dict."""
    if not _is_collection(items) or not (term is None or callable(term)):
        raise ModelError("write sum([x, y]), sum(items, lambda item: ...) or sum(a_dict, lambda key, value: ...)")
    if isinstance(items, Mapping):
        items = items.values() if term is None else map(term, items.keys(), items.values())
    elif term is not None:
        items = map(term, items)
    return total_of(item if isinstance(item, Expression) else _to_term(item) for item in items)


def dot(factors: Iterable[object], items: Iterable[object]) -> Expression:
    """Adds up each factor times its item, or two dicts' values by key. For variables it is quicker than `sum`."""
    if not (_is_collection(factors) and _is_collection(items)):
        raise ModelError("write dot([2, 3], [x, y]), or give two dicts")
    if isinstance(factors, Mapping):
        if not isinstance(items, Mapping):
            raise ModelError("dot: the factors are a dict, so the items must be one too")
        factors = [option_at(factors, (key,), "dot: the dict of factors") for key in items]
    numbers: list[Any] = list(factors)
    terms: list[Any] = list(items.values() if isinstance(items, Mapping) else items)
    if len(numbers) != len(terms):
        raise ModelError(f"dot: there are {len(numbers)} factors but {len(terms)} items")
    if set(map(type, terms)) == {Variable} and set(map(type, numbers)) <= {int, float}:
        stores = {term._store for term in terms}
        if len(stores) == 1 and -1e300 < min(numbers) and max(numbers) < 1e300:
            return from_lists(stores.pop(), [term._keys[0] for term in terms], list(map(float, numbers)))
    return total_of(to_expression(term) * number for number, term in zip(numbers, terms))


def _to_term(item: Any) -> Expression:
    if not _is_collection(item):
        return to_expression(item)
    inner = list(item.values() if isinstance(item, Mapping) else item)
    # Both (2, x) and {x: 2} look like "2 times x", and must not be taken for a sum.
    for number in filter(is_number, inner):
        raise ModelError(f"a collection of variables holds the number {number}: write {number} * x")
    return sum(inner)


def _is_collection(value: object) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, (str, bytes))
