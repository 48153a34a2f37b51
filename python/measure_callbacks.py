"""Prints what each Python callback costs, beside the same search with no callback, as a Markdown table.

Each callback does a small, realistic piece of work, and so changes the search's path. The cost of an exchange is
the run's time, less what as many steps take with no callback, over the number of exchanges. For the start, which is
called once, it is what it adds to a run of one step, best of several. Restarts are made frequent.
"""
from __future__ import annotations

import argparse
import math
import random
from dataclasses import dataclass
from typing import Callable

import local_mip as lm


@dataclass
class Tally:
    exchanges: int = 0
    candidates: int = 0
    left_in_batch: int = 0

    def count_candidate(self, ctx: lm.LiftScoringCtx | lm.NeighborScoringCtx) -> None:
        if self.left_in_batch == 0:
            self.exchanges += 1
            self.left_in_batch = len(ctx.candidates)
        self.left_in_batch -= 1
        self.candidates += 1


def start(ctx: lm.StartCtx, tally: Tally) -> None:
    tally.exchanges += 1
    for variable in ctx.shared.binary_idx_list[:10]:
        ctx.var_current_value[variable] = ctx.rng.below(2)


def restart(ctx: lm.RestartCtx, tally: Tally) -> None:
    start(ctx, tally)
    ctx.reset_weights()


def weight(ctx: lm.WeightCtx, tally: Tally) -> None:
    tally.exchanges += 1
    for row in ctx.shared.con_unsat_idxs or [0]:
        ctx.con_weight[row] += 1


def neighbor(ctx: lm.NeighborCtx, tally: Tally) -> None:
    tally.exchanges += 1
    binaries = ctx.shared.binary_idx_list
    if binaries:
        variable = binaries[ctx.rng.below(len(binaries))]
        ctx.append_op(variable, 1 - 2 * ctx.shared.var_current_value[variable])


def neighbor_scoring(ctx: lm.NeighborScoringCtx, variable: int, delta: float, tally: Tally) -> None:
    tally.count_candidate(ctx)
    score = ctx.rng.float()
    if score > ctx.best_neighbor_score:
        ctx.best_var_idx, ctx.best_delta, ctx.best_neighbor_score = variable, delta, score


def lift_scoring(ctx: lm.LiftScoringCtx, variable: int, delta: float, tally: Tally) -> None:
    tally.count_candidate(ctx)
    gain = -ctx.shared.var_obj_cost[variable] * delta
    if gain > ctx.best_lift_score:
        ctx.best_var_idx, ctx.best_delta, ctx.best_lift_score = variable, delta, gain


REGISTER: dict[str, Callable[[lm.LocalMIP, Tally], None]] = {
    "start": lambda solver, tally: solver.set_start_cbk(start, tally),
    "restart": lambda solver, tally: solver.set_restart_cbk(restart, tally),
    "weight": lambda solver, tally: solver.set_weight_cbk(weight, tally),
    "neighbour": lambda solver, tally: solver.set_neighbor_cbk(neighbor, tally),
    "neighbour scoring": lambda solver, tally: solver.set_neighbor_scoring_cbk(neighbor_scoring, tally),
    "lift scoring": lambda solver, tally: solver.set_lift_scoring_cbk(lift_scoring, tally),
}


def set_cover(sets: int = 2000, elements: int = 1000) -> lm.PreparedModel:
    draw = random.Random(1)
    builder = lm.ModelBuilder()
    for index in range(sets):
        builder.add_var(f"set{index}", 0, 1, draw.randint(1, 100), lm.VarType.binary)
    for _ in range(elements):
        builder.add_con(1, math.inf, draw.sample(range(sets), 20), [1] * 20)
    return builder.prepare()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", help="an MPS or LP file (default: a generated set cover, 2000 by 1000)")
    parser.add_argument("--seconds", type=float, default=5, help="of search for each row")
    arguments = parser.parse_args()
    model = None if arguments.model else set_cover()

    def run(callback: str | None, step_limit: int = 0, restart_step: int | None = None) -> tuple[lm.Result, Tally]:
        solver, tally = lm.LocalMIP(model), Tally()
        if arguments.model:
            solver.set_model_file(arguments.model)
        solver.set_engine("classic")
        solver.set_threads(1)
        solver.set_log_obj(False)
        solver.set_time_limit(arguments.seconds)
        solver.set_step_limit(step_limit)
        if restart_step is not None:
            solver.set_restart_step(restart_step)
        if callback is not None:
            REGISTER[callback](solver, tally)
        return solver.run(), tally

    def one_step(callback: str) -> float:
        return min(run(callback, step_limit=1)[0].seconds for _ in range(math.ceil(arguments.seconds)))

    print("| Callback | Exchanges | Candidates an exchange | µs an exchange | Steps/s | Steps/s with no callback |")
    print("|---|--:|--:|--:|--:|--:|")
    usual, _ = run(None)
    for callback in REGISTER:
        restart_step = 5 if callback == "restart" else None
        plain = usual if restart_step is None else run(None, restart_step=restart_step)[0]
        result, tally = run(callback, restart_step=restart_step)
        plain_rate = plain.steps / plain.seconds
        extra_seconds = result.seconds - (result.steps / plain_rate if plain_rate else 0)
        if callback == "start":
            # A restart callback that is never called keeps the other run off the workers too.
            extra_seconds = one_step("start") - one_step("restart")
        cost = f"{1e6 * extra_seconds / tally.exchanges:,.0f}" if tally.exchanges and plain_rate else "-"
        batch = f"{tally.candidates / tally.exchanges:,.0f}" if tally.candidates else "-"
        rates = f"{result.steps / result.seconds:,.0f} | {plain_rate:,.0f}"
        print(f"| {callback} | {tally.exchanges:,} | {batch} | {cost} | {rates} |", flush=True)


if __name__ == "__main__":
    main()
