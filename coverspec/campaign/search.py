"""`search` reads a class's code, checks the transformation's model, and hunts beside both."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from coverspec.campaign.backgrounds import fuzz_transformation
from coverspec.campaign.hunting import hunt
from coverspec.campaign.witnessing import WitnessOptions, with_saved, with_witness
from coverspec.proofs_check.engine.core import Plan, Turn
from coverspec.proofs_check.generators.symbolic.exploring import Account, TinyStreams
from coverspec.proofs_check.generators.table import SEARCH, turns
from coverspec.proofs_check.run.interrupts import interruptible
from coverspec.proofs_check.run.merging import merge_results
from coverspec.proofs_check.search.bounded import BoundedResult, beyond_the_model, search_counts
from coverspec.proofs_check.witness.story import tell
from coverspec.reports.hunt import summarise
from coverspec.reports.outcome import Outcome
from coverspec.reports.progress import progress
from coverspec.reports.search import tiny_facts, tiny_notes
from coverspec.spec.errors import InputError
from coverspec.spec.findings import Verdict
from coverspec.spec.printing import number
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import CampaignOptions

_BACKGROUND_RATIO = Fraction(2)
# Beside the model, a built-in transformation plays so many examples, in this share of the time.
_FEW_EXAMPLES, _HUNT_SHARE = 12, 1 / 4
# The tiny streams get the larger share of the hunt if their costs are unknowns, but only once each
# other generator has had a turn, in which most false claims fall.
_TINY, _SMALL_SHARE, _LARGE_SHARE, _HEAD_START = "tiny streams", 1 / 5, 4 / 5, 1.0
_IF_NOT_GIVEN = 3  # updates or sets, when only the other is


def search_subject(
    subject: SubjectChoice,
    plan: Plan,
    seconds: float,
    witnessing: WitnessOptions,
    updates: int | None = None,
    sets: int | None = None,
) -> Outcome:
    """Search for so many seconds, and make the first failure a witness.

    The model is of Section 3's transformation over any background. So its verdict counts only if
    the user asked about nothing narrower, and beside a named subject it is told as a note.
    """
    if subject.transformation and (updates or sets):
        raise InputError("--updates and --sets have no effect with --transformation")
    if subject.transformation:
        options = CampaignOptions()
        return fuzz_transformation(subject, plan, seconds, None, options, witnessing, "search")
    if subject.batch is not None:
        raise InputError(
            "search plays thousands of tiny streams, and chooses others from the replies so far, "
            "so it needs --command or --impl; with --batch, use fuzz or stress"
        )
    end, settings = time.monotonic() + seconds, plan.settings
    modelled, unstated = subject.is_built_in_transformation, beyond_the_model(settings)
    unnamed = SubjectChoice(schedule=subject.schedule, reply_seconds=subject.reply_seconds)
    narrower = unstated or settings.require or settings.rules
    model_decides = modelled and subject == unnamed and not narrower
    if model_decides and sets:
        raise InputError("--sets has no effect on the model; name a subject, or give --updates")
    share = _HUNT_SHARE if model_decides else 1 / 2 if modelled else 1
    asked = (updates or _IF_NOT_GIVEN, sets or _IF_NOT_GIVEN) if updates or sets else None
    with subject.factory() as running:
        not_read = None if running.factory else _why_not_read(subject)
        tiny = TinyStreams(running.factory, Account(asked, not_read))
        others = turns(SEARCH, _FEW_EXAMPLES if model_decides else None, share * seconds)
        hunted = others if model_decides else _beside(tiny, others, share * seconds)
        tally = hunt(running, plan, hunted)
    generators = () if model_decides else (_TINY, *SEARCH)
    outcome = summarise("search", subject.label, plan, tally, generators)
    if not (model_decides or tally.failure):
        outcome = _with_tiny_streams(outcome, tiny.account, plan)
    model = None
    if modelled and not tally.interrupted and (model_decides or not tally.failure):
        model = _check_model(subject, plan, end, updates)
    if model and model.witness and subject == unnamed:
        return _scripted_failure(model, subject, witnessing)
    if model and not tally.failure:
        outcome = _with_model(outcome, model, model_decides, unstated)
    elif modelled and not (tally.failure or tally.interrupted):
        outcome = replace(outcome, result=replace(outcome.result, unfinished="interrupted"))
    proved = model.bounds() if model and not (model.doubt or model.witness) else None
    # A proof of less than the user asked for is told, but a script must not take it for that one.
    read = tiny.account.proved and not (asked and tiny.account.partial)
    strength = "bounded" if (proved and model_decides) or read else "tested"
    facts = {
        "strength": strength if outcome.result.verdict is Verdict.HOLDS else None,
        "model": proved,
        "tiny_streams": None if model_decides else tiny_facts(tiny.account),
        "rounds": tally.cases - tally.cut,
    }
    opening = "Beyond that bound, “holds”" if strength == "bounded" else "Here “holds”"
    notes = tuple(note.replace("Here “holds”", opening) for note in outcome.notes)
    outcome = replace(outcome, notes=notes, facts={**outcome.facts, **facts})
    return with_witness(outcome, tally.failure, subject, witnessing) if tally.failure else outcome


def _why_not_read(subject: SubjectChoice) -> str:
    if subject.program is not None:
        return "it is a program, and only a Python class can be"
    return "it is built in" if subject.built_in else "--wrap hides the class"


def _beside(tiny: TinyStreams, others: Iterable[Turn], seconds: float) -> Iterator[Turn]:
    """The other turns, each after as long a turn of the tiny streams as their share has earned."""
    began = time.monotonic()
    for turn in others:
        if tiny.account.asked and tiny.account.done and turn.cycle:
            return
        share = _LARGE_SHARE if turn.cycle and not tiny.account.not_read else _SMALL_SHARE
        used = time.monotonic() - began
        owed = min((share * (used + _HEAD_START) - tiny.seconds) / (1 - share), seconds - used)
        if owed > 0 and not tiny.account.done:
            yield Turn(_TINY, tiny, turn.cycle, seconds=owed)
        if (left := began + seconds - time.monotonic()) > 0:
            yield replace(turn, seconds=min(turn.seconds, left, max(0.5, (1 - share) * left)))


def _with_tiny_streams(outcome: Outcome, account: Account, plan: Plan) -> Outcome:
    """If the time ends before the streams that the user asked for, the verdict is undecided."""
    result = outcome.result
    if account.asked and not account.done:
        updates, sets = account.asked
        late = f"the time ran out before the last stream of --updates {updates} --sets {sets}"
        result = replace(result, unfinished=result.unfinished or late)
    told = tiny_notes(account, plan.settings.epsilon)
    return replace(outcome, result=result, notes=(*told, *outcome.notes))


def _check_model(
    subject: SubjectChoice, plan: Plan, end: float, updates: int | None
) -> BoundedResult | None:
    """None means that Ctrl-C came."""
    try:
        with interruptible(), progress("model checking", None):
            ratio = subject.alpha or _BACKGROUND_RATIO
            return search_counts(subject.schedule, ratio, plan.settings, end, updates)
    except KeyboardInterrupt:
        return None


def _scripted_failure(
    model: BoundedResult, subject: SubjectChoice, witnessing: WitnessOptions
) -> Outcome:
    witness = model.witness
    assert witness and witness.script
    note = (
        "The counterexample is to the transformation of Section 3, over a legal background of "
        f"ratio {witness.script.ratio} that the witness scripts. It replayed on the real code."
    )
    result, story = tell(witness, partial(witness.script.transformation, schedule=subject.schedule))
    source = "from Z3's model over counts of gadgets"
    outcome = Outcome("search", subject.scripted_label, source, result, (note,))
    return with_saved(outcome, witness, story, subject, witnessing)


def _with_model(
    outcome: Outcome, model: BoundedResult, decides: bool, unstated: list[str]
) -> Outcome:
    result, notes = outcome.result, []
    if model.witness:
        notes.append(
            f"About the transformation, not this subject: over another background of ratio "
            f"{number(model.scope.background_ratio)}, Section 3's breaks the bound on the "
            f"{model.witness.violation.rule}. With no subject named, `search` gives that witness."
        )
    elif model.doubt and not decides:
        notes.append(f"The model of the transformation was left open: {model.doubt}.")
    elif not model.doubt:
        opening = "Bounded" if decides else "About the transformation, not this subject"
        notes.append(f"{opening}: {model.statement()}")
    if unstated:
        flags = " and ".join(f"--{name.replace('_', '-')}" for name in unstated)
        notes.append(f"The model cannot state this {flags}, so only the runs were held to it.")
    if decides:
        both = merge_results([result, model.run])
        result = replace(
            result,
            updates=both.updates,
            rules=both.rules,
            regimes=both.regimes,
            unfinished=model.doubt or result.unfinished,
        )
    return replace(outcome, result=result, notes=(*notes, *outcome.notes))
