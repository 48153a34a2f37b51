"""A stand-in for a problem of PuLP 4, whose Rust core cannot be built from Debian's packages.

It has what a solver may count on there: variables and constraints are handles, made anew at each request and told
apart by `id`; `constraints()` is a list; a missing bound is infinite; assigning None changes nothing; names may
repeat; and ordered sets come from the core, by variable id.
"""
from __future__ import annotations

import math
from typing import Any

import pulp


class Handle:
    def __init__(self, position: int, fields: dict[str, Any]) -> None:
        vars(self).update(position=position, fields=fields)

    @property
    def id(self) -> int:
        return int(self.position)

    def __getattr__(self, name: str) -> Any:
        return self.fields[name]

    def __setattr__(self, name: str, value: object) -> None:
        if value is not None:
            self.fields[name] = value


class Expression:
    def __init__(self, problem: Problem, terms: dict[int, float], constant: float) -> None:
        self.problem, self.terms, self.constant = problem, terms, constant

    def items(self) -> list[tuple[Handle, float]]:
        variables = self.problem.variables()
        return [(variables[position], coefficient) for position, coefficient in self.terms.items()]

    def value(self) -> float:
        return self.constant + float(sum(variable.varValue * coefficient for variable, coefficient in self.items()))


class Problem:
    def __init__(self, sense: int) -> None:
        self.sense = sense
        self.objective: Expression | None = None
        self.statuses: tuple[int, int] | None = None
        self.groups: list[tuple[int, str | None, list[tuple[int, float]]]] = []
        self._variables: list[dict[str, Any]] = []
        self._constraints: list[dict[str, Any]] = []

    def add_variable(self, name: str, low: float = -math.inf, up: float = math.inf, cat: str = "Continuous") -> int:
        self._variables.append(dict(name=name, lowBound=low, upBound=up, cat=cat, varValue=None, dj=None))
        return len(self._variables) - 1

    def add_at_most(self, name: str, terms: dict[int, float], side: float) -> None:
        row = Expression(self, terms, -side)
        algebra = dict(items=row.items, value=row.value, constant=row.constant, sense=pulp.LpConstraintLE)
        self._constraints.append(dict(name=name, pi=None, slack=None, **algebra))

    def variables(self) -> list[Handle]:
        return [Handle(*entry) for entry in enumerate(self._variables)]

    def constraints(self) -> list[Handle]:
        return [Handle(*entry) for entry in enumerate(self._constraints)]

    def has_sos(self) -> bool:
        return bool(self.groups)

    def toRustModel(self) -> Any:
        return Handle(0, {"sos_export": self.groups.copy})

    def assignStatus(self, status: int, sol_status: int) -> None:
        self.statuses = (status, sol_status)
