"""Turns a violated run into a witness: shrunk, confirmed, saved and told."""

import hashlib
import os
import shlex
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from coverspec.proofs_check.patterns.language import Pattern
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.proofs_check.run.workload import Workload
from coverspec.proofs_check.witness.export import HEADER, pytest_text
from coverspec.proofs_check.witness.files import FORMAT, witness_text
from coverspec.proofs_check.witness.record import Witness
from coverspec.reports.files import require_own_kind, same_file, write_file
from coverspec.reports.outcome import Outcome
from coverspec.reports.progress import progress
from coverspec.reports.wording import count
from coverspec.spec.errors import InputError
from coverspec.subjects.choice import SubjectChoice
from coverspec.subjects.supervision import SILENCE
from coverspec.text import printable

DEFAULT_FOLDER = "coverspec-witnesses"
# While shrinking, each run that hangs costs this long. The result is confirmed on the full limit.
_SECONDS_IF_IT_HUNG, _SECONDS_OTHERWISE = 0.15, 2.0


@dataclass(frozen=True)
class WitnessOptions:
    path: str | None = None
    shrink_seconds: float = 10.0
    test_path: str | None = None

    def __post_init__(self) -> None:
        require_own_kind(self.path, FORMAT, "a witness")
        require_own_kind(self.test_path, HEADER, "an exported test")
        if self.path and self.test_path and same_file(self.path, self.test_path):
            raise InputError(f"--witness and --export-test both name {self.path}")


def with_witness(
    outcome: Outcome,
    workload: Workload,
    factory: Factory | None,
    subject: SubjectChoice,
    settings: Settings,
    witnessing: WitnessOptions,
    any_epsilon: bool = False,
    pattern: tuple[Pattern, int] | None = None,
) -> Outcome:
    """`factory` built the subject that failed, and is only asked what that had run before.

    `any_epsilon` says that the user fixed no ε, so that shrinking may change it. `pattern`, at
    its size, gave the workload.
    """
    if not outcome.result.violations:
        return outcome
    # Only now, so that a run that passes starts sooner.
    from coverspec.proofs_check.witness.confirming import shrink_and_confirm
    from coverspec.proofs_check.witness.shrinking import up_to_failure

    violation = outcome.result.violations[0]
    workload = up_to_failure(workload, violation, subject.batch is not None)
    whole = Witness(workload, settings, violation, pattern=pattern)
    history = ()
    patience = _SECONDS_IF_IT_HUNG if SILENCE in violation.detail else _SECONDS_OTHERWISE
    hasty = replace(subject, reply_seconds=min(subject.reply_seconds, patience))
    try:
        with progress("shrinking", None):
            confirmed = shrink_and_confirm(
                whole,
                subject.factory,
                hasty.factory,
                history,
                witnessing.shrink_seconds,
                any_epsilon,
            )
        doubt = (
            "The failure did not recur on a fresh subject, which may depend on chance, on timing "
            "or on what it had run before. The witness is the run as it was seen, and may pass."
        )
    except (KeyboardInterrupt, InputError) as stop:
        confirmed = None
        cause = str(stop) or "interrupted"
        doubt = f"Shrinking stopped ({cause}), so the witness is the whole run."
    if confirmed is None:
        outcome = _warned(outcome, doubt)
    elif confirmed[0].earlier:
        outcome = _warned(
            outcome,
            "The failure needs an earlier run: the subject carries state from one instance to "
            "the next. The witness holds that run too.",
        )
    return with_saved(outcome, *confirmed or (whole, ()), subject, witnessing)


def with_saved(
    outcome: Outcome,
    witness: Witness,
    story: Sequence[str],
    subject: SubjectChoice,
    witnessing: WitnessOptions,
) -> Outcome:
    """Save a witness as it is. A place that cannot be written costs a warning, not the verdict."""
    text = witness_text(replace(witness, subject=outcome.subject))
    length = witness.workload.length or 0
    outcome = replace(
        outcome,
        story=(f"The witness has {count(length, 'update')}.", *story),
        facts={**outcome.facts, "witness_updates": length, **_pattern_facts(witness)},
    )
    for path in _places(witnessing.path, witness, text):
        try:
            _write(path, text)
        except InputError as error:
            outcome = _warned(outcome, f"The witness was not saved there: {error}.")
        else:
            words = ["coverspec", "replay", f"./{path}" if path[0] == "-" else path]
            outcome = replace(outcome, witness=path, replay=shlex.join(words + subject.flags))
            break
    return with_test(outcome, text, subject, witnessing.test_path)


def _pattern_facts(witness: Witness) -> dict[str, object]:
    if not witness.pattern:
        return {}
    return {"witness_pattern": str(witness.pattern[0]), "witness_pattern_size": witness.pattern[1]}


def with_test(outcome: Outcome, witness: str, subject: SubjectChoice, path: str | None) -> Outcome:
    if path is None:
        return outcome
    story = printable("\n".join(outcome.story), keep_lines=True).split("\n")
    folder = os.path.relpath(os.getcwd(), os.path.dirname(os.path.realpath(path)))
    try:
        _write(path, pytest_text(witness, story, subject.flags, folder))
    except InputError as error:
        return _warned(outcome, f"The test was not exported: {error}.")
    return replace(outcome, notes=(*outcome.notes, f"The witness is a pytest test in {path}."))


def _places(wanted: str | None, witness: Witness, text: str) -> Iterator[str]:
    """Where the user wants it, then a temporary folder. In a folder, the content gives the name."""
    stem = f"{witness.violation.rule}-{hashlib.sha256(text.encode()).hexdigest()[:12]}"
    if wanted and not wanted.endswith(os.sep) and not os.path.isdir(wanted):
        yield wanted
    else:
        yield _free_path(os.path.join(wanted or DEFAULT_FOLDER, stem), text)
    with suppress(OSError):
        yield os.path.join(tempfile.mkdtemp(prefix="coverspec-"), f"{stem}.json")


def _free_path(stem: str, text: str) -> str:
    """A file of this name that the user has edited since is a different witness."""
    path, copy = f"{stem}.json", 1
    with suppress(OSError):
        while Path(path).read_bytes() != text.encode():
            copy += 1
            path = f"{stem}-{copy}.json"
    return path


def _write(path: str, text: str) -> None:
    try:
        os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    write_file(path, text)


def _warned(outcome: Outcome, warning: str) -> Outcome:
    return replace(outcome, warnings=(*outcome.warnings, warning))
