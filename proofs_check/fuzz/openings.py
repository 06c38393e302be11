"""How an example reaches its regime, before Hypothesis chooses the moves."""

from itertools import islice

from coverspec.proofs_check.fuzz import adversary, moves
from coverspec.proofs_check.fuzz.trial import Trial

MOVES = (*moves.OBLIVIOUS, *adversary.ADAPTIVE)


def assorted(trial: Trial, amount: int) -> None:
    """Any move, of any size up to the room."""
    trial.rng.choice(MOVES)(trial, trial.rng.randint(1, max(amount, trial.room // 2)))


def nothing(trial: Trial, size: int) -> None:
    """Leave everything to Hypothesis."""


def fill(trial: Trial, size: int) -> None:
    moves.grow(trial, trial.room)
    moves.churn(trial, trial.room // 2)


def as_printed(trial: Trial, size: int) -> None:
    """Insert every kind in the layout's order, and take out and put back each block's ends."""
    inserted = [[trial.insert(sets) for sets in block] for block in trial.blocks]
    for block in inserted[:3]:
        for end in (block[:3], block[:-4:-1]):
            for sets in [trial.delete(e) for e in end if e is not None and e in trial.live][::-1]:
                trial.insert(sets)


def tides(trial: Trial, size: int) -> None:
    for _ in range(4):
        moves.refill(trial, trial.rng.choice((1, 3, trial.room)))


def rebirths(trial: Trial, size: int) -> None:
    moves.grow(trial, 2)
    moves.flicker(trial, 2 * size)


def hounding(trial: Trial, size: int) -> None:
    for move in adversary.ADAPTIVE:
        trial.rng.choice((moves.grow, moves.build, adversary.dodge))(trial, trial.room)
        move(trial, trial.room)


def ramp(trial: Trial, size: int) -> None:
    """Two steps up and one down, and back, so that every count meets both kinds of update."""
    for _ in range(trial.room):
        moves.grow(trial, 2)
        for oldest in list(islice(trial.live, 1)):
            trial.delete(oldest)
    for element in list(trial.live):
        trial.delete(element)


def rise_and_fall(trial: Trial, size: int) -> None:
    """Build everything, churn a third of it, and let it all go."""
    moves.build(trial, trial.room)
    adversary.uproot(trial, trial.room // 4)
    moves.churn(trial, trial.room // 3)
    moves.empty(trial)


def relapses(trial: Trial, size: int) -> None:
    """Delete a few elements and bring them back, while their sets may be on the way out."""
    moves.build(trial, trial.room)
    for _ in range(size // 3):
        few = min(len(trial.live), trial.rng.randint(2, 12))
        gone = [trial.delete(trial.any_element()) for _ in range(few)]
        for sets in trial.rng.sample(gone, few):
            trial.insert(sets)


def collapse(trial: Trial, size: int) -> None:
    """Pull each block's first element, and add ballast until a lazy subject starts to rebuild.

    Then let the cover shrink, which is what makes a chain of anchors grow.
    """
    built = [[trial.insert(sets) for sets in block] for block in trial.blocks]
    for element in (block[0] for block in built[:-1]):
        if element is not None:
            trial.delete(element)
    for _ in range(2 * len(trial.live) // 3):
        trial.insert(trial.kinds[-1])
        if sum(map(len, trial.session.change)) > size // 2:
            break
    for element in built[-1]:
        if element is not None:
            trial.delete(element)


def marathon(trial: Trial, size: int) -> None:
    """`size` updates. Emptying shows a leak but may reset a counter, so it comes last."""
    steady = (moves.slide, moves.flicker, moves.pile_up, adversary.uproot, adversary.dodge)
    while trial.session.step < size:
        moves.churn(trial, 2 * trial.room)
        trial.rng.choice(steady)(trial, trial.room)
    moves.empty(trial)
