"""The same callback logic and seed give the same search as in TypeScript. twin.mjs holds the other copy."""
from __future__ import annotations

import json
import subprocess
from typing import Any

import local_mip as lm
from support import PYTHON_FOLDER, SolverTest, mixed_lp


def observe(ctx: lm.StartCtx | lm.WeightCtx | lm.NeighborCtx | lm.LiftScoringCtx) -> None:
    shared, model = ctx.shared, ctx.shared.model_manager
    j = ctx.rng.below(model.var_num)
    i = ctx.rng.below(model.con_num)
    var, con = model.var(j), model.con(i)
    ctx.user_data.append([
        [shared.cur_step, shared.last_improve_step, shared.is_found_feasible, shared.current_obj_breakthrough],
        [shared.best_obj, shared.var_best_value[j], shared.con_constant[i]] if shared.is_found_feasible else None,
        [shared.var_current_value[j], shared.var_obj_cost[j], shared.is_tabu(j, 1), shared.is_tabu(j, -1)],
        [
            shared.var_last_inc_step[j], shared.var_last_dec_step[j],
            shared.var_allow_inc_step[j], shared.var_allow_dec_step[j],
        ],
        [shared.con_activity[i], shared.con_weight[i], shared.con_is_equality[i], shared.con_pos_in_unsat_idxs[i]],
        [list(shared.con_unsat_idxs), list(shared.con_sat_idxs)],
        [shared.obj_var_num, len(shared.binary_idx_list), len(shared.non_fixed_var_idx_list)],
        [var.name, var.kind, var.lower_bound, var.upper_bound, list(var.con_idx_set), list(var.coeff_set)],
        [con.name, list(con.var_idx_set), list(con.coeff_set), model.var_idx("r2")],
    ])


def start(ctx: lm.StartCtx, _seen: object) -> None:
    for j in ctx.shared.binary_idx_list:
        ctx.var_current_value[j] = ctx.rng.below(2)
    observe(ctx)


def restart(ctx: lm.RestartCtx, _seen: object) -> None:
    observe(ctx)
    values = ctx.current_values
    for j in ctx.shared.binary_idx_list:
        if ctx.rng.float() < 0.1:
            values[j] = 1 - values[j]
    ctx.reset_weights()
    ctx.con_weight[0] += 2
    observe(ctx)


def weight(ctx: lm.WeightCtx, _seen: object) -> None:
    for i in ctx.shared.con_unsat_idxs:
        ctx.con_weight[i] += ctx.rng.randint(1, 3)
    if not ctx.shared.con_unsat_idxs:
        ctx.con_weight[0] += 0.5
    observe(ctx)


def generate(ctx: lm.NeighborCtx, _seen: object) -> None:
    binaries = ctx.shared.binary_idx_list
    for k in range(3):
        j = binaries[ctx.rng.below(len(binaries))]
        offer = ctx.set_single_op if k == 1 and ctx.rng.random() < 0.5 else ctx.append_op
        offer(j, 1 - 2 * ctx.shared.var_current_value[j])
    observe(ctx)


def neighbor_scoring(ctx: lm.NeighborScoringCtx, j: int, delta: float, seen: list[Any]) -> None:
    shared = ctx.shared
    var = shared.model_manager.var(j)
    if var.kind == "binary":
        if ctx.is_scored(j):
            return
        ctx.mark_scored(j)
    score = 0.0
    for i, coefficient in zip(var.con_idx_set, var.coeff_set):
        excess = shared.con_activity[i] - shared.con_constant[i]
        if excess > 1e-6:
            score += shared.con_weight[i] if coefficient * delta < 0 else -shared.con_weight[i]
        elif excess + coefficient * delta > 1e-6:
            score -= shared.con_weight[i]
    subscore = ctx.rng.float()
    if (score, subscore) > (ctx.best_neighbor_score, ctx.best_neighbor_subscore):
        ctx.best_var_idx, ctx.best_delta = j, delta
        ctx.best_neighbor_score, ctx.best_neighbor_subscore = score, subscore
        seen.append([j, len(ctx.candidates)])


def lift_scoring(ctx: lm.LiftScoringCtx, j: int, delta: float, _seen: object) -> None:
    shared = ctx.shared
    score = -shared.var_obj_cost[j] * delta + ctx.rng.below(2)
    age = max(shared.var_last_inc_step[j], shared.var_last_dec_step[j])
    if score > ctx.best_lift_score or (score == ctx.best_lift_score and age < ctx.best_age):
        ctx.best_var_idx, ctx.best_delta, ctx.best_lift_score, ctx.best_age = j, delta, score, age
        observe(ctx)


def register(solver: lm.LocalMIP, name: str, seen: list[Any]) -> None:
    if name == "start":
        solver.set_start_cbk(start, seen)
    elif name == "restart":
        solver.set_restart_cbk(restart, seen)
    elif name == "weight":
        solver.set_weight_cbk(weight, seen)
    elif name == "neighborScoring":
        solver.set_neighbor_scoring_cbk(neighbor_scoring, seen)
    elif name == "liftScoring":
        solver.set_lift_scoring_cbk(lift_scoring, seen)
    else:
        solver.clear_neighbor_list()
        solver.add_custom_neighbor("flips", generate, seen)
        solver.add_neighbor("unsat_mtm_bm", 4, 9)
        solver.add_neighbor("unsat_mtm_bm_random")


CALLBACKS = ["start", "restart", "weight", "neighbor", "neighborScoring", "liftScoring"]
STEPS = 600


class ParityTest(SolverTest):
    def assert_same_search(self, names: list[str], seed: int, split_eq: bool = True) -> None:
        solver = self.solver(mixed_lp(), STEPS)
        solver.set_engine("classic")
        solver.set_random_seed(seed)
        solver.set_restart_step(60)
        solver.set_split_eq(split_eq)
        seen: list[Any] = []
        for name in names:
            register(solver, name, seen)
        result = solver.run()

        options = dict(engine="classic", threads=1, timeLimit=60, stepLimit=STEPS)
        options.update(randomSeed=seed, restartStep=60, splitEq=split_eq)
        command = ["node", str(PYTHON_FOLDER / "tests/twin.mjs"), str(self.folder / "model.lp"), json.dumps(options)]
        twin = json.loads(subprocess.run([*command, *names], check=True, stdout=subprocess.PIPE).stdout)
        self.assertEqual(bool(seen), bool(names))
        for position, (ours, theirs) in enumerate(zip(seen, twin["seen"])):
            self.assertEqual(ours, theirs, f"observation {position}")
        self.assertEqual(len(seen), len(twin["seen"]))
        self.assertEqual((result.steps, result.values), (twin["steps"], twin["values"]))
        self.assertEqual(result.objective, twin["trace"][-1])

    def test_no_callback(self) -> None:
        self.assert_same_search([], seed=1)

    def test_each_callback(self) -> None:
        for seed, name in enumerate(CALLBACKS):
            with self.subTest(name):
                self.assert_same_search([name], seed)

    def test_all_callbacks_together(self) -> None:
        self.assert_same_search(CALLBACKS, seed=2147483647)

    def test_all_callbacks_with_unsplit_equalities(self) -> None:
        self.assert_same_search(CALLBACKS, seed=7, split_eq=False)
