"""Solves Models, to see that what Python states is what the solver gets, and that the answers come back whole."""
from __future__ import annotations

import itertools
import pickle
import random
from typing import Any, Callable

import local_mip as lm
from support import SolverTest, mixed_lp


def solve(model: lm.Model, **options: Any) -> lm.Result:
    return model.solve(threads=1, time_limit=60, **options)


def drawn_model(seed: int) -> tuple[lm.Model, list[float]]:
    """A model of drawn rules and costs over p, q, r in 0..3 and binaries a, b; and its solutions' objectives."""
    draw, model = random.Random(seed), lm.Model()
    p, q, r = model.integers("n", 3, upper=3).values()
    a, b = model.binaries("b", 2).values()
    k, heights = draw.randint(1, 3), [draw.randint(-4, 4) for _ in range(4)]
    rules: list[tuple[Callable[[], object], Callable[..., object]]] = [
        (lambda: model.all_different([p, q, r + 1]), lambda p, q, r, a, b: len({p, q, r + 1}) == 3),
        (lambda: model.no_overlap([(p, k), (q, 2, a)]), lambda p, q, r, a, b: not a or p + k <= q or q + 2 <= p),
        (lambda: model.if_then(~a, (p + r).between(k, 4)), lambda p, q, r, a, b: a or k <= p + r <= 4),
        (lambda: model.if_then(a, b), lambda p, q, r, a, b: b or not a),
        (lambda: model.if_then(a | b, q == k), lambda p, q, r, a, b: not (a or b) or q == k),
        (lambda: model.indicator(b, 0, q - r + 1 >= k), lambda p, q, r, a, b: b or q - r + 1 >= k),
        (lambda: model.sos1([r, a]), lambda p, q, r, a, b: not (r and a)),
        (lambda: model.sos2([p, q, r], [2, 1, 3]), lambda p, q, r, a, b: not (q and r)),
        (lambda: model.add(model.min([p, q + 1]) >= 1), lambda p, q, r, a, b: min(p, q + 1) >= 1),
    ]
    chosen = draw.sample(rules, 4)
    for state, _ in chosen:
        state()
    model.add(p <= 0).remove()
    model.sos1([p, q, r]).remove()
    weights = [draw.choice([-3, -1, 2, 5]) for _ in range(5)]
    terms = [model.max([p, abs(q - r)]), model.piecewise(r, enumerate(heights)), a & ~b, p, q + 7]
    model.minimize(lm.sum(weight * term for weight, term in zip(weights, terms)))
    model.add(p + q <= k, penalty=2)

    def cost(p: int, q: int, r: int, a: int, b: int) -> float:
        values = [max(p, abs(q - r)), heights[r], a and not b, p, q + 7]
        return sum(weight * value for weight, value in zip(weights, values)) + 2 * max(0, p + q - k)

    points = itertools.product(range(4), range(4), range(4), range(2), range(2))
    return model, sorted(cost(*point) for point in points if all(holds(*point) for _, holds in chosen))


