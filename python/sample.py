"""Packs a knapsack with a start callback of our own, or solves a file: `python3 sample.py [MODEL]`."""
import math
import sys

import local_mip as lm

CAPACITY = 15
ITEMS = {"tent": (7, 10), "stove": (4, 7), "camera": (2, 4), "books": (6, 5), "rope": (3, 3), "radio": (5, 8)}


def knapsack() -> lm.ModelBuilder:
    builder = lm.ModelBuilder()
    builder.set_sense(lm.Sense.maximize)
    for name, (_, worth) in ITEMS.items():
        builder.add_var(name, 0, 1, worth, lm.VarType.binary)
    builder.add_con(-math.inf, CAPACITY, list(ITEMS), [weight for weight, _ in ITEMS.values()], "capacity")
    return builder


def random_start(ctx: lm.StartCtx) -> None:
    for variable in ctx.shared.binary_idx_list:
        ctx.var_current_value[variable] = ctx.rng.below(2)


def main() -> None:
    if len(sys.argv) > 1:
        solver = lm.LocalMIP()
        solver.set_model_file(sys.argv[1])
        solver.set_time_limit(10)
    else:
        solver = lm.LocalMIP(knapsack())
        solver.set_start_cbk(random_start)
        solver.set_step_limit(10_000)
    result = solver.run()
    print("status:", result.status)
    if solver.is_feasible():
        print("objective:", solver.get_obj_value())
        for name, value in zip(result.variable_names, solver.get_solution()):
            if value != 0:
                print(f"  {name} = {value:g}")


if __name__ == "__main__":
    main()
