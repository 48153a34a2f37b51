"""Signals and deaths. These tests find the Node process through Linux's /proc."""
from __future__ import annotations

import os
import signal
import subprocess
import sys
import threading
import time
import unittest
from pathlib import Path
from typing import IO, Callable, cast
from unittest import mock

import local_mip as lm
from support import SMALL_LP, SolverTest, mixed_lp

PATIENCE = 30

SCRIPT = """
import os, sys, time
import local_mip as lm
solver = lm.LocalMIP()
solver.set_model_file(sys.argv[1])
solver.set_time_limit(600)
solver.set_log_obj(False)
solver.set_engine("classic")
solver.set_threads(1)
def ready(*_, said=[]):
    if not said:
        said.append(print("ready", flush=True))
def weigh(ctx):
    for row in ctx.shared.con_unsat_idxs:
        ctx.con_weight[row] += 1
def stick(*_):
    ready()
    time.sleep(600)
def fork_then_stick(*_):
    if os.fork() == 0:
        sys.stdin.read()
        os._exit(0)
    stick()
{setup}
try:
    print(solver.run().stop_reason, solver.is_feasible())
except KeyboardInterrupt:
    print("interrupted", solver.is_feasible())
"""
IN_WORKER = "solver.set_incumbent_cbk(ready)"
WITH_CALLBACK = "solver.set_incumbent_cbk(ready); solver.set_weight_cbk(weigh)"


def node_children(parent: int) -> list[int]:
    lists = Path(f"/proc/{parent}/task").glob("*/children")
    children = [int(child) for path in lists for child in path.read_text().split()]
    return [child for child in children if b"bridge.js" in Path(f"/proc/{child}/cmdline").read_bytes()]


def kill_node() -> None:
    for node in node_children(os.getpid()):
        os.kill(node, signal.SIGKILL)


def is_running(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@unittest.skipUnless(sys.platform == "linux", "needs /proc")
class ProcessTest(SolverTest):
    def launch(self, setup: str) -> subprocess.Popen[str]:
        """A Python program in mid-search, alone in its process group like a job in a terminal."""
        program = subprocess.Popen(
            [sys.executable, "-c", SCRIPT.format(setup=setup), str(self.write("model.lp", mixed_lp()))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
            # A test runner started in the background passes on an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.addCleanup(program.communicate)
        self.addCleanup(program.kill)
        self.assertEqual(cast(IO[str], program.stdout).readline(), "ready\n")
        return program

    def wait_until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def test_ctrl_c_keeps_the_best_solution(self) -> None:
        for setup in (IN_WORKER, WITH_CALLBACK):
            with self.subTest(setup):
                program = self.launch(setup)
                os.killpg(program.pid, signal.SIGINT)
                self.assertEqual(program.wait(PATIENCE), 0)
                self.assertEqual(cast(IO[str], program.stdout).read(), "aborted True\n")

    def test_a_second_ctrl_c_interrupts_a_stuck_callback(self) -> None:
        program = self.launch("solver.set_incumbent_cbk(stick)")

        def interrupted() -> bool:
            program.send_signal(signal.SIGINT)
            time.sleep(0.5)
            return program.poll() is not None

        self.wait_until(interrupted)
        self.assertEqual(cast(IO[str], program.stdout).read(), "interrupted True\n")

    def test_node_does_not_outlive_a_killed_parent(self) -> None:
        for setup in (IN_WORKER, WITH_CALLBACK, "solver.set_start_cbk(stick)", "solver.set_start_cbk(fork_then_stick)"):
            with self.subTest(setup):
                program = self.launch(setup)
                (node,) = node_children(program.pid)
                program.kill()
                self.wait_until(lambda: not is_running(node))

    def test_a_killed_node_is_an_exception_that_keeps_the_last_solution(self) -> None:
        solver = self.solver(mixed_lp(), steps=0)
        solver.set_engine("classic")
        solver.set_incumbent_cbk(lambda _: kill_node())
        self.assertRaisesRegex(lm.NodeError, "killed by signal 9", solver.run)
        self.assertTrue(solver.is_feasible())

    def test_a_node_killed_during_a_callback_is_an_exception(self) -> None:
        def kill_then_read(ctx: lm.StartCtx) -> None:
            kill_node()
            ctx.shared.con_activity[0]

        solver = self.solver(mixed_lp())
        solver.set_start_cbk(kill_then_read)
        self.assertRaisesRegex(lm.NodeError, "killed by signal 9", solver.run)

    def test_a_run_leaves_no_process_file_or_signal_handler_behind(self) -> None:
        def state() -> object:
            return node_children(os.getpid()), len(os.listdir("/proc/self/fd")), signal.getsignal(signal.SIGINT)

        before = state()
        solver = self.solver(SMALL_LP)
        solver.run()
        solver.set_start_cbk(lambda _: sys.exit(3))
        self.assertRaises(SystemExit, solver.run)
        self.assertEqual(state(), before)

    def test_terminate_stops_a_run_on_another_thread(self) -> None:
        solver = self.solver(mixed_lp(), steps=0)
        solver.set_engine("classic")
        results: list[lm.Result] = []
        thread = threading.Thread(target=lambda: results.append(solver.run()))
        thread.start()
        self.wait_until(solver.is_feasible)
        solver.terminate()
        thread.join()
        self.assertEqual((results[0].stop_reason, results[0].is_feasible), ("aborted", True))

    def test_a_missing_node(self) -> None:
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.assertRaisesRegex(lm.NodeError, "needs Node.js 20 or later on PATH", self.solver(SMALL_LP).run)
            self.assertFalse(lm.LocalMipSolver().available())

    def test_an_old_node(self) -> None:
        self.write("node", "#!/bin/sh\necho v18.19.0\n").chmod(0o755)
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.assertRaisesRegex(lm.NodeError, r"20 or later .*node is v18\.19\.0", self.solver(SMALL_LP).run)

    def test_a_node_that_cannot_start_has_its_words_passed_on(self) -> None:
        script = '#!/bin/sh\n[ "$1" = --version ] && echo v22.0.0 && exit\necho broken >&2\nexit 9\n'
        self.write("node", script).chmod(0o755)
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.assertRaisesRegex(lm.NodeError, "exited with code 9:\nbroken", self.solver(SMALL_LP).run)

    def test_a_preloaded_script_may_print(self) -> None:
        script = self.write("preload.cjs", 'console.log("hello"); process.stdin.pause();')
        with mock.patch.dict(os.environ, NODE_OPTIONS=f"--require {script}"):
            self.assertEqual(self.solver(SMALL_LP).run().objective, 27)
