"""The integer functions that the algorithms' bounds rest on.

They are loop-free and take numerators and denominators, so CrossHair can confirm each contract.
"""


def prompt_length(numerator: int, denominator: int) -> int:
    """max(1, ⌈x⌉) updates, for the paper's real length x = numerator/denominator.

    pre: numerator >= 0 and denominator > 0
    post: __return__ >= 1 and __return__ * denominator >= numerator
    post: __return__ == 1 or (__return__ - 1) * denominator < numerator
    """
    return max(1, (numerator + denominator - 1) // denominator)


def floor_length(numerator: int, denominator: int) -> int:
    """⌊x⌋ updates, for x = numerator/denominator.

    pre: numerator >= 0 and denominator > 0
    post: __return__ >= 0
    post: __return__ * denominator <= numerator < (__return__ + 1) * denominator
    """
    return numerator // denominator


def batch_size(moves: int, updates: int) -> int:
    """The smallest batch that gets through all the moves in so many updates.

    pre: moves >= 0 and updates > 0
    post: __return__ >= 0
    post: (__return__ - 1) * updates < moves <= __return__ * updates
    """
    return (moves + updates - 1) // updates


def level_threshold(numerator: int, denominator: int) -> int:
    """The fewest elements that lift a set to level i, given β^i·cost = numerator/denominator.

    pre: numerator > 0 and denominator > 0
    post: __return__ >= 1
    post: (__return__ - 1) * denominator < numerator <= __return__ * denominator
    """
    return (numerator + denominator - 1) // denominator
