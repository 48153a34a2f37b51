"""Prints a model and its parts as algebra."""
from __future__ import annotations

import math
from typing import Iterator

from ._store import Column, RowData, Statement, Store, Terms

#: Helpers within helpers are spelt out to this depth: a recurrence would otherwise print without end.
_DEPTH = 4
PYTHON_NAMES = {"ifThen": "if_then", "allDifferent": "all_different", "noOverlap": "no_overlap"}


def number_text(value: float) -> str:
    return f"{value + 0.0:.15g}"


def kind_text(statement: Statement) -> str:
    return PYTHON_NAMES.get(statement.kind, statement.kind)


def key_text(store: Store, key: int, depth: int = _DEPTH) -> str:
    if key >= 0:
        return store.columns[key].name
    helper = store.statements[~key]
    inside = ", ".join(terms_text(store, terms, depth - 1) for terms in helper.arguments) if depth > 0 else "..."
    return f"{helper.kind}({inside})"


def terms_text(store: Store, terms: Terms, depth: int = _DEPTH) -> str:
    parts = [(factor, key_text(store, key, depth)) for key, factor in terms.coefficients.items()]
    if terms.constant or not parts:
        parts.append((terms.constant, ""))
    text = []
    for factor, name in parts:
        size = number_text(abs(factor))
        text += ["-" if factor < 0 else "+", name if name and size == "1" else f"{size} {name}" if name else size]
    return ("-" if text[0] == "-" else "") + " ".join(text[1:])


def relation_text(lower: float, middle: str, upper: float) -> str:
    if lower == upper:
        return f"{middle} = {number_text(upper)}"
    if lower == -math.inf:
        return f"{middle} <= {number_text(upper)}"
    if upper == math.inf:
        return f"{middle} >= {number_text(lower)}"
    return f"{number_text(lower)} <= {middle} <= {number_text(upper)}"


def row_text(store: Store, row: RowData) -> str:
    text = relation_text(row.lower, terms_text(store, Terms(row.coefficients)), row.upper)
    if row.indicator:
        text = f"{key_text(store, row.indicator[0])} = {row.indicator[1]} -> {text}"
    if row.soft:
        text += f" (penalty {number_text(row.soft[0])}, priority {number_text(row.soft[1])})"
    return f"{row.name}: {text}"


def rule_text(store: Store, rule: Statement) -> str:
    parts, details = [terms_text(store, terms) for terms in rule.arguments], rule.details
    if rule.kind == "objective":
        weight, priority = number_text(details["weight"]), number_text(details["priority"])
        return f"{rule.name}: {details['sense']} {parts[0]} (weight {weight}, priority {priority})"
    if "sides" in details:
        parts[1] = relation_text(float(details["sides"][0]), parts[1], float(details["sides"][1]))
    if rule.kind == "noOverlap":
        intervals = zip(parts[::3], parts[1::3], parts[2::3])
        parts = [f"{start} for {length}" + ("" if when == "1" else f" if {when}") for start, length, when in intervals]
    return f"{rule.name}: {kind_text(rule)}({', '.join(parts)})"


def column_text(column: Column) -> str:
    domain = f"[{number_text(column.lower)}, {number_text(column.upper)}]"
    if column.type == "binary" and domain == "[0, 1]":
        return f"{column.name}: binary"
    return f"{column.name}: {column.type}{', 0 or' if column.semi else ''} in {domain}"


def model_lines(store: Store) -> Iterator[str]:
    yield f"{'maximize' if store.maximize else 'minimize'} {terms_text(store, store.objective)}"
    rules = [store.statements[index] for index in store.rule_indices.values()]
    yield from (rule_text(store, rule) for rule in rules if rule.kind == "objective")
    yield "subject to"
    yield from (f"  {row_text(store, store.rows[index])}" for index in store.row_indices.values())
    yield from (f"  {rule_text(store, rule)}" for rule in rules if rule.kind != "objective")
    yield "variables"
    yield from (f"  {column_text(column)}" for column in store.columns)
