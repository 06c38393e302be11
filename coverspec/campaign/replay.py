"""Runs a saved witness again."""

from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

from coverspec.campaign.witnessing import WitnessOptions, with_test
from coverspec.proofs_check.run.subject import Runnable
from coverspec.proofs_check.witness.files import read_witness, witness_text
from coverspec.proofs_check.witness.record import Witness
from coverspec.proofs_check.witness.story import tell
from coverspec.reports.outcome import Outcome
from coverspec.reports.wording import count
from coverspec.spec.findings import Verdict
from coverspec.subjects.choice import SubjectChoice


def replay_witness(
    path: str,
    subject: SubjectChoice,
    overrides: Mapping[str, Any] | None = None,
    test_path: str | None = None,
) -> Outcome:
    """`overrides` replace fields of the witness's own `Settings`."""
    export = WitnessOptions(test_path=test_path)
    saved = read_witness(path)
    script = saved.script if subject.is_built_in_transformation else None
    settings = replace(saved.settings, **overrides or {})
    witness = replace(saved, settings=settings, script=script)
    opened: AbstractContextManager[Runnable]
    if script:
        label = subject.scripted_label
        opened = nullcontext(partial(script.transformation, schedule=subject.schedule))
    else:
        label, opened = subject.label, subject.factory()
    with opened as factory:
        result, story = tell(witness, factory)
    outcome = Outcome(
        "replay",
        label,
        path,
        result,
        witness=path,
        story=(f"The witness has {count(witness.workload.length or 0, 'update')}.", *story)
        if story and result.violations
        else (),
    )
    outcome = _with_remarks(outcome, saved, subject)
    text = witness_text(witness)
    return with_test(outcome, text, subject, export.test_path)


def _with_remarks(outcome: Outcome, saved: Witness, subject: SubjectChoice) -> Outcome:
    found, result = saved.violation, outcome.result
    note = f"On this witness, “{saved.subject}” broke {found.rule} at step {found.step}."
    warnings = []
    if saved.script and subject.is_built_in_transformation:
        note += f" It brings its own background, so this run says nothing about {subject.label}."
    if saved.script and not subject.is_built_in_transformation:
        warnings.append(
            "The witness's scripted background does not apply to this subject, which got the "
            "updates alone."
        )
    elif subject.impl is None and subject.program is None and outcome.subject != saved.subject:
        warnings.append(
            f"This run was of coverspec's own “{outcome.subject}”, and says nothing about "
            f"“{saved.subject}”. To test that, give its --impl, --command, --batch or --schedule."
        )
    if result.verdict is Verdict.HOLDS and all(rule.rule != found.rule for rule in result.rules):
        warnings.append(f"This subject is not held to {found.rule}, so that rule went unchecked.")
    return replace(outcome, notes=(note,), warnings=tuple(warnings))
