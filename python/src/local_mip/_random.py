"""The search's generator, stepped in Python so that a draw costs no exchange. It mirrors src/search/random.ts."""
from __future__ import annotations

import builtins
from typing import Iterable

_MASK = 0xFFFFFFFF


class Random:
    """Continues the search's own sequence: the same draws give the same numbers as in TypeScript."""

    _state: list[int]

    def _resume(self, state: Iterable[builtins.float]) -> None:
        self._state = [int(word) & _MASK for word in state]

    def float(self) -> builtins.float:
        """Uniform in [0, 1)."""
        first, second, third, fourth = self._state
        scaled = second * 5 & _MASK
        result = (scaled << 7 | scaled >> 25) * 9 & _MASK
        third ^= first
        fourth ^= second
        self._state = [first ^ fourth, second ^ third, third ^ second << 9 & _MASK, fourth << 11 & _MASK | fourth >> 21]
        return result / 4294967296

    random = float

    def below(self, limit: int) -> int:
        """A uniform whole number from 0 up to, and not including, `limit` (at most 2**31)."""
        return int(self.float() * limit)

    def randint(self, low: int, high: int) -> int:
        """A uniform whole number from `low` to `high`, both included."""
        if high < low:
            raise ValueError(f"randint({low}, {high}) has nothing to choose from")
        return low + self.below(high - low + 1)

    def uniform(self, low: builtins.float, high: builtins.float) -> builtins.float:
        return low + (high - low) * self.float()
