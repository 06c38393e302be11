"""Observations 9 and 19, followed for one arbitrary live element.

It has a lasting set in B ∪ N, and until that set is in the output, a bridge: another that is.
"""

import z3

from coverspec.proofs_check.audit.lemmas.facts import INDUCTION, INTERVALS
from coverspec.proofs_check.audit.smt import Lemma, induction

lasting, bridge, adding = z3.Bools("lasting_is_in bridge_is_in adding")
next_lasting, next_bridge, next_adding = z3.Bools(
    "next_lasting_is_in next_bridge_is_in next_adding"
)
in_X, in_B, in_N, held = z3.Bools("in_X in_B in_N held")

_SAFE = z3.Or(lasting, z3.And(bridge, adding))

LEGALITY = (
    *induction(
        "covered",
        "from a sample or from its insertion on, an element's lasting set is in the output, or its "
        "bridge is and the additions are not over.",
        _SAFE,
        start={},
        step={lasting: next_lasting, bridge: next_bridge, adding: next_adding},
        given_first=[z3.Or(lasting, bridge), z3.Implies(z3.Not(adding), lasting)],
        given_each_step=[
            z3.Implies(lasting, next_lasting),
            z3.Implies(z3.And(next_adding, bridge), next_bridge),
            z3.Implies(z3.Not(next_adding), next_lasting),
        ],
        assumed=(INDUCTION, INTERVALS),
    ),
    Lemma("covered-now", "Either way the element is covered.", [_SAFE], z3.Or(lasting, bridge)),
)

ENDS_ON_TARGET = Lemma(
    "ends-on-target",
    "Adding B∖X and N to X, and removing X∖(B ∪ N), leaves exactly B ∪ N.",
    [held == z3.And(z3.Or(in_X, in_B, in_N), z3.Not(z3.And(in_X, z3.Not(z3.Or(in_B, in_N)))))],
    held == z3.Or(in_B, in_N),
)
