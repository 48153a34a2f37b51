"""A `Model` as it crosses to Node and back. src/bridge/stated-model.ts is the other end."""
from __future__ import annotations

import contextlib
import warnings
from array import array
from typing import Literal

from ._errors import LocalMipWarning, error_from
from ._node import Bridge, Header, Message
from ._store import Column, RowData, Statement, Store, Terms


def message_of(store: Store) -> Message:
    columns, rows = store.columns, store.rows
    start, keys, factors = array("d", [0]), array("d"), array("d")
    for index, row in enumerate(rows):
        if index not in store.removed_rows:
            keys.fromlist(list(row.coefficients))
            factors.fromlist(list(row.coefficients.values()))
        start.append(len(keys))
    header = {
        "name": store.name,
        "maximize": store.maximize,
        "objective": _listed(store.objective),
        "variableNames": [column.name for column in columns],
        "types": [column.type for column in columns],
        "semis": [index for index, column in enumerate(columns) if column.semi],
        "rowNames": [None if index in store.removed_rows else row.name for index, row in enumerate(rows)],
        "softRows": {index: row.soft for index, row in enumerate(rows) if row.soft},
        "indicators": {index: row.indicator for index, row in enumerate(rows) if row.indicator},
        "statements": [_described(store, index) for index in range(len(store.statements))],
    }
    bounds = [array("d", [column.lower for column in columns]), array("d", [column.upper for column in columns])]
    sides = [array("d", [row.lower for row in rows]), array("d", [row.upper for row in rows])]
    return Message(header, [*bounds, *sides, start, keys, factors])


def text_of(store: Store, file_format: Literal["lp", "mps"]) -> str:
    header, arrays = message_of(store)
    return str(_ask({"task": "write", "format": file_format, "model": header}, arrays).header["text"])


def read_store(path: str) -> Store:
    answer, (lower, upper, row_lower, row_upper, start, keys, factors) = _ask({"task": "read", "path": path}, [])
    model = answer["model"]
    store = Store(model["name"], model["maximize"], _terms(model["objective"]))
    semis = set(model["semis"])
    for index, (name, kind) in enumerate(zip(model["variableNames"], model["types"])):
        store.columns.append(Column(name, kind, lower[index], upper[index], index in semis))
        store.column_indices[name] = index
    switches = {int(row): (variable, value) for row, (variable, value) in model["indicators"].items()}
    for index, name in enumerate(model["rowNames"]):
        span = slice(int(start[index]), int(start[index + 1]))
        coefficients = dict(zip(map(int, keys[span]), factors[span]))
        store.rows.append(RowData(name, row_lower[index], row_upper[index], coefficients, None, switches.get(index)))
        store.row_indices[name] = index
    store.watched.update(variable for variable, _ in switches.values())
    for index, each in enumerate(model["statements"]):
        members = [_terms(terms) for terms in each["arguments"]]
        store.statements.append(Statement(each["kind"], each["name"], members, {"weights": each["weights"]}))
        store.rule_indices[each["name"]] = index
    return store


def _listed(terms: Terms) -> tuple[list[int], list[float], float]:
    return list(terms.coefficients), list(terms.coefficients.values()), terms.constant


def _terms(listed: tuple[list[int], list[float], float]) -> Terms:
    keys, factors, constant = listed
    return Terms(dict(zip(keys, map(float, factors))), float(constant))


def _described(store: Store, index: int) -> Header | None:
    if index in store.removed_rules:
        return None
    statement = store.statements[index]
    arguments = [_listed(terms) for terms in statement.arguments]
    return {"kind": statement.kind, "name": statement.name, "arguments": arguments, **statement.details}


def _ask(header: Header, arrays: list[array[float]]) -> Message:
    with contextlib.closing(Bridge()) as bridge:
        bridge.await_greeting()
        bridge.send(header, arrays)
        answer = bridge.receive()
    for warning in answer.header["warnings"]:
        warnings.warn(warning, LocalMipWarning, stacklevel=4)
    if "error" in answer.header:
        raise error_from(answer.header["error"])
    return answer
