"""Where in a user's code an error arose."""

import linecache
import os
import sysconfig
import traceback

from coverspec.spec.printing import text


def origin(error: BaseException) -> traceback.FrameSummary:
    """The innermost frame that is neither a library's nor ours, or else the innermost of all."""
    libraries = ("<frozen", *map(sysconfig.get_path, ("stdlib", "purelib", "platlib")))
    frames = traceback.extract_tb(error.__traceback__)
    modules = (
        frame.f_globals.get("__name__") for frame, _ in traceback.walk_tb(error.__traceback__)
    )
    outside = [
        frame
        for frame, module in zip(frames, modules, strict=False)
        if not str(module).startswith("coverspec.")
    ]
    own = [frame for frame in outside if not frame.filename.startswith(libraries)]
    return (own or outside or frames or [traceback.FrameSummary("?", 0, "?")])[-1]


def assertion(error: AssertionError) -> tuple[str, str]:
    """A failed assertion's message, or its source if it has none, and its file and line."""
    frame = origin(error)
    first = frame.lineno or 1
    lines = linecache.getlines(frame.filename)[first - 1 : frame.end_lineno or first]
    message = text(error) or " ".join(line.strip() for line in lines) or "an assertion failed"
    return message, f"{os.path.basename(frame.filename)}, line {first}, in {frame.name}"
