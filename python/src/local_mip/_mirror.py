"""Python's copy of the search's arrays. An array is fetched when first read, and after that only its changes are."""
from __future__ import annotations

import operator
from array import array
from enum import IntEnum
from typing import Any, Callable, Iterator, Sequence, TypeVar, overload

from ._errors import CallbackError
from ._node import Header, Message

_Item = TypeVar("_Item")


class Write(IntEnum):
    """What a callback can do to the search, numbered as in src/bridge/callbacks.ts."""

    VALUE = 0
    WEIGHT = 1
    RESET_WEIGHTS = 2
    MOVE = 3
    MARK = 4


class Mirror:
    def __init__(self, exchange: Callable[[Header, list[array[float]]], Message]) -> None:
        self._exchange = exchange
        self._views: dict[str, View[Any]] = {}
        self._writes = array("d")
        self._in_call = False
        #: The arrays that are up to date, and those that the running callback has read.
        self.current: set[str] = set()
        self.read: set[str] = set()

    def add(self, view: View[Any]) -> None:
        self._views[view._name] = view

    def begin_call(self, message: Message) -> None:
        self._in_call = True
        self.read = set()
        self._apply(message)

    def end_call(self) -> array[float]:
        """Returns the writes that Node has not seen yet."""
        self._in_call = False
        self.expire()
        return self._take_writes()

    def write(self, kind: Write, index: int = 0, value: float = 0.0) -> None:
        self._require_call()
        self._writes.extend(array("d", (kind, operator.index(index), value)))

    def expire(self) -> None:
        for name in self.current:
            self._views[name]._ready = False
        self.current.clear()

    def fetch(self, name: str) -> None:
        if name not in self.current:
            self._apply(self.ask({"ask": "field", "name": name}))
        self.read.add(name)

    def ask(self, question: Header) -> Message:
        self._require_call()
        return self._exchange(question, [self._take_writes()])

    def _require_call(self) -> None:
        if not self._in_call:
            raise CallbackError("a context can be used only while its callback runs; copy what you need with list()")

    def _take_writes(self) -> array[float]:
        writes, self._writes = self._writes, array("d")
        return writes

    def _apply(self, message: Message) -> None:
        for position, (name, length) in enumerate(message.header["fields"]):
            self._views[name]._patch(length, message.arrays[2 * position], message.arrays[2 * position + 1])
            self.current.add(name)


class View(Sequence[_Item]):
    """A read-only sequence that always shows the search's present state."""

    def __init__(self, mirror: Mirror, name: str, convert: Callable[[float], _Item]) -> None:
        self._mirror = mirror
        self._name = name
        self._convert = convert
        self._items: list[_Item] = []
        self._ready = False
        mirror.add(self)

    @overload
    def __getitem__(self, index: int) -> _Item: ...

    @overload
    def __getitem__(self, index: slice) -> list[_Item]: ...

    def __getitem__(self, index: int | slice) -> _Item | list[_Item]:
        return (self._items if self._ready else self._load())[index]

    def __len__(self) -> int:
        return len(self._load())

    def __iter__(self) -> Iterator[_Item]:
        return iter(self.to_list())

    def to_list(self) -> list[_Item]:
        return self._load()[:]

    def _load(self) -> list[_Item]:
        if not self._ready:
            self._mirror.fetch(self._name)
            self._ready = True
        return self._items

    def _patch(self, length: int, indices: array[float], values: array[float]) -> None:
        convert = self._convert
        if len(values) == length:
            self._items = list(map(convert, values))
            return
        items = self._items
        del items[length:]
        items.extend([convert(0)] * (length - len(items)))
        for index, value in zip(indices, values):
            items[int(index)] = convert(value)


class WritableView(Sequence[float]):
    """A `View` whose items can be assigned. The solver checks each value as it does for a TypeScript callback."""

    def __init__(self, view: View[float], kind: Write) -> None:
        self._view = view
        self._kind = kind

    @overload
    def __getitem__(self, index: int) -> float: ...

    @overload
    def __getitem__(self, index: slice) -> list[float]: ...

    def __getitem__(self, index: int | slice) -> float | list[float]:
        return self._view[index]

    def __setitem__(self, index: int, value: float) -> None:
        view, mirror = self._view, self._view._mirror
        mirror.write(self._kind, index, value)
        if view._name in mirror.current and 0 <= index < len(view._items):
            view._items[index] = float(value)

    def __len__(self) -> int:
        return len(self._view)

    def __iter__(self) -> Iterator[float]:
        return iter(self._view)

    def to_list(self) -> list[float]:
        return self._view.to_list()
