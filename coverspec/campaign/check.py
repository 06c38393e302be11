"""Checks a subject, or a recorded run, on the updates in a file."""

from contextlib import ExitStack
from dataclasses import replace

from coverspec.campaign.witnessing import WitnessOptions, with_witness
from coverspec.formats import Loaded, LogWriter, ReadOptions, read_workload
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import drive, open_session
from coverspec.proofs_check.run.session import Session
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Subject
from coverspec.proofs_check.run.timeline import Recorder
from coverspec.reports.outcome import Outcome
from coverspec.reports.progress import progress
from coverspec.spec.errors import InputError
from coverspec.subjects.choice import SubjectChoice


def check(
    file: str,
    reading: ReadOptions,
    subject: SubjectChoice,
    settings: Settings,
    witnessing: WitnessOptions,
    write_log: str | None = None,
    plotted: bool = False,
) -> Outcome:
    """A failure is shrunk and saved. `plotted` keeps what the HTML report draws."""
    with read_workload(file, reading) as loaded:
        with subject.factory() as factory:
            result = _run(loaded, factory, settings, write_log, plotted)
        outcome = _outcome(loaded, subject.label, file, result)
        return with_witness(outcome, loaded.workload, factory, subject, settings, witnessing)


def _outcome(loaded: Loaded, subject: str, file: str, result: RunResult) -> Outcome:
    return Outcome(
        "check",
        subject,
        file,
        result,
        loaded.notes,
        loaded.warnings,
        loaded.facts,
        set_name=loaded.workload.set_name,
        element_name=loaded.workload.element_name,
    )


def _run(
    loaded: Loaded, factory: Subject, settings: Settings, log_path: str | None, plotted: bool
) -> RunResult:
    recorder = Recorder()
    with ExitStack() as stack:
        log = stack.enter_context(LogWriter(log_path, loaded.workload)) if log_path else None
        advance = stack.enter_context(progress("checking", loaded.workload.length))
        session = stack.enter_context(open_session(loaded.workload, factory, settings))

        def watch(session: Session) -> None:
            advance()
            if plotted:
                recorder(session)
            if log:
                log.record(session)

        if log:
            log.start(session)
        try:
            result = drive(session, loaded.workload.updates, watch)
        except KeyboardInterrupt:
            result = session.result(unfinished="interrupted")
    return replace(result, timeline=result.timeline or recorder.timeline())


def check_log(file: str, reading: ReadOptions, log_path: str, settings: Settings) -> Outcome:
    from coverspec.subjects import recording

    if log_path == file == "-":
        raise InputError("the stream and the log cannot both come from standard input")
    with read_workload(file, reading) as loaded:
        with progress("checking", loaded.workload.length) as advance:
            result, facts = recording.check_log(loaded.workload, log_path, settings, advance)
        outcome = _outcome(loaded, f"the recorded run {log_path}", file, result)
        return replace(outcome, facts={**loaded.facts, "log": facts})
