"""A full disk, which is the fault neither of a subject nor of coverspec."""

import errno
import os
import signal
import tempfile

from coverspec.spec.errors import DiskFull

_SIGNS = (
    *map(os.strerror, (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)),
    *([signal.strsignal(signal.SIGXFSZ) or "SIGXFSZ"] if hasattr(signal, "SIGXFSZ") else []),
    "No usable temporary directory",
)


def excuse_full_disk(failure: object) -> None:
    """Raise `DiskFull` if this error, or this account of a failure, tells of a full disk."""
    for sign in _SIGNS:
        if sign in str(failure):
            raise DiskFull(
                f"the disk is full, or a limit on files was reached ({sign}); free some space, "
                "or name another folder for scratch files in TMPDIR"
            ) from None


def require_room(folder: str, size: int) -> None:
    """Raise `OSError` unless a file in the folder could grow past this size."""
    with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
        file.seek(size)
        file.write(b"\n")
