"""Counting work, and releasing big structures a little at a time."""

from collections import deque
from itertools import islice
from typing import Any, TypeAlias

Container: TypeAlias = list[Any] | dict[Any, Any] | set[Any]


class WorkCounter:
    """Counts an algorithm's elementary operations.

    `work` counts visits to a set, an element, a level, a bucket or a released entry.

    Dropping the last reference to a container takes time in proportion to its size. So it is
    given to `discard`, and emptied by later sweeps. A dict's values must be all dicts, or none.
    No unit of work makes more than one entry, so each earns one release. `spread` evens those out
    over about so many sweeps.
    """

    __slots__ = ("_earned", "_garbage", "_spread", "_swept_at", "work")

    def __init__(self, spread: int = 1) -> None:
        self.work = self._swept_at = self._earned = 0
        self._spread = spread
        self._garbage: list[Container] = []

    def discard(self, *containers: Container) -> None:
        self._garbage += filter(None, containers)

    def sweep(self) -> None:
        """Release some entries: never more than the most work done between two sweeps."""
        garbage = self._garbage
        self._earned += self.work - self._swept_at
        left = budget = -(-self._earned // self._spread)
        self._earned -= budget
        while left and garbage:
            top, count = garbage.pop(), 1
            inner = None
            if isinstance(top, list):
                count = min(left, len(top))
                del top[-count:]
            elif isinstance(top, set):
                top.pop()
            elif type(inner := top.popitem()[1]) is not dict:
                count, inner = min(left, 1 + len(top)), None
                deque(islice(iter(top.popitem, None), count - 1), maxlen=0)
            left -= count
            garbage += filter(None, (top, inner))
        self.work = self._swept_at = self.work + budget - left
