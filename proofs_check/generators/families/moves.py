"""Bulk moves that pay no heed to the subject. Each makes roughly `amount` updates."""

from itertools import islice

from coverspec.proofs_check.generators.families.example import Example


def grow(example: Example, amount: int) -> None:
    for _ in range(min(amount, max(1, example.room - len(example.live)))):
        example.insert(example.rng.choice(example.kinds))


def build(example: Example, amount: int) -> None:
    """Complete some neighbouring blocks, in their own order."""
    first = example.rng.randrange(len(example.blocks))
    blocks = (*example.blocks[first:], *example.blocks[:first])
    missing = (sets for block in blocks for sets in block if not example.copies[sets])
    for sets in islice(missing, amount):
        example.insert(sets)


def insert_copies(example: Example, amount: int) -> None:
    """Insert the same few kinds again and again."""
    kinds = example.rng.choices(example.kinds, k=example.rng.randint(1, 3))
    for _ in range(min(amount, example.room // 2 + 1)):
        example.insert(example.rng.choice(kinds))


def drain(example: Example, amount: int) -> None:
    """Delete the oldest elements, the newest, or any."""
    elements = list(example.live)[:: example.rng.choice((1, -1))]
    if example.rng.random() < 1 / 3:
        example.rng.shuffle(elements)
    for element in elements[:amount]:
        example.delete(element)


def churn(example: Example, amount: int) -> None:
    """Insert and delete at random, drifting toward a full universe."""
    for _ in range(amount):
        if example.rng.random() * example.room < len(example.live) * 0.6:
            example.delete(example.any_element())
        else:
            example.insert(example.rng.choice(example.kinds))


def slide(example: Example, amount: int) -> None:
    """A sliding window: each insertion pushes out the oldest element."""
    for _ in range(amount // 2 + 1):
        if example.insert(example.rng.choice(example.kinds)) is not None and len(example.live) > 1:
            example.delete(next(iter(example.live)))


def insert_and_delete(example: Example, amount: int) -> None:
    """Insert elements that leave again at once."""
    for _ in range(amount // 2 + 1):
        element = example.insert(example.rng.choice(example.kinds))
        if element is not None:
            example.delete(element)


def empty(example: Example) -> None:
    drain(example, len(example.live))


def refill(example: Example, amount: int) -> None:
    """Empty the universe, and start to fill it again."""
    empty(example)
    example.rng.choice((grow, build))(example, amount)


OBLIVIOUS = (grow, build, insert_copies, drain, churn, slide, insert_and_delete, refill)
