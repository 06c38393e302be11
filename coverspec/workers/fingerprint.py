"""Names a task by its arguments, the files that it names, and the coverspec that runs it."""

import hashlib
import io
import os
import pickle
import shlex
import shutil
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from coverspec.workers.task import Task


def digest(path: str) -> str:
    """A hash of the file's content, or "" for anything but a readable regular file."""
    if os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def possible_paths(name: str) -> list[str]:
    """What a command or `module:name` may refer to, as in `--jar=a.jar` or `sh -c "a b"`."""
    words = [name.rpartition(":")[0]]
    with suppress(ValueError):  # Whoever runs the command reports its open quote.
        words += shlex.split(name)
    words += [part for word in words for part in word.replace("=", " ").replace(":", " ").split()]
    modules = [w.replace(".", os.sep) + end for w in words for end in (".py", "/__init__.py")]
    return list(dict.fromkeys(words + modules))


class Fingerprints:
    """Gives tasks their keys, by each file as first seen, since a process may have loaded it."""

    def __init__(self) -> None:
        self._first_seen = cache(lambda path: (_stamp(path), digest(path)))
        packages = {info.name for folder in sys.path for info in Path(folder).glob("*.dist-info")}
        self._checker = sys.version, sorted(packages), [digest(str(path)) for path in _our_code()]

    def key(self, task: Task[Any], replies: object) -> str:
        """`replies` stands for what is known of the subject's behaviour."""
        digests = [self._first_seen(path)[1] for path in _named(task)]
        # The pickle is only hashed. Unlike a repr, it cannot leave an argument out.
        pickler = pickle.Pickler(pickled := io.BytesIO())
        pickler.fast = True  # Equal arguments then give equal bytes, shared or not.
        pickler.dump((task.identity or task.run, digests, self._checker, replies))
        return hashlib.sha256(pickled.getvalue()).hexdigest()

    def unchanged(self, task: Task[Any]) -> bool:
        """Whether the task really ran on the files that its key stands for."""
        readable = all(self._first_seen(path)[1] for path in task.files)
        return readable and all(_stamp(path) == self._first_seen(path)[0] for path in _named(task))


def _stamp(path: str) -> tuple[int, ...]:
    with suppress(OSError):
        status = os.stat(path)
        return status.st_mtime_ns, status.st_size, status.st_ino
    return ()


def _named(task: Task[Any]) -> list[str]:
    words = possible_paths(task.subject.name) if task.subject and not task.subject.built_in else []
    return [*task.files, *filter(os.path.isfile, words), *filter(None, map(shutil.which, words))]


def _our_code() -> list[Path]:
    """In a checkout, some subpackages lie outside the package's folder."""
    layers = ("", ".spec", ".impl", ".proofs_check")
    folders = (Path(sys.modules[f"coverspec{layer}"].__path__[0]) for layer in layers)
    return sorted({path for folder in folders for path in folder.rglob("*.py")})
