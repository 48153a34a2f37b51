"""`LocalMipSolver` on whichever PuLP is installed: put another version first on PYTHONPATH to test that one."""
from __future__ import annotations

import unittest
from typing import Any

import pulp

import local_mip as lm
import pulp4

OPTIMAL = (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
FEASIBLE = (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
INFEASIBLE = (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible)
IS_PULP_4 = not hasattr(pulp.LpProblem(), "addVariable")


def variable(problem: Any, *arguments: Any, **options: Any) -> Any:
    return getattr(problem, "add_variable", pulp.LpVariable)(*arguments, **options)


def rows(problem: Any) -> list[Any]:
    return list(problem.constraints() if callable(problem.constraints) else problem.constraints.values())


def add_sos(problem: Any, kind: int, members: dict[Any, float]) -> None:
    if hasattr(problem, "sos1"):
        getattr(problem, f"sos{kind}")["set"] = members
    else:
        problem.add_sos_group(getattr(pulp._rustcore.SosKind, f"Sos{kind}"), "set", members)


def production() -> tuple[Any, Any, Any]:
    """Its optimum is 27 at (4, 0); that of its relaxation is 28 at (3, 1.5)."""
    problem = pulp.LpProblem("production", pulp.LpMaximize)
    x, y = variable(problem, "x", 0, cat="Integer"), variable(problem, "y", 0, cat="Integer")
    problem += 5 * x + 4 * y + 7
    problem += 6 * x + 4 * y <= 24, "wood"
    problem += x + 2 * y + 1 <= 7, "labour"
    return problem, x, y


class PulpTest(unittest.TestCase):
    def solve(self, problem: Any, **options: Any) -> tuple[int, int]:
        options = {"msg": False, "timeLimit": 60, "threads": 1, **options}
        status = problem.solve(lm.LocalMipSolver(**options))
        self.assertEqual(status, problem.status)
        return problem.status, problem.sol_status

    def test_maximises_with_constants(self) -> None:
        problem, x, y = production()
        self.assertEqual(self.solve(problem, gapRel=0), OPTIMAL)
        self.assertEqual((x.varValue, y.varValue, pulp.value(problem.objective)), (4, 0, 27))
        self.assertEqual([row.slack for row in rows(problem)], [0, 2])

    def test_an_unproved_solution_differs_only_in_sol_status(self) -> None:
        self.assertEqual(self.solve(production()[0], engine="classic", step_limit=500), FEASIBLE)

    def test_the_relaxation(self) -> None:
        problem, x, y = production()
        self.assertEqual(self.solve(problem, mip=False), OPTIMAL)
        self.assertAlmostEqual(x.varValue, 3, places=5)
        self.assertAlmostEqual(y.varValue, 1.5, places=5)

    def test_prices_of_an_lp_in_either_sense_and_none_with_integers(self) -> None:
        for sense, sign in ((pulp.LpMaximize, 1), (pulp.LpMinimize, -1)):
            problem = pulp.LpProblem("prices", sense)
            x, y, idle = (variable(problem, name, 0, cat="Integer") for name in ("x", "y", "idle"))
            problem += sign * (5 * x + 4 * y + idle)
            problem += 6 * x + 4 * y + 4 * idle <= 24
            problem += x + 2 * y <= 6
            self.assertEqual(self.solve(problem, mip=False), OPTIMAL)
            prices = [row.pi for row in rows(problem)] + [x.dj, idle.dj]
            for price, expected in zip(prices, (0.75, 0.5, 0, -2)):
                self.assertAlmostEqual(price, sign * expected, places=9)
            self.assertEqual(self.solve(problem), OPTIMAL)
            if not IS_PULP_4:  # Where nothing can be set back to None.
                self.assertEqual((rows(problem)[0].pi, idle.dj), (None, None))

    def test_an_optimum_is_valid_to_pulp(self) -> None:
        problem = pulp.LpProblem()
        bulk, crates = variable(problem, "bulk", 0, 12), variable(problem, "crates", 0, 12, "Integer")
        problem += 4 * bulk + 7 * crates
        problem += bulk + crates >= 6.25
        self.assertEqual(self.solve(problem), OPTIMAL)
        self.assertTrue(problem.valid())
        self.assertEqual(pulp.value(problem.objective), 25)

    def test_an_infeasible_problem_keeps_no_stale_value(self) -> None:
        problem, x, y = production()
        x.setInitialValue(1)
        problem += x + y >= 50
        self.assertEqual(self.solve(problem), INFEASIBLE)
        self.assertEqual(x.varValue, 1 if IS_PULP_4 else None)

    def test_an_empty_domain_or_a_false_constant_row_is_infeasible(self) -> None:
        for lower, upper in ((2, 1), (0.2, 0.8)):
            problem, x, _ = production()
            x.bounds(lower, upper)
            self.assertEqual(self.solve(problem), INFEASIBLE)
        problem = production()[0]
        problem += pulp.lpSum([]) >= 1
        self.assertEqual(self.solve(problem), INFEASIBLE)

    def test_unbounded(self) -> None:
        problem = production()[0]
        problem.objective += variable(problem, "free")
        self.assertEqual(self.solve(problem), (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded))

    def test_nothing_found_is_not_solved(self) -> None:
        problem, x, y = production()
        problem += 2 * x - 2 * y == 1
        status = self.solve(problem, engine="classic", step_limit=100)
        self.assertEqual(status, (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound))

    def test_no_objective_and_a_constant_one(self) -> None:
        for objective in (None, pulp.lpSum([4])):
            problem = pulp.LpProblem()
            x = variable(problem, "x", cat="Integer")
            problem.objective = objective
            problem += 3 * x == -12
            self.assertEqual(self.solve(problem), OPTIMAL)
            self.assertEqual(x.varValue, -4)
        self.assertEqual(pulp.value(problem.objective), 4)

    def test_a_warm_start_is_used_only_when_asked_for(self) -> None:
        for warm, expected in ((True, FEASIBLE), (False, (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound))):
            problem = pulp.LpProblem()
            chosen = [variable(problem, f"x{k}", cat="Binary") for k in range(20)]
            problem += pulp.lpSum(chosen)
            problem += pulp.lpSum(chosen) == 10
            for k, each in enumerate(chosen):
                each.setInitialValue(k % 2 + (1e-9 if k % 2 == 0 else 0))
            self.assertEqual(self.solve(problem, warmStart=warm, engine="classic", step_limit=1), expected)

    def test_a_start_value_that_no_longer_fits_is_left_out(self) -> None:
        problem, x, y = production()
        x.varValue, y.varValue = 3, 1.5
        with self.assertWarnsRegex(lm.LocalMipWarning, "1 value.* of y"):
            self.assertEqual(self.solve(problem, warmStart=True), OPTIMAL)

    def test_awkward_names(self) -> None:
        names = ["a-b", "a b", "e1", "1st", "inf", "free", "größe", "x:('a',3)", "\\*", "__proto__", "n" * 300, "a\nb"]
        problem = pulp.LpProblem("names")
        variables = [variable(problem, name, cat="Integer") for name in names]
        problem += pulp.lpSum(variables)
        for k, each in enumerate(variables):
            problem += each >= k - 3, f"{k}:{names[k][:20]}"
        self.assertEqual(self.solve(problem), OPTIMAL)
        self.assertEqual([each.varValue for each in variables], list(range(-3, len(names) - 3)))

    def test_errors_are_pulp_errors(self) -> None:
        self.assertRaisesRegex(pulp.PulpSolverError, "did you mean random_seed", lm.LocalMipSolver, randomseed=1)
        problem, x, y = production()
        self.assertRaisesRegex(pulp.PulpSolverError, "timeLimit must be", self.solve, problem, timeLimit=-1)
        add_sos(problem, 1, {x: 1, y: 1})
        self.assertRaisesRegex(pulp.PulpSolverError, '"set".* both have the weight 1', self.solve, problem)

    def test_ordered_sets_follow_their_weights_and_are_dropped_with_integrality(self) -> None:
        for kind, mip, expected in ((1, True, [0, 0, 1]), (2, True, [0, 1, 1]), (1, False, [1, 1, 1])):
            problem = pulp.LpProblem("sets", pulp.LpMaximize)
            a, b, c, only_here = (variable(problem, name, 0, 1) for name in "abcd")
            problem += 3 * a + 2 * b + 4 * c
            add_sos(problem, kind, {a: 1, c: 3, only_here: 4, b: 2})
            self.assertEqual(self.solve(problem, mip=mip), OPTIMAL)
            self.assertEqual([a.varValue, b.varValue, c.varValue], expected)
            self.assertIsNotNone(only_here.varValue)

    def test_the_result_explains_infeasibility_by_name(self) -> None:
        problem, x, y = production()
        problem += x >= 5, "order"
        solver = lm.LocalMipSolver(msg=False, threads=1, explain=True)
        self.assertEqual(problem.solve(solver), pulp.LpStatusInfeasible)
        assert solver.result is not None and solver.result.conflict is not None
        self.assertEqual([row.name for row in solver.result.conflict.rows], ["wood", "order"])

    def test_a_copy_has_the_same_options(self) -> None:
        solver = lm.LocalMipSolver(mip=False, timeLimit=3, warmStart=True, engine="local")
        self.assertTrue(solver.available())
        copy = solver.copy()
        self.assertEqual((copy.mip, copy.timeLimit), (False, 3))
        self.assertEqual(copy.optionsDict, {"warmStart": True, "engine": "local"})
        if hasattr(solver, "toDict"):
            self.assertEqual(copy.toDict()["engine"], "local")


class Pulp4StandInTest(unittest.TestCase):
    def setUp(self) -> None:
        self.problem = problem = pulp4.Problem(pulp.LpMaximize)
        x, y = problem.add_variable("same", 0), problem.add_variable("same", 0)
        problem.objective = pulp4.Expression(problem, {y: 4, x: 5}, 7)
        problem.add_at_most("row", {y: 4, x: 6}, 24)
        problem.add_at_most("row", {x: 1, y: 2}, 6)

    def solve(self) -> list[float]:
        lm.LocalMipSolver(msg=False, threads=1).actualSolve(self.problem)
        self.assertEqual(self.problem.statuses, OPTIMAL)
        return [round(each.varValue, 9) for each in self.problem.variables()]

    def test_handles_with_one_name_get_their_own_values_and_prices(self) -> None:
        self.assertEqual(self.solve(), [3, 1.5])
        self.assertEqual([round(row.pi, 9) for row in self.problem.constraints()], [0.75, 0.5])

    def test_an_ordered_set_comes_from_the_core(self) -> None:
        self.problem.groups.append((1, None, [(1, 1.0), (0, 2.0)]))
        self.assertEqual(self.solve(), [4, 0])
        self.assertEqual([row.slack for row in self.problem.constraints()], [0, 2])
