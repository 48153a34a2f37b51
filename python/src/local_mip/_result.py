"""What a solve gives back. Objectives are in the model's own sense, with its constant."""
from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Mapping, NamedTuple

from ._answers import Conflict, Level, ObjectiveValue, Repair, SoftRow
from ._errors import LocalMipError, ModelError
from ._handles import Row, Variable
from ._point import Readable, Stated, index_of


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
class _Point(Readable):
    values: list[float] = field(repr=False)
    _indices: Mapping[str, int] = field(repr=False, compare=False)


@dataclass(frozen=True)
class Incumbent(_Point):
    """A new best solution, checked against the model."""

    seconds: float
    objective: float
    bound: float | None
    technique: str
    _stated: Stated | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Solution(_Point):
    """One of a result's `solutions`."""

    objective: float
    #: Whether it is proved that no solution which differs enough from those before it is better.
    is_proved: bool
    objectives: list[ObjectiveValue] = field(repr=False)
    soft_rows: list[SoftRow] = field(repr=False)
    _stated: Stated | None = field(default=None, repr=False, compare=False)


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
    #: These three are empty for a model with one objective and no soft rows. `soft_rows` has the violated, worst first.
    objectives: list[ObjectiveValue] = field(default_factory=list, repr=False)
    levels: list[Level] = field(default_factory=list, repr=False)
    soft_rows: list[SoftRow] = field(default_factory=list, repr=False)
    #: Best first, at most `solution_count`.
    solutions: list[Solution] = field(default_factory=list, repr=False)
    #: They are proved the best so many, or proved to be all that there are, or neither.
    solutions_status: Literal["best", "all", "found"] = field(default="found", repr=False)
    #: With `explain`, when there is no solution.
    conflict: Conflict | None = field(default=None, repr=False)
    repair: Repair | None = field(default=None, repr=False)
    _stated: Stated | None = field(default=None, repr=False, compare=False)

    @property
    def is_feasible(self) -> bool:
        return self.objective is not None

    def violation(self, row: str | Row) -> float:
        """How far the row, soft or hard, lies outside its sides; 0 if it is met."""
        if not isinstance(row, (str, Row)):
            raise ModelError(f"expected a row or its name, not {row!r}")
        self._row(row)
        return self._violations.get(row.name if isinstance(row, Row) else row, 0.0)

    def dual(self, row: int | str | Row) -> float:
        """How the objective changes with the row's right-hand side. Also by index or by name."""
        return self._required(self.duals)[self._row(row)]

    def reduced_cost(self, variable: int | str | Variable) -> float:
        """How the objective changes as the variable's active bound rises. Also by index or by name."""
        return self._required(self.reduced_costs)[self._column(variable)]

    @cached_property
    def _violations(self) -> dict[str, float]:
        return {row.name: row.amount for row in self.soft_rows} | {row.name: row.amount for row in self.violated_rows}

    def _row(self, row: int | str | Row) -> int:
        if not isinstance(row, Row):
            return index_of(row, self._row_indices, "constraint")
        self._check_handle(row)
        if self._row_indices.get(row.name) != row.index:
            raise ModelError(f'constraint "{row.name}" was removed')
        return row.index

    def _required(self, prices: list[float] | None) -> list[float]:
        if prices is None:
            needs = "they need a model with no integers or logic, and another engine than classic"
            cause = needs if self.status == "optimal" else f"the status is {self.status}"
            raise LocalMipError(f"there are no duals or reduced costs: {cause}")
        return prices
