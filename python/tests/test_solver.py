from __future__ import annotations

import contextlib
import io
import json
import math
import subprocess
import sys
import warnings
from pathlib import Path
from typing import Any

import local_mip as lm
from local_mip._generated import PARAMETER_NAMES
from support import PYTHON_FOLDER, SMALL_LP, SolverTest, mixed_lp


def in_typescript(expression: str) -> Any:
    index = (PYTHON_FOLDER.parent / "dist/index.js").as_uri()
    script = f'import * as lm from "{index}"; console.log(JSON.stringify(await ({expression})))'
    return json.loads(subprocess.check_output(["node", "--input-type=module", "-e", script]))


class FileTest(SolverTest):
    def test_every_engine_runs_from_the_package(self) -> None:
        for engine in ("classic", "local", "auto"):
            with self.subTest(engine), warnings.catch_warnings():
                warnings.simplefilter("error", lm.LocalMipWarning)  # As when HiGHS or a worker cannot load.
                solver = self.solver(SMALL_LP)
                getattr(solver, "set_engine")(engine)
                result = solver.run()
                self.assertEqual((solver.get_obj_value(), solver.get_solution()), (27, [3, 4]))
                self.assertEqual((result.engine, result.value("y"), result.variable_names), (engine, 4, ["x", "y"]))

    def test_highs_proves_an_optimum(self) -> None:
        solver = self.solver(mixed_lp(), steps=0)
        result = solver.run()
        self.assertEqual((result.status, result.stop_reason), ("optimal", "proved"))
        self.assertTrue(Path(lm.__file__).with_name("_solver").joinpath("node_modules/highs/LICENSE").is_file())

    def test_an_lp_has_duals_and_reduced_costs(self) -> None:
        result = self.solver("Maximize\n 5 x + 3 y + z\nSubject To\n a: 2 x + y + z <= 10\n b: y <= 4\nEnd\n").run()
        self.assertEqual((result.objective, result.duals, result.reduced_costs), (27, [2.5, 0.5], [0, 0, -1.5]))
        self.assertEqual((result.dual("b"), result.dual(0), result.reduced_cost("z")), (0.5, 2.5, -1.5))
        self.assertRaisesRegex(lm.ModelError, 'no constraint named "x"', result.dual, "x")
        self.assertIsNone(result.ray)

    def test_a_model_with_integers_has_no_duals(self) -> None:
        result = self.solver(SMALL_LP).run()
        self.assertEqual((result.status, result.duals, result.reduced_costs), ("optimal", None, None))
        self.assertRaisesRegex(lm.LocalMipError, "no integers", result.dual, "a")

    def test_an_unbounded_lp_has_a_ray(self) -> None:
        result = self.solver("Maximize\n x\nSubject To\n x - 2 y = 1\nEnd\n").run()
        assert result.ray is not None
        self.assertEqual((result.status, result.ray[0] / result.ray[1]), ("unbounded", 2))
        self.assertGreater(result.ray[0], 0)

    def test_a_written_solution_is_a_warm_start(self) -> None:
        first = self.solver(mixed_lp())
        first.set_engine("classic")
        first.set_sol_path(self.folder / "best.sol")
        first.run()
        second = self.solver(mixed_lp(), steps=1)
        second.set_engine("classic")
        second.set_start_sol_path(self.folder / "best.sol")
        self.assertEqual(second.run().objective, first.get_obj_value())

    def test_warm_starts_by_position_and_by_name(self) -> None:
        for start in ([1, 2], {"y": 2, "x": 1}):
            solver = self.solver(SMALL_LP)
            solver.set_warm_start(start)  # type: ignore[arg-type]
            self.assertEqual(solver.run().trace[0].objective, 11)

    def test_the_later_of_a_setter_and_a_set_file_wins(self) -> None:
        model = self.write("model.lp", mixed_lp())
        solver = lm.LocalMIP()
        solver.set_engine("local")
        solver.set_param_set_file(
            self.write("a.set", f"model_file = {model}\nengine = classic\nthreads = 1\nstep_limit = 9\nlog_obj = 0\n")
        )
        solver.set_step_limit(50)
        result = solver.run()
        self.assertEqual((result.engine, result.steps), ("classic", 50))

    def test_the_log_goes_to_sys_stdout_only_when_on(self) -> None:
        for enabled, expected in ((True, r"c \[ +\d+\.\d\d\] obj\*: 27\n$"), (False, "^$")):
            solver = self.solver(SMALL_LP)
            solver.set_log_obj(enabled)
            with contextlib.redirect_stdout(io.StringIO()) as log:
                solver.run()
            self.assertRegex(log.getvalue(), expected)

    def test_every_parameter_has_a_setter_that_the_solver_accepts(self) -> None:
        solver = self.solver(SMALL_LP)
        for parameter in in_typescript("Object.values(lm.parameters)"):
            self.assertIn(parameter["name"], PARAMETER_NAMES)
            getattr(solver, f"set_{parameter['name']}")(parameter.get("default"))
        solver.set_start_method("random")
        solver.set_target(27)
        self.assertEqual(solver.run().objective, 27)

    def test_no_solution_names_the_violated_rows(self) -> None:
        solver = self.solver("Minimize\n x\nSubject To\n odd: 2 x - 2 y = 1\nGeneral\n x y\nEnd\n")
        solver.set_engine("classic")
        result = solver.run()
        self.assertEqual((result.status, [row.name for row in result.violated_rows]), ("unknown", ["odd"]))
        self.assertFalse(solver.is_feasible())
        self.assertTrue(math.isnan(solver.get_obj_value()))
        self.assertEqual(solver.get_solution(), [])

    def test_the_sample_runs(self) -> None:
        output = subprocess.check_output([sys.executable, PYTHON_FOLDER / "sample.py"], text=True)
        self.assertIn("objective: 22.0", output)

    def test_the_measuring_script_prints_a_row_for_each_callback(self) -> None:
        command = [sys.executable, str(PYTHON_FOLDER / "measure_callbacks.py"), "--seconds", "0.2"]
        self.assertEqual(len(subprocess.check_output(command).splitlines()), 8)


