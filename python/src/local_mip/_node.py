"""Finds Node, runs the bridge in it, and exchanges messages with it. src/bridge/channel.ts defines the frames."""
from __future__ import annotations

import contextlib
import functools
import json
import os
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import weakref
from array import array
from pathlib import Path
from typing import IO, Any, Dict, Iterable, NamedTuple, cast

from ._errors import NodeError
from ._generated import OLDEST_NODE

_BRIDGE = Path(__file__).with_name("_solver") / "bridge.js"
_GREETING = b"local-mip bridge\n"
_SIZES = struct.Struct("=II")
_NEEDED = f"local-mip needs Node.js {OLDEST_NODE} or later on PATH"

Header = Dict[str, Any]


class Message(NamedTuple):
    header: Header
    arrays: list[array[float]]


def find_node() -> str:
    """The path of a Node that can run the solver."""
    path = shutil.which("node") or shutil.which("nodejs")
    if path is None:
        raise NodeError(f"{_NEEDED}, and found none")
    _check_version(path)
    return path


@functools.lru_cache(maxsize=None)  # A failure is not cached, so upgrading Node takes effect at once.
def _check_version(path: str) -> None:
    try:
        answer = subprocess.run([path, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=30)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise NodeError(f"{_NEEDED}, and could not run {path}: {error}") from None
    version = re.search(rb"^v(\d+)\.\S+", answer.stdout, re.MULTILINE)
    if version is None:
        said = (answer.stderr or answer.stdout).decode(errors="replace").strip()
        raise NodeError(f"{_NEEDED}, and {path} gave no version: {said}")
    if int(version[1]) < OLDEST_NODE:
        raise NodeError(f"{_NEEDED}, and {path} is {version[0].decode(errors='replace')}")


class Bridge:
    """One Node process. It exits by itself once its pipes close, so it cannot outlive this process."""

    def __init__(self) -> None:
        node = find_node()
        self._stderr = tempfile.TemporaryFile()
        # Outside the terminal's process group, so that Ctrl-C reaches Python alone.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP
        try:
            self._process = subprocess.Popen(
                [node, str(_BRIDGE)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._stderr,
                start_new_session=True,
                creationflags=flags,
            )
        except OSError as error:
            self._stderr.close()
            raise NodeError(f"{_NEEDED}, and could not run {node}: {error}") from None
        self._to_node = cast(IO[bytes], self._process.stdin)
        self._from_node = cast(IO[bytes], self._process.stdout)
        _open_bridges.add(self)

    def await_greeting(self) -> None:
        """Skips whatever a wrapper or a preloaded script printed before the bridge began."""
        for line in self._from_node:
            if line.endswith(_GREETING):
                return
        raise self._death()

    def send(self, header: Header, arrays: Iterable[array[float]] = ()) -> None:
        text = json.dumps(header).encode()
        numbers = array("d")
        for values in arrays:
            numbers.append(len(values))
            numbers.extend(values)
        try:
            self._to_node.write(b"".join((_SIZES.pack(len(text), len(numbers)), text, numbers)))
            self._to_node.flush()
        except OSError:
            raise self._death() from None

    def receive(self) -> Message:
        text_size, number_count = _SIZES.unpack(self._read(_SIZES.size))
        header = json.loads(self._read(text_size).decode())
        numbers = array("d", self._read(8 * number_count))
        arrays = []
        end = 0
        while end < number_count:
            start = end + 1
            end = start + int(numbers[end])
            arrays.append(numbers[start:end])
        return Message(header, arrays)

    def close(self) -> None:
        _open_bridges.discard(self)
        self._process.kill()
        with contextlib.suppress(OSError):  # Unsent bytes have nowhere to go.
            self._to_node.close()
        self._from_node.close()
        self._process.wait()
        self._stderr.close()

    def release_pipes(self) -> None:
        """For a forked copy of this process, whose open pipes would hide the parent's death from Node."""
        with open(os.devnull, "r+b") as nothing:
            for pipe in (self._to_node, self._from_node):
                os.dup2(nothing.fileno(), pipe.fileno(), inheritable=False)

    def _read(self, size: int) -> bytes:
        data = self._from_node.read(size)
        if len(data) < size:
            raise self._death()
        return data

    def _death(self) -> NodeError:
        try:
            code = self._process.wait(timeout=2)
            how = f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"
        except subprocess.TimeoutExpired:
            how = "closed its pipe"
        self._stderr.seek(0)
        said = self._stderr.read().decode(errors="replace").strip()[-4000:]
        return NodeError(f"the solver's Node process {how}" + (f":\n{said}" if said else ""))


_open_bridges: weakref.WeakSet[Bridge] = weakref.WeakSet()


def _release_all_pipes() -> None:
    for bridge in _open_bridges:
        bridge.release_pipes()
    _open_bridges.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_release_all_pipes)
