"""What a solve gives back. Objectives are in the model's own sense, with its constant."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, Mapping, NamedTuple

from ._errors import LocalMipError, ModelError


class Improvement(NamedTuple):
    seconds: float
    objective: float
    bound: float | None
    technique: str


class ViolatedRow(NamedTuple):
    name: str
    activity: float
    amount: float


def _index_of(key: int | str, indices: Mapping[str, int], entity: str) -> int:
    if not isinstance(key, str):
        return key
    if key not in indices:
        raise ModelError(f'there is no {entity} named "{key}"')
    return indices[key]


@dataclass(frozen=True)
class _Point:
    values: list[float] = field(repr=False)
    _indices: Mapping[str, int] = field(repr=False, compare=False)

    @property
    def variable_names(self) -> list[str]:
        return list(self._indices)

    def value(self, variable: int | str) -> float:
        """By index or by name."""
        return self.values[_index_of(variable, self._indices, "variable")]


@dataclass(frozen=True)
class Incumbent(_Point):
    """A new best solution, checked against the model."""

    seconds: float
    objective: float
    bound: float | None
    technique: str


@dataclass(frozen=True)
class Result(_Point):
    """With no solution, `values` is the least violated point and `violated_rows` lists its rows, worst first."""

    status: Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]
    stop_reason: Literal["proved", "timeLimit", "stepLimit", "target", "mipGap", "aborted", "error"]
    objective: float | None
    bound: float | None
    gap: float | None
    seconds: float
    steps: int
    engine: str
    trace: list[Improvement] = field(repr=False)
    violated_rows: list[ViolatedRow] = field(repr=False)
    #: By row and by variable, for an optimal model with no integers.
    duals: list[float] | None = field(default=None, repr=False)
    reduced_costs: list[float] | None = field(default=None, repr=False)
    #: By variable: a direction in which the objective improves for ever, for an unbounded model where it is known.
    ray: list[float] | None = field(default=None, repr=False)
    #: What the solver recognised in the model, such as a tour or a schedule.
    structure: str | None = None
    _row_indices: Mapping[str, int] = field(default_factory=dict, repr=False, compare=False)

    @property
    def is_feasible(self) -> bool:
        return self.objective is not None

    def dual(self, row: int | str) -> float:
        """How the objective changes with the row's right-hand side. By index or by name."""
        return self._required(self.duals)[_index_of(row, self._row_indices, "constraint")]

    def reduced_cost(self, variable: int | str) -> float:
        """How the objective changes as the variable's active bound rises. By index or by name."""
        return self._required(self.reduced_costs)[_index_of(variable, self._indices, "variable")]

    def _required(self, prices: list[float] | None) -> list[float]:
        if prices is None:
            needs = "they need a model with no integers, and another engine than classic"
            cause = needs if self.status == "optimal" else f"the status is {self.status}"
            raise LocalMipError(f"there are no duals or reduced costs: {cause}")
        return prices
