"""Running out of memory, which is a limit of the machine and not a fault in coverspec."""

import errno
from collections.abc import Callable

from coverspec.disk import excuse_full_disk
from coverspec.workers.task import Lost, R

# How Z3, C++, the loader of shared libraries and Python's threads each report it.
_SIGNS = ("out of memory", "bad_alloc", "failed to map segment", "can't start new thread")


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether memory ran out, even if this error came of cleaning up after that."""
    while error is not None:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if any(sign in str(error) for sign in _SIGNS):
            return True
        error = error.__context__
    return False


def within_memory(run: Callable[[], R]) -> R | Lost:
    """A full disk, wherever it is met, becomes an `InputError`."""
    try:
        return run()
    except Exception as error:
        if isinstance(error, OSError):
            excuse_full_disk(error)
        if not is_out_of_memory(error):
            raise
    # Only now has the traceback let go of what filled the memory.
    return Lost("coverspec ran out of memory")
