"""What can be told of a misuse at the call that commits it. TypeScript checks everything again at the solve."""
from __future__ import annotations

import math
from typing import Callable

from ._errors import ModelError
from ._store import Column, RowData, Statement, Store, Terms, to_finite
from ._text import key_text, kind_text, number_text, terms_text

_WHOLE_TOLERANCE = 1e-6
_CONDITIONS = ("and", "or", "not")


def checked_column(column: Column) -> Column:
    """Its bounds are already known to be in order."""
    place, lower, upper = f'variable "{column.name}"', column.lower, column.upper
    if column.type not in ("binary", "integer", "continuous"):
        raise ModelError(f'{place}: the type must be "binary", "integer" or "continuous", not {column.type!r}')
    if not isinstance(column.semi, bool):
        raise ModelError(f"{place}: semi must be True or False, not {column.semi!r}")
    if column.type == "binary" and (lower < 0 or upper > 1):
        raise ModelError(f"{place}: a binary's bounds lie in [0, 1], not [{lower:g}, {upper:g}]")
    if column.type != "continuous" and lower > -math.inf:
        if math.ceil(lower - _WHOLE_TOLERANCE) > upper + _WHOLE_TOLERANCE:
            raise ModelError(f"{place}: no integer lies between its bounds {lower:.15g} and {upper:.15g}")
    return column


def softness(penalty: object, priority: object, place: str) -> tuple[float, float] | None:
    if penalty is None and priority is None:
        return None
    cost = 1.0 if penalty is None else to_finite(penalty, f"{place}: the penalty")
    if cost <= 0:
        raise ModelError(f"{place}: the penalty must be above 0, not {penalty!r}")
    return cost, 0.0 if priority is None else to_finite(priority, f"{place}: the priority")


def check_indicator(store: Store, row: RowData) -> None:
    if row.indicator and not _is_binary(store.columns[row.indicator[0]]):
        name = key_text(store, row.indicator[0])
        raise ModelError(f'constraint "{row.name}": its indicator "{name}" must be a binary')


def add_statement(store: Store, statement: Statement) -> int:
    _check_statement(store, statement)
    index = len(store.statements)
    store.statements.append(statement)
    store.watched.update(key for terms in statement.arguments for key in terms.coefficients)
    if statement.name:
        store.rule_indices[statement.name] = index
    return index


def replace_column(store: Store, index: int, column: Column) -> None:
    """Refuses an edit that takes away what a statement or an indicator needs of the variable."""
    old = store.columns[index]
    store.columns[index] = column
    if index not in store.watched or all(now or not was for was, now in zip(_virtues(old), _virtues(column))):
        return
    try:
        for row in store.row_indices.values():
            check_indicator(store, store.rows[row])
        for position, statement in enumerate(store.statements):
            if position not in store.removed_rules:
                _check_statement(store, statement)
    except ModelError as error:
        store.columns[index] = old
        raise ModelError(f'variable "{column.name}" cannot be changed so: {error}') from None


def _virtues(column: Column) -> tuple[bool, ...]:
    return _is_binary(column), column.type != "continuous", column.lower > -math.inf, column.upper < math.inf


def _is_binary(column: Column) -> bool:
    return column.type != "continuous" and column.lower >= 0 and column.upper <= 1


def _check_statement(store: Store, statement: Statement) -> None:
    try:
        _CHECKS[statement.kind](store, statement)
    except ModelError as error:
        place = kind_text(statement) + (f' "{statement.name}"' if statement.name else "")
        raise ModelError(f"{place}: {error}") from None


def _check_bounded(store: Store, terms: Terms) -> None:
    for key in terms.coefficients:
        if key >= 0 and math.inf in (-store.columns[key].lower, store.columns[key].upper):
            side = "upper" if store.columns[key].upper == math.inf else "lower"
            raise ModelError(f'no bound can be derived, because "{key_text(store, key)}" has no {side} bound')


