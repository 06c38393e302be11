"""Counting work, and releasing big structures a little at a time."""

from typing import Any, TypeAlias

Container: TypeAlias = list[Any] | dict[Any, Any] | set[Any]


class Meter:
    """`work` counts visits to a set, an element, a tier, a bucket or a released entry.

    Dropping the last reference to a container takes time in proportion to its size. So it is
    given to `discard`, and emptied by later sweeps.
    """

    __slots__ = ("_garbage", "_swept_at", "work")

    def __init__(self) -> None:
        self.work = self._swept_at = 0
        self._garbage: list[Container] = []

    def discard(self, *containers: Container) -> None:
        self._garbage += filter(None, containers)

    def sweep(self) -> None:
        """Release as many entries as the work since the last sweep could have made."""
        garbage = self._garbage
        left = budget = self.work - self._swept_at
        while left and garbage:
            left -= 1
            top = garbage[-1]
            entry = top.popitem()[1] if isinstance(top, dict) else top.pop()
            if not top:
                garbage.pop()
            if type(entry) is dict and entry:
                garbage.append(entry)
        self.work = self._swept_at = self.work + budget - left
