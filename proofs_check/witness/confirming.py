"""The one path from a failure to a witness that is known to fail on a fresh subject."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from coverspec.proofs_check.engine.tally import Failure
from coverspec.proofs_check.run.subject import Subject
from coverspec.proofs_check.run.workload import Workload
from coverspec.proofs_check.witness.candidate import Candidate
from coverspec.proofs_check.witness.record import Witness, background_flaw
from coverspec.proofs_check.witness.shrinking import Afresh, recurrence, shrink, up_to_failure
from coverspec.proofs_check.witness.story import tell
from coverspec.spec.errors import InputError

_SECOND_TRY_SHARE = 1 / 3
_DID_NOT_RECUR = (
    "The failure did not recur reliably on a fresh subject, which may depend on chance, on timing "
    "or on what it had run before. The witness is the run as it was seen, and may pass."
)
_CARRIES_STATE = (
    "The failure probably needs an earlier run, since it recurred only after one: the subject "
    "seems to carry state from one instance to the next. The witness holds that run too."
)


class Confirmed(NamedTuple):
    """A witness with its story, and with a `warning` if it is not simply a run that fails."""

    witness: Witness
    story: tuple[str, ...] = ()
    warning: str | None = None


def shrink_and_confirm(
    failure: Failure,
    fresh: Afresh,
    hasty: Afresh,
    seconds: float,
    any_epsilon: bool,
) -> Confirmed:
    """Shrink a failure, and run the result on a subject that has run nothing else.

    `hasty` is `fresh` with less time to reply. If the failure does not recur, or Ctrl-C comes,
    the witness is the run as it was seen.
    """
    end, violation = time.monotonic() + seconds, failure.result.violations[0]
    witness = Witness(failure.workload, failure.settings, violation, pattern=failure.pattern)
    witness = witness.with_latest_background()
    try:
        small = hasty(partial(_shrink_on_one, witness, seconds, any_epsilon))
        if confirmed := fresh(partial(_confirm, small)):
            return confirmed
        # The subject may carry state from run to run, so from here on no two tests share one.
        for earlier in _possible_earlier_runs(witness, failure.history):
            if confirmed := fresh(partial(_confirm, replace(witness, earlier=earlier))):
                left = max(end - time.monotonic(), seconds * _SECOND_TRY_SHARE)
                # After so many tries, one recurrence may be chance.
                for run in (shrink(confirmed.witness, hasty, left), confirmed.witness):
                    if again := fresh(partial(_confirm, run)):
                        return again
                break
    except (KeyboardInterrupt, InputError) as stop:
        cause = str(stop) or "interrupted"
        return Confirmed(
            witness, (), f"Shrinking stopped ({cause}), so the witness is the whole run."
        )
    return Confirmed(witness, (), _DID_NOT_RECUR)


def _shrink_on_one(
    witness: Witness, seconds: float, any_epsilon: bool, subject: Subject
) -> Witness:
    """It is much quicker if all tests share one subject, and right unless that keeps state."""
    return shrink(witness, lambda job: job(subject), seconds, any_epsilon)


def _confirm(witness: Witness, subject: Subject) -> Confirmed | None:
    with suppress(InputError):
        result, story = tell(witness, subject)
        found = recurrence(witness.violation, result)
        # There is no story if an earlier run failed.
        if found and story and not background_flaw(witness.workload):
            workload = up_to_failure(witness.workload, found, subject.interactive)
            witness = replace(witness, workload=workload, violation=found).with_latest_background()
            return Confirmed(witness, story, _CARRIES_STATE if witness.earlier else None)
    return None


def _possible_earlier_runs(
    witness: Witness, history: Sequence[Workload]
) -> Iterator[tuple[Workload, ...]]:
    runs = tuple(Candidate.of(run).workload() for run in history)
    yield ()
    yield from ((run,) for run in reversed(runs))
    if len(runs) > 1:
        yield runs
    yield (Candidate.of(witness.workload).workload(),)
