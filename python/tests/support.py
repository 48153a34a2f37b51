"""Models and a base class that the tests share."""
from __future__ import annotations

import random
import tempfile
import unittest
from pathlib import Path

import local_mip as lm

PYTHON_FOLDER = Path(__file__).resolve().parent.parent

#: Its optimum is 27, at x = 3 and y = 4.
SMALL_LP = """Maximize
 obj: 5 x + 3 y
Subject To
 a: 2 x + y <= 10
 b: x + 2 y <= 11.5
 c: x <= 3
General
 x y
End
"""


def mixed_lp() -> str:
    """Covers, knapsacks and equalities over all kinds of variable, too large for local search to prove anything."""
    draw = random.Random(5)
    binaries = [f"b{k}" for k in range(140)]
    integers = [f"n{k}" for k in range(5)]
    reals = [f"r{k}" for k in range(5)]

    def weighted(names: list[str]) -> str:
        return " + ".join(f"{draw.randint(1, 9)} {name}" for name in names)

    rows = [" + ".join(draw.sample(binaries, 4)) + " >= 1" for _ in range(130)]
    rows += [weighted(draw.sample(binaries, 8) + [name]) + " <= 40" for name in integers]
    rows += [f"{real} + {integer} - 2 {draw.choice(binaries)} = 2" for real, integer in zip(reals, integers)]
    lines = ["Minimize", f" cost: {weighted(binaries + integers + reals)}", "Subject To"]
    lines += [f" c{k}: {row}" for k, row in enumerate(rows)]
    lines += ["Bounds", *(f" 0 <= {name} <= 6" for name in integers + reals)]
    return "\n".join([*lines, "General", " ".join(integers), "Binary", " ".join(binaries), "End", ""])


class SolverTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def solver(self, model: str | lm.ModelBuilder | lm.PreparedModel, steps: int = 2000) -> lm.LocalMIP:
        """A quiet, reproducible solver. A string is the text of an LP file."""
        if isinstance(model, str):
            solver = lm.LocalMIP()
            solver.set_model_file(self.write("model.lp", model))
        else:
            solver = lm.LocalMIP(model)
        solver.set_log_obj(False)
        solver.set_threads(1)
        solver.set_time_limit(60)
        solver.set_step_limit(steps)
        return solver
