"""Linear expressions, and the constraints that comparing them gives."""
from __future__ import annotations

import math
from typing import Any, Iterable, NoReturn, SupportsFloat, Union

from ._checks import add_statement
from ._errors import ModelError
from ._store import Statement, Store, Terms, is_number, to_bounds, to_finite
from ._text import relation_text, terms_text

Linear = Union["Expression", SupportsFloat]
#: Terms that an expression may hold, beyond four a variable, before repeats are merged.
_SPARE_TERMS = 256


class Expression:
    """A linear expression. It never changes: operators make a new one."""

    # Its terms are the first `_size` of two lists. A sum appends to its left operand's lists where nothing else has,
    # so that `total += x` and the built-in `sum` take linear time.
    __slots__ = ("_store", "_keys", "_factors", "_size", "_constant")
    # Makes NumPy's numbers leave their operators to ours.
    __array_ufunc__ = None

    def __init__(self, store: Store | None, keys: list[int], factors: list[float], constant: float = 0.0) -> None:
        self._store = store
        self._keys = keys
        self._factors = factors
        self._size = len(keys)
        self._constant = constant

    def __add__(self, other: Linear) -> Expression:
        added = to_expression(other)
        store = self._store if self._store is added._store else _common_store(self, added)
        keys, factors, size = self._keys, self._factors, self._size
        if size < 2 or len(keys) > size:
            keys, factors = keys[:size], factors[:size]
        keys += added._keys[:added._size]
        factors += added._factors[:added._size]
        return _compacted(store, keys, factors, self._constant + added._constant)

    def __radd__(self, other: Linear) -> Expression:
        return self + other

    def __sub__(self, other: Linear) -> Expression:
        return self + -to_expression(other)

    def __rsub__(self, other: Linear) -> Expression:
        return -self + other

    def __mul__(self, factor: SupportsFloat) -> Expression:
        is_plain = (type(factor) is float or type(factor) is int) and -1e300 < factor < 1e300
        scale, size = float(factor) if is_plain else self._factor(factor), self._size
        factors = [scale * self._factors[0]] if size == 1 else [scale * each for each in self._factors[:size]]
        return _Sum(self._store, self._keys[:size], factors, scale * self._constant)

    __rmul__ = __mul__

    def __truediv__(self, divisor: SupportsFloat) -> Expression:
        if self._factor(divisor) == 0:
            raise ModelError(f"{self._brief()} is divided by zero")
        return self * (1 / float(divisor))

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return self._helper("abs") if self._store else to_expression(abs(self._constant))

    def __invert__(self) -> Expression:
        return self._helper("not")

    def __and__(self, other: Expression) -> Expression:
        return self._helper("and", other)

    def __or__(self, other: Expression) -> Expression:
        return self._helper("or", other)

    def __le__(self, other: Linear) -> Constraint:
        return Constraint(-math.inf, self, other) if is_number(other) else Constraint(-math.inf, self - other, 0)

    def __ge__(self, other: Linear) -> Constraint:
        return Constraint(other, self, math.inf) if is_number(other) else Constraint(0, self - other, math.inf)

    def __eq__(self, other: Linear) -> Constraint:  # type: ignore[override]
        if is_number(other):
            return Constraint(other, self, other)
        if not isinstance(other, Expression):
            return NotImplemented
        return Constraint(0, self - other, 0)

    def __ne__(self, other: object) -> NoReturn:
        raise ModelError(f"{self._brief()}: a row cannot say !=; for integers, use model.all_different")

    def __lt__(self, other: object) -> NoReturn:
        raise ModelError(f"{self._brief()}: use <= or >= for < and >, and model.min or model.max for min and max")

    __gt__ = __lt__
    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise ModelError(f"{self._brief()} has no truth value: use &, | and ~, or result.value after a solve")

    def __repr__(self) -> str:
        return terms_text(self._store or Store(), self._terms())

    def between(self, lower: SupportsFloat | None, upper: SupportsFloat | None) -> Constraint:
        """The row `lower <= self <= upper`, which Python's own chained comparison cannot give."""
        return Constraint(lower, self, upper)

    def _terms(self) -> Terms:
        """With repeats merged and zeros dropped."""
        keys, factors = self._keys[:self._size], self._factors[:self._size]
        merged = dict(zip(keys, factors))
        if len(merged) < len(keys):
            merged = dict.fromkeys(merged, 0.0)
            for key, factor in zip(keys, factors):
                merged[key] += factor
        if not all(merged.values()):
            merged = {key: factor for key, factor in merged.items() if factor}
        return Terms(merged, self._constant)

    def _is_valid_in(self, store: Store | None) -> bool:
        return store is self._store or (store is not None and store.accepts(self._store, self._keys[:self._size]))

    def _brief(self) -> str:
        text = repr(self)
        return text if len(text) <= 80 else f"{text[:76]} ..."

    def _factor(self, factor: object) -> float:
        if isinstance(factor, Expression):
            raise ModelError(f"the factor of {self._brief()} cannot be {factor._brief()}: models are linear")
        return to_finite(factor, f"the factor of {self._brief()}")

    def _helper(self, kind: str, *others: Expression) -> Expression:
        arguments = [self, *map(to_expression, others)]
        store = _common_store(self, arguments[-1])
        if store is None:
            raise ModelError(f"{kind}: {self._brief()} holds no variable")
        return helper_value(store, kind, arguments)


