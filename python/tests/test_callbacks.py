from __future__ import annotations

import math
from unittest import mock

import local_mip as lm
from local_mip._node import Bridge
from support import SolverTest, mixed_lp


class CallbackTest(SolverTest):
    def test_incumbents_arrive_in_order_from_every_engine(self) -> None:
        for engine in ("classic", "local", "auto"):
            with self.subTest(engine):
                solver = self.solver(mixed_lp())
                getattr(solver, "set_engine")(engine)
                seen: list[lm.Incumbent] = []
                solver.set_incumbent_cbk(lambda incumbent, log: log.append(incumbent), seen)
                result = solver.run()
                objectives = [incumbent.objective for incumbent in seen]
                self.assertEqual(objectives, sorted(set(objectives), reverse=True))
                self.assertEqual((seen[-1].objective, seen[-1].values), (result.objective, result.values))
                self.assertEqual(seen[-1].value("r4"), result.value("r4"))

    def test_an_exception_ends_the_solve_and_keeps_the_best(self) -> None:
        def fail_once_solved(ctx: lm.WeightCtx) -> None:
            if ctx.shared.is_found_feasible:
                raise KeyError("lost")
            for row in ctx.shared.con_unsat_idxs:
                ctx.con_weight[row] += 1

        solver = self.solver(mixed_lp())
        solver.set_weight_cbk(fail_once_solved)
        with self.assertRaisesRegex(lm.CallbackError, 'callback "weight" failed: .*lost') as caught:
            solver.run()
        self.assertIsInstance(caught.exception.__cause__, KeyError)
        self.assertEqual(len(solver.get_solution()), 150)

    def test_an_exception_from_the_incumbent_callback_keeps_the_best(self) -> None:
        solver = self.solver(mixed_lp(), steps=0)
        solver.set_engine("classic")
        solver.set_incumbent_cbk(lambda _: 1 / 0)
        with self.assertRaisesRegex(lm.CallbackError, '"incumbent" failed: division by zero'):
            solver.run()
        self.assertTrue(solver.is_feasible())

    def test_bad_writes_name_the_callback(self) -> None:
        for index, value in [(0, 7), (0, 0.5), (0, math.nan), (150, 0), (-1, 0)]:
            def start(ctx: lm.StartCtx) -> None:
                ctx.var_current_value[index] = value
                ctx.shared.con_activity[0]  # Node hears of the write while Python is still in the callback.

            with self.subTest(index=index, value=value):
                solver = self.solver(mixed_lp())
                solver.set_start_cbk(start)
                self.assertRaisesRegex(lm.CallbackError, 'callback "start" failed', solver.run)

    def test_a_bad_move_names_the_neighbour(self) -> None:
        solver = self.solver(mixed_lp())
        solver.clear_neighbor_list()
        solver.add_custom_neighbor("wild", lambda ctx: ctx.append_op(999, 1))
        self.assertRaisesRegex(lm.CallbackError, '"wild" failed: .*999', solver.run)

    def test_a_misspelt_or_read_only_field_is_an_error(self) -> None:
        solver = self.solver(mixed_lp())
        solver.set_neighbor_scoring_cbk(lambda ctx, variable, delta: setattr(ctx, "best_var", variable))
        self.assertRaisesRegex(lm.CallbackError, "best_var", solver.run)
        solver = self.solver(mixed_lp())
        solver.set_start_cbk(lambda ctx: setattr(ctx.shared, "con_weight", []))
        self.assertRaisesRegex(lm.CallbackError, "con_weight", solver.run)

    def test_a_context_cannot_be_used_after_its_callback(self) -> None:
        kept: list[lm.StartCtx] = []
        solver = self.solver(mixed_lp(), steps=10)
        solver.set_start_cbk(kept.append)
        solver.run()
        self.assertRaisesRegex(lm.CallbackError, "only while", list, kept[0].shared.con_weight)

    def test_callbacks_refuse_another_engine(self) -> None:
        solver = self.solver(mixed_lp())
        solver.set_engine("local")
        solver.set_start_cbk(lambda ctx: None)
        self.assertRaisesRegex(lm.OptionError, "classic", solver.run)

    def test_a_custom_neighbour_follows_the_default_list_until_that_is_reset(self) -> None:
        calls: list[int] = []
        solver = self.solver(mixed_lp())
        solver.set_engine("classic")
        plain = solver.run()
        solver.reset_default_neighbor_list()
        solver.add_custom_neighbor("last", lambda ctx: calls.append(ctx.shared.cur_step))
        solver.run()
        self.assertGreater(calls[0], 1)
        solver.reset_default_neighbor_list()
        self.assertEqual(solver.run().values, plain.values)

    def test_the_neighbour_callback_goes_before_the_default_list(self) -> None:
        solver = self.solver(mixed_lp())
        solver.set_engine("classic")
        plain = solver.run()
        calls: list[int] = []
        solver.set_neighbor_cbk(lambda ctx: calls.append(ctx.shared.cur_step))
        self.assertEqual((solver.run().values, calls[0]), (plain.values, 1))

    def test_terminate_from_a_callback(self) -> None:
        solver = self.solver(mixed_lp(), steps=0)
        solver.set_weight_cbk(lambda ctx: solver.terminate())
        self.assertEqual(solver.run().stop_reason, "aborted")

    def test_a_batch_is_one_exchange_that_carries_only_changes(self) -> None:
        sizes: list[int] = []
        batches: list[int] = []
        receive = Bridge.receive

        def counting(bridge: Bridge) -> object:
            message = receive(bridge)
            if "fields" in message.header:
                sizes.append(sum(map(len, message.arrays[:2 * len(message.header["fields"])])))
            return message

        def score(ctx: lm.NeighborScoringCtx, variable: int, delta: float) -> None:
            if ctx.best_neighbor_score < 1:
                batches.append(len(ctx.candidates))
                ctx.best_var_idx, ctx.best_delta, ctx.best_neighbor_score = variable, delta, 1
            ctx.shared.var_current_value[variable]

        solver = self.solver(mixed_lp(), steps=30)
        solver.set_neighbor_scoring_cbk(score)
        with mock.patch.object(Bridge, "receive", counting):
            solver.run()
        self.assertGreater(sum(batches), 5 * len(batches))
        # The one more is the first request for the values, which is also the only time that all 150 are sent.
        self.assertEqual(len(sizes), len(batches) + 1)
        self.assertEqual([size for size in sizes if size > 20], [150])
