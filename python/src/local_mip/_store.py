"""What a `Model` holds: the model as its user stated it, in plain data. Node turns the statements into rows."""
from __future__ import annotations

import dataclasses
import math
import numbers
import uuid
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, Mapping, NamedTuple

from ._errors import ModelError

Kind = Literal["binary", "integer", "continuous"]
#: A bound of this size or more is no bound, as in model files.
INFINITE_BOUND = 1e20


class Terms(NamedTuple):
    """A linear expression. A key of 0 or more is a variable; `~k` is the value of the helper that is statement k."""

    coefficients: dict[int, float]
    constant: float = 0.0


class Column(NamedTuple):
    name: str
    type: Kind
    lower: float
    upper: float
    semi: bool = False
    #: While it is fixed: what it was before.
    unfixed: tuple[float, float, bool] | None = None


class RowData(NamedTuple):
    name: str
    lower: float
    upper: float
    coefficients: dict[int, float]
    #: A soft row's penalty and priority.
    soft: tuple[float, float] | None = None
    #: The binary that switches it, and the value at which it holds.
    indicator: tuple[int, int] | None = None


class Statement(NamedTuple):
    """A call to a helper, an ordered set or a further objective. `kind` is the TypeScript method that takes it."""

    kind: str
    #: Empty for a helper that gives an expression.
    name: str
    arguments: list[Terms]
    details: Mapping[str, Any]


class Extent(NamedTuple):
    """How much a model held when it was copied or solved."""

    columns: int
    rows: int
    statements: int

    def covers(self, keys: list[int]) -> bool:
        return not keys or (max(keys) < self.columns and ~min(keys) < self.statements)


@dataclass(eq=False, repr=False)
class Store:
    name: str = ""
    maximize: bool = False
    objective: Terms = field(default_factory=lambda: Terms({}))
    columns: list[Column] = field(default_factory=list)
    rows: list[RowData] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    #: By name. What is removed keeps its place in the lists, and loses its entry here.
    column_indices: dict[str, int] = field(default_factory=dict)
    row_indices: dict[str, int] = field(default_factory=dict)
    rule_indices: dict[str, int] = field(default_factory=dict)
    removed_rows: set[int] = field(default_factory=set)
    removed_rules: set[int] = field(default_factory=set)
    #: The variables whose type or bounds a statement or an indicator may depend on.
    watched: set[int] = field(default_factory=set)
    #: Names this model to results, which may have crossed a process.
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    #: By token: the models that this is a copy of, whose variables and rows it accepts.
    originals: dict[str, Extent] = field(default_factory=dict)

    def lineage(self) -> dict[str, Extent]:
        return {**self.originals, self.token: Extent(len(self.columns), len(self.rows), len(self.statements))}

    def copy(self) -> Store:
        parts = {name: part.copy() for name, part in vars(self).items() if isinstance(part, (list, dict, set))}
        copy = dataclasses.replace(self, **parts)
        copy.objective = Terms(self.objective.coefficients.copy(), self.objective.constant)
        copy.rows = [row._replace(coefficients=row.coefficients.copy()) for row in self.rows]
        copy.token, copy.originals = uuid.uuid4().hex, self.lineage()
        return copy

    def __deepcopy__(self, _memo: object) -> Store:
        """It needs a token of its own, or its results would take the original's later variables for their own."""
        return self.copy()

    def accepts(self, other: Store | None, keys: list[int]) -> bool:
        """Whether these keys of the other model mean the same here."""
        if other is self or other is None:
            return True
        return other.token in self.originals and self.originals[other.token].covers(keys)


def is_number(value: object) -> bool:
    return isinstance(value, (int, float, numbers.Real, Decimal))


def to_number(value: Any, what: str) -> float:
    try:
        if is_number(value) and not math.isnan(value):
            return float(value)
    except OverflowError:
        pass
    raise ModelError(f"{what} must be a number, not {value!r}")


def to_finite(value: object, what: str) -> float:
    number = to_number(value, what)
    if math.isinf(number):
        raise ModelError(f"{what} must be a finite number, not {value!r}")
    return number


def _to_bound(value: Any, missing: float, place: str) -> float:
    if value is None or (type(value) is float and value == missing):
        return missing
    if type(value) in (int, float) and -INFINITE_BOUND < value < INFINITE_BOUND:
        return float(value)
    return to_number(value, f"{place}: the {'lower' if missing < 0 else 'upper'} bound")


def to_bounds(lower: object, upper: object, place: str) -> tuple[float, float]:
    """None stands for no bound."""
    low, high = _to_bound(lower, -math.inf, place), _to_bound(upper, math.inf, place)
    if low >= INFINITE_BOUND:
        raise ModelError(f"{place}: the lower bound cannot be {low:g}")
    if high <= -INFINITE_BOUND:
        raise ModelError(f"{place}: the upper bound cannot be {high:g}")
    if low > high:
        raise ModelError(f"{place}: the lower bound {low:.15g} is above the upper bound {high:.15g}")
    return -math.inf if low <= -INFINITE_BOUND else low, math.inf if high >= INFINITE_BOUND else high


def new_name(given: object, default: str, taken: Mapping[str, int], entity: str) -> str:
    if given is None:
        while default in taken:
            default += "_"
        return default
    if not isinstance(given, str) or not given:
        raise ModelError(f"a {entity}'s name must be a non-empty string, not {given!r}")
    if given in taken:
        raise ModelError(f'there is already a {entity} "{given}"')
    return given
