"""One level of the cover, which a reset can fill unseen and then publish in one step."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple, Self

from coverspec.impl.work import WorkCounter


class HeldElement:
    """One lifetime of an element id. A dead element has no `sets`."""

    __slots__ = ("serial", "sets")

    def __init__(self, serial: int, sets: tuple[int, ...]) -> None:
        self.serial = serial
        self.sets = sets


class CoverSet:
    """One stay of a set on a level. `live` counts its live elements.

    Once it is `dropped`, it is `still_listed` if a sample had seen it.
    """

    __slots__ = ("dropped", "id", "level", "live", "position", "still_listed", "weight")

    def __init__(self, s: int, weight: int, level: int, position: int) -> None:
        self.id, self.weight, self.level, self.position = s, weight, level, position
        self.live = 0
        self.dropped = self.still_listed = False


class LevelSlot(NamedTuple):
    """An element's place on a level. `passive_level` counts only while the element is alive.

    `late` says that it was placed by a reset that began before it arrived.
    """

    element: HeldElement
    assigned: CoverSet
    passive_level: int
    price: int = 0
    late: bool = False


class Level:
    """The sets of one level, their elements, and what those pay toward each set.

    A reset stages sets, slots and payments, which nobody else sees until `commit`. So `order`
    lists first the sets that a sample has seen, up to `sampled`, then the rest of the cover's, up
    to `committed`, and then the staged ones. The first part never changes.

    Summed over the levels up to k, `size` is |A_k| + D_k, and `dirt` is D_k: the elements that
    have turned k-passive since level k was last rebuilt. So D_k ≥ |P_k|.
    """

    def __init__(self, number: int, counter: WorkCounter) -> None:
        self.number = number
        self.size = self.dirt = 0
        self.weight = self._staged_weight = 0
        self.order: list[CoverSet] = []
        self.sampled = self.committed = 0
        self.slots: dict[int, LevelSlot] = {}
        self._counter = counter
        self._by_id: dict[int, CoverSet] = {}
        self._placed: list[LevelSlot] = []
        self._arrivals: list[LevelSlot] = []
        self._placed_count = 0
        self.paid: dict[int, int] = {}
        self.staged_payments: dict[int, int] = {}
        self._holders = 1

    def first_of(self, sets: Sequence[int]) -> CoverSet | None:
        """The first of these sets that has this level."""
        self._counter.work += len(sets) if self.committed else 1
        if self.committed:
            for s in filter(self._by_id.__contains__, sets):
                if self._by_id[s].position < self.committed:
                    return self._by_id[s]
        return None

    def add_arrival(self, slot: LevelSlot) -> None:
        """Take in a new element, which is passive."""
        self.slots[slot.element.serial] = slot
        self._arrivals.append(slot)
        slot.assigned.live += 1
        self.size += 1
        self.dirt += 1

    def stage_set(self, s: int, weight: int) -> CoverSet:
        staged = self._by_id[s] = CoverSet(s, weight, self.number, len(self.order))
        self.order.append(staged)
        self._staged_weight += weight
        return staged

    def stage_slot(self, slot: LevelSlot) -> None:
        self.slots[slot.element.serial] = slot
        self._placed.append(slot)
        slot.assigned.live += 1

    def stage_payment(self, sets: Sequence[int], price: int) -> None:
        paid, staged = self.paid, self.staged_payments
        self._counter.work += 2 * len(sets)
        for s in sets:
            paid[s] = paid.get(s, 0) + price
            staged[s] = staged.get(s, 0) + price

    def staged(self) -> tuple[list[CoverSet], list[LevelSlot]]:
        """Copies of the staged sets and slots. Only an observer needs them."""
        return self.order[self.committed :], self._placed[self._placed_count :]

    def commit(self) -> None:
        self.committed, self._placed_count = len(self.order), len(self._placed)
        self.weight += self._staged_weight
        self._staged_weight = 0
        if self.staged_payments:
            self._counter.discard(self.staged_payments)
            self.staged_payments = {}

    def drop(self, dead: CoverSet) -> None:
        """Take out a set, staged or not. Its elements' slots and payments stay."""
        dead.dropped = True
        del self._by_id[dead.id]
        if dead.position >= self.committed:
            self._staged_weight -= dead.weight
        else:
            self.weight -= dead.weight
            if dead.position < self.sampled:
                dead.still_listed = True
                return
            self.committed -= 1
            self._swap(dead, self.order[self.committed])
        self._swap(dead, self.order[-1])
        self.order.pop()

    def sets(self) -> list[CoverSet]:
        return [s for s in self.order[: self.committed] if not s.dropped]

    def ids(self) -> set[int]:
        return self._by_id.keys() - [s.id for s in self.order[self.committed :]]

    def members(self) -> Iterator[LevelSlot]:
        """The slots as of this call, however late they are read."""
        arrivals = islice(self._arrivals, len(self._arrivals))
        return chain(islice(self._placed, self._placed_count), arrivals)

    def hold(self) -> Self:
        """Keep the level readable until `release`, even if it leaves the cover."""
        self._holders += 1
        return self

    def release(self) -> None:
        self._holders -= 1
        if not self._holders:
            self._counter.discard(self.order, self._by_id, self._placed, self._arrivals)
            self._counter.discard(self.slots, self.paid, self.staged_payments)

    def _swap(self, one: CoverSet, other: CoverSet) -> None:
        one.position, other.position = other.position, one.position
        self.order[one.position], self.order[other.position] = one, other


def paid_by(levels: Iterable[Level], s: int) -> int:
    """What the elements of these levels pay toward a set, leaving out what is staged."""
    total = 0
    for level in levels:
        if s in level.paid:
            total += level.paid[s] - level.staged_payments.get(s, 0)
    return total
