"""The parts of a result that say how goals were met, or why there is no solution."""
from __future__ import annotations

from typing import Literal, NamedTuple

from ._text import number_text

Side = Literal["lower", "upper"]


class ObjectiveValue(NamedTuple):
    name: str
    priority: float
    weight: float
    sense: Literal["minimize", "maximize"]
    value: float


class Level(NamedTuple):
    """The objectives and soft rows of one priority."""

    priority: float
    objective: float
    bound: float | None
    is_optimal: bool


class SoftRow(NamedTuple):
    """A soft row that is violated by `amount`."""

    name: str
    activity: float
    amount: float
    penalty: float
    priority: float


class ConflictRow(NamedTuple):
    """A side that plays no part is infinite."""

    name: str
    side: Literal["lower", "upper", "both"]
    lower: float
    upper: float


class ConflictBound(NamedTuple):
    name: str
    side: Side
    value: float


class ConflictRule(NamedTuple):
    kind: str
    name: str


class Conflict(NamedTuple):
    """Rows, bounds and rules that are proved to have no solution together."""

    rows: list[ConflictRow]
    bounds: list[ConflictBound]
    rules: list[ConflictRule]
    #: Whether dropping any one of them was shown to leave a solution.
    is_irreducible: bool

    def __str__(self) -> str:
        lines = ["irreducible conflict:" if self.is_irreducible else "conflict, not shown to be irreducible:"]
        lines += [f"row {row.name}" for row in self.rows]
        for name, side, value in self.bounds:
            lines.append(f"bound {name} {'>=' if side == 'lower' else '<='} {number_text(value)}")
        return "\n  ".join(lines + [f"{rule.kind} {rule.name}" for rule in self.rules])


class Change(NamedTuple):
    """One side of a row moves from `old` to `new`."""

    name: str
    side: Side
    old: float
    new: float


class Repair(NamedTuple):
    """Changes to rows, largest first, that leave the model a solution."""

    changes: list[Change]
    total: float
    #: Whether it is proved that no smaller total would do.
    is_least: bool

    def __str__(self) -> str:
        lines = ["least repair:" if self.is_least else "repair, not shown to be least:"]
        for name, side, old, new in self.changes:
            lines.append(f"{name}: {side} side from {number_text(old)} to {number_text(new)}")
        return "\n  ".join(lines)
