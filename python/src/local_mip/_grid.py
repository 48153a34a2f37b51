"""The keys, names and options of a family of variables."""
from __future__ import annotations

import itertools
import numbers
from collections.abc import Mapping
from typing import Any, Callable, Iterator, Sequence, Union

from ._errors import ModelError

#: One value for all, a dict by key, or a function of one key from each axis.
ByKey = Union[float, None, Mapping[Any, float], Callable[..., object]]


def cells(name: str, axes: Sequence[Any]) -> Iterator[tuple[tuple[Any, ...], str]]:
    """Each combination of keys, the last axis fastest, with the name of its variable."""
    if not isinstance(name, str) or not name:
        raise ModelError(f"the variables' name must be a non-empty string, not {name!r}")
    place = f'variables "{name}"'
    if not axes:
        raise ModelError(f"{place}: give at least one axis, such as a count or a list of keys")
    labels = [_labels(axis, place) for axis in axes]
    names = (f"{name}({','.join(parts)})" for parts in itertools.product(*(axis.values() for axis in labels)))
    return zip(itertools.product(*labels), names)


def option_at(option: ByKey, keys: tuple[Any, ...], what: str) -> Any:
    if callable(option):
        return option(*keys)
    if not isinstance(option, Mapping):
        return option
    key = keys[0] if len(keys) == 1 else keys
    try:
        return option[key]
    except KeyError:
        raise ModelError(f"{what} has no entry for {key!r}") from None


def label_of(key: object, position: int) -> str:
    """An object goes by its `name` or `id`, or else by its position."""
    if isinstance(key, (str, numbers.Number)):
        return str(key)
    if isinstance(key, tuple):
        return ",".join(label_of(part, position) for part in key)
    for attribute in ("name", "id"):
        if isinstance(getattr(key, attribute, None), (str, int)):
            return str(getattr(key, attribute))
    return str(position) if type(key).__str__ is object.__str__ else str(key)


def _labels(axis: Any, place: str) -> dict[Any, str]:
    if isinstance(axis, numbers.Integral) and int(axis) >= 0:
        axis = range(int(axis))
    if isinstance(axis, (str, bytes)) or not hasattr(axis, "__iter__"):
        raise ModelError(f"{place}: an axis must be a count or a collection of keys, not {axis!r}")
    labels: dict[Any, str] = {}
    for key in axis:
        try:
            is_repeated = key in labels
        except TypeError:
            raise ModelError(f"{place}: {key!r} cannot be a dict's key; use a tuple or a frozen dataclass") from None
        if is_repeated:
            raise ModelError(f"{place}: the key {key!r} appears twice")
        labels[key] = label_of(key, len(labels))
    return labels
