"""Bulk moves that pay no heed to the subject. Each makes roughly `amount` updates."""

from itertools import islice

from coverspec.proofs_check.fuzz.trial import Trial


def grow(trial: Trial, amount: int) -> None:
    for _ in range(min(amount, max(1, trial.room - len(trial.live)))):
        trial.insert(trial.rng.choice(trial.kinds))


def build(trial: Trial, amount: int) -> None:
    """Complete some neighbouring blocks, in their own order."""
    first = trial.rng.randrange(len(trial.blocks))
    blocks = (*trial.blocks[first:], *trial.blocks[:first])
    missing = (sets for block in blocks for sets in block if not trial.copies[sets])
    for sets in islice(missing, amount):
        trial.insert(sets)


def pile_up(trial: Trial, amount: int) -> None:
    """Insert the same few kinds again and again."""
    kinds = trial.rng.choices(trial.kinds, k=trial.rng.randint(1, 3))
    for _ in range(min(amount, trial.room // 2 + 1)):
        trial.insert(trial.rng.choice(kinds))


def drain(trial: Trial, amount: int) -> None:
    """Delete the oldest elements, the newest, or any."""
    elements = list(trial.live)[:: trial.rng.choice((1, -1))]
    if trial.rng.random() < 1 / 3:
        trial.rng.shuffle(elements)
    for element in elements[:amount]:
        trial.delete(element)


def churn(trial: Trial, amount: int) -> None:
    """Insert and delete at random, drifting toward a full universe."""
    for _ in range(amount):
        if trial.rng.random() * trial.room < len(trial.live) * 0.6:
            trial.delete(trial.any_element())
        else:
            trial.insert(trial.rng.choice(trial.kinds))


def slide(trial: Trial, amount: int) -> None:
    """A sliding window: each insertion pushes out the oldest element."""
    for _ in range(amount // 2 + 1):
        if trial.insert(trial.rng.choice(trial.kinds)) is not None and len(trial.live) > 1:
            trial.delete(next(iter(trial.live)))


def flicker(trial: Trial, amount: int) -> None:
    """Insert elements that leave again at once."""
    for _ in range(amount // 2 + 1):
        element = trial.insert(trial.rng.choice(trial.kinds))
        if element is not None:
            trial.delete(element)


def empty(trial: Trial) -> None:
    drain(trial, len(trial.live))


def refill(trial: Trial, amount: int) -> None:
    """Empty the universe, and start to fill it again."""
    empty(trial)
    trial.rng.choice((grow, build))(trial, amount)


OBLIVIOUS = (grow, build, pile_up, drain, churn, slide, flicker, refill)
