from __future__ import annotations

import unittest
from typing import Any

import pulp

import local_mip as lm

OPTIMAL = (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
FEASIBLE = (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
INFEASIBLE = (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible)


def production() -> tuple[Any, Any, Any]:
    """Its optimum is 27 at (4, 0); that of its relaxation is 28 at (3, 1.5)."""
    problem = pulp.LpProblem("production", pulp.LpMaximize)
    x, y = pulp.LpVariable("x", 0, cat="Integer"), pulp.LpVariable("y", 0, cat="Integer")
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
        self.assertEqual([row.slack for row in problem.constraints.values()], [0, 2])

    def test_an_unproved_solution_differs_only_in_sol_status(self) -> None:
        self.assertEqual(self.solve(production()[0], engine="classic", step_limit=500), FEASIBLE)

    def test_the_relaxation(self) -> None:
        problem, x, y = production()
        self.assertEqual(self.solve(problem, mip=False), OPTIMAL)
        self.assertAlmostEqual(x.varValue, 3, places=5)
        self.assertAlmostEqual(y.varValue, 1.5, places=5)

    def test_prices_of_an_lp_in_either_sense_and_none_with_integers(self) -> None:
        for sense, sign in ((pulp.LpMaximize, 1), (pulp.LpMinimize, -1)):
            problem, x, _ = production()
            idle = pulp.LpVariable("idle", 0)
            problem.constraints["wood"].addterm(idle, 4)
            problem.sense, problem.objective = sense, sign * (problem.objective + idle)
            self.assertEqual(self.solve(problem, mip=False), OPTIMAL)
            prices = [row.pi for row in problem.constraints.values()] + [x.dj, idle.dj]
            for price, expected in zip(prices, (0.75, 0.5, 0, -2)):
                self.assertAlmostEqual(price, sign * expected, places=9)
            self.assertEqual(self.solve(problem), OPTIMAL)
            self.assertEqual((problem.constraints["wood"].pi, idle.dj), (None, None))

    def test_an_optimum_is_valid_to_pulp(self) -> None:
        problem = pulp.LpProblem()
        bulk, crates = pulp.LpVariable("bulk", 0, 12), pulp.LpVariable("crates", 0, 12, "Integer")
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
        self.assertIsNone(x.varValue)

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
        problem.objective += pulp.LpVariable("free")
        self.assertEqual(self.solve(problem), (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded))

    def test_nothing_found_is_not_solved(self) -> None:
        problem, x, y = production()
        problem += 2 * x - 2 * y == 1
        status = self.solve(problem, engine="classic", step_limit=100)
        self.assertEqual(status, (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound))

    def test_no_objective_and_a_constant_one(self) -> None:
        for objective in (None, pulp.LpAffineExpression(constant=4)):
            problem, x = pulp.LpProblem(), pulp.LpVariable("x", cat="Integer")
            problem.objective = objective
            problem += 3 * x == -12
            self.assertEqual(self.solve(problem), OPTIMAL)
            self.assertEqual(x.varValue, -4)
        self.assertEqual(pulp.value(problem.objective), 4)

    def test_a_warm_start_is_used_only_when_asked_for(self) -> None:
        for warm, expected in ((True, FEASIBLE), (False, (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound))):
            problem = pulp.LpProblem()
            chosen = [pulp.LpVariable(f"x{k}", cat="Binary") for k in range(20)]
            problem += pulp.lpSum(chosen)
            problem += pulp.lpSum(chosen) == 10
            for k, variable in enumerate(chosen):
                variable.setInitialValue(k % 2 + (1e-9 if k % 2 == 0 else 0))
            self.assertEqual(self.solve(problem, warmStart=warm, engine="classic", step_limit=1), expected)

    def test_a_start_value_that_no_longer_fits_is_left_out(self) -> None:
        problem, x, y = production()
        x.varValue, y.varValue = 3, 1.5
        with self.assertWarnsRegex(lm.LocalMipWarning, "1 value.* of y"):
            self.assertEqual(self.solve(problem, warmStart=True), OPTIMAL)

    def test_awkward_names(self) -> None:
        names = ["a-b", "a b", "e1", "1st", "inf", "free", "größe", "x:('a',3)", "\\*", "__proto__", "n" * 300, "a\nb"]
        variables = [pulp.LpVariable(name, cat="Integer") for name in names]
        problem = pulp.LpProblem("names")
        problem += pulp.lpSum(variables)
        for k, variable in enumerate(variables):
            problem += variable >= k - 3, f"{k}:{names[k][:20]}"
        self.assertEqual(self.solve(problem), OPTIMAL)
        self.assertEqual([variable.varValue for variable in variables], list(range(-3, len(names) - 3)))

    def test_errors_are_pulp_errors(self) -> None:
        self.assertRaisesRegex(pulp.PulpSolverError, "did you mean random_seed", lm.LocalMipSolver, randomseed=1)
        problem, x, y = production()
        self.assertRaisesRegex(pulp.PulpSolverError, "timeLimit must be", self.solve, problem, timeLimit=-1)
        problem.sos1["set"] = {x: 1, y: 2}
        self.assertRaisesRegex(pulp.PulpSolverError, "SOS", self.solve, problem)

    def test_a_copy_has_the_same_options(self) -> None:
        solver = lm.LocalMipSolver(mip=False, timeLimit=3, warmStart=True, engine="local")
        self.assertTrue(solver.available())
        self.assertEqual(solver.copy().toDict(), solver.toDict())
        self.assertEqual(solver.toDict()["engine"], "local")
