"""The two generators that evolve patterns: one to break a claim, and one to find growth."""

import math
from random import Random

from coverspec.proofs_check.engine.core import Engine
from coverspec.proofs_check.generators.evolution.contest import Contest
from coverspec.proofs_check.generators.evolution.search import Evolution
from coverspec.proofs_check.generators.evolution.trials import Trials
from coverspec.spec.measures import Measure

# The shares of the budget in which to see whether there is any claim, and to search for growth.
_FIRST_LOOK, _SEARCH = 0.1, 0.55


def against_claims(engine: Engine, rng: Random, size: int) -> None:
    """Spend `size` updates on the measures that have a bound, or a tenth of that if none has."""
    engine.allow(size)
    evolution = Evolution(Trials(engine), rng, ())
    evolution.run(_FIRST_LOOK)
    if evolution.pursued:
        evolution.run()


def for_growth(engine: Engine, rng: Random, size: int) -> None:
    """Search at small sizes, and then confirm the worst growth of each measure by doubling.

    With a `size` of 0 the budget is the turn's time, and otherwise so many updates.
    """
    engine.allow(size or math.inf)
    trials = Trials(engine)
    evolution = Evolution(trials, rng, engine.plan.measures or list(Measure))
    evolution.run(_SEARCH)
    weights = {m: evolution.pursued[m] for m in Measure if m in evolution.pursued}
    for measure in list(weights):
        start = engine.used / engine.total
        share = (1 - start) * weights[measure] / sum(weights.values())
        del weights[measure]
        if growth := Contest(trials, measure).run(start, share):
            engine.tally.growth += (growth,)