class ModelTest(SolverTest):
    def test_the_best_solutions_of_drawn_models_are_those_of_enumeration(self) -> None:
        for seed in range(6):
            with self.subTest(seed):
                model, objectives = drawn_model(seed)
                result = solve(model, solution_count=3)
                self.assertEqual([round(each.objective, 6) for each in result.solutions], objectives[:3])
                for each in result.solutions:
                    penalties = sum(row.penalty * row.amount for row in each.soft_rows)
                    self.assertAlmostEqual(each.value(model.objective) + penalties, each.objective)
                    self.assertEqual(len(each.values), 5)

    def test_routes_come_back_as_the_nodes_that_were_given(self) -> None:
        depot, *stops = [(0, 0), (0, 2), (0, 3), (2, 0), (3, 0)]
        model = lm.Model()
        drive = model.binaries("drive", itertools.permutations([*stops, depot], 2))
        routes = model.routes(drive, depot, vehicles=2, demand=dict.fromkeys(stops, 1), capacity=2)
        model.minimize(lm.sum(drive, lambda arc, used: sum(abs(s - t) for s, t in zip(*arc)) * used))
        seen: list[lm.Incumbent] = []
        result = solve(model, on_incumbent=seen.append)
        self.assertEqual(sorted(sorted(route) for route in result.value(routes)), [stops[:2], stops[2:]])
        self.assertEqual((seen[-1].objective, sum(map(len, seen[-1].value(routes)))), (12, 4))
        self.assertEqual(result.variable_names, [each.name for each in model.variables])

    def test_a_result_keeps_shapes_and_knows_what_it_was_solved_with(self) -> None:
        model = lm.Model()
        x, y = model.continuous("x"), model.continuous("y", upper=4)
        gone, limit = model.add(x <= 1, "gone"), model.add(2 * x + y <= 10, "limit")
        gone.remove()
        model.maximize(5 * x + 3 * y)
        result: lm.Result = pickle.loads(pickle.dumps(solve(model)))
        shaped = result.value({"a": [x, (y, "x")], "b": lm.Interval(x, 2, x - y), "c": sum([])})
        self.assertEqual(shaped, {"a": [3, (4, 3)], "b": (3, 2, -1), "c": 0})
        self.assertEqual((result.dual(limit), result.reduced_cost(y), result.violation("limit")), (2.5, 0.5, 0))
        self.assertRaisesRegex(lm.ModelError, '"gone" was removed', result.dual, gone)
        self.assertRaisesRegex(lm.ModelError, 'no constraint named "limt"', result.violation, "limt")
        self.assertRaisesRegex(lm.ModelError, '"z" was added after', result.value, model.binary("z"))
        self.assertRaisesRegex(lm.ModelError, r'"abs\(y\)" was added after', result.value, abs(y))
        self.assertRaisesRegex(lm.ModelError, "another model", result.value, lm.Model().binary("x"))

    def test_a_file_is_read_edited_and_started_from_the_last_result(self) -> None:
        model = lm.Model.read(self.write("model.lp", mixed_lp()))
        first = solve(model, engine="classic", step_limit=2000)
        model.add(model.integer("new", 3, 5) >= 0)
        unused = next(each for each in model.variables if first.value(each) == 0)
        unused.cost += 1
        again = solve(model, engine="classic", step_limit=1, warm_start=first)
        self.assertEqual(again.trace[0].objective, first.objective)

    def test_a_warm_start_is_moved_into_new_bounds_only_if_it_is_a_result(self) -> None:
        model = lm.Model()
        x, y = model.integer("x", upper=9), model.integer("y", upper=9)
        model.maximize(x + 10 * y)
        first = solve(model)
        x.upper, y.upper = 4, 20
        self.assertEqual(solve(model, engine="classic", step_limit=1, warm_start=first).trace[0].objective, 94)
        self.assertRaisesRegex(lm.OptionError, '"x" must be an integer in', solve, model, warm_start={x: 9})

    def test_logic_survives_being_written_and_read(self) -> None:
        model = lm.Model()
        on, x, n = model.binary("on"), model.continuous("x", None), model.integer("n", 2, 5, semi=True)
        model.maximize(x + 2 * n + 1)
        model.add(x - n <= 3, "limit")
        model.indicator(on, 0, x <= 0, "off")
        model.sos2([on, x, n], name="set")
        for name, text in (("model.lp", model.to_lp()), ("model.mps", model.to_mps())):
            lines = str(lm.Model.read(self.write(name, text))).split("\n")
            self.assertCountEqual(lines, str(model).split("\n"))
        self.assertRaisesRegex(lm.ParseError, "missing.lp", lm.Model.read, self.folder / "missing.lp")

    def test_callbacks_work_on_a_model(self) -> None:
        model = lm.Model()
        x = model.integer("x", upper=9)
        model.maximize(x)
        model.add(x <= 7)
        solver = self.solver(model.prepare(), steps=50)
        names: list[str] = []
        solver.set_start_cbk(lambda ctx: names.append(ctx.shared.model_manager.var(x.index).name))
        result = solver.run()
        self.assertEqual((names, result.value(x)), (["x"], 7))
