"""Covering models as inputs: a variable is a set, and a row is an element."""

from coverspec.formats.options import Format
from coverspec.formats.set_systems.model_syntax import CONSTANT, Inequality, parse_lp, parse_mps
from coverspec.formats.streams.static import set_system
from coverspec.formats.text.ids import Names
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import shown
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError


def read(reading: Reading) -> Workload:
    """Costs are positive, so no optimum takes a set twice, and whole variables do as binaries."""
    model = (parse_lp if reading.format is Format.LP else parse_mps)(reading.source)
    family = list(filter(None, map(_holders, model.inequalities)))
    used = {x for holders in family for x in holders}
    sets, sign = Names(reading, "set"), -1 if model.maximises else 1
    for x, line in model.variables.items():
        reading.source.line, cost = line, sign * model.objective.get(x, 0)
        if not cost and x not in used:
            continue
        if cost <= 0:
            cause = "the model maximises" if model.maximises and cost else f"it costs {cost}"
            raise InputError(f"variable {shown(x)} is no set with a positive cost: {cause}")
        if x not in model.binary and (x in model.signed or (x in used and x not in model.whole)):
            cause = "may be negative" if x in model.signed else "is continuous"
            raise InputError(f"variable {shown(x)} {cause}; a covering model's are binary")
        sets.price(x, str(cost))
    reading.source.line = None
    if not family:
        raise InputError("the model has no covering row, such as x + y >= 1")
    if model.maximises:
        reading.notes.append("The model maximises, so the costs are its coefficients negated.")
    if constant := model.objective.get(CONSTANT):
        reading.warnings.append(f"The objective's constant, {constant}, is left out of all costs.")
    return set_system(reading, sets.sets(), [list(map(sets.number, row)) for row in family])


def _holders(row: Inequality) -> list[str]:
    """The variables of which the row needs any one, or none if all 0s and 1s satisfy it."""
    terms = {x: a for x, a in row.terms.items() if a}
    if sum(a for a in terms.values() if a < 0) >= row.least:
        return []
    if not terms:
        cause = "it has no variable, so nothing can cover it"
    elif (weakest := min(terms, key=terms.__getitem__)) and terms[weakest] < 0:
        cause = f"it has an upper limit, which choosing {shown(weakest)} counts against"
    elif not terms[weakest] >= row.least:
        cause = f"{shown(weakest)} alone does not satisfy it"
    else:
        return list(terms)
    raise InputError(f"{row.title} is no covering row, such as x + y >= 1: {cause}", line=row.line)