class ErrorTest(SolverTest):
    def test_a_parse_error_has_the_typescript_message_and_its_place(self) -> None:
        solver = self.solver("Minimize\n x\nSubject To\n c: x + y >= >= 1\nEnd\n")
        path = str(self.folder / "model.lp")
        with self.assertRaises(lm.ParseError) as caught:
            solver.run()
        expected = in_typescript(f"lm.readModel({json.dumps(path)}).catch(e => e.message)")
        self.assertEqual(str(caught.exception), expected)
        self.assertEqual((caught.exception.file, caught.exception.line), (path, 4))

    def test_an_option_error_has_the_typescript_message(self) -> None:
        solver = self.solver(SMALL_LP)
        solver.set_tabu_var(0)
        with self.assertRaises(lm.OptionError) as caught:
            solver.run()
        expected = in_typescript("lm.solve(new lm.Model(), { tabuVar: 0 }).catch(e => e.message)")
        self.assertEqual(str(caught.exception), expected)

    def test_bad_settings(self) -> None:
        cases: list[tuple[str, object, type[Exception], str]] = [
            ("set_time_limit", math.nan, lm.OptionError, "timeLimit must be a number"),
            ("set_time_limit", None, lm.OptionError, "timeLimit must be a number"),
            ("set_log_obj", "yes", lm.OptionError, "logObj must be true or false"),
            ("set_model_file", "", lm.OptionError, "no model"),
            ("set_model_file", "-", lm.OptionError, "standard input"),
            ("set_model_file", self.folder / "absent.mps", lm.ParseError, "absent.mps"),
            ("set_param_set_file", self.folder / "absent.set", lm.ParseError, "absent.set"),
            ("set_sol_path", self.folder / "absent/a.sol", lm.LocalMipError, "cannot write"),
            ("set_warm_start", {"z": 1}, lm.LocalMipError, "z"),
            ("add_neighbor", "swap", lm.OptionError, 'unknown neighbor "swap"'),
        ]
        for method, value, kind, message in cases:
            with self.subTest(method, value=value):
                solver = self.solver(SMALL_LP)
                getattr(solver, method)(value)
                self.assertRaisesRegex(kind, message, solver.run)

    def test_a_warning_arrives_as_a_python_warning(self) -> None:
        solver = self.solver(SMALL_LP)
        solver.set_start_sol_path(self.write("start.sol", "x 1\nstranger 2\n"))
        with self.assertWarnsRegex(lm.LocalMipWarning, "start.sol") as caught:
            solver.run()
        self.assertEqual(caught.filename, __file__)


