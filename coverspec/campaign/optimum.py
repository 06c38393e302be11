"""The optimum of a file: of a static instance, or of a stream at one step."""

from coverspec.formats import ReadOptions, element_key, read_workload
from coverspec.formats.set_systems.model_writer import model_text
from coverspec.proofs_check.run.optimum import bounds_on_optimum, live_after
from coverspec.reports.files import write_file
from coverspec.reports.optimum import OptimumReport
from coverspec.reports.progress import progress
from coverspec.reports.wording import count
from coverspec.spec.errors import InputError


def optimum(
    file: str,
    reading: ReadOptions,
    seconds: float,
    solver: str,
    step: int | None,
    model_path: str | None,
) -> OptimumReport:
    """With no `step`, that of a whole static instance, or of what is live at a stream's end.

    The model is written before it is solved, since it is wanted most where that takes too long.
    """
    with read_workload(file, reading) as loaded:
        workload, length = loaded.workload, loaded.workload.length or 0
        is_whole = step is None and loaded.whole_at is not None
        if step is None:
            step = length if loaded.whole_at is None else loaded.whole_at
        if step > length:
            raise InputError(f"--step is {step:,}, and the file has {count(length, 'update')}")
        live, warnings = live_after(workload, step), list[str]()
        if model_path:
            text, warnings = model_text(workload, live, model_path.lower().endswith(".mps"))
            write_file(model_path, text)
        with progress("solving", None):
            bounds = bounds_on_optimum(workload, live, seconds, solver)
        hint = "" if bounds.elements else "Nothing is live there, and "
        where = f"This is the stream after update {step:,} of {length:,}. {hint}"
        return OptimumReport(
            bounds,
            solver,
            cover=[element_key(workload.set_name(s)) for s in bounds.cover],
            isolated=workload.isolated,
            step=None if is_whole else step,
            is_empty=not (length or is_whole or bounds.elements),
            # The last note on a static file tells of its updates, which matter only with --step.
            notes=loaded.notes[:-1]
            if is_whole
            else (*loaded.notes, f"{where}--step chooses another."),
            warnings=(*loaded.warnings, *warnings),
            facts=loaded.facts,
        )
