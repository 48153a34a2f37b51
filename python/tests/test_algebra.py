"""Expressions, indexes, edits and misuse: all that a Model does before it needs Node."""
from __future__ import annotations

import copy
import dataclasses
import math
import unittest
from decimal import Decimal
from fractions import Fraction
from typing import Any, Callable

import local_mip as lm


@dataclasses.dataclass(frozen=True)
class Truck:
    name: str
    load: int


class AlgebraTest(unittest.TestCase):
    def setUp(self) -> None:
        self.model = model = lm.Model()
        self.x, self.y, self.b = model.continuous("x"), model.integer("y", -2, 9), model.binary("b")
        self.row = model.add(self.x + 2 * self.y <= 10, "wood")

    def test_operators_print_as_algebra(self) -> None:
        x, y, b = self.x, self.y, self.b
        for given, text in (
            (2 * x + y - 3, "2 x + y - 3"),
            (1 - (x - y) / 4, "-0.25 x + 0.25 y + 1"),
            (x - x, "0"),
            (x * Fraction(1, 2) + Decimal("1.5"), "0.5 x + 1.5"),
            (2 * x + 1 <= y, "2 x - y <= -1"),
            (3 <= x, "x >= 3"),
            (x == y + 1, "x - y = 1"),
            (lm.dot([2, 0.5, 1], [x, y, x]), "3 x + 0.5 y"),
            (lm.dot({"b": 3, "unused": 9, "a": Fraction(2)}, {"a": x, "b": y + 1}), "2 x + 3 y + 3"),
            ((x + 1).between(2, 5), "1 <= x <= 4"),
            (abs(y - 1) + (b & ~b), "abs(y - 1) + and(b, not(b))"),
        ):
            self.assertEqual(str(given), text)

    def test_a_model_prints_all_that_it_holds(self) -> None:
        model, x, y, b = self.model, self.x, self.y, self.b
        model.maximize(x - y)
        model.add_objective("minimize", y, "few", priority=2)
        model.add(y >= 1, "wish", penalty=3)
        model.indicator(b, 0, x == 0, "off")
        model.if_then(b, y >= 2, "on")
        model.no_overlap([(y, 2), lm.Interval(0, 3, b)], "oven")
        model.sos1([x, y]).remove()
        x.set_bounds(2, 5)
        x.semi = True
        self.assertEqual(str(model).split("\n"), [
            "maximize x - y",
            "few: minimize y (weight 1, priority 2)",
            "subject to",
            "  wood: x + 2 y <= 10",
            "  wish: y >= 1 (penalty 3, priority 0)",
            "  off: b = 0 -> x = 0",
            "  on: if_then(b, y >= 2)",
            "  oven: no_overlap(y for 2, 0 for 3 if b)",
            "variables",
            "  x: continuous, 0 or in [2, 5]",
            "  y: integer in [-2, 9]",
            "  b: binary",
        ])

    def test_expressions_that_share_a_start_stay_apart(self) -> None:
        base = self.x + self.y
        first, second, total = base + self.b, base - self.b, base
        total += base
        texts = [str(each) for each in (base, first, second, total)]
        self.assertEqual(texts, ["x + y", "x + y + b", "x + y - b", "2 x + 2 y"])

    def test_a_recurrence_does_not_grow(self) -> None:
        total = self.x + self.y
        for _ in range(500):
            total = (total + total) / 2
        self.assertEqual(str(total), "x + y")

    def test_families_take_the_keys_of_the_data(self) -> None:
        trucks = [Truck("van", 2), Truck("lorry", 9)]
        load = self.model.integers("load", trucks, 2, lower=lambda _, day: day, upper=lambda truck, _: truck.load)
        cell = load[trucks[1], 1]
        self.assertEqual((cell.name, cell.lower, cell.upper), ("load(lorry,1)", 1, 9))
        flow = self.model.reals("flow", [("A", 1), ("A", "1")], upper={("A", 1): 3, ("A", "1"): 4})
        self.assertEqual(str(lm.sum(flow, lambda _, each: each.upper * each)), "3 flow(A,1) + 4 flow(A,1)_")
        self.assertEqual(str(lm.sum({"a": [self.x, (self.y,)], "b": 2})), "x + y + 2")
        self.assertEqual(str(lm.sum([]) >= 1), "0 >= 1")

    def test_edits_show_in_the_model(self) -> None:
        x, y, row = self.x, self.y, self.row
        row[x], row[self.b], row.rhs, row.priority = 0, 4, 7, 2
        self.assertEqual(str(row), "wood: 2 y + 4 b <= 7 (penalty 1, priority 2)")
        row.lower, row.penalty = 1, None
        self.assertEqual(str(row), "wood: 1 <= 2 y + 4 b <= 7")
        y.cost = 3
        y.fix(4)
        y.fix(5)
        self.assertEqual((str(self.model.objective), y.lower, y.upper), ("3 y", 5, 5))
        y.unfix()
        self.assertEqual((y.lower, y.upper), (-2, 9))
        row.remove()
        self.assertEqual((self.model.add(x <= 1, "wood"),), self.model.rows)

    def test_no_assignment_is_silent(self) -> None:
        things: list[object] = [self.model, self.x, self.row, self.x + 1, self.x <= 1, self.model.sos1([self.x])]
        for thing in things:
            for name in ("ub", "name", "maximize", "objective", "index"):
                self.assertRaises(AttributeError, setattr, thing, name, 1)

    def test_a_copy_is_edited_apart(self) -> None:
        before = str(self.model)
        for variant in (self.model.copy(), copy.copy(self.model).copy(), copy.deepcopy(self.model)):
            variant.row(self.row)[self.x] = 5
            variant.variable(self.y).cost = 1
            row = variant.add(self.x + variant.binary("new") <= 1)
            self.assertEqual((str(variant.row("wood")), str(row)), ("wood: 5 x + 2 y <= 10", "_c1: x + new <= 1"))
        self.assertEqual(str(self.model), before)
        self.assertRaisesRegex(lm.ModelError, "later belongs to another", variant.minimize, self.model.binary("later"))

    def test_a_misuse_names_its_cause_and_changes_nothing(self) -> None:
        model: Any = self.model
        x, y, b, row = map(untyped, (self.x, self.y, self.b, self.row))
        stranger, gone = lm.Model().binary("stranger"), model.add(x >= 1, "gone")
        gone.remove()
        model.indicator(b, 1, x <= 3, "switched")
        model.all_different([y, b], "apart")
        misuses: dict[str, Callable[[], object]] = {
            r"x.between\(0, 5\)": lambda: model.add(0 <= x <= 5),
            "use <= or >=": lambda: max(x, y),
            "cannot say !=": lambda: x != 1,
            "no truth value": lambda: b and b,
            "models are linear": lambda: x * y,
            "divided by zero": lambda: x / 0,
            "factor of x must be a number, not nan": lambda: x * math.nan,
            "is not finite": lambda: model.add(x * 1e200 * 1e200 <= 1),
            "different models": lambda: x + stranger,
            "stranger belongs to another model": lambda: model.add(stranger <= 1),
            "is just False": lambda: model.add(sum([]) >= 1),
            "2 factors but 1 items": lambda: lm.dot([1, 2], [x]),
            "factors has no entry for 'a'": lambda: lm.dot({}, {"a": x}),
            "x and stranger belong to different": lambda: lm.dot([1, 1], [x, stranger]),
            "a number in .* is not finite": lambda: model.add(lm.dot([1, math.nan], [x, y]) <= 1),
            "holds the number 2": lambda: lm.sum([(2, x)]),
            'already a constraint "wood"': lambda: model.add(x <= 1, "wood"),
            "penalty must be above 0": lambda: model.add(x <= 1, penalty=-1),
            "indicator cannot be soft": lambda: setattr(model.row("switched"), "penalty", 1),
            '"x" and "y" both have the weight 1': lambda: model.sos2([x, y], [1, 1]),
            'lists "x" twice': lambda: model.sos1([x, x]),
            'indicator "y" must be a binary': lambda: model.indicator(y, 1, x <= 1),
            "must be 0 or 1, not 2": lambda: model.indicator(b, 2, x <= 1),
            'abs: .*"x" has no upper bound': lambda: abs(x - y),
            "at least one": lambda: model.min([]),
            'condition must be a binary.*"y"': lambda: b | y,
            "1 follows 2": lambda: model.piecewise(y, [(2, 0), (1, 1)]),
            '"0.5 y" is not an integer': lambda: model.all_different([y / 2, b]),
            r"an interval is \(start, duration\)": lambda: model.no_overlap([y, b]),
            "no arc touches the depot 7": lambda: model.routes({(0, 1): b}, 7),
            "sense must be": lambda: model.add_objective("max", x),
            '"gone" was removed': lambda: gone.set_bounds(0, 1),
            "lower bound 10 is above the upper bound 9": lambda: setattr(y, "lower", 10),
            "no integer lies between": lambda: y.fix(0.5),
            '"b" cannot be changed so: constraint "switched"': lambda: setattr(b, "type", "continuous"),
            '"y" cannot be changed so: all_different "apart"': lambda: setattr(y, "upper", math.inf),
            "not held by fix": x.unfix,
            'factor of "x" must be a number': lambda: row.__setitem__(x, "2"),
            "upper has no entry for 1": lambda: model.reals("z", 2, upper={0: 1}),
            "key 'a' appears twice": lambda: model.binaries("z", ["a", "a"]),
            "frozen dataclass": lambda: model.binaries("z", [{"a": 1}]),
        }
        before = model.prepare()._message
        for cause, misuse in misuses.items():
            with self.subTest(cause):
                self.assertRaisesRegex(lm.ModelError, cause, misuse)
                self.assertEqual(model.prepare()._message, before)


def untyped(value: object) -> Any:
    return value