class BuilderTest(SolverTest):
    def test_ranges_sense_offset_and_later_changes(self) -> None:
        builder = lm.ModelBuilder()
        builder.set_sense(lm.Sense.maximize)
        builder.set_obj_offset(100)
        x = builder.add_var("x", -math.inf, math.inf, -1)
        builder.add_var("größe 😀", type=lm.VarType.binary)
        builder.set_cost("größe 😀", 10)
        builder.set_integrality(x, "general_integer")
        row = builder.add_con(3, 8, [x, "x"], [1, 1], "range")
        builder.add_con(-math.inf, 50, [x], [1])
        builder.add_var_to_con(row, 1, -2)
        prepared = builder.prepare()
        builder.set_obj_offset(0)
        result = self.solver(prepared).run()
        self.assertEqual((result.objective, result.value(x), result.value("größe 😀")), (107, 3, 1))
        self.assertEqual(self.solver(builder).run().objective, 7)

    def test_an_empty_model(self) -> None:
        self.assertEqual(self.solver(lm.ModelBuilder()).run().objective, 0)

    def test_a_refused_call_leaves_the_model_as_it_was(self) -> None:
        builder = lm.ModelBuilder()
        builder.add_var("x", 1, 2, 1)
        self.assertRaisesRegex(lm.ModelError, '"x"', builder.add_var, "x")
        self.assertRaisesRegex(lm.ModelError, '"y"', builder.add_var, "y", None)
        self.assertRaisesRegex(lm.ModelError, "use real", builder.add_var, "y", type="float")
        self.assertRaisesRegex(lm.ModelError, '"y"', builder.add_con, 0, 1, ["x", "y"], [1, 1])
        self.assertRaisesRegex(lm.ModelError, "no variable -1", builder.add_con, 0, 1, [-1], [1])
        self.assertRaisesRegex(lm.ModelError, "1 variables and 2 coefficients", builder.add_con, 0, 1, [0], [1, 2])
        self.assertRaisesRegex(lm.ModelError, 'row "r" .* not finite', builder.add_con, 0, 1, [0], [math.nan], "r")
        self.assertRaisesRegex(lm.ModelError, "no row 0", builder.add_var_to_con, 0, 0, 1)
        self.assertEqual((builder.num_vars, builder.num_cons, self.solver(builder).run().objective), (1, 0, 1))

    def test_the_solver_refuses_bad_numbers_by_name(self) -> None:
        for lower, upper, cost in [(2, 1, 0), (0, 1, math.nan), (math.nan, 1, 0)]:
            builder = lm.ModelBuilder()
            builder.add_var("culprit", lower, upper, cost)
            self.assertRaisesRegex(lm.ModelError, "culprit", self.solver(builder).run)

    def test_a_model_and_a_file_together_are_refused(self) -> None:
        solver = self.solver(lm.ModelBuilder())
        solver.set_model_file("other.lp")
        self.assertRaisesRegex(lm.OptionError, "both", solver.run)
