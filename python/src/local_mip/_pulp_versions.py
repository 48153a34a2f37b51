"""Reads the parts of a problem that PuLP 2, 3 and 4 keep in different ways. It asks the objects, not a version."""
from __future__ import annotations

from typing import Any, Iterator, Literal, NamedTuple


class OrderedSet(NamedTuple):
    type: Literal[1, 2]
    name: str
    #: Each variable with its weight.
    members: list[tuple[Any, float]]


def key_of(variable: Any) -> int:
    """Tells variables apart. Names cannot: PuLP turns both "a-b" and "a b" into "a_b"."""
    # PuLP 4 makes a new handle whenever it gives out a variable.
    return int(variable.id) if hasattr(type(variable), "id") else id(variable)


def variables_of(lp: Any) -> list[Any]:
    """Before PuLP 4, `variables()` misses those that are only in an ordered set."""
    variables = {key_of(variable): variable for variable in lp.variables()}
    for ordered_set in ordered_sets_of(lp):
        variables.update((key_of(variable), variable) for variable, _ in ordered_set.members)
    return list(variables.values())


def constraints_of(lp: Any) -> list[tuple[str, Any]]:
    """Each with its name. From PuLP 3.3.1 `constraints` is called, and warns when it is used as a dict."""
    if callable(lp.constraints):
        return [(str(row.name or f"_C{number}"), row) for number, row in enumerate(lp.constraints(), 1)]
    return [(str(name), row) for name, row in lp.constraints.items()]


def ordered_sets_of(lp: Any) -> Iterator[OrderedSet]:
    if hasattr(lp, "sos1"):
        for name, members in lp.sos1.items():
            yield OrderedSet(1, str(name), list(members.items()))
        for name, members in lp.sos2.items():
            yield OrderedSet(2, str(name), list(members.items()))
    elif lp.has_sos():
        variables = lp.variables()
        for position, (kind, name, members) in enumerate(lp.toRustModel().sos_export()):
            yield OrderedSet(kind, name or str(position), [(variables[index], weight) for index, weight in members])