class _Sum(Expression):
    """Not Variable's base class: Python would otherwise turn `2 * x <= y` into `y >= 2 * x`, and flip the row."""

    __slots__ = ()


class Constraint:
    """A row that is in no model yet: give it to `Model.add`."""

    __slots__ = ("_lower", "_expression", "_upper")

    def __init__(self, lower: object, expression: Expression, upper: object) -> None:
        self._lower, self._expression, self._upper = lower, expression, upper

    def __bool__(self) -> NoReturn:
        raise ModelError(
            f"a constraint on {self._expression._brief()} has no truth value: write x.between(0, 5) for 0 <= x <= 5, "
            "model.if_then for a condition, and `is` or a set to compare variables"
        )

    def __repr__(self) -> str:
        store = self._expression._store or Store()
        lower, coefficients, upper = self._parts(store, "a constraint")
        return relation_text(lower, terms_text(store, Terms(coefficients)), upper)

    def _parts(self, store: Store, place: str) -> tuple[float, dict[int, float], float]:
        """With the constant moved to the sides."""
        coefficients, constant = terms_in(store, self._expression, place)
        lower, upper = to_bounds(self._lower, self._upper, place)
        return lower - constant, coefficients, upper - constant


def to_expression(value: object) -> Expression:
    if isinstance(value, Expression):
        return value
    if is_number(value):
        return _Sum(None, [], [], to_finite(value, "a constant in an expression"))
    advice = "; add a collection up with local_mip.sum" if hasattr(value, "__iter__") else ""
    raise ModelError(f"expected a variable, an expression or a number, not a {type(value).__name__}{advice}")


def total_of(expressions: Iterable[Expression]) -> Expression:
    store: Store | None = None
    keys: list[int] = []
    factors: list[float] = []
    constant = 0.0
    for each in expressions:
        if each._store is not store and each._store is not None:
            store = _common_store(_Sum(store, keys, factors), each)
        if each._size == 1:
            keys.append(each._keys[0])
            factors.append(each._factors[0])
        else:
            keys += each._keys[:each._size]
            factors += each._factors[:each._size]
        constant += each._constant
    return _compacted(store, keys, factors, constant)


def from_lists(store: Store, keys: list[int], factors: list[float]) -> Expression:
    return _Sum(store, keys, factors)


def from_terms(store: Store, terms: Terms) -> Expression:
    return _Sum(store, list(terms.coefficients), list(terms.coefficients.values()), terms.constant)


def terms_in(store: Store, value: object, place: str) -> Terms:
    """Checked for use in that model."""
    try:
        expression = to_expression(value)
    except ModelError as error:
        raise ModelError(f"{place}: {error}") from None
    if not expression._is_valid_in(store):
        raise ModelError(f"{place}: {expression._brief()} belongs to another model")
    terms = expression._terms()
    if not (math.isfinite(terms.constant) and all(map(math.isfinite, terms.coefficients.values()))):
        raise ModelError(f"{place}: a number in {expression._brief()} is not finite")
    return terms


def helper_value(store: Store, kind: str, arguments: list[Any], **details: object) -> Expression:
    terms = [terms_in(store, argument, kind) for argument in arguments]
    return _Sum(store, [~add_statement(store, Statement(kind, "", terms, details))], [1.0])


def _compacted(store: Store | None, keys: list[int], factors: list[float], constant: float) -> Expression:
    """A recurrence that uses each expression twice would otherwise double at every step."""
    total = _Sum(store, keys, factors, constant)
    if store is None or len(keys) <= _SPARE_TERMS + 4 * (len(store.columns) + len(store.statements)):
        return total
    return from_terms(store, total._terms())


def _common_store(first: Expression, second: Expression) -> Store | None:
    if second._store is None or second._is_valid_in(first._store):
        return first._store
    if first._is_valid_in(second._store):
        return second._store
    raise ModelError(f"{first._brief()} and {second._brief()} belong to different models")
