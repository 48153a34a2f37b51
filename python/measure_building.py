"""Prints the CPU seconds that Python takes to build and pack a model of a million nonzeros, by each route."""
from __future__ import annotations

import math
import time
from typing import Callable

import local_mip as lm

VARIABLES, ROWS, TERMS = 50_000, 50_000, 20
COLUMNS = [[(7 * row + 101 * k) % VARIABLES for k in range(TERMS)] for row in range(ROWS)]
FACTORS = [1.0 + k for k in range(TERMS)]


def from_arrays() -> lm.PreparedModel:
    builder = lm.ModelBuilder()
    for index in range(VARIABLES):
        builder.add_var(f"x{index}", 0, 1, 1, lm.VarType.binary)
    for columns in COLUMNS:
        builder.add_con(1, math.inf, columns, FACTORS)
    return builder.prepare()


def from_algebra(left_side: Callable[[dict[int, lm.Variable], list[int]], lm.Expression]) -> lm.PreparedModel:
    model = lm.Model()
    x = model.binaries("x", VARIABLES)
    model.minimize(lm.sum(x))
    for columns in COLUMNS:
        model.add(left_side(x, columns) >= 1)
    return model.prepare()


ROUTES: dict[str, Callable[[], lm.PreparedModel]] = {
    "ModelBuilder": from_arrays,
    "Model, dot": lambda: from_algebra(lambda x, columns: lm.dot(FACTORS, [x[j] for j in columns])),
    "Model, sum": lambda: from_algebra(lambda x, columns: lm.sum(a * x[j] for a, j in zip(FACTORS, columns))),
}

if __name__ == "__main__":
    for name, build in ROUTES.items():
        began = time.process_time()
        build()
        print(f"{name:12} {time.process_time() - began:6.2f} s")
