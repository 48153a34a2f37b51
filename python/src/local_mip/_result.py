"""What a solve gives back. Objectives are in the model's own sense, with its constant."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, Mapping, NamedTuple

from ._errors import ModelError


class Improvement(NamedTuple):
    seconds: float
    objective: float
    bound: float | None
    technique: str


class ViolatedRow(NamedTuple):
    name: str
    activity: float
    amount: float


@dataclass(frozen=True)
class _Point:
    values: list[float] = field(repr=False)
    _indices: Mapping[str, int] = field(repr=False, compare=False)

    @property
    def variable_names(self) -> list[str]:
        return list(self._indices)

    def value(self, variable: int | str) -> float:
        """By index or by name."""
        if not isinstance(variable, str):
            return self.values[variable]
        if variable not in self._indices:
            raise ModelError(f'there is no variable named "{variable}"')
        return self.values[self._indices[variable]]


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

    @property
    def is_feasible(self) -> bool:
        return self.objective is not None