def _check_condition(store: Store, terms: Terms) -> None:
    if len(terms.coefficients) == 1:
        ((key, factor),) = terms.coefficients.items()
        is_flag = _is_binary(store.columns[key]) if key >= 0 else store.statements[~key].kind in _CONDITIONS
        if is_flag and (factor, terms.constant) in ((1, 0), (-1, 1)):
            return
    raise ModelError(f'a condition must be a binary, or what and, or and not give; "{terms_text(store, terms)}" is not')


def _extreme(store: Store, statement: Statement) -> None:
    if not statement.arguments:
        raise ModelError("there must be at least one item")
    for terms in statement.arguments:
        _check_bounded(store, terms)


def _conditions(store: Store, statement: Statement) -> None:
    for terms in statement.arguments[:1] if "sides" in statement.details else statement.arguments:
        _check_condition(store, terms)


def _piecewise(store: Store, statement: Statement) -> None:
    places = [x for x, _ in statement.details["points"]]
    if len(places) < 2:
        raise ModelError("there must be at least two points")
    for before, after in zip(places, places[1:]):
        if after <= before:
            raise ModelError(f"x must rise from point to point, but {number_text(after)} follows {number_text(before)}")


def _all_different(store: Store, statement: Statement) -> None:
    for terms in statement.arguments:
        is_whole = all(number.is_integer() for number in (*terms.coefficients.values(), terms.constant))
        if not is_whole or any(key >= 0 and store.columns[key].type == "continuous" for key in terms.coefficients):
            raise ModelError(f'"{terms_text(store, terms)}" is not an integer expression')
        _check_bounded(store, terms)


def _no_overlap(store: Store, statement: Statement) -> None:
    parts = statement.arguments
    for start, duration, present in zip(parts[::3], parts[1::3], parts[2::3]):
        if not duration.coefficients and duration.constant < 0:
            raise ModelError(f"a duration cannot be {number_text(duration.constant)}")
        if present != Terms({}, 1):
            _check_condition(store, present)


def _ordered_set(store: Store, statement: Statement) -> None:
    names, weights = [terms_text(store, terms) for terms in statement.arguments], statement.details["weights"]
    if len(names) != len(weights):
        raise ModelError(f"it has {len(names)} variables but {len(weights)} weights")
    holders: dict[object, str] = {}
    for name, weight in zip(names, weights):
        if name in holders:
            raise ModelError(f'it lists "{name}" twice')
        if weight in holders:
            raise ModelError(f'"{holders[weight]}" and "{name}" both have the weight {number_text(weight)}')
        holders[name] = holders[weight] = name


def _graph(store: Store, statement: Statement) -> None:
    details = statement.details
    for terms in statement.arguments:
        _check_condition(store, terms)
    if "vehicles" in details and not (details["vehicles"].is_integer() and details["vehicles"] >= 1):
        raise ModelError(f"vehicles must be a whole number of at least 1, not {number_text(details['vehicles'])}")
    if ("demand" in details) != ("capacity" in details):
        raise ModelError("give demand and capacity together")


def _objective(store: Store, statement: Statement) -> None:
    if statement.details["sense"] not in ("minimize", "maximize"):
        raise ModelError(f'the sense must be "minimize" or "maximize", not {statement.details["sense"]!r}')
    if statement.details["weight"] <= 0:
        raise ModelError(f"the weight must be above 0, not {number_text(statement.details['weight'])}")


_CHECKS: dict[str, Callable[[Store, Statement], None]] = {
    **dict.fromkeys(("min", "max", "abs"), _extreme),
    **dict.fromkeys((*_CONDITIONS, "ifThen"), _conditions),
    **dict.fromkeys(("sos1", "sos2"), _ordered_set),
    **dict.fromkeys(("circuit", "routes"), _graph),
    "piecewise": _piecewise,
    "allDifferent": _all_different,
    "noOverlap": _no_overlap,
    "objective": _objective,
}
