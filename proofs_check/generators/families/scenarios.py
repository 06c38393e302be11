"""Scenarios are the opening moves that bring a family's case to its point."""

from collections.abc import Sequence
from itertools import islice

from coverspec.proofs_check.generators.families import adversary, moves
from coverspec.proofs_check.generators.families.example import Example
from coverspec.proofs_check.generators.families.set_systems import Sets

MOVES = (*moves.OBLIVIOUS, *adversary.ADAPTIVE)
_REPEATS = 100


def fill(example: Example, size: int) -> None:
    moves.grow(example, example.room)
    moves.churn(example, min(example.room // 2, 1000))


def in_listed_order(example: Example, size: int) -> None:
    """Insert every kind in the system's order, and take out and put back each block's ends.

    Then repeat the worst update, since a bound on the mean forgives a single one.
    """
    inserted = [[example.insert(sets) for sets in block] for block in example.blocks]
    for block in inserted[:3]:
        for end in (block[:3], block[:-4:-1]):
            for sets in reversed(_delete_live(example, end)):
                example.insert(sets)
    adversary.repeat_costliest(example, _REPEATS)


def every_adaptive_move(example: Example, size: int) -> None:
    for move in adversary.ADAPTIVE:
        example.rng.choice((moves.grow, moves.build, adversary.avoid_cover))(example, example.room)
        move(example, example.room)


def ramp(example: Example, size: int) -> None:
    """Two steps up and one down, and back, so that every count meets both kinds of update."""
    for _ in range(example.room):
        moves.grow(example, 2)
        for oldest in list(islice(example.live, 1)):
            example.delete(oldest)
    for element in list(example.live):
        example.delete(element)


def force_rebuild(example: Example, size: int) -> None:
    """Pull each block's first and one-set elements, and pad until a lazy subject rebuilds.

    Then let the cover shrink, which is what makes a chain of anchors grow.
    """
    built = [[example.insert(sets) for sets in block] for block in example.blocks]
    for block, kinds in zip(built[:-1], example.blocks, strict=False):
        _delete_live(example, [e for at, e in enumerate(block) if not at or len(kinds[at]) == 1])
    for _ in range(2 * len(example.live) // 3):
        example.insert(example.kinds[-1])
        if example.recourse > size // 2:
            break
    _delete_live(example, built[-1])


def build_after_history(example: Example, size: int) -> None:
    """Build the last block after much churn, and again beside many elements of one set.

    A lazy subject times its reaction by counts, which the one may skew and the other dilute.
    """
    (passing, *standing), last = example.blocks[0], example.blocks[-1]
    for sets in standing:
        example.insert(sets)
    for _ in range(size):
        _delete_live(example, [example.insert(passing)])
    for sets in last:
        example.insert(sets)
    moves.empty(example)
    for _ in range(10 * size):
        example.insert(passing)
    for sets in last:
        example.insert(sets)


def _delete_live(example: Example, elements: Sequence[int | None]) -> list[Sets]:
    """Some may never have come, or have left to make room."""
    return [example.delete(e) for e in elements if e is not None and e in example.live]
