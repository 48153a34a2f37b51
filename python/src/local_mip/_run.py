"""One solve: Python's side of the conversation with src/bridge/main.ts."""
from __future__ import annotations

import contextlib
import signal
import textwrap
import threading
import warnings
from array import array
from typing import Iterator, Mapping, Sequence

from ._contexts import Callback, CallbackCtx
from ._errors import CallbackError, LocalMipWarning, error_from
from ._mirror import Mirror
from ._node import Bridge, Header, Message
from ._random import Random
from ._read_result import ResultReader
from ._result import Incumbent, Result
from ._shared import SharedCtx
from ._store import Extent


class Run:
    def __init__(
        self,
        callbacks: Sequence[tuple[type[CallbackCtx], Callback]],
        on_incumbent: Callback | None,
        lineage: Mapping[str, Extent] | None,
    ) -> None:
        """Node knows each of `callbacks` by its position."""
        self._callbacks = callbacks
        self._on_incumbent = on_incumbent
        self._contexts: list[CallbackCtx] = []
        self._mirror = Mirror(self._exchange)
        self._rng = Random()
        self._reader = ResultReader({}, lineage)
        self._logs = False
        self._interrupted = False
        self._raised: Exception | None = None
        self.should_stop = False
        #: The latest that Node sent, which is what remains if it dies.
        self.incumbent: Incumbent | None = None
        self.result: Result | None = None

    def solve(self, request: Message) -> Result:
        self._bridge = Bridge()
        with contextlib.closing(self._bridge), contextlib.ExitStack() as searching:
            self._bridge.await_greeting()
            message = self._exchange(*request)
            while message.header["type"] != "end":
                if message.header["type"] == "call":
                    message = self._call(message)
                    continue
                if message.header["type"] == "start":
                    searching.enter_context(self._stopping_on_ctrl_c())
                self._take_news(message)
                message = self._exchange({"stop": self.should_stop}, [])
        return self._end(message)

    def _exchange(self, header: Header, arrays: list[array[float]]) -> Message:
        self._bridge.send(header, arrays)
        return self._bridge.receive()

    def _take_news(self, message: Message) -> None:
        header = message.header
        if header["type"] == "start":
            indices = {name: index for index, name in enumerate(header["variableNames"])}
            self._reader = self._reader._replace(indices=indices)
            self._logs = header["logObj"]
        elif header["type"] == "warning":
            warnings.warn(header["message"], LocalMipWarning, stacklevel=4)
        elif header["type"] == "incumbent":
            self.incumbent = self._reader.incumbent(header, message.arrays[0])
            if self._logs:
                print(f"c [{self.incumbent.seconds:10.2f}] obj*: {self.incumbent.objective:.15g}", flush=True)
            self._announce(self.incumbent)

    def _announce(self, incumbent: Incumbent) -> None:
        if self._on_incumbent is None or self._raised is not None:
            return
        try:
            self._on_incumbent.function(incumbent, *self._on_incumbent.extra)
        except Exception as error:
            self._raised = error
            self.should_stop = True

    def _call(self, message: Message) -> Message:
        header, mirror, rng = message.header, self._mirror, self._rng
        if not self._contexts:
            shared = SharedCtx(mirror, *header["size"])
            self._contexts = [kind(callback, mirror, shared, rng) for kind, callback in self._callbacks]
        state, *inputs = message.arrays[2 * len(header["fields"]):]
        rng._resume(state)
        mirror.begin_call(message)
        try:
            outputs = self._contexts[header["id"]]._call(inputs)
        except Exception as error:
            self._raised = error
            return self._exchange({"error": _describe(error)}, [mirror.end_call()])
        reply = {"read": list(mirror.read), "stop": self.should_stop}
        return self._exchange(reply, [mirror.end_call(), array("d", rng._state), outputs])

    def _end(self, message: Message) -> Result:
        header = message.header
        if "result" in header:
            self.result = self._reader.result(header["result"], message.arrays)
            if self._logs:
                _log_explanation(self.result)
        if "error" in header:
            raise error_from(header["error"]) from self._raised
        if self._raised is not None:
            raise CallbackError(f'callback "incumbent" failed: {_describe(self._raised)}') from self._raised
        assert self.result is not None
        return self.result

    @contextlib.contextmanager
    def _stopping_on_ctrl_c(self) -> Iterator[None]:
        """The first Ctrl-C ends the search in good order; a second interrupts, in case a callback is stuck."""
        is_ours = threading.current_thread() is threading.main_thread()
        if not is_ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return

        def stop(_number: int, _frame: object) -> None:
            if self._interrupted:
                raise KeyboardInterrupt
            self._interrupted = self.should_stop = True

        signal.signal(signal.SIGINT, stop)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _log_explanation(result: Result) -> None:
    for part in (result.conflict, result.repair):
        if part is not None:
            print(textwrap.indent(str(part), "c "), flush=True)


def _describe(error: Exception) -> str:
    return str(error) or type(error).__name__
