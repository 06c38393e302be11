"""The ways in which cases of one family differ: ε, costs, element ids and the order of sets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import TypeAlias

Pricing: TypeAlias = Callable[[Random, Fraction], Fraction | int]

EPSILONS = tuple(map(Fraction, ("1/5", "1/4", "1/2", "1/10", "1/3", "3/20")))

# Numerators and denominators stay within 32 bits, and distinct costs stay distinct as floats.
COSTS: dict[str, Pricing] = {
    "unit": lambda rng, _: 1,
    "narrow": lambda rng, _: rng.randint(8, 10),
    "nearly tied": lambda rng, _: 10**6 - rng.randrange(3),
    "two values": lambda rng, _: rng.randint(1, 2),
    "small": lambda rng, _: rng.randint(1, 10),
    "fractions": lambda rng, _: Fraction(rng.randint(1, 7), rng.randint(1, 7)),
    "powers of β": lambda rng, epsilon: (1 + epsilon).limit_denominator(20) ** rng.randrange(7),
    "powers of 2": lambda rng, _: 2 ** rng.randrange(21),
    "wide": lambda rng, _: max(1, 10**6 * rng.randint(1, 16) // 16 >> rng.randrange(21)),
    "extremes": lambda rng, _: rng.choice((1, 2, 3, 10**6)),
}
EVEN_COSTS = ("unit", "narrow", "nearly tied")

# Beyond 2^53, a JSON reader may round an id.
_ID_BITS = (8, 16, 31, 32, 53)


class Ids:
    """Hands out element ids in one of `STYLES`."""

    STYLES = ("counting", "last freed", "any freed", "sparse", "colliding")

    def __init__(self, style: str) -> None:
        self._style = style
        self._issued: set[int] = set()
        self._freed: list[int] = []

    def take(self, rng: Random) -> int:
        style = rng.choice(self.STYLES) if self._style == "mixed" else self._style
        freed = self._freed
        if freed and style.endswith("freed"):
            if style == "any freed":
                position = rng.randrange(len(freed))
                freed[position], freed[-1] = freed[-1], freed[position]
            return freed.pop()
        element = len(self._issued)
        if style == "sparse":
            element = rng.getrandbits(rng.choice(_ID_BITS))
        elif style == "colliding":
            element = rng.randrange(4) + (rng.randrange(4 + element) << rng.choice(_ID_BITS[:-1]))
        while element in self._issued:
            element += 1
        self._issued.add(element)
        return element

    def release(self, element: int) -> None:
        self._freed.append(element)


ORDERS: dict[str, Callable[[Random, Sequence[int]], Sequence[int]]] = {
    "ascending": lambda _, sets: sorted(sets),
    "descending": lambda _, sets: sorted(sets, reverse=True),
    "shuffled": lambda rng, sets: rng.sample(sets, len(sets)),
}


@dataclass(frozen=True)
class Parameters:
    """The choices that make one case of a family differ from the next.

    `numbering` orders the ids of the sets, and `headroom` is n over the most live elements.
    A case that `ends_empty` shows leaked sets. Any other leaves state for the next to trip on.
    """

    epsilon: Fraction
    costs: str
    ids: str
    order: str
    numbering: str
    headroom: int
    ends_empty: bool


CHOICES: dict[str, Sequence[object]] = {
    "epsilon": EPSILONS,
    "costs": tuple(COSTS),
    "ids": (*Ids.STYLES, "mixed"),
    "order": tuple(ORDERS),
    "numbering": tuple(ORDERS),
    "headroom": (1, 1, 1, 10),
    "ends_empty": (False, True),
}
